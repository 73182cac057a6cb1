//! A word's list, as JSON or as text. Text has all but the words in comments, for piping on.

use std::io::Write;

use anyhow::Result;
use listdec::text::Format;
use listdec::{Candidate, Code, JointAnswer, SoftCandidate};
use serde_core::ser::{Serialize, SerializeMap, Serializer};
use serde_json::value::RawValue;

use crate::joint::Findings;
use crate::queue::{Answer, Tally};

#[derive(Debug, Default)]
pub(crate) struct Listing<'a> {
    word: u64,
    pub(crate) radius: Option<usize>,
    pub(crate) budget: Option<usize>,
    /// Under joint decoding, the number of its group and what is known of that group.
    pub(crate) group: Option<(u64, &'a Findings<'a>)>,
    pub(crate) candidates: Vec<Entry<'a>>,
    pub(crate) error: Option<String>,
}

impl Listing<'_> {
    pub(crate) fn new(word: u64) -> Self {
        Self { word, ..Self::default() }
    }

    fn heading(&self) -> String {
        let count = match self.candidates.len() {
            0 => "no candidate".into(),
            1 => "1 candidate".into(),
            count => format!("{count} candidates"),
        };
        match (&self.error, self.radius, self.budget) {
            (Some(error), ..) => format!("not tried: {error}"),
            // Nothing is promised of what else lies within the radius.
            _ if self.group.is_some() => match self.candidates.first().and_then(|it| it.joint) {
                Some(answer) if answer.is_joint() => "decoded jointly".into(),
                Some(answer) if answer.is_checked() => "decoded alone".into(),
                Some(_) => "decoded alone, with no symbol to spare for a check".into(),
                None => "no candidate found".into(),
            },
            (_, Some(radius), _) => format!("{count} within radius {radius}"),
            (_, _, Some(budget)) => format!("{count} with budget {budget}"),
            _ => count,
        }
    }
}

impl Serialize for Listing<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("word", &self.word)?;
        map.serialize_entry("radius", &self.radius)?;
        entry_if_some(&mut map, "budget", self.budget)?;
        if let Some((group, findings)) = self.group {
            map.serialize_entry("group", &group)?;
            map.serialize_entry("bad_positions", findings.bad_positions)?;
            map.serialize_entry("unchecked_words", &findings.unchecked_words())?;
        }
        map.serialize_entry("candidates", &self.candidates)?;
        entry_if_some(&mut map, "error", self.error.as_deref())?;
        map.end()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Entry<'a> {
    distance: usize,
    positions: &'a [usize],
    codeword: &'a [u64],
    /// Filled in only where it is printed.
    message: Vec<u64>,
    error_values: Option<&'a [u64]>,
    soft: Option<&'a SoftCandidate>,
    joint: Option<&'a JointAnswer>,
    /// The code, if its symbols are several limbs each.
    wide: Option<&'a Code>,
}

impl<'a> Entry<'a> {
    fn new(codeword: &'a [u64], positions: &'a [usize]) -> Self {
        Self { distance: positions.len(), positions, codeword, ..Self::default() }
    }

    pub(crate) fn hard(c: &'a Candidate) -> Self {
        Self { error_values: Some(c.error_values()), ..Self::new(c.codeword(), c.positions()) }
    }

    pub(crate) fn soft(c: &'a SoftCandidate) -> Self {
        Self { soft: Some(c), ..Self::new(c.codeword(), c.positions()) }
    }

    pub(crate) fn joint(answer: &'a JointAnswer) -> Self {
        Self { joint: Some(answer), ..Self::new(answer.codeword(), answer.positions()) }
    }

    fn write_comment(&self, text: &mut Vec<u8>) -> std::io::Result<()> {
        write!(text, "# ")?;
        if let Some(soft) = self.soft {
            let (log_likelihood, chance) = (soft.log_likelihood(), soft.stray_chance());
            write!(text, "log-likelihood {log_likelihood:.2}, stray chance {chance:.1e}, ")?;
        }
        if let Some(joint) = self.joint {
            write!(text, "stray chance {:.1e}, ", joint.stray_chance())?;
        }
        write!(text, "distance {}", self.distance)?;
        if self.distance > 0 {
            write!(text, ", errors at")?;
        }
        self.positions.iter().try_for_each(|position| write!(text, " {position}"))?;
        writeln!(text)
    }
}

impl Serialize for Entry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("distance", &self.distance)?;
        map.serialize_entry("positions", self.positions)?;
        let symbols = |numbers| Symbols(numbers, self.wide);
        map.serialize_entry("codeword", &symbols(self.codeword))?;
        map.serialize_entry("message", &symbols(&self.message))?;
        entry_if_some(&mut map, "error_values", self.error_values.map(symbols))?;
        if let Some(joint) = self.joint {
            map.serialize_entry("stray_chance", &joint.stray_chance())?;
            map.serialize_entry("method", if joint.is_joint() { "joint" } else { "alone" })?;
            map.serialize_entry("checked", &joint.is_checked())?;
        }
        if let Some(soft) = self.soft {
            map.serialize_entry("log_likelihood", &soft.log_likelihood())?;
            map.serialize_entry("stray_chance", &soft.stray_chance())?;
            map.serialize_entry("method", soft.technique().name())?;
        }
        map.end()
    }
}

/// A list of symbols. Those of several limbs are numbers too, with all of their digits.
struct Symbols<'a>(&'a [u64], Option<&'a Code>);

impl Serialize for Symbols<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Some(code) = self.1 else { return self.0.serialize(serializer) };
        let mut text = Vec::new();
        Format::Text.write(code, self.0, &[], &mut text);
        let list = format!("[{}]", String::from_utf8_lossy(&text).replace(' ', ","));
        RawValue::from_string(list).expect("numbers make a list").serialize(serializer)
    }
}

fn entry_if_some<M: SerializeMap>(
    map: &mut M,
    key: &str,
    value: Option<impl Serialize>,
) -> Result<(), M::Error> {
    value.map_or(Ok(()), |value| map.serialize_entry(key, &value))
}

/// How lists are printed.
#[derive(Clone, Copy, Debug)]
pub enum Style {
    /// One object a word.
    Json,
    /// A line for each candidate, under comments.
    Text {
        /// How its symbols are written.
        format: Format,
        /// Whether they are those of its message.
        messages: bool,
    },
}

impl Style {
    pub(crate) fn render<'a>(self, code: &'a Code, mut listing: Listing<'a>) -> Result<Answer> {
        if matches!(self, Self::Json | Self::Text { messages: true, .. }) {
            for entry in &mut listing.candidates {
                entry.message = code.message(entry.codeword)?;
                entry.wide = (code.limbs() > 1).then_some(code);
            }
        }
        let mut text = Vec::with_capacity(256);
        match self {
            Self::Json => {
                serde_json::to_writer(&mut text, &listing)?;
                text.push(b'\n');
            }
            Self::Text { format, messages } => {
                writeln!(text, "# word {}: {}", listing.word, listing.heading())?;
                for entry in &listing.candidates {
                    entry.write_comment(&mut text)?;
                    let symbols = if messages { &entry.message } else { entry.codeword };
                    format.write(code, symbols, &[], &mut text);
                    text.push(b'\n');
                }
            }
        }
        let (failed, untried) =
            (listing.candidates.is_empty().into(), listing.error.is_some().into());
        Ok(Answer { text, tally: Tally { words: 1, failed, untried, ..Tally::default() } })
    }
}
