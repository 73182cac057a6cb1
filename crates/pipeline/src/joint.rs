//! What `decode --joint` does: it gathers words into groups, and prints an answer for each word.

use std::fmt;
use std::io::Write;

use anyhow::{Result, anyhow};
use listdec::{Code, JointDecoder, JointDecoding, Word};

use crate::listing::{Entry, Listing, Style};
use crate::queue::{self, Answer, Pipeline, Tally};

/// The limit on the memory for one group.
const MAX_BYTES: usize = 1 << 31;

impl Pipeline<Word> {
    /// Decodes each `size` words together, or all of them for `None`.
    pub fn decode_jointly(
        self,
        decoder: JointDecoder,
        size: Option<usize>,
        style: Style,
    ) -> Result<Tally> {
        let (mut words, most) = (self.words, most_words(decoder.code()));
        let groups = std::iter::from_fn(move || {
            let wanted = size.unwrap_or(usize::MAX).min(most + 1);
            match words.by_ref().take(wanted).collect::<Result<Vec<_>>>() {
                Ok(group) if group.is_empty() => None,
                Ok(group) if group.len() > most => Some(Err(anyhow!(
                    "more than {most} words of this code do not fit in 2 GiB: give --joint a \
                     number up to that"
                ))),
                group => Some(group),
            }
        });
        queue::run_by(
            "group",
            Pipeline { words: Box::new(groups), threads: self.threads, output: self.output },
            Box::new(move |index, group, monitor| {
                if size.is_none() {
                    decoder.check_reach(group.len())?;
                }
                let decoding = decoder.decode_with(&group, monitor)?;
                let first = index * size.unwrap_or(0) as u64;
                render(decoder.code(), (index, first), &group, &decoding, style)
            }),
        )
    }
}

/// A symbol is held as it was read, as it is decoded, as its answer, and as text.
fn most_words(code: &Code) -> usize {
    (MAX_BYTES / (48 * code.length() * code.limbs() + 600)).max(1)
}

fn render(
    code: &Code,
    (group, first): (u64, u64),
    words: &[Word],
    decoding: &JointDecoding,
    style: Style,
) -> Result<Answer> {
    let (mut text, mut tally) = (Vec::new(), Tally::default());
    let findings = Findings::new(code, words, decoding);
    if let Style::Text { .. } = style {
        writeln!(text, "# words {first} to {}: {findings}", first + words.len() as u64 - 1)?;
    }
    for ((index, word), answer) in (first..).zip(words).zip(decoding.answers()) {
        let mut listing = Listing::new(index);
        (listing.radius, listing.group) = (Some(decoding.radius()), Some((group, &findings)));
        listing.candidates.extend(answer.as_ref().map(Entry::joint));
        let (erased, most) = (word.erasures().len(), code.designed_distance() - 1);
        if answer.is_none() && erased > most {
            listing.error =
                Some(format!("{erased} erasures are too many: at most {most} can be filled"));
        }
        let rendered = style.render(code, listing)?;
        text.extend(rendered.text);
        tally.add(rendered.tally);
    }
    Ok(Answer { text, tally })
}

/// What is known of a group's bad positions. Each word is in one of the three counts.
#[derive(Debug, Default)]
pub(crate) struct Findings<'a> {
    pub(crate) bad_positions: &'a [usize],
    /// The words that the bad positions account for.
    checked: usize,
    /// Those that fit no codeword as they are, and got no answer.
    unlocated: usize,
    /// Those with too few symbols to show an error.
    uncheckable: usize,
}

impl<'a> Findings<'a> {
    fn new(code: &Code, words: &[Word], decoding: &'a JointDecoding) -> Self {
        let mut this = Self { bad_positions: decoding.bad_positions(), ..Self::default() };
        for (word, answer) in words.iter().zip(decoding.answers()) {
            match answer {
                Some(answer) if answer.is_checked() => this.checked += 1,
                None if word.erasures().len() < code.designed_distance() => this.unlocated += 1,
                _ => this.uncheckable += 1,
            }
        }
        this
    }

    /// The number of words of which the bad positions say nothing.
    pub(crate) fn unchecked_words(&self) -> usize {
        self.unlocated + self.uncheckable
    }
}

impl fmt::Display for Findings<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (count, checked, others) =
            (self.bad_positions.len(), self.checked, self.unchecked_words());
        let positions = if count == 1 { "bad position" } else { "bad positions" };
        match (checked, others) {
            (0, _) => write!(f, "bad positions unknown")?,
            (_, 0) => write!(f, "{count} {positions} found")?,
            _ => write!(f, "{count} {positions} in {checked} of {} words", checked + others)?,
        }
        write!(f, "{}", if count == 0 { "" } else { ":" })?;
        self.bad_positions.iter().try_for_each(|position| write!(f, " {position}"))?;
        for (words, what) in [
            (self.unlocated, "errors that could not be located"),
            (self.uncheckable, "too few symbols to be checked"),
        ] {
            match words {
                0 => {}
                1 => write!(f, "; 1 word has {what}")?,
                _ => write!(f, "; {words} words have {what}")?,
            }
        }
        Ok(())
    }
}
