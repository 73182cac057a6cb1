//! Telling a title or a header row from a row of data with a slip in it.
//!
//! Skipping a row would lose a word, and refusing a title only costs its user a `#`. So a line in
//! doubt counts as data, and its reader then says what is wrong with it.

use std::fmt;

use super::TextFault;
use super::lines::Line;
use super::tokens::Tokens;
use crate::Error;
use listdec_base::support::{NotWhole, excerpt, hex_digits, whole_number};

/// What programs print in place of a value.
const GAPS: [&str; 6] = ["...", "\u{2026}", "n/a", "na", "none", "null"];

/// Letters that are typed, or scanned, for 0 and 1.
const LOOKALIKES: &str = "OolI";

/// Fewer digits in a title are likelier a year, or a word such as "face".
const SHORTEST_RUN: usize = 6;

/// A title, a header row or a spreadsheet's `sep=` line, which a reader skipped above the first
/// row of data. It prints as a notice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SkippedLine {
    number: u64,
    text: String,
}

impl SkippedLine {
    pub(super) fn new(line: Line<'_>) -> Self {
        Self { number: line.number, text: excerpt(line.text.trim()) }
    }

    /// The error that it is, for a reader that finds no data below it.
    pub(super) fn refusal(&self) -> Error {
        let fault = TextFault::LooksLikeHeader { text: self.text.clone() };
        Error::Text { line: self.number, column: 1, fault }
    }

    /// Its number, from 1.
    pub fn number(&self) -> u64 {
        self.number
    }
}

impl fmt::Display for SkippedLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {} is skipped as a title or header: {:?}", self.number, self.text)
    }
}

/// What a reader expects of a row of data.
#[derive(Clone, Copy, Debug)]
pub(super) struct Expected {
    /// The fewest values in a row.
    pub(super) values: usize,
    /// How many more it may have, if its word can be shortened.
    pub(super) spare: usize,
    /// For words, the digits that a symbol takes in a run of hex or of bits.
    pub(super) width: Option<usize>,
    /// Whether values are in hex.
    pub(super) hex: bool,
}

impl Expected {
    /// Whether `line` is no such row, not even with a slip.
    pub(super) fn is_title(self, line: &str) -> bool {
        let values = || Tokens::new(line).values();
        if values().all(|value| self.is_number(value)) || has_controls(line) {
            return false;
        }
        if values().next().is_some_and(|first| first.to_ascii_lowercase().starts_with("sep="))
            || self.is_numbered_header(line)
        {
            return true;
        }
        let (mut count, mut numbers, mut streak, mut longest_streak) = (0, 0, 0, 0);
        for is_number in values().map(|value| self.is_number(value)) {
            streak = if is_number { streak + 1 } else { 0 };
            longest_streak = longest_streak.max(streak);
            (count, numbers) = (count + 1, numbers + usize::from(is_number));
        }
        // A whole row may follow a label.
        if longest_streak >= self.values.max(2)
            || self.holds_a_run(line)
            || self.is_nearly_a_run(line)
        {
            return false;
        }
        if values().any(is_prose) {
            // "3 March 2024" is mostly numbers, but too few for a long word.
            return 2 * numbers < count.max(self.values);
        }
        numbers == 0 && self.is_title_without_prose(line, count)
    }

    /// Whether `text` is a value, though perhaps a bad or a missing one.
    fn is_number(self, text: &str) -> bool {
        whole_number(text) != Err(NotWhole::Malformed)
            || text.replace('\u{2212}', "-").parse::<f64>().is_ok()
            || text.chars().all(|c| matches!(c, '0' | '1' | '?'))
            || (self.hex && self.is_hex(text))
            || text.starts_with('#')
            || GAPS.iter().any(|gap| text.eq_ignore_ascii_case(gap))
    }

    /// Whether `text` is whole symbols in hex.
    fn is_hex(self, text: &str) -> bool {
        text.chars().all(is_run_digit) && text.len().is_multiple_of(self.width.unwrap_or(1))
    }

