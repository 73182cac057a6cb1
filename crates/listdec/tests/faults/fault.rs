//! What can happen to a stream on its way.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::seq::IndexedRandom;

/// A bit as it arrives, and the number that it had when it was sent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bit {
    pub(crate) value: bool,
    pub(crate) origin: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Zeros,
    Ones,
    Burst,
    Lost,
    Gained,
    Repeated,
    Swapped,
    LostBits,
    GainedBits,
    InvertedStretch,
    InvertedRest,
}

/// It starts at the bit `at` and has `length` bits. A swap is with as many bits at `other`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fault {
    pub(crate) kind: Kind,
    pub(crate) at: usize,
    pub(crate) length: usize,
    pub(crate) other: usize,
}

impl Fault {
    /// A fault among `count` frames of `stride` bytes, often near the ends of frames.
    pub(crate) fn random(count: usize, stride: usize, rng: &mut Rng) -> Self {
        use Kind::*;
        let kinds = [
            Zeros,
            Ones,
            Burst,
            Lost,
            Gained,
            Repeated,
            Swapped,
            LostBits,
            GainedBits,
            InvertedStretch,
            InvertedRest,
        ];
        let kind = *kinds.choose(rng).unwrap();
        let near = |rng: &mut Rng, frames: usize| {
            let reach = *[6, 40, stride / 2].choose(rng).unwrap();
            (frames * stride + rng.random_range(0..=2 * reach)).abs_diff(reach)
        };
        let frames =
            [rng.random_range(0..count), rng.random_range(0..count), rng.random_range(0..4)];
        let [at, other, length] = frames.map(|frames| 8 * near(rng, frames));
        let (at, length) = match kind {
            LostBits | GainedBits => (at + rng.random_range(0..8), rng.random_range(1..8)),
            InvertedStretch | InvertedRest => (at + rng.random_range(0..8), length.max(8)),
            _ => (at, length.max(8)),
        };
        let other = if rng.random() || kind != Swapped { at + length } else { other };
        Self { kind, at, length, other }
    }

    pub(crate) fn apply(&self, bits: &mut Vec<Bit>, rng: &mut Rng) {
        let Self { kind, at, length, other } = *self;
        let (stretch, foreign) =
            (at..bits.len().min(at + length), |value| Bit { value, origin: None });
        let invert = |bit: &mut Bit| bit.value ^= true;
        match kind {
            Kind::Zeros | Kind::Ones => bits[stretch].fill(foreign(kind == Kind::Ones)),
            Kind::Burst => bits[stretch].fill_with(|| foreign(rng.random())),
            Kind::Lost | Kind::LostBits => drop(bits.drain(stretch)),
            Kind::Gained | Kind::GainedBits => {
                drop(bits.splice(at..at, (0..length).map(|_| foreign(rng.random()))));
            }
            Kind::Repeated => drop(bits.splice(at..at, bits[stretch].to_vec())),
            Kind::Swapped => {
                let (first, second) = (at.min(other), at.max(other).min(bits.len()));
                let length = length.min(second - first).min(bits.len() - second);
                (0..length).for_each(|bit| bits.swap(first + bit, second + bit));
            }
            Kind::InvertedStretch => bits[stretch].iter_mut().for_each(invert),
            Kind::InvertedRest => bits[at..].iter_mut().for_each(invert),
        }
    }
}
