//! PRISM's property syntax and its evaluation.
