//! The unified Markov binary format (UMB): a tar archive of arrays, described by `index.json`.

mod arrays;
mod index;
mod model;

pub(super) use model::read;

use super::Limits;
use super::input::{Member, quote};
use super::options::exceeded;
use crate::{Error, Result};
use index::Index;
use std::collections::HashMap;
use std::io::Read;

const INDEX: &str = "index.json";

/// Whether an archive that begins with this file is UMB.
pub(super) fn is_member(name: &str) -> bool {
    name == INDEX || name.ends_with(".bin")
}

/// The members of an archive. They come in any order and are needed side by side, so they are all kept.
#[derive(Default)]
pub(super) struct Members {
    index: Option<Index>,
    arrays: HashMap<String, Vec<u8>>,
}

impl Members {
    pub fn keep(&mut self, member: Member, limits: &Limits) -> Result<()> {
        let Member { name, content } = member;
        let is_index = name == INDEX;
        if !is_index && !is_needed(name) {
            return Ok(());
        }
        let limit = if is_index { limits.line_length as u64 } else { u64::MAX };
        let mut bytes = Vec::new();
        content.take(limit.saturating_add(1)).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > limit {
            return Err(exceeded("the size of index.json in bytes is", limit));
        }
        self.arrays.try_reserve(1)?;
        let is_repeated = match is_index {
            true => self.index.replace(Index::parse(&bytes, limits)?).is_some(),
            false => self.arrays.insert(name.to_owned(), bytes).is_some(),
        };
        if is_repeated {
            return Err(Error::syntax(format!("the archive holds {} twice", quote(name.as_bytes()))));
        }
        Ok(())
    }
}

/// Actions and variable values are skipped.
fn is_needed(name: &str) -> bool {
    name.ends_with(".bin") && (!name.contains('/') || name.starts_with("annotations/"))
}
