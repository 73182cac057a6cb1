//! [`WordReader`]: rows of text, or ciphertexts, as words of a code.

mod transposed;
mod wide;

use std::io::Read;

use self::transposed::Columns;
use super::format::{hex_width, wide_hex_width};
use super::lines::Buffered;
use super::rows::{AnyRows, Rows, Value};
use super::titles::{Expected, SkippedLine};
use super::{Format, TextFault};
use crate::ciphertexts::CiphertextReader;
use crate::{Code, Error, Result, Word};
use listdec_base::support::{LIMBS, Limbs, NotWhole, excerpt, hex_digits, whole_number};

/// The fewest symbols that a word of an unknown code is taken to have, in telling it from a title.
const SHORTEST_UNKNOWN: usize = 3;

/// An iterator over the words of a file. It reads no further than the word that it returns, holds
/// one line at a time, and ends after the first error. Only [`WordReader::transposed`] reads all.
#[derive(Debug)]
pub struct WordReader<R> {
    source: Source<R>,
    ended: bool,
}

#[derive(Debug)]
enum Source<R> {
    Rows(Box<Rows<Buffered<R>>>, Shape),
    Columns(Box<Rows<Buffered<R>>>, Columns),
    Ciphertexts(R, CiphertextReader),
}

#[derive(Clone, Copy, Debug)]
struct Shape {
    /// The greatest length of a word.
    length: usize,
    lengths: Lengths,
    alphabet_size: u64,
    /// Any but McEliece's.
    format: Format,
    erasable: bool,
    /// The prime, if symbols are read into limbs.
    wide: Option<Limbs>,
}

/// Which lengths a word may have, up to the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Lengths {
    Exact,
    /// This one and more.
    From(usize),
    Any,
}

impl<R: Read> WordReader<R> {
    /// Reads received words of `code`.
    ///
    /// # Errors
    /// If the input cannot be read, or the format is McEliece's and the code is no Goppa code, or it
    /// is packed and the code is not binary.
    pub fn words(input: R, code: &Code, format: Format) -> Result<Self> {
        match format {
            Format::McEliece => {
                let source = Source::Ciphertexts(input, CiphertextReader::new(code)?);
                Ok(Self { source, ended: false })
            }
            _ => Self::rows(input, Shape::of(code, code.length(), format)?),
        }
    }

    /// Reads received words that may each have any of the [`Code::shortened_lengths`].
    ///
    /// The digits of a packed word do not say how many bits fill up the last one, so its data is
    /// taken to be whole digits.
    ///
    /// # Errors
    /// As [`WordReader::words`]; also if the code cannot be shortened, or the format is packed and
    /// the dimension is no multiple of 4.
    pub fn shortened(input: R, code: &Code, format: Format) -> Result<Self> {
        let lengths = Lengths::From(*code.shortened_lengths()?.start());
        if format == Format::McEliece {
            // Ciphertexts need a Goppa code, and their reader says so.
            return Self::words(input, code, format);
        }
        let shape = Shape { lengths, ..Shape::of(code, code.length(), format)? };
        if format == Format::Packed && !code.dimension().is_multiple_of(4) {
            let needs = "a code whose dimension is a multiple of 4, as a smaller n can make it";
            return Err(code.unsupported("telling a packed word's length from its digits", needs));
        }
        Self::rows(input, shape)
    }

    /// Reads words of `code` from the columns of n lines, one line for each position. A line that is
    /// `?` alone is erased in every word. The whole input is read before the first word is returned.
    ///
    /// # Errors
    /// If the input cannot be read, or the format is neither text nor hex.
    pub fn transposed(input: R, code: &Code, format: Format) -> Result<Self> {
        if !matches!(format, Format::Text | Format::Hex) {
            let (operation, needs) = ("transposed input", "the format text or hex");
            return Err(Error::Unsupported {
                operation,
                needs,
                code: format!("{format:?}").to_lowercase(),
            });
        }
        let columns = Columns::new(Shape::of(code, code.length(), format)?);
        let Source::Rows(rows, _) = Self::rows(input, columns.shape)?.source else {
            unreachable!("text is read in rows")
        };
        Ok(Self { source: Source::Columns(rows, columns), ended: false })
    }

