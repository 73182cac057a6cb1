//! [`Checks`]: the checksums of a frame and the caller's test, and what they are worth for each block.

use std::sync::Arc;

use super::block::Lane;
use super::frame::Fix;
use crate::layout::{Map, Randomizer, Seal, Span};
use crate::verdict::Failure;

type Predicate = dyn Fn(&[u8]) -> bool + Send + Sync;

/// A caller's test of a frame's data, and how many bits it is worth.
#[derive(Clone, Default)]
pub(crate) struct Test {
    pub(crate) passes: Option<Arc<Predicate>>,
    pub(crate) bits: u32,
}

/// Checks that share blocks, so that they must be made to hold together.
#[derive(Default)]
pub(super) struct Group {
    seals: Vec<Seal>,
    test: Option<Arc<Predicate>>,
    pub(super) blocks: Vec<usize>,
    /// The chance that they hold although a byte that they cover is wrong.
    pub(super) escape: f64,
    /// Their evidence that the frame is read from the right bit, upright and derandomised.
    pub(super) bits: f32,
    /// Whether one of its CRCs holds for zeros. Zeros can then be moved in and out at its ends.
    is_linear: bool,
}

pub(super) struct Checks {
    pub(super) groups: Vec<Group>,
    /// For each byte of the frame, whether a check depends on it.
    is_covered: Vec<bool>,
    /// For each block, how many of its data bytes are not covered.
    uncovered: Vec<usize>,
}

impl Checks {
    pub(super) fn new(map: &Map, seals: &[Seal], test: &Test) -> Self {
        let mut is_covered = vec![false; map.length];
        seals.iter().flat_map(Seal::offsets).for_each(|at| is_covered[at] = true);
        let is_all_sealed = map.data.iter().all(|at| is_covered[at]);
        let test_bits = test.passes.as_ref().map_or(0, |_| test.bits);
        if test_bits > 0 {
            map.data.iter().for_each(|at| is_covered[at] = true);
        }
        let uncovered = |span: &Span| span.data.iter().filter(|&at| !is_covered[at]).count();
        let uncovered = Vec::from_iter(map.spans.iter().map(uncovered));
        // A block that is not interleaved can be shifted or inverted on its own.
        let sees_all = map.is_interleaved()
            || map.spans.iter().zip(&uncovered).all(|(span, count)| 2 * count <= span.data.len());
        let mut groups = groups(map, seals, test);
        let patterns = [vec![0; map.length], vec![0xff; map.length], {
            let mut sequence = vec![0; map.length];
            Randomizer::ccsds().apply(&mut sequence);
            sequence
        }];
        // A CRC whose period divides the data's length can be as blind to an inversion as the code.
        let sees_symmetries = |seal: &&Seal| {
            let [zero, rest @ ..] =
                patterns.each_ref().map(|it| seal.syndrome(it, &mut Vec::new()));
            !rest.contains(&zero)
        };
        for group in &mut groups {
            let bits = |seal: &Seal| seal.checksum.bits();
            // Wrong bytes may meet only the weakest of the checksums, or only the test.
            let weakest =
                group.seals.iter().map(bits).min().filter(|_| is_all_sealed || test_bits == 0);
            group.escape =
                libm::exp2(-f64::from(test_bits.saturating_add(weakest.unwrap_or(0)).min(256)));
            group.is_linear =
                group.seals.iter().any(|it| it.syndrome(&patterns[0], &mut Vec::new()) == 0);
            let strongest = group.seals.iter().filter(sees_symmetries).map(bits).max();
            group.bits =
                if sees_all { test_bits.max(strongest.unwrap_or(0)).min(256) as f32 } else { 0.0 };
        }
        Self { groups, is_covered, uncovered }
    }

    pub(super) fn covers_all_of(&self, block: usize) -> bool {
        self.uncovered[block] == 0
    }

