//! Properties in PRISM's syntax, and their evaluation.
//!
//! ```
//! use chainbounds::property::{Method, Property};
//! let model = chainbounds::format::read_model("examples/pumps.tra", &Default::default())?;
//! let property: Property = r#"Pmax=? [ F<=100 "down" ]"#.parse()?;
//! let answer = property.evaluate(&model, &Method::Auto, &Default::default())?;
//! println!("{property}: {:.8}", answer.value);
//! assert!(answer.converged());
//! # Ok::<(), chainbounds::Error>(())
//! ```

mod answer;
mod column;
mod evaluator;
mod expression_parser;
mod filter;
mod method;
mod names;
mod operator;
mod operator_parser;
mod parser;
mod query;
mod scalar;
mod statement;
mod syntax;
mod tokens;
mod verdict;

pub use answer::Answer;
pub use method::Method;
pub use names::label;
pub use parser::Parser;
pub use query::Query;
pub use statement::Property;
pub use verdict::Verdict;
