//! Words, erasure offsets and soft input, in files as people and their tools save them.
//!
//! Every reader takes UTF-8 or UTF-16, with or without a byte-order mark; any line end; blank lines
//! and `#` comments; spaces, tabs, commas or semicolons between values; and brackets and quotes
//! around them. Titles and a header row above the data are skipped, and each is kept as a
//! [`SkippedLine`].
//! Anything else is an [`Error::Text`](crate::Error::Text) with its line and column.
//!
//! ```
//! use listdec::text::{Format, WordReader};
//!
//! let code = "rs:7,3".parse()?;
//! let file = "# from NumPy\r\n[1. 2. 3. 0.\r\n 0. ? 3.]\r\n";
//! let word = WordReader::words(file.as_bytes(), &code, Format::Text)?.next().unwrap()?;
//! assert_eq!((word.symbols(), word.erasures()), (&[1, 2, 3, 0, 0, 0, 3][..], &[5][..]));
//! # Ok::<(), listdec::Error>(())
//! ```

mod fault;
mod format;
mod lines;
mod npy;
mod number;
mod offsets;
mod rows;
mod soft;
mod titles;
mod tokens;
mod words;

pub use fault::TextFault;
pub use format::Format;
#[cfg(feature = "serde")]
pub(crate) use lines::Utf8;
pub(crate) use number::whole_number;
pub use offsets::{read_offsets, read_titled_offsets};
pub use soft::SoftReader;
pub use titles::SkippedLine;
pub use words::WordReader;
