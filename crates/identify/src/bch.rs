//! [`BchField`]: the narrow-sense binary BCH codes of one field size, under all moduli at once.
//!
//! Bits mean the same under every modulus, so one field serves: another modulus is the minimal
//! polynomial of some power β = g^step, and its code has the roots β, β², β³, ….

use std::cell::OnceCell;

use listdec_base::support::sort_by;
use listdec_gf::{Binary32, Field};
use listdec_runtime::Code;

use crate::binary_polynomial::BinaryPolynomial;
use crate::plateau::{Plateau, consensus, plateau};
use crate::roots::gcd;
use crate::trial::{Trial, usual_moduli};

/// The degree of the largest field.
pub(super) const MAX_DEGREE: u32 = 16;

/// Codes with this many consecutive roots, or more, are not found.
pub(super) const MAX_ROOTS: usize = 512;

/// Moduli that count as usual for BCH codes alone, since flash controllers have them.
const OF_FLASH: [u64; 4] = [0x25af, 0x4443, 0x5803, 0xc001];

/// The fields by degree, each built on first use.
#[derive(Default)]
pub(super) struct BchFields([OnceCell<BchField>; MAX_DEGREE as usize + 1]);

impl BchFields {
    pub(super) fn get(&self, m: u32) -> &BchField {
        self.0[m as usize].get_or_init(|| BchField::new(m))
    }
}

pub(super) struct BchField {
    /// Its modulus is primitive, so g is x.
    pub(super) trial: Trial,
    /// The least of each set of conjugate steps that lie in no subfield.
    steps: Vec<usize>,
    /// Those of the primitive moduli.
    pub(super) primitive_steps: Vec<usize>,
    /// Those of the usual moduli.
    pub(super) usual_steps: Vec<usize>,
    /// Each power of g.
    powers: Vec<u16>,
}

impl BchField {
    fn new(m: u32) -> Self {
        let modulus = Binary32::new(m).expect("the degree is in range").modulus();
        let trial = Trial::new(modulus, false, true);
        let (field, period) = (trial.field(), trial.period());
        let is_least = |&step: &usize| (1..m).all(|j| (step << j) % period > step);
        let steps = Vec::from_iter((1..period).filter(is_least));
        let usual =
            Vec::from_iter(usual_moduli(m).chain(OF_FLASH.into_iter().filter(|f| f.ilog2() == m)));
        let is_usual = |step: &usize| {
            let root = field.pow(2, *step as u64);
            let at_root =
                |f: u64| (0..=m).rfold(0, |sum, j| field.mul(sum, root) ^ (f >> j & 1) as u16);
            usual.iter().any(|&f| at_root(f) == 0)
        };
        let primitive_steps =
            Vec::from_iter(steps.iter().copied().filter(|&it| gcd(it, period) == 1));
        let usual_steps = primitive_steps.iter().copied().filter(is_usual).collect();
        let powers = std::iter::successors(Some(1), |&it| Some(field.mul(it, 2)));
        let powers = powers.take(period).collect();
        Self { trial, steps, primitive_steps, usual_steps, powers }
    }

    pub(super) fn power(&self, exponent: usize) -> u16 {
        self.powers[exponent % self.powers.len()]
    }

    /// The powers of g from the exponent `first` on, `step` apart. Neither may pass the period.
    pub(super) fn powers(&self, mut first: usize, step: usize) -> impl Iterator<Item = u16> {
        std::iter::repeat_with(move || {
            first = first.checked_sub(self.powers.len()).unwrap_or(first);
            let power = self.powers[first];
            first += step;
            power
        })
    }

    /// The exponents of β, β³, β⁵, …, up to `count` of them.
    pub(super) fn odd_multiples(&self, step: usize, count: usize) -> impl Iterator<Item = usize> {
        (0..count).map(move |j| (2 * j + 1) * step % self.powers.len())
    }

    /// The steps for which β has an order of `n` or more.
    pub(super) fn steps(&self, n: usize) -> impl Iterator<Item = usize> {
        let period = self.trial.period();
        self.steps.iter().copied().filter(move |&step| period / gcd(step, period) >= n)
    }

    /// A word's values at β to β^count, from its spectrum.
    pub(super) fn syndromes(&self, spectrum: &[u16], step: usize, count: usize) -> Vec<u16> {
        (1..=count).map(|j| spectrum[j * step % self.trial.period()]).collect()
    }

    /// The step, among `steps`, and the t of the code that words of length `n` with these spectra
    /// lie nearest to, if there seems to be one. Spectra of other words among them do no harm.
    pub(super) fn capacity(
        &self,
        spectra: &[Vec<u16>],
        steps: &[usize],
        n: usize,
    ) -> Option<(usize, usize)> {
        let mut found = Vec::from_iter(steps.iter().map(|&step| (step, Plateau::default())));
        // Most wrong steps drop out after few roots, and the time grows with their square. That of
        // β^j has a j-th of the right one's roots, so few can last as long as the count.
        for count in [MAX_ROOTS / 12, MAX_ROOTS / 4, MAX_ROOTS] {
            for (step, agreed) in &mut found {
                let values = spectra.iter().map(|it| self.syndromes(it, *step, count.min(n - 1)));
                let plateaus =
                    values.map(|it| plateau::<{ MAX_ROOTS + 1 }>(self.trial.field(), &it, 2));
                // A word that is all but zero has a plateau without end, under any code.
                let ends = |it: &Plateau| count < MAX_ROOTS || it.length < count.min(n - 1);
                *agreed = consensus(&Vec::from_iter(plateaus.filter(ends)));
            }
            sort_by(&mut found, &|a, b| b.1.surplus.cmp(&a.1.surplus));
            found.truncate(2 * MAX_ROOTS / count);
        }
        let &(step, Plateau { length, .. }) = found.first()?;
        (length > 0).then_some((step, length / 2))
    }

    /// The keys of a name that give, with its n and k, the code of this step and `t`; and its n − k.
    pub(super) fn keys(&self, step: usize, t: usize) -> Option<(String, usize)> {
        let (period, root) = (self.trial.period(), self.trial.field().pow(2, step as u64));
        let order = period / gcd(step, period);
        let generator = |t: usize| {
            // The polynomial is the same at any length, and a short code is quick to build.
            let n = order.min(self.trial.m as usize * t + 1);
            let name = format!("bch:{n},t={t},{},generator={root}", self.trial.keys());
            let coefficients = name.parse::<Code>().ok()?.generator_polynomial()?;
            let bits = Vec::from_iter(coefficients.iter().rev().map(|&bit| bit as u16));
            Some(BinaryPolynomial::at_x(&bits))
        };
        let g = generator(t)?;
        let keys = match order == period {
            true => format!("modulus={}", generator(1)?),
            false => format!("generator_polynomial={g}"),
        };
        Some((keys, g.degree()?))
    }
}
