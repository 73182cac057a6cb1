//! Weighing and finding markers among symbols, by their correlation with those that a marker fixes.
//!
//! If the signs of some symbols x are random, their correlation c with a pattern of signs is this
//! large with a chance of at most exp(-c² / 2Σx²) (Hoeffding, 1963). So the evidence needs neither
//! the scale of the symbols nor the level of the noise, and a missing symbol counts for nothing.

use std::f32::consts::LOG2_E;
use std::ops::Range;

use listdec_convolutional::{Coding, Encoder};

use super::Link;
use crate::input::{Cut, Pairing, Reading};
use crate::layout::{MAX_MARKER, Marker};

/// The evidence of a marker that was surely not cut through. Noise leaves few with much more.
pub(crate) const WHOLE_MARKER: f32 = 12.0;

/// The symbols of a marker's first bits depend on the bits before it.
const MEMORY: usize = 6;

/// At each bit, about so many bits are spent on choosing among the pairings.
const PAIRING_BITS: f32 = 4.0;

/// A wrong pairing can share half its symbols with the right one, which is then within so many bits.
const NEAR: i64 = 4;

/// So many bits are searched at a time.
const CHUNK: i64 = 512;

/// The most symbols between the two of a bit.
const MAX_LAG: usize = 3;

const CODINGS: [Coding; 2] = [Coding::NrzL, Coding::NrzM];

/// For each coding, the pairs that a marker fixes. Under NRZ-M, all their signs may be the opposite.
pub(super) type Templates = [Vec<[i8; 2]>; 2];

pub(super) fn templates(marker: Marker) -> Templates {
    CODINGS.map(|coding| {
        let mut pairs = Vec::new();
        Encoder::new(coding).encode(marker.as_bytes(), &mut pairs);
        pairs.split_off(MEMORY)
    })
}

impl Link {
    /// The evidence of the marker before `reading`, in bits. It is negative if that is not there.
    pub(crate) fn marker(&self, input: Cut<'_>, reading: Reading) -> f32 {
        let Reading { start, inverted, pairing } = reading;
        let template = &self.templates[usize::from(pairing.is_nrz_m())];
        let bit = start - template.len() as i64;
        let (first, mut values) = (pairing.first_symbol_of(bit), [0; 16 * MAX_MARKER]);
        self.read(input, first, &mut values[..2 * template.len() + MAX_LAG - 1]);
        let rails = pairing.symbols_of(bit).map(|symbol| &values[(symbol - first) as usize..]);
        let (mut sums, mut energy) = ([0; 2], 0);
        for (at, pair) in template.iter().enumerate() {
            for rail in 0..2 {
                let value = i32::from(rails[rail][2 * at]);
                sums[rail] += value * i32::from(pair[rail]);
                energy += value * value;
            }
        }
        let sum = sums[0] + if pairing.inverts_g2() { -sums[1] } else { sums[1] };
        let sum = if pairing.is_nrz_m() { sum.abs() } else { sum } as f32;
        let bits = LOG2_E * sum * sum.abs() / (2 * energy.max(1)) as f32;
        (if inverted { -bits } else { bits }) - PAIRING_BITS
    }

    /// The first reading in `starts` whose marker has the `least` evidence, and more than any near it.
    pub(crate) fn scan(&self, input: Cut<'_>, starts: Range<i64>, least: f32) -> Option<Reading> {
        starts.clone().step_by(CHUNK as usize).find_map(|from| {
            let own = from..starts.end.min(from + CHUNK);
            let hits = self.candidates(input, own.start - NEAR..own.end + NEAR, least).into_iter();
            let hits = Vec::from_iter(
                hits.map(|it| (self.marker(input, it), it)).filter(|it| it.0 >= least),
            );
            let is_best = |hit: &&(f32, Reading)| {
                hits.iter()
                    .all(|other| other.1.start.abs_diff(hit.1.start) > NEAR as u64 || other <= *hit)
            };
            hits.iter()
                .filter(|hit| own.contains(&hit.1.start))
                .filter(is_best)
                .map(|hit| hit.1)
                .min()
        })
    }

