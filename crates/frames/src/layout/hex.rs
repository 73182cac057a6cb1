//! Bytes as an option gives them: two hex digits each.

use std::fmt;

use listdec_base::support::excerpt;
use listdec_base::{Error, Result};

/// Spaces and a leading `0x` are allowed. An error names `what` was given, and its one `word`.
pub(crate) fn parse(what: &'static str, word: &str, text: &str) -> Result<Vec<u8>> {
    let plain = |part: &str| part.to_ascii_lowercase().trim_start_matches("0x").to_owned();
    let digits: String = text.split_whitespace().map(plain).collect();
    let digits: Option<Vec<_>> = digits.chars().map(|digit| digit.to_digit(16)).collect();
    match digits {
        Some(digits) if digits.len() % 2 == 0 => {
            Ok(digits.chunks(2).map(|pair| (16 * pair[0] + pair[1]) as u8).collect())
        }
        _ => {
            let reason = format!("{:?} is neither {word} nor pairs of hex digits", excerpt(text));
            Err(Error::Framing { what, reason })
        }
    }
}

pub(crate) fn write(f: &mut fmt::Formatter<'_>, bytes: &[u8]) -> fmt::Result {
    bytes.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
}
