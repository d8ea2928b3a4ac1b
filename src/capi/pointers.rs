//! Every access to the caller's memory.
//!
//! The unsafe functions here share one requirement, which the header puts to callers: a pointer is null or
//! valid, for the stated length, throughout the call. They check null, alignment and absurd lengths.
//! `name` is the parameter's name, for the message.

use crate::{Error, Interval, Number, Result, StateSet, memory};
use std::ffi::{CStr, c_char};
use std::marker::PhantomData;
use std::path::PathBuf;
use std::ptr::NonNull;

/// No struct will grow beyond this; a greater `size` was never set.
const MAX_STRUCT_SIZE: usize = 4096;

fn checked<T>(pointer: *const T, name: &str) -> Result<NonNull<T>> {
    match NonNull::new(pointer.cast_mut()) {
        None => Err(Error::argument(format!("`{name}` is null"))),
        Some(_) if !pointer.is_aligned() => Err(Error::argument(format!("`{name}` is not aligned"))),
        Some(pointer) => Ok(pointer),
    }
}

fn check_span(len: usize, stride: usize, name: &str) -> Result<()> {
    match len.checked_mul(stride).map(isize::try_from) {
        Some(Ok(_)) => Ok(()),
        _ => Err(Error::argument(format!("`{name}` cannot hold {len} elements of {stride} bytes"))),
    }
}

/// The object behind a handle.
pub(super) unsafe fn handle<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    // SAFETY: not null and aligned, so valid by the module's requirement.
    checked(pointer, name).map(|pointer| unsafe { pointer.as_ref() })
}

/// The object behind a handle that no other thread is using.
pub(super) unsafe fn handle_mut<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut T> {
    // SAFETY: as in `handle`; the header asks for sole use of a handle that is not passed as const.
    checked(pointer, name).map(|mut pointer| unsafe { pointer.as_mut() })
}

/// Ends a handle that [`Output::give`] made. Null is allowed.
pub(super) unsafe fn free<T>(pointer: *mut T) {
    if !pointer.is_null() {
        // SAFETY: a live handle comes from `Box::into_raw`, and the caller gives it up.
        drop(unsafe { Box::from_raw(pointer) });
    }
}

/// An input array, which may be null if it is empty.
pub(super) unsafe fn array<'a, T>(pointer: *const T, len: usize, name: &str) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    check_span(len, size_of::<T>(), name)?;
    // SAFETY: not null, aligned and not too long, so valid by the module's requirement.
    checked(pointer, name).map(|start| unsafe { std::slice::from_raw_parts(start.as_ptr(), len) })
}

/// An input array that null leaves out.
pub(super) unsafe fn optional_array<'a, T>(
    pointer: *const T,
    len: usize,
    name: &str,
) -> Result<Option<&'a [T]>> {
    // SAFETY: the module's requirement is passed on.
    (!pointer.is_null()).then(|| unsafe { array(pointer, len, name) }).transpose()
}

/// A copy of an input array.
pub(super) unsafe fn copied<T: Copy>(pointer: *const T, len: usize, name: &str) -> Result<Vec<T>> {
    // SAFETY: the module's requirement is passed on.
    memory::collect(unsafe { array(pointer, len, name) }?.iter().copied())
}

/// A copy of an input array that null leaves out.
pub(super) unsafe fn optional_copy<T: Copy>(
    pointer: *const T,
    len: usize,
    name: &str,
) -> Result<Option<Vec<T>>> {
    // SAFETY: the module's requirement is passed on.
    (!pointer.is_null()).then(|| unsafe { copied(pointer, len, name) }).transpose()
}

/// An input array of doubles, each taken as exactly that number.
pub(super) unsafe fn numbers(pointer: *const f64, len: usize, name: &str) -> Result<Vec<Number>> {
    // SAFETY: the module's requirement is passed on.
    memory::collect(unsafe { array(pointer, len, name) }?.iter().map(|&value| value.into()))
}

/// A set given as one byte a state.
pub(super) unsafe fn state_set(flags: *const u8, states: usize, name: &str) -> Result<StateSet> {
    // SAFETY: the module's requirement is passed on.
    let flags = unsafe { array(flags, states, name) }?;
    StateSet::from_fn(states, |state| flags[state] != 0)
}

