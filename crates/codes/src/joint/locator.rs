//! The bad positions of a group of words, from their syndromes in the GRS code that holds theirs.
//!
//! The syndromes S_j = Σ e_i·v̂_i·α_i^j of an error e obey the recurrence whose roots are the α_i
//! of any set that holds the error. So the locator of the bad positions is a recurrence common to
//! all the words. A combination of other words' syndromes adds no equation and is dropped, which
//! leaves at most d − 1 sequences however many words there are.

use std::any::Any;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use listdec_gf::{Element, Field};
use listdec_keyeq::common_recurrence_while;
use listdec_poly::Poly;
use listdec_poly::mul::middle_product;

use super::group::Group;
use crate::error::Result;
use crate::parity_checks::ParityChecks;
use crate::support::Supercode;
use crate::{CodeError, Monitor};

/// The fewest positions that could explain every word. They are still to be verified.
pub(super) struct Located {
    pub(super) positions: Vec<usize>,
    /// The number of independent syndromes.
    pub(super) rank: usize,
    /// For each word with errors, a hash that it shares with its multiples.
    pub(super) fingerprints: Vec<Option<u64>>,
}

/// [`Locator`], for words of `S` over any field.
pub(super) trait Locate<S>: Send + Sync {
    /// The number of syndromes.
    fn checks(&self) -> usize;
    /// The positions that no syndrome sees, such as an overall parity bit.
    fn unchecked(&self) -> Vec<usize>;
    /// A hash of the error that turned `sent` into `received`.
    fn error(&self, received: &S, sent: &S) -> u64;
    /// `None` unless one shortest locator has a degree from 1 to `most`, and as many roots.
    fn locate(
        &self,
        group: &Group<'_, S>,
        most: usize,
        monitor: &dyn Monitor,
    ) -> Result<Option<Located>>;
}

pub(super) struct Locator<F: Field> {
    checks: ParityChecks<F>,
    /// As in [`Supercode`].
    alphabet: Vec<F::Elem>,
}

impl<F: Field, S: Element> Locate<S> for Locator<F> {
    fn checks(&self) -> usize {
        self.checks.count
    }

    fn unchecked(&self) -> Vec<usize> {
        self.checks.field().zeros(&self.checks.weights)
    }

    fn error(&self, received: &S, sent: &S) -> u64 {
        let error = self.checks.field().sub(self.element(received), self.element(sent));
        BuildHasherDefault::<DefaultHasher>::default().hash_one(error)
    }

    fn locate(
        &self,
        group: &Group<'_, S>,
        most: usize,
        monitor: &dyn Monitor,
    ) -> Result<Option<Located>> {
        let lift = |index: usize, elements: &mut Vec<F::Elem>| {
            elements.extend(group.words[index].iter().map(|symbol| self.element(symbol)));
        };
        self.locate_lifted(&lift, &group.erasures, most, monitor)
    }
}

impl<F: Field> Locator<F> {
    pub(super) fn new(supercode: Supercode<F>) -> Self {
        let Supercode { points, weights, count, alphabet, .. } = supercode;
        Self { checks: ParityChecks::new(points, weights, count), alphabet }
    }

    /// The element of a symbol. An erased one may be outside the alphabet, and is then zero.
    #[inline]
    fn element<S: Element>(&self, symbol: &S) -> F::Elem {
        // These tests of types are settled by the compiler.
        let symbol = symbol as &dyn Any;
        let index = match (symbol.downcast_ref(), symbol.downcast_ref(), symbol.downcast_ref()) {
            (Some(&element), ..) if self.alphabet.is_empty() => return element,
            (_, Some::<&u8>(&bit), _) => usize::from(bit),
            (.., Some::<&u32>(&digit)) => digit as usize,
            _ => unreachable!("the symbols of a subfield subcode are u8 or u32"),
        };
        self.alphabet.get(index).copied().unwrap_or_default()
    }

    fn locate_lifted(
        &self,
        lift: &dyn Fn(usize, &mut Vec<F::Elem>),
        erasures: &[Vec<usize>],
        most: usize,
        monitor: &dyn Monitor,
    ) -> Result<Option<Located>> {
        let (field, count) = (self.checks.field(), self.checks.count);
        let (mut span, mut fingerprints) = (Vec::new(), vec![None; erasures.len()]);
        let (mut word, mut buffer) = (Vec::new(), Vec::new());
        for (done, index) in super::group::by_erasures(erasures).into_iter().enumerate() {
            super::report(monitor, 0.3 * done as f64 / erasures.len() as f64)?;
            word.clear();
            lift(index, &mut word);
            let mut syndromes = self.syndromes(&mut word, &erasures[index], &mut buffer);
            if make_monic(field, &mut syndromes) {
                let hasher = BuildHasherDefault::<DefaultHasher>::default();
                fingerprints[index] = Some(hasher.hash_one(&syndromes));
                extend_span(field, &mut span, syndromes);
            }
        }

        let mut is_cancelled = false;
        let recurrence = common_recurrence_while(field, &span, &mut |step, degree| {
            let done = 0.3 + 0.3 * (step as f64 / count as f64).powi(2);
            is_cancelled = step % 16 == 0 && monitor.report(done).is_break();
            !is_cancelled && degree <= most
        });
        if is_cancelled {
            return Err(CodeError::Cancelled);
        }
        let Some(recurrence) = recurrence.filter(|it| it.is_unique()) else { return Ok(None) };
        let locator = recurrence.polynomial();
        let positions = field.zeros(&self.checks.points.evaluate(locator.coeffs()));
        let is_locator = !positions.is_empty() && locator.degree() == Some(positions.len());
        Ok(is_locator.then_some(Located { positions, rank: span.len(), fingerprints }))
    }

    /// Forney's modified syndromes: those of the code without the erased positions.
    fn syndromes(
        &self,
        word: &mut [F::Elem],
        erasures: &[usize],
        buffer: &mut Vec<F::Elem>,
    ) -> Vec<F::Elem> {
        let (field, count) = (self.checks.field(), self.checks.count);
        if erasures.len() >= count {
            return Vec::new();
        }
        let mut erased_points = Vec::with_capacity(erasures.len());
        for &at in erasures {
            word[at] = field.zero();
            erased_points.push(self.checks.points.points()[at]);
        }
        let syndromes = self.checks.of_word(word, buffer);
        if erasures.is_empty() {
            return syndromes;
        }
        let mut gamma = Poly::from_roots(field, &erased_points).into_coeffs();
        gamma.reverse();
        middle_product(field, &gamma, &syndromes, erasures.len()..count)
    }
}

/// Scales a sequence so that its first non-zero term is 1. False if it has none.
fn make_monic<F: Field>(field: &F, sequence: &mut [F::Elem]) -> bool {
    let Some(&first) = sequence.iter().find(|term| !term.is_zero()) else { return false };
    field.scale(sequence, field.inv(first).expect("it is not zero"));
    true
}

/// One step of Gaussian elimination. No row of `span` is shorter than `sequence`, so what their
/// beginnings span obeys every recurrence that they obey.
fn extend_span<F: Field>(field: &F, span: &mut Vec<Vec<F::Elem>>, mut sequence: Vec<F::Elem>) {
    for row in span.iter() {
        let pivot = row.iter().position(|term| !term.is_zero()).expect("a row is monic");
        if let Some(&term) = sequence.get(pivot) {
            field.axpy(&mut sequence[pivot..], field.neg(term), &row[pivot..]);
        }
    }
    if make_monic(field, &mut sequence) {
        span.push(sequence);
    }
}
