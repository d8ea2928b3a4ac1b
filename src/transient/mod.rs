//! Time-bounded measures of CTMCs.
