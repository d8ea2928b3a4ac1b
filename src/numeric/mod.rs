//! Enclosures, outward rounding and numbers with more digits than a double.

mod decimal;
mod digits;
mod double_double;
mod environment;
mod exponential;
mod fixed_point;
mod interval;
mod number;
mod order;
mod poisson;
pub(crate) mod round;
mod side;

pub(crate) use digits::read_digits;
pub(crate) use double_double::DoubleDouble;
pub(crate) use environment::check_floating_point_mode;
pub(crate) use exponential::{exp, exp_slope, log_slope};
pub(crate) use fixed_point::FixedPoint;
pub use interval::Interval;
pub use number::Number;
pub(crate) use number::decimal_ratio;
pub(crate) use order::{greater, lesser};
pub(crate) use poisson::Poisson;
pub use side::Side;
