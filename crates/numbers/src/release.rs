//! The releases of BASIC-80. All store numbers alike, but each calculates in its own way.

/// Whose arithmetic singles and doubles follow.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Release {
    /// BASIC-80 4.51.
    V451,
    /// BASIC-80 5.2, which Robotron's BASI is.
    V52,
    /// BASIC-80 5.21.
    V521,
    /// The run-time module and the library of Robotron's compiler BASC.
    Compiled,
}

impl Release {
    /// Every release, in the order of their discriminants.
    pub const ALL: [Self; 4] = [Self::V451, Self::V52, Self::V521, Self::Compiled];
}
