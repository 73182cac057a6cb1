//! The checks between a caller's pointers and Rust's references. Each takes the name of its
//! argument, for the message.

use std::ffi::{CStr, c_char, c_int};
use std::{ptr, slice};

use crate::error::{Error, LISTDEC_ERROR_LENGTH, LISTDEC_ERROR_NULL, Result, guard};

fn null(name: &str) -> Error {
    Error { code: LISTDEC_ERROR_NULL, message: format!("`{name}` is a null pointer") }
}

pub(crate) fn wrong_length(message: String) -> Error {
    Error { code: LISTDEC_ERROR_LENGTH, message }
}

/// Refuses what cannot be an array. An empty one may be null.
fn check_array<T>(name: &str, start: *const T, length: usize) -> Result<()> {
    if length == 0 {
        Ok(())
    } else if start.is_null() {
        Err(null(name))
    } else if !start.is_aligned() {
        Err(Error::invalid(format_args!("`{name}` is not aligned to {} bytes", align_of::<T>())))
    } else if length > isize::MAX as usize / size_of::<T>() {
        Err(wrong_length(format!("`{name}` has length {length}, which no array can have")))
    } else {
        Ok(())
    }
}

/// The length that the caller gave, if it is the one `expected`.
pub(crate) fn exactly(name: &str, length: usize, expected: usize) -> Result<usize> {
    if length == expected {
        return Ok(length);
    }
    Err(wrong_length(format!("`{name}` has length {length}, and must have {expected}")))
}

/// # Safety
/// `start` is null, or points to `length` values that do not change while the result is in use.
pub(crate) unsafe fn input<'a, T>(name: &str, start: *const T, length: usize) -> Result<&'a [T]> {
    check_array(name, start, length)?;
    // SAFETY: It is aligned and not null, and the caller promises the rest.
    Ok(if length == 0 { &[] } else { unsafe { slice::from_raw_parts(start, length) } })
}

/// # Safety
/// `start` is null, or points to `length` values that nothing else touches while the result is in use.
pub(crate) unsafe fn in_place<'a, T>(
    name: &str,
    start: *mut T,
    length: usize,
) -> Result<&'a mut [T]> {
    check_array(name, start, length)?;
    // SAFETY: It is aligned and not null, and the caller promises the rest.
    Ok(if length == 0 { &mut [] } else { unsafe { slice::from_raw_parts_mut(start, length) } })
}

/// An array that is filled from its start. It is no slice, since it may be uninitialised or overlap
/// an input.
pub(crate) struct Output<T> {
    next: *mut T,
    room: usize,
}

impl<T: Copy> Output<T> {
    /// # Safety
    /// `start` is null, or points to room for `length` values. No reference to that room is used
    /// after the first write.
    pub(crate) unsafe fn new(name: &str, start: *mut T, length: usize) -> Result<Self> {
        check_array(name, start, length)?;
        Ok(Self { next: start, room: length })
    }

    pub(crate) fn append(&mut self, values: &[T]) {
        self.room = self.room.checked_sub(values.len()).expect("the length was checked");
        if !values.is_empty() {
            // SAFETY: `new` was promised this room, and that `values` does not refer to it.
            unsafe { self.next.copy_from_nonoverlapping(values.as_ptr(), values.len()) };
            self.next = self.next.wrapping_add(values.len());
        }
    }
}

/// # Safety
/// `start` is null, or points to a C string that does not change while the result is in use.
pub(crate) unsafe fn text<'a>(name: &str, start: *const c_char) -> Result<&'a str> {
    if start.is_null() {
        return Err(null(name));
    }
    // SAFETY: It is not null, and the caller promises the rest.
    let text = unsafe { CStr::from_ptr(start) };
    text.to_str().map_err(|_| Error::invalid(format_args!("`{name}` is not UTF-8")))
}

/// # Safety
/// `handle` is null, or came from [`open`] and is not freed while the result is in use.
pub(crate) unsafe fn shared<'a, T>(name: &str, handle: *const T) -> Result<&'a T> {
    // SAFETY: The caller promises it.
    unsafe { handle.as_ref() }.ok_or_else(|| null(name))
}

/// # Safety
/// As for [`shared`], and no other thread uses the handle meanwhile.
pub(crate) unsafe fn exclusive<'a, T>(name: &str, handle: *mut T) -> Result<&'a mut T> {
    // SAFETY: The caller promises it.
    unsafe { handle.as_mut() }.ok_or_else(|| null(name))
}

/// The whole of a function that makes a handle. It stores null if `make` fails.
///
/// # Safety
/// `place` is null, or points to room for a pointer.
pub(crate) unsafe fn open<T>(
    name: &str,
    place: *mut *mut T,
    make: impl FnOnce() -> Result<T>,
) -> c_int {
    guard(|| {
        check_array(name, place, 1)?;
        // SAFETY: It is aligned and not null, and the caller promises the room.
        let store = |handle| unsafe { place.write(handle) };
        store(ptr::null_mut());
        store(Box::into_raw(Box::new(make()?)));
        Ok(0)
    })
}

/// The whole of a function that frees a handle.
///
/// # Safety
/// `handle` is null, or came from [`open`] and is not used again.
pub(crate) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        guard(|| {
            // SAFETY: `open` made it from a box, and the caller gives it up.
            drop(unsafe { Box::from_raw(handle) });
            Ok(0)
        });
    }
}
