#![doc = include_str!("../README.md")]

mod bch;
mod binary_polynomial;
mod bit_strings;
mod chance;
mod choice;
mod cut;
mod damage;
mod decoded;
mod fit;
mod flash;
mod frames;
mod identification;
mod layouts;
mod naming;
mod plateau;
mod reading;
mod reed_solomon;
mod regularity;
mod roots;
mod stretch;
mod trial;

pub use identification::Identification;

use std::io::{self, Read};

use listdec_frames::support::upright;

use flash::{Dump, FlashSearch, schedule};
use frames::{FrameSearch, Pass};
use reading::Reading;

/// The length of the longest Reed-Solomon code that can be identified in frames of bytes.
pub const MAX_LENGTH: usize = 255;

/// The length of the longest code that can be identified from words.
pub const MAX_WORD_LENGTH: usize = 65535;

/// How much of a reader is searched for Reed-Solomon frames.
const HEAD_BYTES: u64 = 1 << 21;

/// How many words are looked at. A set of them is a byte.
const WORDS: usize = 8;

/// The conventions that fit `words` best, likeliest first; none if nothing fits.
///
/// Words of bits are tried with BCH codes, and others with Reed-Solomon codes. More than half of the
/// first eight must have few errors or none. Reed-Solomon words shorter than the longest count as
/// shortened. Words that are too long or have a symbol past 16 bits are left out.
pub fn from_words(words: &[impl AsRef<[u64]>]) -> Vec<Identification> {
    let narrow = |word: &[u64]| word.iter().map(|&symbol| u16::try_from(symbol).ok()).collect();
    let words = words.iter().map(AsRef::as_ref).filter(|word| word.len() <= MAX_WORD_LENGTH);
    let mut reading = Reading::of_words(&mut words.filter_map(narrow));
    if reading.words.iter().flatten().all(|&symbol| symbol <= 1) {
        reading.words.retain(|word| word.len() == reading.length);
        return Vec::from_iter(bit_strings::find(&reading.words));
    }
    let found = reed_solomon::of_words(&reading, false);
    if found.is_empty() { reed_solomon::of_words(&reading, true) } else { found }
}

/// The conventions that fit the frames in `bytes`, likeliest first.
///
/// Reed-Solomon frames start at the first byte, or each follows a marker. That of CCSDS may stand
/// at any bit, and be inverted. Without a `length` for a block, all are tried; without an
/// `interleave`, the depths up to 24. With neither, so are BCH codes in sectors and NAND pages that
/// start at the first byte. More than half of the first eight blocks must have few errors or none.
///
/// A weaker code that the first implies is left out. There are several only if the bytes cannot
/// tell them apart, as with and without the CCSDS randomiser when the data is compressed.
pub fn from_frames(
    bytes: &[u8],
    length: Option<usize>,
    interleave: Option<usize>,
) -> Vec<Identification> {
    let read = || Dump::read(&mut &*bytes, Some(bytes.len() as u64)).expect("a slice can be read");
    search(bytes, length.or(interleave).is_none().then(read), length, interleave)
}

/// As [`from_frames`] with no length or depth, for an input that may be too large to hold.
///
/// Reed-Solomon frames are looked for in its first 2 MiB. For sectors and NAND pages it is read on,
/// past erased and zero bytes, for up to 4 MiB of others and 4 GiB in all. `size` is its length
/// in bytes, if that is known, and helps to find the size of a page.
///
/// # Errors
///
/// If reading fails.
pub fn from_reader(mut input: impl Read, size: Option<u64>) -> io::Result<Vec<Identification>> {
    let mut head = Vec::new();
    input.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
    let dump = Dump::read(&mut head.chain(input), size)?;
    Ok(search(&head, Some(dump), None, None))
}

/// Sectors, pages and named layouts are tried only if there is a `dump`.
fn search(
    bytes: &[u8],
    dump: Option<Dump>,
    length: Option<usize>,
    interleave: Option<usize>,
) -> Vec<Identification> {
    let upright = upright(bytes);
    let (frames, flash) =
        (FrameSearch::new(&upright, length, interleave), dump.map(FlashSearch::new));
    let run = |stage: &Stage| match (stage, &flash) {
        (Stage::ReedSolomon(pass), _) => frames.run(*pass),
        (Stage::Presumed, _) => frames.presume(),
        (_, None) => Vec::new(),
        (Stage::Named, _) => Vec::from_iter(layouts::find(bytes)),
        (Stage::Flash(round), Some(flash)) => Vec::from_iter(flash.run(round)),
    };
    STAGES.iter().map(run).find(|found| !found.is_empty()).unwrap_or_default()
}

const STAGES: [Stage; 9] = [
    Stage::Flash(schedule::FIRST),
    Stage::ReedSolomon(Pass::USUAL),
    Stage::ReedSolomon(Pass::MIDDLE),
    Stage::Flash(schedule::SECOND),
    Stage::ReedSolomon(Pass::DAMAGED),
    Stage::Named,
    Stage::ReedSolomon(Pass::UNUSUAL),
    Stage::Presumed,
    Stage::Flash(schedule::LAST),
];

/// A part of the search of frames. The likely and the cheap ones come first.
enum Stage {
    ReedSolomon(Pass),
    /// The layouts that have names, tried as they are.
    Named,
    /// The code of CCSDS, where only its marker speaks for it.
    Presumed,
    /// BCH codes in sectors and pages.
    Flash(schedule::Round),
}
