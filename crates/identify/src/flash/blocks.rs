//! [`BlockCode`]: the BCH code of a dump's blocks, and the proof of it by decoding some of them.

use super::dump::Dump;
use super::lanes::Mask;
use super::place::Place;
use super::plan::Plan;
use crate::bch::BchField;
use crate::chance::{is_unlikely, pattern_bits};
use crate::fit::Judge;
use crate::{Identification, WORDS};

/// The logarithm of about how many sizes, places, bit orders, moduli and masks the budgets allow.
const LOG_TRIED: f64 = 44.0;

/// So many blocks are decoded to see whether the layout holds throughout the dump.
const CHECKED: usize = 48;

/// A code of any length, with the roots g^step, g^(2·step), … g^(2t·step).
pub(super) struct BlockCode<'a> {
    pub(super) field: &'a BchField,
    pub(super) step: usize,
    pub(super) t: usize,
    /// The bits of parity.
    pub(super) parity: usize,
    /// Whether the lowest bit of each byte comes first.
    pub(super) swapped: bool,
    keys: String,
}

impl<'a> BlockCode<'a> {
    /// The one that the frames' blocks in this place lie nearest to, under any mask.
    pub(super) fn new(
        field: &'a BchField,
        frames: &[&[u8]],
        place: &Place,
        swapped: bool,
    ) -> Option<Self> {
        let erased = field.trial.spectrum(&vec![1; place.len()]);
        let spectrum = |frame: &&[u8]| field.trial.spectrum(&place.word(frame, swapped));
        let mut spectra = Vec::from_iter(frames.iter().map(spectrum));
        for index in 0..frames.len() {
            let sum =
                |other: &[u16]| spectra[index].iter().zip(other).map(|(a, b)| a ^ b).collect();
            let sums = [sum(&erased), sum(&spectra[(index + 1) % frames.len()])];
            spectra.extend(sums);
        }
        // If β is right then the scan may have seen β³ or β⁵, so every step is tried again.
        let (step, t) = field.capacity(&spectra, &field.primitive_steps, place.len())?;
        let (keys, parity) = field.keys(step, t)?;
        Some(Self { field, step, t, parity, swapped, keys })
    }

    /// The code's name and mask, and the share of the blocks that it decodes, if that is most of them.
    pub(super) fn prove(
        &self,
        dump: &Dump,
        frame: usize,
        plan: &Plan,
    ) -> Option<(Identification, f64)> {
        let n = plan.places.iter().map(Place::len).max()?;
        let order = if self.swapped { ",bit_order=lowest-first" } else { "" };
        let name = format!("bch:{n},{},{}{order}", n.checked_sub(self.parity)?, self.keys);
        let (judge, all) = (Judge::new(&name)?, self.words(dump, frame, plan, n));
        let words = &all[..all.len().min(WORDS)];
        let offsets = match plan.mask {
            Mask::Any => {
                words.iter().take(3).filter_map(|it| undamaged(&judge, it, words)).collect()
            }
            Mask::Zero | Mask::Erased => vec![vec![0; n]],
        };

        let fits = offsets.iter().filter_map(|it| Some((it, judge.fit(words, it, 0.0)?)));
        let (offset, fit) = fits.max_by(|a, b| a.1.evidence.total_cmp(&b.1.evidence))?;
        // A code with little parity needs more than the first few words to prove it.
        let (mut log_chance, mut more) = (LOG_TRIED + fit.log_chance, all.chunks(WORDS).skip(1));
        while !is_unlikely(log_chance) {
            log_chance +=
                1.0 + judge.fit(more.next()?, offset, 0.0).map_or(0.0, |it| it.log_chance);
        }
        let parity_mask = match plan.mask {
            Mask::Zero => None,
            Mask::Erased => Some("erased".into()),
            Mask::Any => mask_in_hex(&judge, offset, self.swapped),
        };
        let found = Identification::new(name, fit.matching, words.len(), log_chance);
        // A weak code also decodes much of what is no block at all: half of it, for t = 1.
        let stray = (pattern_bits(n, self.t, 2) - self.parity as f64).exp2().min(0.9);
        let share = |words: &[Vec<u16>]| {
            let failed = words.iter().filter(|word| judge.errors(word, offset).is_none()).count();
            (1.0 - failed as f64 / words.len().max(1) as f64 / (1.0 - stray)).max(0.0)
        };
        // If few blocks vary, then only the parity of the others can show that the frame is wrong.
        let others =
            if all.len() < CHECKED { self.written(dump, frame, plan, n) } else { Vec::new() };
        let share = share(&all).min(share(&others));
        (share > 0.5).then_some((Identification { parity_mask, ..found }, share))
    }

