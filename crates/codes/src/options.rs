//! What a caller can ask of a decoder.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use crate::{CodeError, DEFAULT_MAX_WORK, Method};

/// How far to look. With erasures it counts errors in the other positions, and the named radii are
/// worked out for each word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Radius {
    /// Up to this many errors.
    Errors(usize),
    /// Half the distance, as far as a classical decoder goes.
    Unique,
    /// The largest that interpolation reaches.
    Johnson,
    /// The largest that is cheap (about 10 ms a word, or more for a long code) and safe (a stray
    /// chance of at most 10⁻⁶), and at least `Unique`. It may grow in later releases.
    #[default]
    Auto,
}

impl FromStr for Method {
    type Err = CodeError;

    fn from_str(name: &str) -> Result<Self, CodeError> {
        let named = Self::ALL.iter().find(|method| method.name().eq_ignore_ascii_case(name.trim()));
        named.copied().ok_or_else(|| CodeError::UnknownMethod { name: name.to_owned() })
    }
}

impl From<usize> for Radius {
    fn from(errors: usize) -> Self {
        Self::Errors(errors)
    }
}

impl fmt::Display for Radius {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Errors(errors) => errors.fmt(f),
            Self::Unique => f.pad("unique"),
            Self::Johnson => f.pad("johnson"),
            Self::Auto => f.pad("auto"),
        }
    }
}

impl FromStr for Radius {
    type Err = CodeError;

    fn from_str(name: &str) -> Result<Self, CodeError> {
        match name.trim().to_ascii_lowercase().as_str() {
            "unique" => Ok(Self::Unique),
            "johnson" => Ok(Self::Johnson),
            "auto" => Ok(Self::Auto),
            number => number
                .parse()
                .map(Self::Errors)
                .map_err(|_| CodeError::UnknownRadius { name: name.to_owned() }),
        }
    }
}

/// What a decoder is to do. The default is every codeword within [`Radius::Auto`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct DecoderOptions {
    pub(crate) radius: Radius,
    pub(crate) method: Method,
    pub(crate) nearest: bool,
    pub(crate) max_work: Duration,
    pub(crate) reencode: Option<bool>,
    pub(crate) single_run: bool,
}

impl DecoderOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self {
            radius: Radius::Auto,
            method: Method::Auto,
            nearest: false,
            max_work: DEFAULT_MAX_WORK,
            reencode: None,
            single_run: false,
        }
    }

    /// How far to look.
    pub fn radius(self, radius: impl Into<Radius>) -> Self {
        Self { radius: radius.into(), ..self }
    }

    /// How to decode past half the distance.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Whether to stop at the first distance that has any codeword. A word then pays only for the
    /// errors that it has.
    pub fn nearest(self, nearest: bool) -> Self {
        Self { nearest, ..self }
    }

    /// The limit on the estimated time per word, in place of [`DEFAULT_MAX_WORK`].
    pub fn max_work(self, max_work: Duration) -> Self {
        Self { max_work, ..self }
    }

    /// Whether Guruswami–Sudan re-encodes first. If this is not set, the cheaper way is taken.
    pub fn reencode(self, reencode: bool) -> Self {
        Self { reencode: Some(reencode), ..self }
    }

    /// Whether a Goppa or BCH word is interpolated once, not once per parity of the number of
    /// errors. One run reaches less far and costs more; it is there for comparison.
    pub fn single_run(self, single_run: bool) -> Self {
        Self { single_run, ..self }
    }
}

impl Default for DecoderOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl From<Radius> for DecoderOptions {
    fn from(radius: Radius) -> Self {
        Self::new().radius(radius)
    }
}

impl From<usize> for DecoderOptions {
    fn from(errors: usize) -> Self {
        Self::new().radius(errors)
    }
}
