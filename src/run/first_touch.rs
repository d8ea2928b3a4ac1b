//! Large arrays whose pages the threads touch first, side by side.
//!
//! A virtual machine may have to fetch each fresh page from its host, which can take longer than all the work that
//! is later done on it.

use super::Run;
use crate::{Result, memory};

/// No system has smaller pages.
const PAGE_BYTES: usize = 4096;

/// What one thread takes at a time: a huge page.
const PART_BYTES: usize = 2 << 20;

impl Run<'_> {
    /// As [`memory::filled`].
    pub fn filled<T: Clone + Send + Default>(&self, value: T, len: usize) -> Result<Vec<T>> {
        let mut items = self.touched(len)?;
        items.resize(len, value);
        Ok(items)
    }

    /// As [`memory::collect`].
    pub fn collect<T: Send + Default>(&self, items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
        let mut collected = self.touched(items.len())?;
        collected.extend(items);
        Ok(collected)
    }

    fn touched<T: Send + Default>(&self, capacity: usize) -> Result<Vec<T>> {
        let (mut items, size) = (memory::with_capacity(capacity)?, size_of::<T>());
        if capacity * size >= 2 * PART_BYTES {
            let parts = items.spare_capacity_mut().chunks_mut(PART_BYTES / size).collect();
            self.map_parts(capacity, parts, |part| {
                for slot in part.iter_mut().step_by(PAGE_BYTES.div_ceil(size)) {
                    slot.write(T::default());
                }
            });
        }
        Ok(items)
    }
}
