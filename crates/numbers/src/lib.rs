//! The number formats of the original interpreters.
