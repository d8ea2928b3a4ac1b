//! Long-run bounds for huge and infinite chains from their first levels.
