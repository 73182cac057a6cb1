//! `listdec identify`.

use std::fmt::Write;
use std::io::Read;

use anyhow::{Result, ensure};
use listdec::identify::{self, Identification};
use listdec::text::{Format, WordReader};
use listdec::{Error, Word};

use crate::input::Input;
use crate::{Status, figures, output, say};

/// What other commands say when nothing decodes.
pub(crate) const SUGGESTION: &str = "\
The likely cause is the convention: a wrong modulus, first root, basis, symbol order or depth.
`listdec identify` finds it from a few undamaged words or frames.";

/// How much of the input is looked at.
const SAMPLE_BYTES: u64 = 1 << 21;

/// How many words of a text are looked at, constant and repeated ones included.
const SAMPLE_WORDS: usize = 256;

/// How many conventions are shown where several fit as well.
const SHOWN: usize = 5;

const EXAMPLES: &str = "\
Examples:
  listdec identify frames.bin
  listdec identify --format hex blocks.txt

More than half of the first eight words or blocks must be undamaged, and frames must start at the
first byte or follow a marker. Fields up to GF(2^8) are tried.";

/// Find the --code of Reed-Solomon words or frames from a few undamaged ones
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// What the input is [default: raw if it does not look like text]
    #[arg(long, short, value_enum, ignore_case = true)]
    format: Option<Content>,
    /// For raw frames: the bytes in one codeword [default: try all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(2..))]
    length: Option<u8>,
    /// For raw frames: the codewords in one frame [default: try 1 to 5, and 8]
    #[arg(long, short, value_name = "I", value_parser = clap::value_parser!(u16).range(1..=4096))]
    interleave: Option<u16>,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Content {
    /// Words of decimal or 0x numbers, one a line
    Text,
    /// Words of two hex digits a symbol, one a line
    Hex,
    /// Frames of raw bytes
    Raw,
}

pub(crate) fn run(args: Args) -> Result<Status> {
    let mut sample = Vec::new();
    let read = args.input.open()?.take(SAMPLE_BYTES).read_to_end(&mut sample);
    read.map_err(|error| args.input.blame(Error::Read(error)))?;
    ensure!(!sample.is_empty(), "the input is empty");
    let found = search(&args, &sample).map_err(|error| args.input.blame(error))?;
    let Some((best, others)) = found.split_first() else {
        say(
            "No Reed-Solomon code over GF(2^2) to GF(2^8) fits. More than half of the first eight \
             words must be undamaged; frames must start at the first byte or follow a marker, \
             under no randomiser but that of CCSDS.",
        );
        return Ok(Status::SomeFailed);
    };
    output::print(&format!("{}\n", flags(best)))?;
    let mut note = format!(
        "Codewords among the words examined: {} of {}. Chance of a coincidence: {}.",
        best.matching(),
        best.examined(),
        figures::chance(best.chance())
    );
    for other in others.iter().take(SHOWN - 1) {
        write!(note, "\nThis fits as well: {}", flags(other))?;
    }
    say(note);
    Ok(Status::Done)
}

fn search(args: &Args, sample: &[u8]) -> listdec::Result<Vec<Identification>> {
    let (length, interleave) = (args.length.map(usize::from), args.interleave.map(usize::from));
    let as_frames = || identify::from_frames(sample, length, interleave);
    let as_words = |format| {
        let mut reader = WordReader::of_unknown_code(sample, identify::MAX_LENGTH, 256, format)?;
        let words = reader.by_ref().take(SAMPLE_WORDS).collect::<listdec::Result<Vec<Word>>>()?;
        args.input.mention(reader.skipped_lines());
        let whole = words.iter().filter(|word| word.erasures().is_empty());
        Ok(identify::from_words(&whole.map(Word::symbols).collect::<Vec<_>>()))
    };
    match args.format {
        Some(Content::Text) => as_words(Format::Text),
        Some(Content::Hex) => as_words(Format::Hex),
        Some(Content::Raw) => Ok(as_frames()),
        None if length.or(interleave).is_some() => Ok(as_frames()),
        None => match as_words(Format::Text)
            .or_else(|error| as_words(Format::Hex).map_err(|_: Error| error))
        {
            Ok(found) if !found.is_empty() => Ok(found),
            // The data of frames may well be text, but their parity is not.
            _ if !is_text(sample) => Ok(as_frames()),
            Err(_) if is_bits(sample) => Ok(Vec::new()),
            words => words,
        },
    }
}

fn is_text(sample: &[u8]) -> bool {
    // The sample may end within a character.
    let is_utf8 = str::from_utf8(sample).err().is_none_or(|error| error.error_len().is_none());
    is_utf8 && sample.iter().all(|byte| !byte.is_ascii_control() || byte.is_ascii_whitespace())
}

/// Runs of bits are words, though of no Reed-Solomon code.
fn is_bits(sample: &[u8]) -> bool {
    sample.iter().all(|byte| b"01?".contains(byte) || byte.is_ascii_whitespace())
}

fn flags(found: &Identification) -> String {
    let mut flags = format!("--code {}", found.name());
    flags.extend((found.interleave() > 1).then(|| format!(" --interleave {}", found.interleave())));
    flags.extend(found.marker().map(|marker| format!(" --marker {marker}")));
    flags.extend(found.randomizer().map(|randomizer| format!(" --randomizer {randomizer}")));
    flags
}