    /// Reads messages of `code`, which have no erasures.
    ///
    /// # Errors
    /// If the input cannot be read, or the format is McEliece's, which has no messages, or it is
    /// packed and the code is not binary.
    pub fn messages(input: R, code: &Code, format: Format) -> Result<Self> {
        let shape = Shape::of(code, code.dimension(), format)?;
        Self::rows(input, Shape { erasable: false, ..shape })
    }

    /// Reads words of an unknown code, as `identify` takes them: of any lengths
    /// up to `max_length`, with symbols below `alphabet_size`.
    ///
    /// # Errors
    /// As [`WordReader::messages`].
    pub fn of_unknown_code(
        input: R,
        max_length: usize,
        alphabet_size: u64,
        format: Format,
    ) -> Result<Self> {
        let shape = Shape::new(max_length.min(crate::MAX_LENGTH), alphabet_size, format)?;
        Self::rows(input, Shape { lengths: Lengths::Any, ..shape })
    }

    /// The titles above the first word, once that has been asked for.
    pub fn skipped_lines(&self) -> &[SkippedLine] {
        match &self.source {
            Source::Rows(rows, _) | Source::Columns(rows, _) => rows.skipped(),
            Source::Ciphertexts(..) => &[],
        }
    }

    fn rows(input: R, shape: Shape) -> Result<Self> {
        let in_values = |n: usize| if shape.format == Format::Packed { n.div_ceil(4) } else { n };
        let (values, most) = match shape.lengths {
            Lengths::Any => (SHORTEST_UNKNOWN, SHORTEST_UNKNOWN),
            _ => (in_values(shape.shortest()), in_values(shape.length)),
        };
        let expected = Expected {
            values,
            spare: most - values,
            width: Some(shape.width()),
            hex: shape.format != Format::Text,
        };
        let rows = Box::new(Rows::new(input, shape.length * shape.limbs(), expected)?);
        Ok(Self { source: Source::Rows(rows, shape), ended: false })
    }
}

impl<R: Read> Iterator for WordReader<R> {
    type Item = Result<Word>;

    fn next(&mut self) -> Option<Result<Word>> {
        let word = match &mut self.source {
            _ if self.ended => return None,
            Source::Rows(rows, shape) => shape.read(&mut **rows),
            Source::Columns(rows, columns) => columns.read(&mut **rows),
            Source::Ciphertexts(input, ciphertexts) => ciphertexts.read(input),
        };
        self.ended = !matches!(word, Ok(Some(_)));
        word.transpose()
    }
}

impl Shape {
    fn new(length: usize, alphabet_size: u64, format: Format) -> Result<Self> {
        if format == Format::McEliece {
            let (operation, needs) =
                ("reading messages or unknown words", "the format text or hex");
            return Err(Error::Unsupported { operation, needs, code: "mceliece".into() });
        }
        if format == Format::Packed && alphabet_size != 2 {
            let (operation, needs) = ("the format packed", "a binary code");
            let code = format!(
                "one with {} symbols, for which there is the format hex",
                if alphabet_size == u64::MAX { "more".into() } else { alphabet_size.to_string() }
            );
            return Err(Error::Unsupported { operation, needs, code });
        }
        let lengths = Lengths::Exact;
        Ok(Self { length, lengths, alphabet_size, format, erasable: true, wide: None })
    }

    fn of(code: &Code, length: usize, format: Format) -> Result<Self> {
        code.check_width()?;
        Ok(Self {
            wide: code.field().wide_prime(),
            ..Self::new(length, code.alphabet_size(), format)?
        })
    }

    fn shortest(self) -> usize {
        match self.lengths {
            Lengths::Exact => self.length,
            Lengths::From(shortest) => shortest,
            Lengths::Any => 0,
        }
    }

    fn limbs(self) -> usize {
        if self.wide.is_some() { LIMBS } else { 1 }
    }

    /// The hex digits of a symbol.
    fn width(self) -> usize {
        self.wide.as_ref().map_or(hex_width(self.alphabet_size), wide_hex_width)
    }