    /// The readings in `starts` that may have the `least` evidence.
    fn candidates(&self, input: Cut<'_>, starts: Range<i64>, least: f32) -> Vec<Reading> {
        /// Floats are scaled and rounded otherwise here than for one marker.
        const SLACK: f32 = 0.9;
        let taps = self.templates[0].len();
        let places = 2 * (starts.end - starts.start) as usize;
        let count = places + 2 * MAX_LAG;
        let mut values = vec![0; count + 2 * taps];
        self.read(input, 2 * (starts.start - taps as i64) - MAX_LAG as i64, &mut values);
        let values = Vec::from_iter(values.into_iter().map(i16::from));
        let energies = energies(&values, taps, count);
        let (threshold, mut found) = (SLACK * 2.0 * (least + PAIRING_BITS) / LOG2_E, Vec::new());
        let mut hits = Vec::new();
        for (template, coding) in self.templates.iter().zip(CODINGS) {
            let [g1, g2] = [0, 1].map(|rail| correlations(&values, template, rail, count));
            for (number, lag) in Pairing::LAGS.into_iter().enumerate() {
                let [own, other] =
                    [0, lag].map(|lag| (MAX_LAG as i64 + lag) as usize).map(|at| at..at + places);
                let (g1, g2) = (&g1[own.clone()], &g2[other.clone()]);
                let energies = energies[own].iter().zip(&energies[other]);
                hits.clear();
                hits.extend(g1.iter().zip(g2).zip(energies).map(|((g1, g2), (own, other))| {
                    let sum = g1.abs() + g2.abs();
                    u8::from(sum * sum > threshold * (own + other))
                }));
                // Without a branch that runs on vectors, and most chunks have no hit.
                if !hits.contains(&1) {
                    continue;
                }
                found.extend((0..places).filter(|&at| hits[at] == 1).map(|at| Reading {
                    start: starts.start + at as i64 / 2,
                    inverted: g1[at] < 0.0 && coding == Coding::NrzL,
                    pairing: Pairing::new(at % 2 == 1, number, g1[at] * g2[at] < 0.0, coding),
                }));
            }
        }
        found
    }
}

/// From each of `count` values on, the correlation of every other value with one rail of `template`.
fn correlations(values: &[i16], template: &[[i8; 2]], rail: usize, count: usize) -> Vec<f32> {
    let mut sums = vec![0i16; count];
    // A template has an even length. Two taps at a time halve the stores.
    for (number, [first, second]) in template.as_chunks().0.iter().enumerate() {
        let (values, signs) = (&values[4 * number..], [first[rail], second[rail]].map(i16::from));
        for (sum, (x, y)) in sums.iter_mut().zip(values.iter().zip(&values[2..])) {
            *sum += x * signs[0] + y * signs[1];
        }
    }
    sums.into_iter().map(f32::from).collect()
}

/// From each of `count` values on, the sum of the squares of so many `taps`, every other value.
fn energies(values: &[i16], taps: usize, count: usize) -> Vec<f32> {
    let square = |value: i16| i32::from(value).pow(2);
    let (pairs, mut energies) = (values.as_chunks::<2>().0, vec![[0.0; 2]; count / 2]);
    let mut sums = [0, 1].map(|rail| pairs[..taps].iter().map(|it| square(it[rail])).sum::<i32>());
    for (energy, (leaving, entering)) in energies.iter_mut().zip(pairs.iter().zip(&pairs[taps..])) {
        *energy = sums.map(|sum| sum as f32);
        sums = [0, 1].map(|rail| sums[rail] + square(entering[rail]) - square(leaving[rail]));
    }
    energies.into_flattened()
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::input::SymbolFormat;

    #[test]
    fn a_scan_finds_what_weighing_every_reading_does() {
        let (mut rng, marker) = (Xoshiro256PlusPlus::seed_from_u64(1), Marker::CCSDS);
        let (templates, erasures) =
            (templates(marker), crate::input::Erasures::new(vec![5..6, 900..902]));
        let link = Link { format: SymbolFormat::I8, marker, templates, erasures };
        let bytes = Vec::from_iter((0..3000).map(|_| rng.random::<u8>()));
        let (input, least) = (Cut::of(&bytes), 3.0);
        let readings = (0..1500).flat_map(|start| {
            let both =
                move |pairing| [false, true].map(|inverted| Reading { start, inverted, pairing });
            Pairing::all_of(u32::MAX).flat_map(both)
        });
        let hits = Vec::from_iter(
            readings.map(|it| (link.marker(input, it), it)).filter(|it| it.0 >= least),
        );
        let is_best = |hit: &&(f32, Reading)| {
            hits.iter().all(|it| it.1.start.abs_diff(hit.1.start) > NEAR as u64 || it <= *hit)
        };
        let expected = hits.iter().filter(is_best).map(|hit| hit.1);
        let expected = Vec::from_iter(expected.filter(|it| (32..1400).contains(&it.start)));
        let next = |last: &Reading| link.scan(input, last.start + 1..1400, least);
        let found = Vec::from_iter(std::iter::successors(link.scan(input, 32..1400, least), next));
        assert!(expected.len() > 10);
        assert_eq!(found, expected);
    }
}
