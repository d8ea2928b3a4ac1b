//! Published bounding methods, one file a method.