    /// The blocks of some frames that are neither erased nor zero, whatever their data.
    fn written(&self, dump: &Dump, frame: usize, plan: &Plan, n: usize) -> Vec<Vec<u16>> {
        let mut words = Vec::new();
        for page in dump.busy_frames(frame, (CHECKED / plan.places.len()).clamp(4, 16)) {
            for place in &plan.places {
                let stored = Place { gap: 0, ..place.clone() }.word(page, self.swapped);
                let ones = stored.iter().filter(|&&bit| bit == 1).count();
                if ones.min(stored.len() - ones) > self.t + 1 {
                    words.push(self.word(page, place, plan.mask, n));
                }
            }
        }
        words
    }

    /// A block as a word of `n` bits, and then those that fill up a byte.
    fn word(&self, page: &[u8], place: &Place, mask: Mask, n: usize) -> Vec<u16> {
        let end = (place.tail.end + n.next_multiple_of(8) - n).min(8 * page.len());
        let bits = place.ending_at(end).word(page, self.swapped).into_iter();
        let bits = bits.map(|bit| bit ^ u16::from(mask == Mask::Erased));
        std::iter::repeat_n(0, n - place.len()).chain(bits).collect()
    }

    /// Distinct blocks of each place in turn.
    fn words(&self, dump: &Dump, frame: usize, plan: &Plan, n: usize) -> Vec<Vec<u16>> {
        let sample = |place: &Place| dump.frames(frame, place.front(), CHECKED);
        let samples = Vec::from_iter(plan.places.iter().map(sample));
        let mut words = Vec::<Vec<u16>>::new();
        for round in 0..CHECKED {
            for (index, (place, frames)) in plan.places.iter().zip(&samples).enumerate() {
                if round < frames.len() && words.len() < CHECKED {
                    // Each place starts at another page, so that one bad page cannot spoil them all.
                    let page = frames[(round + index) % frames.len()];
                    let word = self.word(page, place, plan.mask, n);
                    let is_far = |old: &Vec<u16>| {
                        old.iter().zip(&word).filter(|(a, b)| a != b).nth(2 * self.t).is_some()
                    };
                    words.extend(words.iter().all(is_far).then_some(word));
                }
            }
        }
        words
    }
}

/// `word` without its own errors, which are those that show in its sums with most other words.
fn undamaged(judge: &Judge, word: &[u16], words: &[Vec<u16>]) -> Option<Vec<u16>> {
    let others = words.iter().filter(|&other| other != word);
    let sums = Vec::from_iter(others.filter_map(|other| judge.errors(other, word)));
    let mut undamaged = word.to_vec();
    for &at in sums.iter().flatten() {
        if 2 * sums.iter().filter(|errors| errors.contains(&at)).count() > sums.len() {
            undamaged[at] = word[at] ^ 1;
        }
    }
    (sums.len() >= 2).then_some(undamaged)
}

/// The mask under which `word` is a codeword, unless that is zero.
fn mask_in_hex(judge: &Judge, word: &[u16], swapped: bool) -> Option<String> {
    let (n, k) = (judge.code.length(), judge.code.dimension());
    let message = Vec::from_iter(word[..k].iter().map(|&bit| u64::from(bit)));
    let codeword = judge.code.encode(&message).expect("they are k bits");
    let mut mask = Vec::from_iter((k..n).map(|at| word[at] ^ codeword[at] as u16));
    if !mask.contains(&1) {
        return None;
    }
    mask.extend(&word[n..]);
    mask.resize((n - k).next_multiple_of(8), 0);
    let byte = |bits: &[u16]| {
        let byte = bits.iter().fold(0, |sum, &bit| sum << 1 | bit as u8);
        format!("{:02x}", if swapped { byte.reverse_bits() } else { byte })
    };
    Some(mask.chunks(8).map(byte).collect())
}