    fn read(self, rows: &mut AnyRows<'_>) -> Result<Option<Word>> {
        // Several digits in a row may be several bits, so those need the full rules.
        if (self.format, self.lengths, self.wide) == (Format::Text, Lengths::Exact, None)
            && self.alphabet_size > 2
            && let Some(symbols) = rows.next_if_plain(self.length, self.alphabet_size)?
        {
            return Ok(Some(symbols.into()));
        }
        let symbols = Vec::with_capacity(self.shortest() * self.limbs());
        let mut word = PartialWord {
            shape: self,
            symbols,
            erasures: Vec::new(),
            found: 0,
            grouped: false,
            last_digit: 0,
        };
        let is_first = !rows.has_started();
        // A value that is split in two, or is missing, still leaves a valid length of these words.
        let is_shortened = matches!(self.lengths, Lengths::From(_));
        let start = rows.next(|value| match self.format {
            Format::Hex => word.push_hex(value),
            Format::Packed => word.push_packed(value),
            _ if is_shortened => value.check_commas().and_then(|()| word.push_text(value)),
            _ => word.push_text(value),
        })?;
        let Some(start) = start else {
            // Where not even the code is known, prose alone is likelier to be no file of words.
            let prose = rows.skipped().first().filter(|_| is_first && self.lengths == Lengths::Any);
            return prose.map_or(Ok(None), |line| Err(line.refusal()));
        };
        if is_shortened {
            rows.check_cells()?;
        }
        if self.format == Format::Packed && self.lengths != Lengths::Any {
            word.drop_padding().map_err(|fault| start.error(fault))?;
        }
        if !(self.shortest()..=self.length).contains(&word.found) {
            let missing = if is_shortened { 0 } else { self.length.saturating_sub(word.found) };
            let empty_cell = rows.empty_cell(missing);
            return Err(empty_cell.unwrap_or_else(|| start.error(word.wrong_length())));
        }
        if is_shortened && word.grouped {
            return Err(start.error(TextFault::GroupedBits));
        }
        Ok(Some(Word::new(word.symbols, word.erasures)))
    }

    /// Whether the line of `value` would be a better word in hex.
    fn suits_hex(self, value: Value<'_>) -> bool {
        let width = self.width();
        let is_hex = |text: &str| {
            text.len().is_multiple_of(width)
                && text.bytes().all(|b| b.is_ascii_hexdigit() || b == b'?')
        };
        let digits: usize = value.line_values().map(str::len).sum();
        let has_letters = value.text.contains(|c: char| c.is_ascii_alphabetic());
        value.line_values().all(is_hex)
            && (has_letters || (digits == self.length * width && value.text.len() > width))
    }
}

struct PartialWord {
    shape: Shape,
    /// No more than the shape's length, however many are `found`.
    symbols: Vec<u64>,
    erasures: Vec<usize>,
    found: usize,
    /// Whether a symbol of a binary word was written with several bits, such as `0001`.
    grouped: bool,
    /// The last digit of packed bits, which ends in the padding.
    last_digit: u32,
}

impl PartialWord {
    /// The likeliest reason for its length.
    fn wrong_length(&self) -> TextFault {
        let Shape { length: expected, alphabet_size, format, lengths, .. } = self.shape;
        let (found, width) = (self.found, hex_width(alphabet_size));
        if self.grouped {
            TextFault::GroupedBits
        } else if let Lengths::From(shortest) = lengths {
            TextFault::ShortenedLength { found, shortest, longest: expected }
        } else if format == Format::Hex
            && lengths == Lengths::Exact
            && self.shape.wide.is_none()
            && (found * width).is_multiple_of(expected)
        {
            TextFault::HexWidth { expected, found, alphabet_size, width }
        } else {
            TextFault::Length { expected, found }
        }
    }

    /// Appends a symbol, or an erasure for `None`.
    #[inline]
    fn push(&mut self, symbol: Option<u64>) -> Result<(), TextFault> {
        if symbol.is_none() && !self.shape.erasable {
            return Err(TextFault::ErasedMessage);
        }
        if self.found < self.shape.length {
            self.erasures.extend(symbol.is_none().then_some(self.found));
            self.symbols.push(symbol.unwrap_or(0));
        }
        self.found += 1;
        Ok(())
    }

