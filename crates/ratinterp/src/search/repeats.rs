//! The labels that stand often enough in a window.

use std::hash::Hasher;

use listdec_gf::{Element, Field};

use crate::tuning::HASHED_CANDIDATES;

/// Scratch space for [`Repeats::find`].
#[derive(Default)]
pub(super) struct Repeats<E> {
    /// Open addressing: a label and its count, which is zero in an empty slot.
    table: Vec<(E, u32)>,
}

#[inline]
fn by_comparing<F: Field>(
    field: &F,
    labels: &[F::Elem],
    candidates: usize,
    times: usize,
) -> Vec<usize> {
    let (mut found, mut from) = (Vec::new(), 0);
    while let Some(index) = field.first_repeated(labels, from..candidates, times) {
        if found.iter().all(|&earlier: &usize| labels[earlier] != labels[index]) {
            found.push(index);
        }
        from = index + 1;
    }
    found
}

impl<E: Element> Repeats<E> {
    /// The first index of each label that stands at least `times` times, if it is below `candidates`.
    #[inline]
    pub(super) fn find<F: Field<Elem = E>>(
        &mut self,
        field: &F,
        labels: &[E],
        candidates: usize,
        times: usize,
    ) -> Vec<usize> {
        if candidates > HASHED_CANDIDATES {
            self.by_hashing(labels, candidates, times)
        } else {
            by_comparing(field, labels, candidates, times)
        }
    }

    fn by_hashing(&mut self, labels: &[E], candidates: usize, times: usize) -> Vec<usize> {
        self.table.clear();
        self.table.resize((3 * candidates).next_power_of_two(), Default::default());
        for (index, &label) in labels.iter().enumerate() {
            let slot = self.slot(label);
            let counted = index < candidates || slot.1 > 0;
            *slot = (label, slot.1 + u32::from(counted));
        }
        // A label that has been reported is marked, so that its slot stays taken.
        const REPORTED: u32 = u32::MAX;
        let is_first = |&index: &usize| {
            let (_, count) = self.slot(labels[index]);
            *count as usize >= times && std::mem::replace(count, REPORTED) != REPORTED
        };
        (0..candidates.min(labels.len())).filter(is_first).collect()
    }

    /// The slot that holds `label`, or the empty one where it belongs.
    #[inline]
    fn slot(&mut self, label: E) -> &mut (E, u32) {
        let mut hasher = Multiplicative(0);
        label.hash(&mut hasher);
        let mask = self.table.len() - 1;
        let mut at = (hasher.finish() >> (u64::BITS - mask.count_ones())) as usize;
        while self.table[at].1 > 0 && self.table[at].0 != label {
            at = (at + 1) & mask;
        }
        &mut self.table[at]
    }
}

/// Fibonacci hashing: one product per word, with the quality in the top bits.
pub(super) struct Multiplicative(pub(super) u64);

impl Hasher for Multiplicative {
    fn finish(&self) -> u64 {
        self.0
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let word = chunk.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
            self.0 = (self.0.rotate_left(29) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        }
    }
}

#[cfg(test)]
mod tests {
    use listdec_gf::Binary16;
    use rand::SeedableRng;
    use rand::rngs::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn hashing_and_comparing_agree() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for (m, len, candidates, times) in
            [(3, 20, 5, 3), (6, 300, 300, 6), (9, 500, 130, 2), (12, 90, 40, 1)]
        {
            let field = Binary16::new(m).unwrap();
            let labels: Vec<u16> = (0..len).map(|_| field.random(&mut rng)).collect();
            let hashed = Repeats::default().by_hashing(&labels, candidates, times);
            assert!(!hashed.is_empty());
            assert_eq!(hashed, by_comparing(&field, &labels, candidates, times));
            // A repeat that starts on the last candidate counts, and one just after does not.
            let last = hashed[hashed.len() - 1];
            assert_eq!(Repeats::default().by_hashing(&labels, last + 1, times), hashed);
            assert!(
                !Repeats::default().by_hashing(&labels, last.max(1), times).contains(&last.max(1))
            );
        }
    }
}
