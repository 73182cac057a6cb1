//! [`Words`]: the same bits of a few pages, under each kind of parity mask, side by side in lanes.
//!
//! A constant mask cancels in the sum of two pages, but their errors add up. So each page is also
//! taken alone, and complemented, which undoes the mask of erased pages.

use listdec_gf::{Binary16, Field};

use super::place::Place;
use crate::bch::BchField;
use crate::plateau::plateau;

/// The most pages that are taken.
pub(super) const PAGES: usize = 5;

/// The most odd powers of a root at which words are evaluated. They show one error fewer.
pub(super) const MAX_DEPTH: usize = 24;

/// A value of 16 bits for each page under each mask. The last lane is unused. They are packed, as
/// the compiler would add an array of them one by one.
pub(super) type Lanes = [u64; 4];

/// One in each lane of a word.
const ONES: u64 = 0x0001_0001_0001_0001;

pub(super) fn pack(value: impl Fn(usize) -> u16) -> Lanes {
    std::array::from_fn(|at| (0..4).rfold(0, |sum, j| sum << 16 | u64::from(value(4 * at + j))))
}

pub(super) fn get(lanes: &Lanes, lane: usize) -> u16 {
    (lanes[lane / 4] >> (lane % 4 * 16)) as u16
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mask {
    Zero,
    Erased,
    Any,
}

impl Mask {
    pub(super) const ALL: [Self; 3] = [Self::Zero, Self::Erased, Self::Any];
}

/// How near the words of one mask lie to a code.
#[derive(Clone, Copy, Default)]
pub(super) struct Nearness {
    /// The words that were tested.
    pub(super) tested: usize,
    /// Those with fewer errors than the depth.
    pub(super) near: usize,
    /// The syndromes that they have beyond those that their errors explain.
    pub(super) surplus: usize,
}

pub(super) struct Words {
    /// The number of pages.
    count: usize,
    /// For each position, the pages' bits as a number.
    columns: Vec<u8>,
    /// For each such number, all ones in the lanes whose bit is set.
    spread: [Lanes; 1 << PAGES],
    /// The lanes to test under each mask. A word of few ones is near every code, and is left out.
    live: [Vec<usize>; 3],
    /// One in the other lanes.
    dead: Lanes,
}

impl Words {
    /// A word is tested if it has more than `depth` ones among its first `front` bits.
    pub(super) fn new(
        frames: &[&[u8]],
        place: &Place,
        swapped: bool,
        (front, depth): (usize, usize),
    ) -> Self {
        let (count, mut columns) = (frames.len(), vec![0u8; place.len()]);
        for (index, frame) in frames.iter().enumerate() {
            let page = place.word(frame, swapped);
            columns.iter_mut().zip(page).for_each(|(all, bit)| *all |= (bit as u8) << index);
        }
        let spread = std::array::from_fn(|column| {
            lanes(count, u16::MAX, |page| if column >> page & 1 == 1 { u16::MAX } else { 0 })
        });
        let mut counts = [0; 1 << PAGES];
        columns.iter().take(front).for_each(|&column| counts[usize::from(column)] += 1);
        let is_live = |&lane: &usize| {
            let ones = spread.iter().zip(counts).filter(|(bits, _)| get(bits, lane) != 0);
            ones.map(|(_, count)| count).sum::<usize>() > depth
        };
        let live = Mask::ALL.map(|mask| {
            // Two pages have only one sum.
            let count = if mask == Mask::Any && count == 2 { 1 } else { count };
            Vec::from_iter((mask as usize * PAGES..).take(count).filter(is_live))
        });
        let dead = pack(|lane| (!live.iter().flatten().any(|&it| it == lane)).into());
        Self { count, columns, spread, live, dead }
    }

    /// The first `length` bits as polynomials, at g^exponent.
    pub(super) fn value(&self, field: &BchField, exponent: usize, length: usize) -> Lanes {
        let mut by_column = [0; 256];
        for (&column, power) in self.columns[..length].iter().rev().zip(field.powers(0, exponent)) {
            by_column[usize::from(column)] ^= power;
        }
        (0..1 << PAGES)
            .fold([0; 4], |sum, column| self.add(sum, column, by_column[usize::from(column)]))
    }

    /// The same at every power of g, by one fast transform of the columns as field elements.
    ///
    /// That gives V(e) = Σ g^p·A_p(e), where A_p is the value of page p. Pages are bits, so
    /// V(e/2^k)^(2^k) = Σ (g^(2^k))^p·A_p(e), and interpolation at the points g^(2^k) parts them.
    pub(super) fn spectrum<'a>(
        &self,
        of: &'a BchField,
        length: usize,
    ) -> impl Fn(usize) -> Lanes + use<'a> {
        let (field, period, count) = (of.trial.field(), of.trial.period(), self.count);
        let mixed =
            of.trial.spectrum(&Vec::from_iter(self.columns[..length].iter().map(|&it| it.into())));
        let points: [u16; PAGES] = std::array::from_fn(|k| of.power(1 << k));
        move |exponent| {
            let (mut values, mut halved) = ([0; PAGES], exponent);
            for (k, value) in values.iter_mut().enumerate() {
                *value = (0..k).fold(mixed[halved], |it, _| field.mul(it, it));
                halved = (halved + halved % 2 * period) / 2;
            }
            interpolate(field, &points, &mut values);
            let of_ones = field.div(of.power(exponent * length) ^ 1, of.power(exponent) ^ 1);
            lanes(count, of_ones.unwrap_or(length as u16 % 2), |page| values[page])
        }
    }

    /// Continues `sum`, the value of the first `from` bits, to each later position. The next bit
    /// weighs g^−exponent, the one after it g^(−2·exponent), and so on.
    pub(super) fn prefix_sums(
        &self,
        field: &BchField,
        exponent: usize,
        (from, mut sum): (usize, Lanes),
        sums: &mut Vec<Lanes>,
    ) {
        let inverse = field.trial.period() - exponent;
        let terms = self.columns[from..].iter().zip(field.powers(inverse, inverse));
        // With `extend` the sum would go through memory, which takes several times as long.
        sums.resize(self.columns.len() - from + 1, [0; 4]);
        sums[0] = sum;
        for (slot, (&column, power)) in sums[1..].iter_mut().zip(terms) {
            sum = self.add(sum, column, power);
            *slot = sum;
        }
    }

    fn add(&self, sum: Lanes, column: u8, power: u16) -> Lanes {
        let bits = &self.spread[usize::from(column) % self.spread.len()];
        let powers = u64::from(power).wrapping_mul(ONES);
        std::array::from_fn(|at| sum[at] ^ bits[at] & powers)
    }

    /// Whether two words that are tested have the same value in `a` as in `b`.
    pub(super) fn agree(&self, a: &Lanes, b: &Lanes) -> bool {
        const LOW: u64 = 0x7fff * ONES;
        // A lane's low bits carry into its highest unless they are zero.
        let zeros = |word: u64| !((word & LOW).wrapping_add(LOW) | word) >> 15 & ONES;
        let counts = (0..4).map(|at| zeros((a[at] ^ b[at]) | self.dead[at]));
        counts.fold(0, u64::wrapping_add).wrapping_mul(ONES) >> 48 >= 2
    }

    /// That to the code with the roots g^step, g^(3·step), …, under each mask.
    pub(super) fn nearness(&self, field: &BchField, step: usize, depth: usize) -> [Nearness; 3] {
        let value = |exponent| self.value(field, exponent, self.columns.len());
        self.judge(field, &Vec::from_iter(field.odd_multiples(step, depth).map(value)), PAGES)
    }

    /// The same from the values at those roots. A mask is given up after `patience` words are far.
    pub(super) fn judge(
        &self,
        field: &BchField,
        values: &[Lanes],
        patience: usize,
    ) -> [Nearness; 3] {
        self.live.each_ref().map(|lanes| {
            let mut all = Nearness { tested: lanes.len(), ..Nearness::default() };
            for (index, &lane) in lanes.iter().enumerate() {
                let surplus = match values.len() {
                    _ if index == patience && all.near == 0 => break,
                    ..=6 => surplus::<12>(field, values, lane),
                    _ => surplus::<{ 2 * MAX_DEPTH }>(field, values, lane),
                };
                (all.near, all.surplus) =
                    (all.near + usize::from(surplus > 0), all.surplus + surplus);
            }
            all
        })
    }
}

