//! The four types.

/// The type of a BASIC value. Mixed arithmetic takes the greater of two number types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Type {
    /// `%`
    Integer,
    /// `!`
    Single,
    /// `#`
    Double,
    /// `$`
    Text,
}

impl Type {
    /// The type that `mark` gives a name that ends in it.
    pub fn of_suffix(mark: u8) -> Option<Self> {
        match mark {
            b'%' => Some(Type::Integer),
            b'!' => Some(Type::Single),
            b'#' => Some(Type::Double),
            b'$' => Some(Type::Text),
            _ => None,
        }
    }
}
