//! Reading and writing the files of PRISM, Storm and MRMC.
//!
//! ```
//! use chainbounds::format::{ReadOptions, read_model_from};
//! let text = "2 2\n0 0 [0.9,0.99]\n0 1 [0.01,0.1]\n";
//! let model = read_model_from(text.as_bytes(), &ReadOptions::default())?;
//! assert!(model.is_interval() && model.states() == 2);
//! # Ok::<(), chainbounds::Error>(())
//! ```

mod draft;
mod drn;
mod explicit;
mod input;
mod label_sets;
mod options;
mod read;
mod reward_column;
mod umb;
mod write;

pub use input::{decode_text, read_text};
pub use options::{Limits, ReadOptions};
pub use read::{read_model, read_model_from};
pub use write::{write_atomically, write_model};
