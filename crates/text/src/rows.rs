//! From lines to rows of values. A row is a line, or the lines that one pair of brackets spans.

use std::io::{BufRead, Read};

use super::TextFault;
use super::lines::{Buffered, Line, Lines, Place};
use super::titles::{Expected, SkippedLine, has_controls};
use super::tokens::{Token, Tokens};
use crate::Result;
use listdec_base::support::{NotWhole, excerpt};

/// What a line may take for each value: 25 for a float as NumPy saves it, and room for padding.
const BYTES_PER_VALUE: usize = 64;

/// What a line may take besides, for its comment.
const SPARE_BYTES: usize = 1 << 16;

/// What no line may pass, however many values it is to hold.
const MAX_LINE_BYTES: usize = BYTES_PER_VALUE * crate::MAX_LENGTH + SPARE_BYTES;

/// More lines of prose than this are no heading, but the wrong file.
const MAX_TITLES: usize = 100;

/// A value as it was written, with what a message about it needs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Value<'a> {
    pub(super) text: &'a str,
    line: Line<'a>,
    offset: usize,
    in_first_row: bool,
    first_on_line: bool,
}

impl Value<'_> {
    pub(super) fn place(&self) -> Place {
        self.line.place(self.offset)
    }

    pub(super) fn is_alone_on_line(&self) -> bool {
        self.first_on_line && self.line_values().nth(1).is_none()
    }

    /// Every value of its line.
    pub(super) fn line_values(&self) -> impl Iterator<Item = &str> {
        Tokens::new(self.line.text).values()
    }

    /// Why it cannot be used, for a reader that says `out_of_range` of a number too large.
    pub(super) fn fault(
        &self,
        cause: NotWhole,
        out_of_range: impl FnOnce(String) -> TextFault,
    ) -> TextFault {
        let text = excerpt(self.text);
        match cause {
            NotWhole::Malformed => self.malformed(),
            NotWhole::Fraction => TextFault::NotWhole { text },
            NotWhole::Rounded => TextFault::Rounded { text },
            NotWhole::OutOfRange => out_of_range(text),
        }
    }

    /// The likeliest reason that it is no number.
    pub(super) fn malformed(&self) -> TextFault {
        let text = excerpt(self.text);
        let is_name =
            |text: &&str| text.starts_with(char::is_alphabetic) && text.parse::<f64>().is_err();
        let mostly_names =
            || 2 * self.line_values().filter(is_name).count() > self.line_values().count();
        if has_controls(self.line.text) {
            TextFault::LooksBinary
        } else if self.text.starts_with('#') {
            TextFault::SpreadsheetError { text }
        } else if matches!(self.text, "..." | "\u{2026}") {
            TextFault::Abbreviated
        } else if self.in_first_row && mostly_names() {
            TextFault::LooksLikeHeader { text }
        } else {
            TextFault::NotANumber { text }
        }
    }

    /// It and the digits after it, if a lone comma joins them on a line whose values are otherwise
    /// set apart by something else: `17,0` and `1,234` are then one number each.
    fn comma_inside(&self) -> Option<&str> {
        let after = self.line.text[self.offset + self.text.len()..].strip_prefix(',')?;
        let digits = after.bytes().take_while(u8::is_ascii_digit).count();
        let whole = &self.line.text[self.offset..][..self.text.len() + 1 + digits];
        let quoted =
            self.line.text[..self.offset].ends_with('"') && after[digits..].starts_with('"');
        let next_is_zero_padded = digits == 3 && after.starts_with('0') && self.text.len() < 3;
        let between_semicolons =
            after[digits..].starts_with(';') && !self.line.text[..self.offset].ends_with(',');
        (digits > 0 && (quoted || next_is_zero_padded || between_semicolons)).then_some(whole)
    }

    /// Refuses `(0.5)`, which in a spreadsheet means −0.5, unlike NumPy's `np.float64(0.5)`.
    pub(super) fn check_parentheses(&self) -> Result<(), TextFault> {
        let before = self.line.text[..self.offset].strip_suffix('(');
        let opened = before.is_some_and(|before| !before.ends_with(char::is_alphanumeric));
        if opened && self.line.text[self.offset + self.text.len()..].starts_with(')') {
            return Err(TextFault::MaybeNegative { text: excerpt(self.text) });
        }
        Ok(())
    }

    /// Refuses a number with a comma in it, for a reader that no length would protect.
    pub(super) fn check_commas(&self) -> Result<(), TextFault> {
        self.comma_inside()
            .map_or(Ok(()), |text| Err(TextFault::CommaInNumber { text: excerpt(text) }))
    }
}

