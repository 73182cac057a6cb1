//! Kötter and Vardy's greedy assignment: raise the multiplicity m of whichever symbol has the
//! largest probability / (m + 1), which costs m + 1 conditions, until the budget is spent.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::word::SoftWord;

/// At most about this many symbols of a word are weighed. Only a nearly uniform input has more
/// that could matter.
const MAX_SYMBOLS: usize = 1 << 22;

/// The (position, symbol, multiplicity) of positive multiplicity, within `budget` conditions.
pub(super) fn assign(word: &SoftWord, budget: usize) -> Vec<(usize, u64, usize)> {
    let n = word.positions();
    // The best symbols alone spend the budget before the ratio falls to this floor: m ≥ p/floor − 1
    // each, which costs at least Σ (p/floor − 1)²/2.
    let norm = (0..n).map(|position| word.best(position).1.powi(2)).sum::<f64>().sqrt();
    let floor = norm / ((2.0 * budget as f64).sqrt() + (n as f64).sqrt() + 1.0);
    let most = (MAX_SYMBOLS / n).clamp(1, budget);
    let symbols: Vec<(usize, u64, f64)> = (0..n)
        .flat_map(|position| {
            word.likely(position, floor, most)
                .into_iter()
                .map(move |(symbol, p)| (position, symbol, p))
        })
        .collect();

    // Positive floats order as their bits do. Ties go to the earlier symbol.
    let bid = |index: usize, multiplicity: usize| {
        ((symbols[index].2 / (multiplicity + 1) as f64).to_bits(), Reverse(index))
    };
    let mut bids: BinaryHeap<_> = (0..symbols.len()).map(|index| bid(index, 0)).collect();
    let (mut multiplicities, mut left) = (vec![0; symbols.len()], budget);
    while let Some(mut best) = bids.peek_mut()
        && let (_, Reverse(index)) = *best
        && multiplicities[index] < left
    {
        multiplicities[index] += 1;
        left -= multiplicities[index];
        *best = bid(index, multiplicities[index]);
    }
    symbols
        .iter()
        .zip(multiplicities)
        .filter(|(_, m)| *m > 0)
        .map(|(&(position, symbol, _), m)| (position, symbol, m))
        .collect()
}
