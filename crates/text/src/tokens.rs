//! Splitting a line into values, separators and brackets.

/// These are values, though bad ones: taken for comments, they would hide the rest of their row.
const SPREADSHEET_ERRORS: [&str; 8] =
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Value(&'a str),
    /// A comma or a semicolon.
    Separator,
    Open,
    Close,
}

/// The tokens of a line up to its comment, each with its byte offset.
#[derive(Clone, Debug)]
pub(super) struct Tokens<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    /// The usual token, found without decoding characters: digits before a space or a comma.
    #[inline]
    fn plain_number(&mut self) -> Option<(usize, Token<'a>)> {
        let bytes = self.text.as_bytes();
        let start = self.offset + usize::from(*bytes.get(self.offset)? == b' ');
        let end = start + bytes[start..].iter().position(|byte| !byte.is_ascii_digit())?;
        (end > start && matches!(bytes[end], b' ' | b',')).then(|| {
            self.offset = end;
            (start, Token::Value(&self.text[start..end]))
        })
    }

    /// The values among the remaining tokens.
    pub(super) fn values(self) -> impl Iterator<Item = &'a str> {
        self.filter_map(|(_, token)| if let Token::Value(text) = token { Some(text) } else { None })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Blank,
    Comment,
    Mark(Token<'static>),
    Other,
}

#[inline]
fn class(character: char) -> Class {
    match character {
        '0'..='9' => Class::Other,
        // Byte-order marks are left inside files that were joined, and ^Z at the end of DOS ones.
        ' ' | '"' | '\'' | '\u{2018}'..='\u{201e}' | '\u{feff}' | '\u{200b}' | '\u{1a}' => {
            Class::Blank
        }
        ',' | ';' => Class::Mark(Token::Separator),
        '[' | '(' | '{' => Class::Mark(Token::Open),
        ']' | ')' | '}' => Class::Mark(Token::Close),
        '#' => Class::Comment,
        _ if character.is_whitespace() => Class::Blank,
        _ => Class::Other,
    }
}

/// Whether `text` is what NumPy, galois or Sage print around an array, as in
/// `array([1, 2], dtype=uint8)`.
fn is_decoration(text: &str, rest: &str) -> bool {
    let constructor = matches!(text, "array" | "GF" | "vector") || text.starts_with("np.");
    (constructor && rest.starts_with('('))
        || text.starts_with("dtype=")
        || text.starts_with("order=")
}

impl<'a> Iterator for Tokens<'a> {
    type Item = (usize, Token<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(number) = self.plain_number() {
            return Some(number);
        }
        loop {
            let (start, rest) = (self.offset, &self.text[self.offset..]);
            let first = rest.chars().next()?;
            match class(first) {
                Class::Comment => {
                    let error = SPREADSHEET_ERRORS.iter().find(|&error| rest.starts_with(error))?;
                    self.offset += error.len();
                    return Some((start, Token::Value(error)));
                }
                Class::Blank => self.offset += first.len_utf8(),
                Class::Mark(token) => {
                    self.offset += 1;
                    return Some((start, token));
                }
                Class::Other => {
                    let end = rest.find(|c| class(c) != Class::Other).unwrap_or(rest.len());
                    self.offset += end;
                    let (text, rest) = rest.split_at(end);
                    if first.is_ascii_digit() || !is_decoration(text, rest) {
                        return Some((start, Token::Value(text)));
                    }
                }
            }
        }
    }
}