/// Rows of any input. Reading takes this type, so that it is compiled once, in this crate.
pub(super) type AnyRows<'a> = Rows<dyn BufRead + 'a>;

#[derive(Debug)]
pub(super) struct Rows<R: ?Sized> {
    depth: usize,
    outermost_bracket: Place,
    started: bool,
    /// Whether the current line has been read and not yet used.
    is_pending: bool,
    /// The empty cells before the first row of a table, if rows are checked for them.
    margin: Option<usize>,
    expected: Expected,
    skipped: Vec<SkippedLine>,
    lines: Lines<R>,
}

impl<R: Read> Rows<Buffered<R>> {
    /// For rows of up to `length` values.
    pub(super) fn new(input: R, length: usize, expected: Expected) -> Result<Self> {
        let limit = length.saturating_mul(BYTES_PER_VALUE).saturating_add(SPARE_BYTES);
        let lines = Lines::new(input, limit.min(MAX_LINE_BYTES))?;
        Ok(Self {
            lines,
            depth: 0,
            outermost_bracket: Place::default(),
            started: false,
            is_pending: false,
            margin: None,
            expected,
            skipped: Vec::new(),
        })
    }
}

impl<R: ?Sized> Rows<R> {
    /// Whether the first row has been asked for.
    pub(super) fn has_started(&self) -> bool {
        self.started
    }

    /// The titles above the first row.
    pub(super) fn skipped(&self) -> &[SkippedLine] {
        &self.skipped
    }
}

/// The offset of each cell of `line` and whether it is empty, if it has separators.
fn cells(line: &str) -> Option<impl Iterator<Item = (usize, bool)> + Clone> {
    let data = line.split('#').next()?;
    let separator = [';', ',', '\t'].into_iter().find(|&it| data.contains(it))?;
    Some(data.split(separator).scan(0, |offset, cell| {
        let is_empty = Tokens::new(cell).values().next().is_none();
        Some((std::mem::replace(offset, *offset + cell.len() + 1), is_empty))
    }))
}

/// See [`Rows::next_if_plain`]. No branch depends on a number's length, which no CPU could foresee.
fn plain_numbers(line: &[u8], count: usize, limit: u64) -> Option<Vec<u64>> {
    /// A number passes this before it can overflow.
    const LARGEST: u64 = u64::MAX / 16;
    let is_separator = |byte: u8| (byte == b' ') | (byte == b',');
    let is_known =
        line.iter().fold(true, |all, &it| all & (it.is_ascii_digit() | is_separator(it)));
    let has_gap =
        line.iter().zip(line.get(1..)?).fold(false, |any, (&a, &b)| any | (a < b'0') & (b < b'0'));
    if !is_known || has_gap || is_separator(line[0]) || is_separator(line[line.len() - 1]) {
        return None;
    }
    let (mut numbers, mut at, mut value, mut largest) = (vec![0; count], 0, 0u64, 0);
    for &byte in line {
        let is_digit = byte >= b'0';
        *numbers.get_mut(at)? = value;
        let longer = value.wrapping_mul(10).wrapping_add(u64::from(byte & 15));
        value = std::hint::select_unpredictable(is_digit, longer, 0);
        (at, largest) = (at + usize::from(!is_digit), largest.max(value));
    }
    *numbers.get_mut(at)? = value;
    (at + 1 == count && largest < limit.min(LARGEST)).then_some(numbers)
}

