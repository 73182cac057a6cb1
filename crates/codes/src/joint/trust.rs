//! When to believe that some positions are the bad ones.
//!
//! With t positions set aside, a word has s = n − k − t symbols to *spare*, less its erasures, and
//! noise passes their checks with chance q^(−s). So the chance that I independent noisy words fit
//! any t positions is at most C(n, t)·q^(−I·s). Three things weaken that.
//!
//! - Dependent errors count only as far as their rank.
//! - A position at which few words are wrong rests on those words alone. One word of noise among
//!   many good ones could otherwise add a few positions of its own, and be "repaired".
//! - Words that have the same error at a position are one witness to it. An inversion adds the same
//!   word of noise to all of them, and their own few errors would make them seem independent.

use std::collections::HashSet;

use listdec_ratinterp::support::{last_passing, sort_by};

use super::options::SAFE;
use crate::planning::shape::Shape;
use crate::planning::strays::log_binomial;

/// From so many symbols on, equal errors are taken to have one cause.
const MANY_SYMBOLS: f64 = 64.0;

/// A word that the bad positions explain, and that is no multiple of another.
pub(super) struct Witness {
    /// Where it is wrong, and a hash of each error.
    pub(super) errors: Vec<(usize, u64)>,
    /// The symbols that it has to spare.
    pub(super) spare: usize,
}

/// The first word with each fingerprint.
pub(super) fn distinct(fingerprints: &[Option<u64>]) -> Vec<usize> {
    let mut seen = HashSet::new();
    (0..fingerprints.len()).filter(|&i| fingerprints[i].is_some_and(|it| seen.insert(it))).collect()
}

/// The chance that `bad`, or some of it, fits words with syndromes of this `rank` by accident. It
/// is the sum over u of the chance for the u positions that have the least evidence.
pub(super) fn stray_chance(code: &Shape, bad: &[usize], rank: usize, witnesses: &[Witness]) -> f64 {
    // Errors at t positions cannot have a rank above t. Words past that rank are then no sign of
    // dependence, and noise would have raised it: they count as one word more.
    let most_words = (rank + usize::from(rank >= bad.len())) as f64;
    let (mut words, mut spare) = (vec![0.0; code.n], vec![0.0; code.n]);
    // Over a small alphabet, independent errors are often equal.
    let (tells_errors, mut heard) = (code.alphabet.to_f64() >= MANY_SYMBOLS, HashSet::new());
    for witness in witnesses {
        for &(at, error) in &witness.errors {
            if tells_errors && !heard.insert((at, error)) {
                continue;
            }
            words[at] += 1.0;
            spare[at] += witness.spare as f64;
        }
    }
    // A position that no answer changes needs no evidence.
    let changed = bad.iter().filter(|&&at| words[at] > 0.0);
    let mut evidence: Vec<f64> =
        changed.map(|&at| spare[at] * (most_words / words[at]).min(1.0)).collect();
    sort_by(&mut evidence, &f64::total_cmp);
    let ln_q = code.alphabet.to_f64().ln();
    let chance = |(count, spare): (usize, f64)| (log_binomial(code.n, count) - spare * ln_q).exp();
    (1..).zip(evidence).map(chance).sum::<f64>().min(f64::MAX)
}

/// The most positions, up to `reach`, that pass if `words` words are wrong at each, independently.
pub(super) fn largest_safe(
    code: &Shape,
    (words, erasures): (usize, usize),
    reach: usize,
    max_stray: f64,
) -> usize {
    let passes = |count: usize| {
        let spare = (code.n - code.k).saturating_sub(count + erasures);
        let evidence = (words.min(count + 1) * spare) as f64 * code.alphabet.to_f64().ln();
        let chance = |u: usize| (log_binomial(code.n, u) - evidence).exp();
        // The largest term nearly always settles it, which spares a long sum.
        count as f64 * chance(count.min(code.n / 2)) <= max_stray
            || (1..=count).map(chance).sum::<f64>() <= max_stray
    };
    last_passing(0, reach, &passes).expect("no positions have no chance")
}

/// Whether the words that contradict a joint answer are too many, or too sure, to be accidents.
///
/// A word past half the distance lies near a wrong codeword now and then, and a classical decoder
/// then errs where joint decoding is right. But errors in different places can also be chosen so
/// that a false locator fits them all. `chances` holds the classical stray chance of each such
/// word, among so many `words`.
pub(super) fn is_refuted(mut chances: Vec<f64>, words: usize) -> bool {
    sort_by(&mut chances, &f64::total_cmp);
    let mut ln_product = 0.0;
    (1..).zip(chances).any(|(count, chance)| {
        ln_product += chance.ln();
        log_binomial(words, count) + ln_product <= SAFE.ln()
    })
}