    /// The chance that a repair is wrong only where no check would see it.
    ///
    /// If the covered bytes are right, the others are a word of a shortened code. So this is the
    /// stray chance in that code of the changes that are made there.
    pub(super) fn unseen(&self, (block, lane): (usize, &Lane<'_>), fix: &Fix) -> f64 {
        if self.covers_all_of(block) {
            return 0.0;
        }
        let (packing, code) = (&lane.frames.packing, &lane.frames.code);
        let per_byte = packing.per_byte();
        let length = (self.uncovered[block] + lane.span.parity.len()) * per_byte;
        let outside = fix.changes.iter().filter(|change| !self.is_covered[change.0]);
        let errors: usize = outside.map(|change| packing.symbols_in(change.1)).sum();
        let bits = (8 / per_byte) as f64;
        let ways = |at: usize| {
            libm::log2((libm::exp2(bits) - 1.0) * (length - at) as f64 / (at + 1) as f64)
        };
        let parity = bits * (code.length() - code.dimension()) as f64;
        let sphere = (0..errors).scan(-parity, |sum, at| {
            *sum += ways(at);
            Some(libm::exp2(*sum))
        });
        sphere.sum::<f64>().min(fix.stray_chance)
    }
}

/// Joins the checks that share a block. A test reads every block.
fn groups(map: &Map, seals: &[Seal], test: &Test) -> Vec<Group> {
    if test.passes.is_some() {
        let (test, blocks) = (test.passes.clone(), (0..map.spans.len()).collect());
        return vec![Group { seals: seals.into(), test, blocks, ..Group::default() }];
    }
    let (mut groups, mut group_of) = (Vec::<Group>::new(), vec![None::<usize>; map.spans.len()]);
    for seal in seals {
        let (mut group, own) =
            (Group { seals: vec![seal.clone()], ..Group::default() }, groups.len());
        for block in seal.offsets().filter_map(|at| map.owner(at)) {
            let first = group.blocks.len();
            match group_of[block] {
                None => group.blocks.push(block),
                Some(other) if other != own => {
                    let other = std::mem::take(&mut groups[other]);
                    group.seals.splice(..0, other.seals);
                    group.blocks.extend(other.blocks);
                }
                Some(_) => {}
            }
            group.blocks[first..].iter().for_each(|&joined| group_of[joined] = Some(own));
        }
        groups.push(group);
    }
    groups.retain(|group| !group.seals.is_empty());
    groups
}

impl Group {
    /// The syndromes of its checksums, folded into one number in which changes still add up.
    pub(super) fn syndrome(&self, frame: &[u8], buffer: &mut Vec<u8>) -> u128 {
        let syndromes = self.seals.iter().map(|seal| seal.syndrome(frame, buffer));
        syndromes.fold(0, |folded, syndrome| folded.rotate_left(37) ^ syndrome)
    }

    pub(super) fn holds(&self, map: &Map, frame: &[u8], buffer: &mut Vec<u8>) -> bool {
        self.seals.iter().all(|seal| seal.syndrome(frame, buffer) == 0)
            && self.test.as_ref().is_none_or(|test| test(map.data.view(frame, buffer)))
    }

    /// Whether it may hold only because it covers fill.
    pub(super) fn is_idle(&self, map: &Map, frame: &[u8]) -> bool {
        let is_constant = || map.data.bytes(frame).all(|it| it == map.data.byte(frame, 0));
        self.seals.iter().any(|seal| seal.is_constant(frame))
            || self.test.is_some() && is_constant()
    }

    /// Whether it would hold once in 256 times if the frame were read a byte off.
    pub(super) fn is_loose(&self, frame: &[u8]) -> bool {
        self.is_linear && self.seals.iter().any(|seal| seal.has_zero_at_an_end(frame))
    }

    /// Why a block fails if the group does not hold for `frame`, given whether the block `decodes`.
    pub(super) fn objection(
        &self,
        frame: &[u8],
        buffer: &mut Vec<u8>,
    ) -> impl Fn(bool) -> Failure + use<> {
        let broken = self.seals.iter().find(|seal| seal.syndrome(frame, buffer) != 0);
        let blamed = broken.or(self.seals.first().filter(|_| self.test.is_none()));
        let checksum = blamed.map(|seal| seal.checksum);
        move |decodes| {
            checksum.map_or(Failure::Rejected, |checksum| Failure::Checksum { checksum, decodes })
        }
    }
}