impl AnyRows<'_> {
    /// An error about the whole of the last line.
    pub(super) fn error(&self, fault: TextFault) -> crate::Error {
        self.lines.current().place(0).error(fault)
    }

    /// The error for an empty cell in the last row, if such cells explain `missing` values.
    ///
    /// Tabs may be padding, and a table may have a margin, so these cells are no fault by themselves.
    pub(super) fn empty_cell(&self, missing: usize) -> Option<crate::Error> {
        let line = self.lines.current();
        let empty = cells(line.text)?.filter(|&(_, is_empty)| is_empty);
        let (offset, _) = empty.clone().next()?;
        (1..=empty.count())
            .contains(&missing)
            .then(|| line.place(offset).error(TextFault::EmptyCell))
    }

    /// Refuses an empty cell before a value of the last row, for a reader that no length protects.
    /// A table may still have a margin, if that is the same in every row.
    pub(super) fn check_cells(&mut self) -> Result<()> {
        let line = self.lines.current();
        let cells: Vec<_> = cells(line.text).into_iter().flatten().collect();
        let is_full = |&(_, is_empty): &(usize, bool)| !is_empty;
        let (Some(first), Some(last)) =
            (cells.iter().position(is_full), cells.iter().rposition(is_full))
        else {
            return Ok(());
        };
        // An indent before a bracket, or before values with spaces between them, is no margin.
        let is_table = first < last && !line.text.contains([']', ')', '}']);
        if is_table && *self.margin.get_or_insert(first) != first {
            return Err(self.error(TextFault::Margin));
        }
        match cells[first..last].iter().find(|cell| !is_full(cell)) {
            Some(&(offset, _)) => Err(line.place(offset).error(TextFault::EmptyCell)),
            None => Ok(()),
        }
    }

    /// The next row if it is just what programs write: one line of `count` short decimal numbers below
    /// `limit`, with one space or comma between them. Any other is left for [`Rows::next`].
    pub(super) fn next_if_plain(&mut self, count: usize, limit: u64) -> Result<Option<Vec<u64>>> {
        if !self.started || self.depth > 0 || self.is_pending || self.lines.next()?.is_none() {
            return Ok(None);
        }
        let numbers = plain_numbers(self.lines.current().text.as_bytes(), count, limit);
        self.is_pending = numbers.is_none();
        Ok(numbers)
    }

    /// Gives each value of the next row to `take`, and returns where the row starts; `None` at the
    /// end of the input.
    pub(super) fn next(
        &mut self,
        mut take: impl FnMut(Value<'_>) -> Result<(), TextFault>,
    ) -> Result<Option<Place>> {
        let in_first_row = !std::mem::replace(&mut self.started, true);
        let mut start = None;
        // The row's own brackets are those that stay open between all of its values.
        let (mut row_depth, mut least_depth) = (0, 0);
        while std::mem::take(&mut self.is_pending) || self.lines.next()?.is_some() {
            let line = self.lines.current();
            let is_above_data = in_first_row && start.is_none() && self.depth == 0;
            if is_above_data && self.skipped.len() < MAX_TITLES && self.expected.is_title(line.text)
            {
                self.skipped.push(SkippedLine::new(line));
                continue;
            }
            let (mut separators, mut first_on_line) = (0, true);
            let mut bracket = None;
            for (offset, token) in Tokens::new(line.text) {
                let refuse = |fault| line.place(offset).error(fault);
                match token {
                    Token::Separator => separators += 1,
                    Token::Open => {
                        bracket = if self.depth == 0 { Some(offset) } else { bracket };
                        self.depth += 1;
                    }
                    Token::Close if self.depth == 0 => Err(refuse(TextFault::UnopenedBracket))?,
                    Token::Close => {
                        self.depth -= 1;
                        least_depth = least_depth.min(self.depth);
                    }
                    Token::Value(_) if !first_on_line && separators > 1 => {
                        Err(refuse(TextFault::EmptyCell))?
                    }
                    Token::Value(text) => {
                        if start.is_none() {
                            (start, least_depth) = (Some(line.place(offset)), self.depth);
                        }
                        take(Value { text, line, offset, in_first_row, first_on_line })
                            .map_err(refuse)?;
                        (row_depth, separators, first_on_line) = (least_depth, 0, false);
                    }
                }
            }
            if let Some(offset) = bracket {
                self.outermost_bracket = line.place(offset);
            }
            if start.is_some() && (self.depth == 0 || self.depth < row_depth) {
                return Ok(start);
            }
        }
        match self.depth {
            0 => Ok(None),
            _ => Err(self.outermost_bracket.error(TextFault::UnclosedBracket)),
        }
    }
}