    #[inline]
    fn push_text(&mut self, value: Value<'_>) -> Result<(), TextFault> {
        if let Some(p) = self.shape.wide {
            return self.push_wide_text(value, &p);
        }
        let (text, alphabet_size) = (value.text, self.shape.alphabet_size);
        let are_bits = |text: &str| text.bytes().all(|b| b"01?".contains(&b));
        if alphabet_size == 2 && text.len() > 1 && are_bits(text) {
            // Among other values, `01` would be one symbol.
            if value.is_alone_on_line() {
                return text
                    .bytes()
                    .try_for_each(|b| self.push((b != b'?').then(|| (b - b'0').into())));
            }
            self.grouped = true;
            // Among n values, it is a single symbol that is mistyped.
            let is_one_of_n = || value.line_values().count() == self.shape.length;
            if !matches!(whole_number(text), Ok(0 | 1)) && !is_one_of_n() {
                return Err(TextFault::GroupedBits);
            }
        }
        let cause = match whole_number(text) {
            Ok(symbol) if symbol < alphabet_size => return self.push(Some(symbol)),
            _ if text == "?" => return self.push(None),
            Ok(_) => NotWhole::OutOfRange,
            Err(cause) => cause,
        };
        Err(match self.shape.suits_hex(value) {
            true => TextFault::LooksLikeHex { text: excerpt(text) },
            false => value.fault(cause, |text| TextFault::OutsideField { text, alphabet_size }),
        })
    }

    fn push_packed(&mut self, value: Value<'_>) -> Result<(), TextFault> {
        let digits = hex_digits(value.text).unwrap_or(value.text);
        if digits.is_empty() || !digits.chars().all(|c| c.is_ascii_hexdigit() || c == '?') {
            return Err(match value.malformed() {
                TextFault::NotANumber { text } => TextFault::NotPacked { text },
                likelier => likelier,
            });
        }
        for digit in digits.chars().map(|c| c.to_digit(16)) {
            for place in (0..4).rev() {
                self.push(digit.map(|digit| u64::from(digit >> place & 1)))?;
            }
            self.last_digit = digit.unwrap_or(0);
        }
        Ok(())
    }

    /// Checks a whole row of packed bits, and no longer counts those that fill up its last digit.
    fn drop_padding(&mut self) -> Result<(), TextFault> {
        let Shape { length, lengths, .. } = self.shape;
        // Shortening takes whole digits away, so it leaves the padding as it is.
        let bits = self.found - (length.next_multiple_of(4) - length);
        if lengths == Lengths::Exact && bits != length {
            return Err(TextFault::PackedLength { bits: length, found: self.found / 4 });
        }
        let has_stray_pad = self.last_digit & ((1 << (self.found - bits)) - 1) != 0;
        self.found = bits;
        self.symbols.truncate(bits);
        self.erasures.retain(|&position| position < bits);
        if has_stray_pad && (self.shape.shortest()..=length).contains(&bits) {
            Err(TextFault::PadBits { bits })
        } else {
            Ok(())
        }
    }

    fn push_hex(&mut self, value: Value<'_>) -> Result<(), TextFault> {
        let alphabet_size = self.shape.alphabet_size;
        let (digits, width) = (hex_digits(value.text).unwrap_or(value.text), self.shape.width());
        if digits == "?" {
            return if self.shape.wide.is_some() { self.push_limbs(None) } else { self.push(None) };
        }
        let not_hex = || TextFault::NotHex { text: excerpt(value.text), width };
        if !digits.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'?') {
            return Err(match value.malformed() {
                TextFault::NotANumber { .. } => not_hex(),
                likelier => likelier,
            });
        }
        if digits.is_empty() || !digits.len().is_multiple_of(width) {
            return Err(not_hex());
        }
        for group in (0..digits.len()).step_by(width).map(|at| &digits[at..at + width]) {
            if let Some(p) = self.shape.wide {
                self.push_wide_hex(group, &p)?;
                continue;
            }
            match u64::from_str_radix(group, 16) {
                Ok(symbol) if symbol < alphabet_size => self.push(Some(symbol))?,
                Ok(_) => {
                    Err(TextFault::OutsideField { text: format!("0x{group}"), alphabet_size })?
                }
                Err(_) if group.bytes().all(|byte| byte == b'?') => self.push(None)?,
                Err(_) => Err(not_hex())?,
            }
        }
        Ok(())
    }
}