/// The lanes of any linear function of a word, from its values for the pages and for all ones.
fn lanes(count: usize, of_ones: u16, of_page: impl Fn(usize) -> u16) -> Lanes {
    let mut lanes = [0; 16];
    for page in 0..count {
        for (mask, other) in [0, of_ones, of_page((page + 1) % count)].into_iter().enumerate() {
            lanes[mask * PAGES + page] = of_page(page) ^ other;
        }
    }
    pack(|lane| lanes[lane])
}

fn surplus<const ROOM: usize>(field: &BchField, odd: &[Lanes], lane: usize) -> usize {
    let (field, count, mut all) = (field.trial.field(), 2 * odd.len() - 1, [0; ROOM]);
    for j in 0..count {
        // A word of bits has at β² the square of its value at β.
        all[j] =
            if j % 2 == 0 { get(&odd[j / 2], lane) } else { field.mul(all[j / 2], all[j / 2]) };
    }
    plateau::<ROOM>(field, &all[..count], 2).surplus / 2
}

/// Turns values at distinct points into coefficients, by Newton's divided differences.
fn interpolate(field: &Binary16, points: &[u16; PAGES], values: &mut [u16; PAGES]) {
    for k in 1..PAGES {
        for j in (k..PAGES).rev() {
            let quotient = field.div(values[j] ^ values[j - 1], points[j] ^ points[j - k]);
            values[j] = quotient.expect("the points differ");
        }
    }
    for k in (0..PAGES - 1).rev() {
        for j in k..PAGES - 1 {
            values[j] ^= field.mul(points[k], values[j + 1]);
        }
    }
}
