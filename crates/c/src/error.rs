//! How an error or a panic becomes a return value and a message.

use std::cell::{Cell, RefCell};
use std::ffi::{c_char, c_int};
use std::fmt::{self, Display, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

/// A pointer was null.
pub const LISTDEC_ERROR_NULL: c_int = -2;
/// An array had the wrong length.
pub const LISTDEC_ERROR_LENGTH: c_int = -3;
/// Another argument was refused, or the call came at the wrong time.
pub const LISTDEC_ERROR_INVALID: c_int = -4;
/// The library has a bug. Free the handle, and please report the message.
pub const LISTDEC_ERROR_INTERNAL: c_int = -5;

/// A longer message is cut off.
const MESSAGE_BYTES: usize = 1024;

thread_local! {
    /// It is an array, so that leaving a message allocates nothing.
    static MESSAGE: RefCell<[u8; MESSAGE_BYTES]> = const { RefCell::new([0; MESSAGE_BYTES]) };
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug)]
pub(crate) struct Error {
    pub(crate) code: c_int,
    pub(crate) message: String,
}

impl Error {
    pub(crate) fn invalid(message: impl Display) -> Self {
        Self { code: LISTDEC_ERROR_INVALID, message: message.to_string() }
    }
}

impl From<listdec_runtime::Error> for Error {
    fn from(error: listdec_runtime::Error) -> Self {
        Self::invalid(error)
    }
}

/// The cause of this thread's latest error, or of its latest verdict other than `LISTDEC_GOOD`.
///
/// It is UTF-8 and never null. The thread's next call into the library may overwrite it.
#[unsafe(no_mangle)]
pub extern "C" fn listdec_last_error() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast_const().cast())
}

/// The part of a message's array that is still free.
struct Room<'a>(&'a mut [u8]);

impl Write for Room<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let fitting = &text[..text.floor_char_boundary(self.0.len())];
        let taken = self.0.split_off_mut(..fitting.len()).ok_or(fmt::Error)?;
        taken.copy_from_slice(fitting.as_bytes());
        if fitting.len() == text.len() { Ok(()) } else { Err(fmt::Error) }
    }
}

pub(crate) fn leave_message(text: impl Display) {
    MESSAGE.with_borrow_mut(|message| {
        message.fill(0);
        // The only error is that the message was cut off. The last byte stays zero, to end it.
        let _ = write!(Room(&mut message[..MESSAGE_BYTES - 1]), "{text}");
    });
}

/// Runs the body of a C function. An error or a panic leaves its message, and gives its code.
pub(crate) fn guard(body: impl FnOnce() -> Result<c_int>) -> c_int {
    static HOOK: Once = Once::new();
    HOOK.call_once(silence_panics);
    IS_GUARDED.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(body));
    IS_GUARDED.set(false);
    match outcome {
        Ok(Ok(value)) => value,
        Ok(Err(error)) => {
            leave_message(error.message);
            error.code
        }
        Err(cause) => {
            let cause = cause.downcast_ref::<String>().map_or_else(
                || cause.downcast_ref::<&str>().copied().unwrap_or("a panic"),
                String::as_str,
            );
            leave_message(format_args!("a bug in listdec: {cause}"));
            LISTDEC_ERROR_INTERNAL
        }
    }
}

/// Keeps our panics from printing. Other Rust code in the program may share the hook, so its panics
/// are passed on.
fn silence_panics() {
    let earlier = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !IS_GUARDED.get() {
            earlier(panic);
        }
    }));
}

/// A length or a count as a return value.
pub(crate) fn count(count: usize) -> c_int {
    count.try_into().expect("the limits on lengths and on memory keep it far below 2^31")
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;
    use std::sync::Arc;
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    fn message() -> String {
        MESSAGE.with_borrow(|it| CStr::from_bytes_until_nul(it).unwrap().to_str().unwrap().into())
    }

    /// No other test of this crate may call `guard`, which installs its hook only once.
    #[test]
    fn a_panic_is_a_silent_error_and_other_panics_are_still_heard() {
        let (heard, usual) = (Arc::new(AtomicUsize::new(0)), panic::take_hook());
        let counter = heard.clone();
        panic::set_hook(Box::new(move |panic| {
            counter.fetch_add(1, Ordering::Relaxed);
            usual(panic);
        }));
        assert_eq!(guard(|| panic!("lost {}", message().len())), LISTDEC_ERROR_INTERNAL);
        assert_eq!(message(), "a bug in listdec: lost 0");
        assert_eq!(heard.load(Ordering::Relaxed), 0);
        assert!(panic::catch_unwind(|| panic!("outside the library")).is_err());
        assert_eq!(heard.load(Ordering::Relaxed), 1);
    }

    #[test]
    fn a_long_message_is_cut_between_characters() {
        leave_message("é".repeat(MESSAGE_BYTES));
        assert_eq!(message(), "é".repeat(MESSAGE_BYTES / 2 - 1));
    }
}
