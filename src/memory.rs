//! Allocations that fail with an error instead of aborting the host.

use crate::Result;

/// From this size on, an array holds at least one whole huge page.
const HUGE_BYTES: usize = 4 << 20;

/// `vec![value; len]`.
pub(crate) fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>> {
    let mut items = with_capacity(len)?;
    items.resize(len, value);
    Ok(items)
}

/// `Vec::with_capacity(capacity)`.
pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity)?;
    ask_for_huge_pages(&items);
    Ok(items)
}

/// `items.collect()`.
pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut collected = with_capacity(items.len())?;
    collected.extend(items);
    Ok(collected)
}

/// `items.reserve(more)`.
#[inline]
pub(crate) fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    if items.capacity() - items.len() < more {
        grow(items, more)?;
    }
    Ok(())
}

#[cold]
fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    items.try_reserve(more)?;
    ask_for_huge_pages(items);
    Ok(())
}

/// `items.push(item)`.
#[inline]
pub(crate) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    reserve(items, 1)?;
    items.push(item);
    Ok(())
}

/// Fails unless `bytes` can be had now. It goes before code that would abort for lack of them.
pub(crate) fn check_room(bytes: usize) -> Result<()> {
    let mut room = Vec::<u8>::new();
    room.try_reserve_exact(bytes)?;
    std::hint::black_box(room);
    Ok(())
}

/// The first touch of a small page costs more than several passes over it, and scattered reads of a large
/// array miss the table of pages. The system is free to ignore the request.
fn ask_for_huge_pages<T>(items: &Vec<T>) {
    let bytes = items.capacity() * size_of::<T>();
    if bytes >= HUGE_BYTES {
        #[cfg(target_os = "linux")]
        // SAFETY: the advice covers the pages of a live allocation, and changes no byte of them. `sysconf` only
        // reads a constant.
        unsafe {
            let before = items.as_ptr().addr() % libc::sysconf(libc::_SC_PAGESIZE).max(1) as usize;
            let start = items.as_ptr().wrapping_byte_sub(before).cast_mut();
            libc::madvise(start.cast(), before + bytes, libc::MADV_HUGEPAGE);
        }
    }
}
