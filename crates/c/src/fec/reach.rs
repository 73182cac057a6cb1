//! [`Reach`]: how many errors a decoder looks for, and the decoders that this takes.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use listdec_runtime::{Code, Decoder, Method, Radius, Symbol};
use once_cell::race::OnceBox;

use crate::error::Result;

/// The most that the default radius lets noise decode. It is a thousandth of the limit elsewhere,
/// since callers of libfec look for frames by decoding at every offset.
const SAFE_STRAY_CHANCE: f64 = 1e-9;

/// A little less than Debian's libfec takes to fail on noise. It was fitted to its times for eight
/// codes of 4 to 10 bits on a Zen 5 core, and `cargo xtask c --time` shows both libraries' times.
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
    /// By radius and number of erasures, the errors that are sought.
    with_erasures: Mutex<BTreeMap<(usize, usize), usize>>,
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
            with_erasures: Mutex::default(),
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
    pub(super) fn decoder_with(&self, radius: usize, erasures: usize) -> Result<&Decoder<S>> {
        let unique = (self.roots() - erasures) / 2;
        let errors = match erasures {
            0 => radius,
            _ if radius <= unique => radius,
            _ => {
                let mut known = self.with_erasures.lock().unwrap_or_else(PoisonError::into_inner);
                *known
                    .entry((radius, erasures))
                    .or_insert_with(|| self.errors_beside(radius, erasures).unwrap_or(unique))
            }
        };
        if errors == unique { Ok(&self.classical) } else { self.decoder(errors) }
    }

    /// How many errors past half the distance are sought beside some erasures, if any are.
    ///
    /// Each erasure takes half an error from the `radius`. The rest must be safe and cheap, or no less
    /// so than without erasures. It may not be, as erasures bring the Johnson radius nearer.
    fn errors_beside(&self, radius: usize, erasures: usize) -> Option<usize> {
        let (code, n, roots) = (&self.code, self.code.length(), self.roots());
        let punctured = format!("rs:{},{},m={}", n - erasures, n - roots, code.field().degree());
        let punctured: Code = punctured.parse().ok()?;
        let seconds =
            |code: &Code, radius| Some(code.plan(radius, Method::Auto).ok()?.cost().seconds());
        let allowed = seconds(code, radius)?.max(libfec_seconds(n, roots) / 2.0);
        let is_good = |&errors: &usize| {
            code.stray_chance(errors, erasures)
                <= SAFE_STRAY_CHANCE.max(code.stray_chance(radius, 0))
                && seconds(&punctured, errors).is_some_and(|it| it <= allowed)
        };
        ((roots - erasures) / 2 + 1..=radius.saturating_sub(erasures.div_ceil(2)))
            .take_while(is_good)
            .last()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn erasures_never_take_the_default_past_the_johnson_radius() {
        let reach = Reach::<u8>::new("rs:255,127".parse().unwrap()).ok().unwrap();
        for erasures in [1, 44, 52, 90, 127, 128] {
            let punctured: Code = format!("rs:{},127,m=8", 255 - erasures).parse().unwrap();
            let errors = reach.errors_beside(reach.default, erasures);
            assert!(errors <= Some(punctured.johnson_radius()), "{erasures}: {errors:?}");
            assert!(erasures > 1 || errors > Some(punctured.unique_radius()));
        }
    }
}
