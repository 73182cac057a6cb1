#![doc = include_str!("../README.md")]

mod bch;
mod binary_polynomial;
mod bit_strings;
mod blocks;
mod chance;
mod damage;
mod dump;
mod fit;
mod naming;
mod pages;
mod plateau;
mod reading;
mod reed_solomon;
mod roots;
mod screen;
mod sectors;
mod trial;

use listdec_frames::support::upright;
use listdec_frames::{Marker, Randomizer};

use bch::BchFields;
use dump::Dump;
use reading::Reading;
use reed_solomon::Search;
use trial::Trial;

/// The length of the longest Reed-Solomon code that can be identified in frames of bytes.
pub const MAX_LENGTH: usize = 255;

/// The length of the longest code that can be identified from words.
pub const MAX_WORD_LENGTH: usize = 65535;

/// How many words are looked at. A set of them is a byte.
const WORDS: usize = 8;

/// A convention under which most of the words are codewords, or nearly so.
#[derive(Clone, Debug, PartialEq)]
pub struct Identification {
    name: String,
    interleave: usize,
    marker: Option<Marker>,
    randomizer: Option<Randomizer>,
    layout: Option<String>,
    parity_mask: Option<String>,
    matching: usize,
    examined: usize,
    chance: f64,
}

impl Identification {
    fn new(name: String, matching: usize, examined: usize, log_chance: f64) -> Self {
        let (marker, randomizer, layout, parity_mask) = Default::default();
        let chance = log_chance.exp2();
        Self {
            name,
            interleave: 1,
            marker,
            randomizer,
            layout,
            parity_mask,
            matching,
            examined,
            chance,
        }
    }

    /// The code's name, which [`Code`](listdec_runtime::Code) parses.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The interleaving depth; 1 for words.
    pub fn interleave(&self) -> usize {
        self.interleave
    }

    /// The marker that each frame follows, if there is one.
    pub fn marker(&self) -> Option<Marker> {
        self.marker
    }

    /// The CCSDS randomiser, if the frames are codewords only without it, or far more regular.
    pub fn randomizer(&self) -> Option<&Randomizer> {
        self.randomizer.as_ref()
    }

    /// The layout in JSON, unless each frame is just a block's data and then its parity.
    pub fn layout(&self) -> Option<&str> {
        self.layout.as_deref()
    }

    /// What each block's parity is XORed with, if anything: `erased`, or bytes in hex.
    pub fn parity_mask(&self) -> Option<&str> {
        self.parity_mask.as_deref()
    }

    /// How many of the examined words are codewords, or were corrected to one.
    pub fn matching(&self) -> usize {
        self.matching
    }

    /// How many words were examined: up to 8 distinct ones that are not constant.
    pub fn examined(&self) -> usize {
        self.examined
    }

    /// A bound on the chance that words of no code would fit any of the conventions tried as well.
    /// It allows for symbols that are far from uniform, such as text or runs of zeros.
    pub fn chance(&self) -> f64 {
        self.chance
    }
}

/// The conventions that fit `words` best, likeliest first; none if nothing fits.
///
/// Words of bits are tried with BCH codes, and others with Reed-Solomon codes. More than half of the
/// first eight must have few errors or none. Reed-Solomon words shorter than the longest count as
/// shortened. Words that are too long or have a symbol past 16 bits are left out.
pub fn from_words(words: &[impl AsRef<[u64]>]) -> Vec<Identification> {
    let narrow = |word: &[u64]| word.iter().map(|&symbol| u16::try_from(symbol).ok()).collect();
    let words = words.iter().map(AsRef::as_ref).filter(|word| word.len() <= MAX_WORD_LENGTH);
    from_reading(Reading::of_words(&mut words.filter_map(narrow)))
}

fn from_reading(mut reading: Reading<'_>) -> Vec<Identification> {
    if reading.words.iter().flatten().all(|&symbol| symbol <= 1) {
        reading.words.retain(|word| word.len() == reading.length);
        return Vec::from_iter(bit_strings::find(&reading.words));
    }
    let readings = [reading];
    first_found(&[false, true], |&corrects| {
        let [reading] = &readings;
        let trials =
            if reading.least_degree <= 8 { Trial::for_bytes() } else { Trial::for_wide(reading) };
        let mut search = Search::new(&readings, 1, corrects);
        // Each trial is dropped in its turn, as a wide field's tables take megabytes.
        trials.into_iter().find(|trial| search.settles(trial));
        search.best()
    })
}

/// The conventions that fit the frames in `bytes`, likeliest first.
///
/// Reed-Solomon frames start at the first byte, or each follows a marker. That of CCSDS may stand
/// at any bit, and be inverted. Without a `length` for a
/// block, all are tried; without an `interleave`, the depths 1 to 5 and 8. With neither, so are BCH
/// codes in sectors and NAND pages that start at the first byte. More than half of the first eight
/// blocks must have few errors or none.
pub fn from_frames(
    bytes: &[u8],
    length: Option<usize>,
    interleave: Option<usize>,
) -> Vec<Identification> {
    let bytes = &*upright(bytes);
    let shapes = reading::shapes(bytes.len(), length, interleave);
    let mut readings = Reading::marked(bytes, &shapes);
    let marked = readings.len();
    readings.extend(Reading::plain(bytes, &shapes));
    let plain = readings.len();
    readings.extend(Vec::from_iter(readings[marked..].iter().map(Reading::derandomized)));
    let (all, trials) = (readings.len(), Trial::for_bytes());
    let (fields, dump) = (BchFields::default(), Dump::new(bytes));
    let stages = [
        Stage::Undamaged(0..marked),
        Stage::Undamaged(marked..plain),
        Stage::Undamaged(plain..all),
        Stage::Bch { dividing: true },
        // Any earlier, corrections would make up for a header that was taken for a marker.
        Stage::Damaged,
        Stage::Bch { dividing: false },
    ];
    let reed_solomon = |readings, corrects| {
        let mut search = Search::new(readings, all, corrects);
        trials.iter().find(|trial| search.settles(trial));
        search.best()
    };
    first_found(&stages, |stage| match *stage {
        Stage::Undamaged(ref range) => reed_solomon(&readings[range.clone()], false),
        Stage::Damaged => reed_solomon(&readings, true),
        Stage::Bch { .. } if length.or(interleave).is_some() => Vec::new(),
        Stage::Bch { dividing } => Vec::from_iter(
            sectors::find(&fields, &dump, dividing)
                .or_else(|| pages::find(&fields, &dump, dividing)),
        ),
    })
}

/// A part of the search of frames. The likely and the cheap ones come first.
enum Stage {
    /// Reed-Solomon codewords, under these readings.
    Undamaged(std::ops::Range<usize>),
    /// Reed-Solomon words that each have errors.
    Damaged,
    /// Sectors and pages, of sizes that divide the input's length or that do not.
    Bch { dividing: bool },
}

fn first_found<T>(stages: &[T], run: impl Fn(&T) -> Vec<Identification>) -> Vec<Identification> {
    stages.iter().map(run).find(|found| !found.is_empty()).unwrap_or_default()
}
