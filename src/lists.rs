//! Items grouped by a small integer key, in one allocation.

use crate::{Result, memory};

/// One list for each key.
#[derive(Clone, Debug)]
pub(crate) struct Lists<T = u32> {
    offsets: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// Puts each item into the list of its key, which is below `keys`. A list keeps the order of `pairs`.
    pub fn group(keys: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Result<Self> {
        let mut offsets = memory::filled(0, keys + 2)?;
        pairs.clone().for_each(|(key, _)| offsets[key + 2] += 1);
        (2..keys + 2).for_each(|key| offsets[key] += offsets[key - 1]);
        let mut items = memory::filled(T::default(), offsets[keys + 1])?;
        pairs.for_each(|(key, item)| {
            items[offsets[key + 1]] = item;
            offsets[key + 1] += 1;
        });
        offsets.pop();
        Ok(Self { offsets, items })
    }

    /// The number of items in all.
    pub fn total(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub fn get(&self, key: usize) -> &[T] {
        &self.items[self.offsets[key]..self.offsets[key + 1]]
    }
}
