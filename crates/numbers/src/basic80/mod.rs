//! BASIC-80's singles and doubles, as each [`Release`](crate::Release) calculates with them.
//!
//! The four operations are those of [`mbf32`](crate::mbf32) and [`mbf64`](crate::mbf64), where the releases differ in
//! little but the ends of the range. The mathematical functions come in three families:
//!
//! | Module | Releases | Precision |
//! |---|---|---|
//! | [`version4`] | 4.51 | Single |
//! | [`version5`] | 5.2 and 5.21 | Single |
//! | [`compiled`] | BASC | Single and double |
//!
//! [`Single`] and [`Double`] have the discriminant of their release as a parameter, so choosing it costs nothing.

mod compiled;
mod double;
mod single;
mod version4;
mod version5;

pub(crate) use double::Double;
pub(crate) use single::Single;
