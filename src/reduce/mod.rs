//! Stochastic order and lumping: small models that bound large ones.
