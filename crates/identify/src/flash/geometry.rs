//! [`Geometry`]: the sizes of frame and sector that a dump may have, the likeliest first.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use listdec_base::support::sort_by;

use super::dump::Dump;
use crate::bch::MAX_DEGREE;

/// The bytes of data in a page. Its spare area is between a 32nd and a 6th of that.
const PAGE_DATA: [usize; 6] = [512, 1024, 2048, 4096, 8192, 16384];

/// These sizes of page are tried even if nothing in the dump speaks for them.
const USUAL_PAGES: [usize; 9] = [528, 2112, 2176, 4224, 4314, 4320, 4352, 8640, 8832];

/// The bytes of a page's data that one block protects, the two usual sizes first.
const SECTORS: [usize; 4] = [512, 1024, 2048, 256];

/// Bare sectors have any of these lengths that divides the input's, or else one of the usual ones.
const BARE: RangeInclusive<usize> = 8..=8191;
const USUAL_BARE: [(RangeInclusive<usize>, RangeInclusive<u32>); 4] =
    [(257..=340, 12..=13), (513..=660, 13..=14), (1025..=1240, 14..=14), (2049..=2280, 15..=15)];

/// How many pages are compared to see which of their bytes are constant.
pub(super) const COMPARED: usize = 16;

/// Sizes are in bytes. A bare sector, which is one block with no page round it, has all three alike.
#[derive(Clone, PartialEq)]
pub(super) struct Geometry {
    pub(super) frame: usize,
    /// Where the spare area starts.
    pub(super) data: usize,
    pub(super) sector: usize,
    /// The degrees of the fields to try.
    pub(super) degrees: RangeInclusive<u32>,
    pub(super) kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// Pages whose unused bytes line up.
    Evident,
    /// Pages that divide the input's length, or that are usual.
    Plausible,
    /// Bare sectors that divide the input's length.
    Bare,
    /// Usual bare sectors that do not.
    CutShort,
}

impl Geometry {
    pub(super) fn all(dump: &Dump) -> Vec<Self> {
        let is_whole = |frame| dump.is_whole(frame) == Some(true);
        let bare = |frame, degrees, kind| Self { frame, data: frame, sector: frame, degrees, kind };
        let mut all = Self::pages(dump);
        all.extend(BARE.filter(|&it| is_whole(it)).map(|it| bare(it, degrees(it, 3), Kind::Bare)));
        for (frames, degrees) in USUAL_BARE {
            all.extend(
                frames
                    .filter(|&it| !is_whole(it))
                    .map(|it| bare(it, degrees.clone(), Kind::CutShort)),
            );
        }
        all
    }

    fn pages(dump: &Dump) -> Vec<Self> {
        /// Sparse data lines up at many sizes.
        const MAX_EVIDENT: usize = 3;

        let mut sizes = Vec::new();
        for data in PAGE_DATA {
            for frame in data + data / 32..=data + data / 6 {
                let (is_whole, is_usual) = (dump.is_whole(frame), USUAL_PAGES.contains(&frame));
                let prior = 40 * usize::from(is_whole == Some(true)) + 10 * usize::from(is_usual);
                sizes.push((frame, data, prior, alignment(dump, frame, data)));
            }
        }
        let rank = |&(frame, _, prior, alignment): &_| (Reverse(prior + alignment), frame);
        sort_by(&mut sizes, &|a, b| rank(a).cmp(&rank(b)));
        let mut pages = Vec::new();
        for (index, (frame, data, prior, alignment)) in sizes.into_iter().enumerate() {
            let is_evident = index < MAX_EVIDENT && alignment > 0;
            let kind = if is_evident { Kind::Evident } else { Kind::Plausible };
            let sectors = SECTORS.into_iter().filter(|&it| it <= data && (is_evident || prior > 0));
            pages.extend(sectors.map(|sector| Self {
                frame,
                data,
                sector,
                degrees: degrees(sector, 4),
                kind,
            }));
        }
        pages
    }

    pub(super) fn is_bare(&self) -> bool {
        self.data == self.frame
    }

    /// How seldom devices have this sector with a field of degree `m`.
    pub(super) fn rarity(&self, m: u32) -> u32 {
        let excess = m - self.degrees.start();
        if SECTORS[..2].contains(&self.sector) && m < MAX_DEGREE { excess } else { 3 + excess }
    }

    /// The sectors in a frame.
    pub(super) fn count(&self) -> usize {
        self.data / self.sector
    }

    /// Up to `count` frames whose first sectors are written, and differ.
    pub(super) fn sample<'a>(&self, dump: &'a Dump, count: usize) -> Vec<&'a [u8]> {
        dump.frames(self.frame, 0..self.sector.min(self.frame * 7 / 8), count)
    }
}

/// The `count` smallest degrees of a field whose codes are longer than so many bytes.
fn degrees(bytes: usize, count: u32) -> RangeInclusive<u32> {
    let least = (8 * bytes).ilog2() + 1;
    least..=(least + count - 1).min(MAX_DEGREE)
}

/// The largest share of the pages, in per cent, that change between erased and written bytes at one
/// offset of the spare area. At a wrong size such edges drift from page to page, so a small
/// share is an accident and counts as 0.
fn alignment(dump: &Dump, frame: usize, data: usize) -> usize {
    let pages = dump.frames(frame, 0..PAGE_DATA[0], COMPARED);
    let mut blanks = vec![0u8; frame - data + 1];
    for page in &pages {
        for (count, &byte) in blanks.iter_mut().zip(&page[data - 1..]) {
            *count += u8::from(byte == 0xff);
        }
    }
    let edge = blanks.array_windows().map(|[a, b]| a.abs_diff(*b)).max().unwrap_or(0);
    // Two pages may agree by accident, so the share is that among one page more.
    let share = 100 * usize::from(edge) / (pages.len() + 1);
    if share < 60 { 0 } else { share }
}
