//! The layouts that have names. All but those of QR symbols are files, as a user would write them.

use std::str::FromStr;

use listdec_base::support::excerpt;
use listdec_frames::support::{Table, nearest};

use super::{Blocks, Layout, qr, refusal};
use crate::{Error, Result};

/// A name with a colon stands for a family. Its file has the smallest member, and the others are
/// interleaved so many times as deep as their numbers are larger.
struct Named {
    pattern: &'static str,
    /// The number of the smallest member, and how many there are.
    family: Option<(usize, usize)>,
    json: &'static str,
}

/// They need the reader of JSON.
const NAMED: &[Named] = if cfg!(feature = "serde") { FILES } else { &[] };

const FILES: &[Named] = &[
    Named { pattern: "dab:KBITS", family: Some((8, 24)), json: include_str!("named/dab.json") },
    Named { pattern: "goes-hrit", family: None, json: include_str!("named/goes-hrit.json") },
    Named { pattern: "meteor-lrpt", family: None, json: include_str!("named/meteor-lrpt.json") },
    Named { pattern: "rs41", family: None, json: include_str!("named/rs41.json") },
    Named { pattern: "ssdv", family: None, json: include_str!("named/ssdv.json") },
];

const QR: (&str, &str) =
    ("qr:VERSION-LEVEL", "The unmasked codewords of a QR symbol, from 1 to 40 and L, M, Q or H");

#[cfg(feature = "serde")]
fn read(json: &str) -> Layout {
    Layout::from_json(json).expect("a test reads every file")
}

#[cfg(not(feature = "serde"))]
fn read(_: &str) -> Layout {
    unreachable!("no file has a name without the reader of JSON")
}

impl Named {
    /// The name of each member, and how many times as deep as the file it is.
    fn members(&self) -> impl Iterator<Item = (String, usize)> {
        let (unit, count) = self.family.unwrap_or((0, 1));
        (1..=count).map(move |times| match self.pattern.split_once(':') {
            Some((stem, _)) => (format!("{stem}:{}", times * unit), times),
            None => (self.pattern.into(), times),
        })
    }

    fn layout(&self, times: usize) -> Layout {
        let mut layout = read(self.json);
        if let Blocks::Interleaved(depth) = &mut layout.blocks {
            *depth *= times;
        }
        layout
    }

    fn entry(&self) -> (&'static str, String) {
        let [description, _] = self.layout(1).notes;
        (self.pattern, description.unwrap_or_default().trim_matches('"').into())
    }
}

impl Layout {
    /// Each name or pattern of names, such as `dab:KBITS`, and what it is for. Without the feature
    /// `serde`, only QR symbols have names.
    pub fn catalogue() -> impl Iterator<Item = (&'static str, String)> {
        NAMED.iter().map(Named::entry).chain([(QR.0, QR.1.into())])
    }

    /// Every name of the [catalogue](Layout::catalogue), such as `dab:96`, but those of QR symbols.
    pub fn names() -> impl Iterator<Item = String> {
        NAMED.iter().flat_map(Named::members).map(|member| member.0)
    }

    fn of_qr_symbol(symbol: &str) -> Option<Result<Self>> {
        let (version, level) = symbol.split_once('-')?;
        let level = qr::LEVELS.iter().position(|it| it.eq_ignore_ascii_case(level))?;
        let qr::Symbol { length, code: (n, k), blocks } = qr::symbol(version.parse().ok()?, level)?;
        let layout =
            |table| Ok(Self::new(Blocks::Listed(table), Some(format!("qr:{n},{k}").parse()?)));
        Some(Table::new(length as u64, false, &blocks, "blocks").and_then(layout))
    }
}

impl FromStr for Layout {
    type Err = Error;

    /// The layout of a name of the [catalogue](Layout::catalogue), in any letter case.
    fn from_str(given: &str) -> Result<Self> {
        let name = given.trim().to_ascii_lowercase();
        let member =
            |named: &Named| Some(Ok(named.layout(named.members().find(|it| it.0 == name)?.1)));
        let found = NAMED.iter().find_map(member);
        found.or_else(|| Self::of_qr_symbol(name.strip_prefix("qr:")?)).unwrap_or_else(|| {
            let stem = |name: &str| name.split(':').next().map(String::from);
            let hint = match Self::catalogue().find(|entry| stem(entry.0) == stem(&name)) {
                Some((pattern, description)) => format!("the name is {pattern}. {description}"),
                None => {
                    let patterns = Self::catalogue().map(|entry| entry.0.into());
                    format!("the nearest names are {}", nearest(&name, patterns))
                }
            };
            Err(refusal(format!("{:?} is unknown: {hint}", excerpt(given))))
        })
    }
}