    /// `byte 0, byte 1, …` is half numbers, and `c0, c1, …` could be hex.
    fn is_numbered_header(self, line: &str) -> bool {
        let values = || Tokens::new(line).values();
        let count = values().count();
        let alternates = || {
            let is_index = |value: &str| value.parse::<u32>().is_ok();
            values().enumerate().all(|(at, value)| is_index(value) == (at % 2 == 1))
        };
        let counts_up = || {
            let labels = || values().map(label_and_index);
            labels().zip(labels().skip(1)).all(|pair| match pair {
                (Some((a, i)), Some((b, j))) => j == i + 1 || (a != b && j <= 1),
                _ => false,
            })
        };
        let numbers = values().filter(|value| self.is_number(value)).count();
        // In a list of any length, `offset 7, offset 9` is data.
        self.values > 1
            && 2 * numbers <= count
            && ((count >= 4 && alternates()) || (count >= 3 && counts_up()))
    }

    /// Whether `line` has a whole word in hex or in bits, in one piece or in groups.
    fn holds_a_run(self, line: &str) -> bool {
        let Some(needed) = self.width.map(|width| width * self.values) else { return false };
        let mut digits = 0;
        Tokens::new(line).values().flat_map(|value| value.split([':', '='])).any(|group| {
            let group = hex_digits(group).unwrap_or(group);
            digits = if group.chars().all(is_run_digit) { digits + group.len() } else { 0 };
            digits >= needed.max(SHORTEST_RUN)
        })
    }

    /// Whether all but a few characters of `line` make a word in hex or in bits.
    fn is_nearly_a_run(self, line: &str) -> bool {
        let Some(width) = self.width else { return false };
        let characters = || Tokens::new(line).values().flat_map(str::chars);
        let digits = characters().filter(|&c| is_run_digit(c)).count();
        let needed = digits.clamp(width * self.values, width * (self.values + self.spare));
        let others = characters().filter(|&c| c.is_alphanumeric() && !is_run_digit(c)).count();
        let slips = 2 + needed / 16;
        digits > others && others <= slips && digits.abs_diff(needed) <= slips
    }

    /// For a line of `count` values, none a number: `x, y, z`, a rule of dashes, or a date.
    fn is_title_without_prose(self, line: &str, count: usize) -> bool {
        let values = || Tokens::new(line).values();
        // In hex, `a b c` may be symbols that lack their zeros.
        let is_hex =
            |value: &str| self.is_hex(value) || (self.hex && value.chars().all(is_run_digit));
        if line.contains(char::is_alphabetic) {
            let are_names = values().all(|value| value.starts_with(char::is_alphabetic));
            return are_names && count > 1 && !values().all(is_hex);
        }
        match line.split(|c: char| !c.is_ascii_digit()).filter(|it| !it.is_empty()).count() {
            0 => line.trim().chars().count() > 1,
            groups => groups >= 3 && 2 * groups < self.values,
        }
    }
}

/// Whether `line` has characters that no text has.
pub(super) fn has_controls(line: &str) -> bool {
    line.contains(|c: char| c.is_ascii_control() && !c.is_whitespace())
}

fn is_run_digit(character: char) -> bool {
    character.is_ascii_hexdigit() || character == '?'
}

/// Whether `text` is a word of some language: it has more letters than a slip puts in a number.
fn is_prose(text: &str) -> bool {
    if text.split(':').all(|part| whole_number(part).is_ok()) {
        return false;
    }
    // `qxab` is a number with a slip in its `0x`.
    if text.rsplit_once('x').is_some_and(|(head, digits)| {
        head.len() <= 2 && !digits.is_empty() && digits.chars().all(is_run_digit)
    }) {
        return false;
    }
    let letters = || text.chars().filter(|c| c.is_alphabetic());
    let starts_with_two = text.chars().take(2).filter(|c| c.is_alphabetic()).count() == 2;
    let foreign = letters().filter(|&c| !is_run_digit(c) && !LOOKALIKES.contains(c)).count();
    foreign >= if starts_with_two { 1 } else { 3 }
}

/// `("c", 12)` for `c12`.
fn label_and_index(text: &str) -> Option<(&str, u64)> {
    let label = text.trim_end_matches(|c: char| c.is_ascii_digit());
    let index: u32 = text[label.len()..].parse().ok()?;
    label.starts_with(char::is_alphabetic).then_some((label, index.into()))
}