/// NUL-terminated text in any encoding.
unsafe fn raw_text<'a>(pointer: *const c_char, name: &str) -> Result<&'a CStr> {
    // SAFETY: not null, so terminated by the module's requirement.
    checked(pointer, name).map(|start| unsafe { CStr::from_ptr(start.as_ptr()) })
}

/// NUL-terminated UTF-8.
pub(super) unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    // SAFETY: the module's requirement is passed on.
    unsafe { raw_text(pointer, name) }?
        .to_str()
        .map_err(|_| Error::argument(format!("`{name}` is not UTF-8")))
}

/// A NUL-terminated path: any bytes on Unix, and UTF-8 elsewhere.
pub(super) unsafe fn path(pointer: *const c_char, name: &str) -> Result<PathBuf> {
    #[cfg(unix)]
    {
        use std::os::unix::ffi::OsStrExt;
        // SAFETY: the module's requirement is passed on.
        unsafe { raw_text(pointer, name) }.map(|path| std::ffi::OsStr::from_bytes(path.to_bytes()).into())
    }
    #[cfg(not(unix))]
    // SAFETY: the module's requirement is passed on.
    unsafe {
        text(pointer, name).map(PathBuf::from)
    }
}

/// The meaning of an enumeration's value.
pub(super) fn choice<T: Copy>(value: u32, meanings: &[(u32, T)], name: &str) -> Result<T> {
    let meaning = meanings.iter().find(|(known, _)| *known == value).map(|&(_, meaning)| meaning);
    meaning.ok_or_else(|| Error::argument(format!("{value} is not a valid `{name}`")))
}

/// The item numbered `index`.
pub(super) fn numbered<T>(items: impl IntoIterator<Item = T>, index: usize, what: &str) -> Result<T> {
    items.into_iter().nth(index).ok_or_else(|| Error::argument(format!("there is no {what} {index}")))
}

/// A place for one result, checked now and written later. It may be uninitialised.
pub(super) struct Output<T>(NonNull<T>);

impl<T> Output<T> {
    pub unsafe fn new(pointer: *mut T, name: &str) -> Result<Self> {
        checked(pointer, name).map(Self)
    }

    pub fn set(self, value: T) -> Result<()> {
        // SAFETY: `new` checked the pointer.
        unsafe { self.0.write(value) };
        Ok(())
    }
}

impl<T> Output<*mut T> {
    /// Hands a new handle to the caller.
    pub fn give(self, object: T) -> Result<()> {
        self.set(Box::into_raw(Box::new(object)))
    }
}

/// A place for an array, checked now and written later. Null means that the caller does not want it.
pub(super) struct Buffer<T> {
    start: Option<NonNull<T>>,
    needed: usize,
}

impl<T> Buffer<T> {
    pub unsafe fn new(pointer: *mut T, capacity: usize, needed: usize, name: &str) -> Result<Self> {
        let start = (!pointer.is_null()).then(|| checked(pointer, name)).transpose()?;
        if start.is_some() && capacity < needed {
            return Err(Error::argument(format!("`{name}` has room for {capacity} elements, not {needed}")));
        }
        Ok(Self { start, needed })
    }

    pub fn fill(self, values: impl IntoIterator<Item = T>) {
        let Some(start) = self.start else { return };
        for (index, value) in values.into_iter().take(self.needed).enumerate() {
            // SAFETY: `new` checked that there is room for `needed` elements.
            unsafe { start.add(index).write(value) };
        }
    }
}

impl Buffer<u8> {
    pub fn fill_set(self, states: &StateSet) {
        self.fill(states.as_slice().iter().map(|&member| member.into()));
    }
}

/// Copies the ends of `intervals` into two arrays, either of which may be null.
pub(super) unsafe fn write_intervals(
    intervals: impl ExactSizeIterator<Item = Interval> + Clone,
    lower: *mut f64,
    upper: *mut f64,
    capacity: usize,
) -> Result<()> {
    // SAFETY: the module's requirement is passed on.
    let buffer = |start, name| unsafe { Buffer::new(start, capacity, intervals.len(), name) };
    let (lower, upper) = (buffer(lower, "lower")?, buffer(upper, "upper")?);
    lower.fill(intervals.clone().map(|interval| interval.lower));
    upper.fill(intervals.map(|interval| interval.upper));
    Ok(())
}

