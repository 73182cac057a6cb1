//! [`Reach`]: how many errors a decoder looks for, and the decoders that this takes.

use listdec_runtime::{Code, Decoder, Method, Radius, Symbol};
use once_cell::race::OnceBox;

use crate::error::Result;

/// The most that the default radius lets noise decode. It is a thousandth of the limit elsewhere,
/// since callers of libfec look for frames by decoding at every offset.
const SAFE_STRAY_CHANCE: f64 = 1e-9;

/// A little less than Debian's libfec takes to fail on noise. It was fitted to its times for eight
/// codes of 4 to 10 bits on a Zen 4 core, and `cargo xtask c --time` shows both libraries' times.
fn libfec_seconds(n: usize, roots: usize) -> f64 {
    roots as f64 * (1.4e-9 * n as f64 + 7e-9 * roots as f64)
}

pub(super) struct Reach<S> {
    pub(super) code: Code,
    /// The largest radius that is safe, and at which a failure costs no more than in libfec.
    pub(super) default: usize,
    classical: Decoder<S>,
    /// By radius. Each is built when a word first needs it.
    further: Vec<OnceBox<Result<Decoder<S>>>>,
}

impl<S: Symbol> Reach<S> {
    pub(super) fn new(code: Code) -> Result<Self> {
        let (unique, roots) = (code.unique_radius(), code.length() - code.dimension());
        // A word that fails has tried smaller radii first, which together cost as much again.
        let is_good = |&radius: &usize| {
            code.plan(radius, Method::Auto).is_ok_and(|plan| {
                2.0 * plan.cost().seconds() <= libfec_seconds(code.length(), roots)
                    && code.stray_chance(radius, 0) <= SAFE_STRAY_CHANCE
            })
        };
        let default = (unique + 1..=roots).take_while(is_good).last().unwrap_or(unique);
        let classical = code.decoder_for(Radius::Unique)?;
        Ok(Self {
            code,
            default,
            classical,
            further: (0..=roots).map(|_| OnceBox::new()).collect(),
        })
    }

    pub(super) fn roots(&self) -> usize {
        self.further.len() - 1
    }

    /// The decoder for a `radius` of at most [`Reach::roots`].
    pub(super) fn decoder(&self, radius: usize) -> Result<&Decoder<S>> {
        let build = || Box::new(self.code.decoder_for(radius).map_err(Into::into));
        self.further[radius].get_or_init(build).as_ref().map_err(Clone::clone)
    }

    /// The decoder for a word with at most as many `erasures` as roots.
    ///
    /// Each erasure takes half an error from the `radius`, but never takes it below half the distance.
    /// Past that, it must also be safe, or no less safe than it was without erasures.
    pub(super) fn decoder_with(&self, radius: usize, erasures: usize) -> Result<&Decoder<S>> {
        let unique = (self.roots() - erasures) / 2;
        let is_safe = |&errors: &usize| {
            let chance = self.code.stray_chance(errors, erasures);
            chance <= SAFE_STRAY_CHANCE || chance <= self.code.stray_chance(radius, 0)
        };
        let mut past_half = (unique + 1..=radius.saturating_sub(erasures.div_ceil(2))).rev();
        match past_half.find(|errors| erasures == 0 || is_safe(errors)) {
            Some(errors) => self.decoder(errors),
            None if radius < unique => self.decoder(radius),
            None => Ok(&self.classical),
        }
    }
}
