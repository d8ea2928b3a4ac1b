//! Enclosures, outward rounding and numbers with more digits than a double.

mod decimal;
mod double_double;
mod environment;
mod interval;
mod number;
pub(crate) mod round;

pub(crate) use double_double::DoubleDouble;
pub(crate) use environment::check_floating_point_mode;
pub use interval::Interval;
pub use number::Number;
