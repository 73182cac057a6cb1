//! `listdec identify`.

use std::io::Read;

use anyhow::{Result, ensure};
use listdec::identify::{self, Identification};
use listdec::text::{Format, WordReader};
use listdec::{Error, Word};

use crate::input::{Input, Reader};
use crate::{Status, figures, output, say};

/// What other commands say when nothing decodes.
pub(crate) const SUGGESTION: &str = "\
The likely cause is the convention: a wrong modulus, first root, basis, symbol order or depth.
`listdec identify` finds it from a few undamaged words or frames.";

/// How much of the input is looked at for words.
const SAMPLE_BYTES: u64 = 1 << 21;

/// How many words of a text are looked at, constant and repeated ones included.
const SAMPLE_WORDS: usize = 256;

/// No word is read after this many symbols, so that the sample's end is unlikely to cut one.
const SAMPLE_SYMBOLS: usize = 1 << 18;

/// The ways to read words, each with its number of symbols, in the order of their trial.
const READINGS: [(Format, u64); 7] = [
    (Format::Text, 2),
    (Format::Text, 1 << 16),
    (Format::Hex, 1 << 8),
    (Format::Packed, 2),
    (Format::Hex, 1 << 4),
    (Format::Hex, 1 << 12),
    (Format::Hex, 1 << 16),
];

/// At this chance no other reading is tried. The digits of one code's words, cut differently, often
/// have a single root of another: that is up to 16 bits in each of 8 words, or 3e-39.
const CERTAIN: f64 = 1e-40;

/// How many conventions are shown where several fit as well.
const SHOWN: usize = 5;

const EXAMPLES: &str = "\
Examples:
  listdec identify frames.bin
  listdec identify --format hex blocks.txt
  listdec identify nand-dump.bin

More than half of the first eight words or blocks must have few errors or none. Frames, sectors and
NAND pages must start at the first byte; Reed-Solomon frames may instead follow a marker.";

/// Find the --code of Reed-Solomon or BCH words, frames or NAND pages
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// What the input is [default: raw if it does not look like text]
    #[arg(long, short, value_enum, ignore_case = true)]
    format: Option<Content>,
    /// For raw Reed-Solomon frames: the bytes in one codeword [default: try all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(2..))]
    length: Option<u8>,
    /// For raw Reed-Solomon frames: the codewords in one frame [default: try 1 to 24]
    #[arg(long, short, value_name = "I", value_parser = clap::value_parser!(u16).range(1..=4096))]
    interleave: Option<u16>,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Content {
    /// Words of decimal or 0x numbers, or runs of bits, one a line
    Text,
    /// Words of one to four hex digits a symbol, one a line
    Hex,
    /// Words of bits, four to a hex digit, one a line
    Packed,
    /// Frames, sectors or pages of raw bytes
    Raw,
}

pub(crate) fn run(args: Args) -> Result<Status> {
    let (mut sample, mut rest) = (Vec::new(), args.input.open()?);
    let read = rest.by_ref().take(SAMPLE_BYTES).read_to_end(&mut sample);
    read.map_err(|error| args.input.blame(Error::Read(error)))?;
    ensure!(!sample.is_empty(), "the input is empty");
    let (found, format) = search(&args, &sample, rest).map_err(|error| args.input.blame(error))?;
    let Some((best, others)) = found.split_first() else {
        say("No Reed-Solomon code or BCH code fits. More than half of the first eight words must \
             have few errors or none; frames must start at the first byte or follow a marker, \
             under no randomiser but those of CCSDS. A NAND dump must start at a page, and needs \
             several written pages with varied data.");
        return Ok(Status::SomeFailed);
    };
    output::print(&format!("{}\n", options(best, format)))?;
    say(remarks(best, &others[..others.len().min(SHOWN - 1)], format).join("\n"));
    Ok(Status::Done)
}

/// How sure the answer is, and what else fits.
fn remarks(
    best: &Identification,
    others: &[Identification],
    format: Option<Format>,
) -> Vec<String> {
    let (matching, examined) = (best.matching(), best.examined());
    let chance = match best.chance() {
        1.0.. => "The data repeats, and would fit many codes: only its marker speaks for this one."
            .into(),
        chance => format!("Chance of a coincidence: {}.", figures::chance(chance)),
    };
    let mut remarks =
        vec![format!("Codewords among the words examined: {matching} of {examined}. {chance}")];
    remarks.extend(best.layout_name().map(|name| match best.layout() {
        None => {
            format!(
                "Others use the same framing as {name}, which is: {}",
                spelled_out(best, format)
            )
        }
        Some(_) => {
            format!(
                "Its code is {}. `listdec layouts {name}` shows where the blocks lie.",
                best.name()
            )
        }
    }));
    remarks.extend_from_slice(best.guesses());
    remarks.extend(best.is_inverted().then(|| {
        "The checksum shows that every bit is inverted. These options turn them back.".into()
    }));
    let differs_in_randomizer = |other: &Identification| {
        (other.name(), other.interleave(), other.marker())
            == (best.name(), best.interleave(), best.marker())
    };
    remarks.extend(others.iter().any(differs_in_randomizer).then(|| {
        "The data does not show whether it is randomised: it decodes either way, and is right only \
         one way. Try both, and see which output makes sense."
            .into()
    }));
    for other in others {
        let name =
            other.layout_name().map_or(String::new(), |name| format!(" (or --layout {name})"));
        remarks.push(format!("This fits as well{name}: {}", spelled_out(other, format)));
    }
    remarks
}