/// Writes `text` and a NUL to `buffer`, and their size to `size`. Either may be null.
pub(super) unsafe fn write_text(
    text: &str,
    buffer: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> Result<()> {
    let needed = text.len() + 1;
    // SAFETY: the module's requirement is passed on.
    let (buffer, size) =
        unsafe { (Buffer::new(buffer, capacity, needed, "buffer")?, Buffer::new(size, 1, 1, "size")?) };
    buffer.fill(text.bytes().chain([0]).map(|byte| byte as c_char));
    size.fill([needed]);
    Ok(())
}

/// An input array of numbers that are `stride` bytes apart, and need not be aligned.
#[derive(Clone, Copy)]
pub(super) struct Strided<'a, T> {
    start: *const T,
    len: usize,
    stride: usize,
    memory: PhantomData<&'a T>,
}

impl<T: Copy> Strided<'_, T> {
    /// A stride of 0 means side by side.
    pub unsafe fn new(start: *const T, len: usize, stride: usize, name: &str) -> Result<Self> {
        let stride = if stride == 0 { size_of::<T>() } else { stride };
        if stride < size_of::<T>() {
            return Err(Error::argument(format!(
                "the stride of `{name}` counts bytes, and {stride} is too few"
            )));
        }
        check_span(len, stride, name)?;
        if len > 0 {
            checked(start.cast::<u8>(), name)?;
        }
        Ok(Self { start, len, stride, memory: PhantomData })
    }

    #[inline]
    pub fn get(&self, index: usize) -> T {
        assert!(index < self.len);
        // SAFETY: the index is within the length that `new` was given.
        unsafe { self.start.byte_add(index * self.stride).read_unaligned() }
    }
}

/// A struct that starts with its size, so that later versions can append fields.
///
/// # Safety
/// The type is `#[repr(C)]`, starts with `size: usize`, has no padding on 64-bit targets, and any bytes,
/// zeros included, are a valid value.
pub(super) unsafe trait Growable: Copy {}

unsafe fn stated_size<T: Growable>(pointer: *const T, name: &str) -> Result<usize> {
    // SAFETY: every version of the struct starts with its size.
    let size = unsafe { *handle(pointer.cast::<usize>(), name)? };
    if size == 0 || size > MAX_STRUCT_SIZE || !size.is_multiple_of(size_of::<usize>()) {
        return Err(Error::argument(format!(
            "the `size` of `{name}` is {size}: set it to the struct's sizeof"
        )));
    }
    Ok(size)
}

/// Copies a caller's struct. Fields that it lacks are 0; fields that we lack must be.
pub(super) unsafe fn read_struct<T: Growable>(pointer: *const T, name: &str) -> Result<T> {
    // SAFETY: the caller's struct has the size that it states.
    let bytes = unsafe { array(pointer.cast::<u8>(), stated_size(pointer, name)?, name) }?;
    let (known, unknown) = bytes.split_at(bytes.len().min(size_of::<T>()));
    if unknown.iter().any(|&byte| byte != 0) {
        return Err(Error::unsupported(format!("`{name}` sets a field that this version does not know")));
    }
    // SAFETY: any bytes are a valid `T`, and no more than its size are copied.
    unsafe {
        let mut value: T = std::mem::zeroed();
        known.as_ptr().copy_to_nonoverlapping((&raw mut value).cast(), known.len());
        Ok(value)
    }
}

/// As [`read_struct`], but null gives the defaults.
pub(super) unsafe fn read_struct_or_default<T: Growable>(pointer: *const T, name: &str) -> Result<T> {
    // SAFETY: zeros are a valid `T`; otherwise the module's requirement is passed on.
    unsafe { if pointer.is_null() { Ok(std::mem::zeroed()) } else { read_struct(pointer, name) } }
}

/// Fills a caller's struct as far as its stated size, which stays. Fields that we lack become 0.
pub(super) unsafe fn write_struct<T: Growable>(pointer: *mut T, value: T, name: &str) -> Result<()> {
    // SAFETY: the caller's struct has the size that it states, and no more than either size is copied.
    unsafe {
        let size = stated_size(pointer, name)?;
        pointer.cast::<u8>().write_bytes(0, size);
        pointer.cast::<u8>().copy_from_nonoverlapping((&raw const value).cast(), size.min(size_of::<T>()));
        pointer.cast::<usize>().write(size);
    }
    Ok(())
}
