//! The random numbers of one trial. They are promised for every machine and release, so only the
//! raw generator comes from `rand`, and every function of a float from the pure-Rust `libm`.
//!
//! The generator is xoshiro256++. Its state for trial i is the outputs 4i to 4i + 3 of SplitMix64,
//! started at the first output of the xoshiro256++ that SplitMix64 seeds from the user's seed.

use std::f64::consts::TAU;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

/// What SplitMix64 adds to its state for each output.
const SPLITMIX_STEP: u64 = 0x9e37_79b9_7f4a_7c15;

pub(super) struct Draws(Xoshiro256PlusPlus);

impl Draws {
    pub(super) fn new(seed: u64, trial: u64) -> Self {
        let start = Xoshiro256PlusPlus::seed_from_u64(seed).next_u64();
        let skipped = trial.wrapping_mul(4).wrapping_mul(SPLITMIX_STEP);
        Self(Xoshiro256PlusPlus::seed_from_u64(start.wrapping_add(skipped)))
    }

    /// Uniform in `0..bound`, by Lemire's multiplication with rejection. `bound` is positive.
    pub(super) fn below(&mut self, bound: u64) -> u64 {
        loop {
            let product = u128::from(self.0.next_u64()) * u128::from(bound);
            let low = product as u64;
            if low >= bound || low >= bound.wrapping_neg() % bound {
                return (product >> 64) as u64;
            }
        }
    }

    /// Uniform in (0, 1], in steps of 2^-53.
    pub(super) fn uniform(&mut self) -> f64 {
        ((self.0.next_u64() >> 11) + 1) as f64 / (1u64 << 53) as f64
    }

    /// Moves `count` items, chosen uniformly, to the front, and splits them from the rest.
    pub(super) fn choose<'a, T>(
        &mut self,
        items: &'a mut [T],
        count: usize,
    ) -> (&'a mut [T], &'a mut [T]) {
        for at in 0..count {
            items.swap(at, at + self.below((items.len() - at) as u64) as usize);
        }
        items.split_at_mut(count)
    }
}

/// Two independent standard normal values from two uniform ones, by Box and Muller's method.
pub(super) fn normal_pair(u: f64, v: f64) -> [f64; 2] {
    let (radius, (sin, cos)) = (libm::sqrt(-2.0 * libm::log(u)), libm::sincos(TAU * v));
    [radius * cos, radius * sin]
}