/// What fits, and the format of the words unless they are frames.
type Found = (Vec<Identification>, Option<Format>);

fn search(args: &Args, sample: &[u8], rest: Reader) -> listdec::Result<Found> {
    let (length, interleave) = (args.length.map(usize::from), args.interleave.map(usize::from));
    let as_frames = || {
        // A terminal would wait for more after the end of its input.
        let is_all = (sample.len() as u64) < SAMPLE_BYTES;
        let found = match is_all || length.or(interleave).is_some() {
            true => identify::from_frames(sample, length, interleave),
            false => {
                identify::from_reader(sample.chain(rest), args.input.size()).map_err(Error::Read)?
            }
        };
        Ok((found, None))
    };
    let as_words = |format| search_words(args, sample, format);
    match args.format {
        Some(Content::Text) => as_words(Some(Format::Text)),
        Some(Content::Hex) => as_words(Some(Format::Hex)),
        Some(Content::Packed) => as_words(Some(Format::Packed)),
        Some(Content::Raw) => as_frames(),
        None if length.or(interleave).is_some() => as_frames(),
        None => match as_words(None) {
            Ok(found) if !found.0.is_empty() => Ok(found),
            // The data of frames may well be text, but their parity is not.
            _ if !is_text(sample) => as_frames(),
            words => words,
        },
    }
}

/// The reading under which a code fits best. It is an error only if none can read the words.
fn search_words(args: &Args, sample: &[u8], only: Option<Format>) -> listdec::Result<Found> {
    let (mut first_error, mut titles) = (None, None);
    let mut found = (Vec::new(), only);
    let chance = |fits: &[Identification]| fits.first().map_or(1.0, Identification::chance);
    for (format, symbols) in READINGS.into_iter().filter(|it| only.is_none_or(|f| f == it.0)) {
        let mut reader =
            WordReader::of_unknown_code(sample, identify::MAX_WORD_LENGTH, symbols, format)?;
        let words = match read_words(&mut reader) {
            Ok(words) => words,
            // Of the two readings of text, that as numbers says more about a fault.
            Err(_) if (format, symbols) == READINGS[0] => continue,
            Err(error) => {
                first_error.get_or_insert(error);
                continue;
            }
        };
        let whole = words.iter().filter(|word| word.erasures().is_empty());
        let mut whole = Vec::from_iter(whole.map(Word::symbols));
        let are_bits = symbols == 2 && format == Format::Text && !whole.is_empty();
        if format == Format::Packed {
            drop_pad_bits(&mut whole);
        }
        let fits = identify::from_words(&whole);
        let is_better = chance(&fits) < chance(&found.0);
        if titles.is_none() || is_better {
            titles = Some(reader.skipped_lines().to_vec());
        }
        if is_better {
            found = (fits, Some(format));
        }
        if are_bits || chance(&found.0) < CERTAIN {
            break;
        }
    }
    match (titles, first_error) {
        (None, Some(error)) => return Err(error),
        (titles, _) => args.input.mention(&titles.unwrap_or_default()),
    }
    Ok(found)
}

fn read_words(reader: &mut WordReader<&[u8]>) -> listdec::Result<Vec<Word>> {
    let (mut words, mut symbols) = (Vec::new(), 0);
    while words.len() < SAMPLE_WORDS
        && symbols < SAMPLE_SYMBOLS
        && let Some(word) = reader.next().transpose()?
    {
        symbols += word.symbols().len();
        words.push(word);
    }
    Ok(words)
}

/// Up to three last bits that are zero in every word only fill up its last digit.
fn drop_pad_bits(words: &mut [&[u64]]) {
    for _ in 0..3 {
        if words.iter().all(|word| word.last() == Some(&0)) {
            words.iter_mut().for_each(|word| *word = &word[..word.len() - 1]);
        }
    }
}

fn is_text(sample: &[u8]) -> bool {
    // The sample may end within a character.
    let is_utf8 = str::from_utf8(sample).err().is_none_or(|error| error.error_len().is_none());
    is_utf8 && sample.iter().all(|byte| !byte.is_ascii_control() || byte.is_ascii_whitespace())
}

fn options(found: &Identification, format: Option<Format>) -> String {
    found
        .layout_name()
        .map_or_else(|| spelled_out(found, format), |name| format!("--layout {name}"))
}

fn spelled_out(found: &Identification, format: Option<Format>) -> String {
    let mut flags = format!("--code {}", found.name());
    flags.extend((found.interleave() > 1).then(|| format!(" --interleave {}", found.interleave())));
    flags.extend(found.marker().map(|marker| format!(" --marker {marker}")));
    flags.extend(found.randomizer().map(|randomizer| format!(" --randomizer {randomizer}")));
    flags.extend(found.checksum().map(|checksum| format!(" --checksum {checksum}")));
    flags.extend(found.layout().map(|layout| format!(" --layout '{layout}'")));
    flags.extend(found.parity_mask().map(|mask| format!(" --parity-mask {mask}")));
    flags.extend((format == Some(Format::Packed)).then_some(" --format packed"));
    flags
}
