//! [`Bch`]: a binary cyclic code, with or without an overall parity bit after it.
//!
//! An extended codeword is at least as far from a word as it is without that bit. So the list of
//! the cyclic code, at the same radius, holds all of the extended code's.

use listdec_gf::Field;
use listdec_poly::PointSet;

use crate::binary::{BinaryCode, first_non_bit};
use crate::codes::Alternant;
use crate::errata::{Errata, List};
use crate::error::Result;
use crate::family::{Family, Scratch};
use crate::planning::prices::Prices;
use crate::planning::shape::Shape;
use crate::support::Supercode;
use crate::task::Task;
use crate::wu::filling::decode_both_fillings;

pub(crate) enum Cyclic<F: Field> {
    NarrowSense(BinaryCode<F>),
    General(Alternant<F>),
}

pub(crate) struct Bch<F: Field> {
    cyclic: Cyclic<F>,
    /// The shape with the parity bit, if there is one.
    extended: Option<Shape>,
}

fn parity(bits: &[u8]) -> u8 {
    bits.iter().fold(0, |sum, bit| sum ^ bit)
}

fn widen(bits: &[u8]) -> Vec<u32> {
    bits.iter().map(|&bit| bit.into()).collect()
}

fn narrow(bits: &[u32]) -> Vec<u8> {
    bits.iter().map(|&bit| bit as u8).collect()
}

impl<F: Field> Cyclic<F> {
    fn shape(&self) -> &Shape {
        match self {
            Self::NarrowSense(code) => code.shape(),
            Self::General(code) => code.shape(),
        }
    }

    fn decode(
        &self,
        word: &[u8],
        erasures: &[usize],
        task: Task<'_>,
        scratch: &mut Scratch<u8>,
    ) -> Result<List<u8>> {
        let code = match self {
            Self::NarrowSense(code) => return code.decode(word, erasures, task, scratch),
            Self::General(code) => code,
        };
        let mut found = Vec::new();
        for errata in code.list(&widen(word), erasures, task, &mut scratch.elements)? {
            found.push(Errata { positions: errata.positions, values: narrow(&errata.values) });
        }
        Ok(List::Any(found))
    }
}

impl<F: Field> Bch<F> {
    pub(crate) fn new(cyclic: Cyclic<F>, extended: bool) -> Self {
        Self { extended: extended.then(|| cyclic.shape().extended()), cyclic }
    }

    pub(crate) fn is_extended(&self) -> bool {
        self.extended.is_some()
    }

    pub(crate) fn field(&self) -> &F {
        match &self.cyclic {
            Cyclic::NarrowSense(code) => code.field(),
            Cyclic::General(code) => code.field(),
        }
    }

    pub(crate) fn syndromes(&self, word: &[u8]) -> Vec<F::Elem> {
        let cyclic_part = &word[..self.cyclic.shape().n];
        let mut syndromes = match &self.cyclic {
            Cyclic::NarrowSense(code) => code.syndromes(cyclic_part),
            Cyclic::General(code) => code.syndromes(&widen(cyclic_part)),
        };
        if self.is_extended() {
            syndromes.push(self.field().integer(parity(word).into()));
        }
        syndromes
    }

    pub(crate) fn encode(&self, message: &[u8]) -> Vec<u8> {
        let mut word = match &self.cyclic {
            Cyclic::NarrowSense(code) => code.encode(message),
            Cyclic::General(code) => narrow(&code.encode(&widen(message))),
        };
        if self.is_extended() {
            word.push(parity(&word));
        }
        word
    }

    pub(crate) fn message(&self, codeword: &[u8]) -> Vec<u8> {
        codeword[..self.shape().k].to_vec()
    }

    pub(crate) fn supercode(&self) -> Supercode<F> {
        let mut code = match &self.cyclic {
            Cyclic::NarrowSense(code) => code.supercode(),
            Cyclic::General(code) => code.supercode(),
        };
        if !self.is_extended() {
            return code;
        }
        let (field, mut points) = (self.field(), code.points.points().to_vec());
        if let Cyclic::NarrowSense(_) = self.cyclic {
            // On the locators the checks are the powers 1 to 2t. The overall parity is the power 0,
            // which is the only one that sees the point zero.
            field.inv_pointwise(&mut points);
            code.weights = vec![field.one(); points.len() + 1];
            code.count += 1;
        } else {
            code.weights.push(field.zero());
            code.needs_even_weight = true;
        }
        points.push(field.zero());
        let points = PointSet::new(field, points).expect("zero is no locator");
        Supercode { points: points.into(), ..code }
    }
}

/// From the flips that make the first n bits a cyclic codeword, those that make all n + 1 an
/// extended one, where they are few enough.
fn with_parity_bit(mut list: List<u8>, word: &[u8], radius: usize) -> List<u8> {
    let (is_odd, mut found) = (usize::from(parity(word)), Vec::new());
    for errata in list.as_mut_slice() {
        let mut positions = std::mem::take(&mut errata.positions);
        if positions.len() % 2 != is_odd {
            positions.push(word.len() - 1);
        }
        if positions.len() <= radius {
            found.push(Errata::flips(positions));
        }
    }
    List::Any(found)
}

impl<F: Field> Family for Bch<F> {
    type Symbol = u8;

    fn shape(&self) -> &Shape {
        self.extended.as_ref().unwrap_or(self.cyclic.shape())
    }

    fn prices(&self) -> &dyn Prices {
        self.field()
    }

    fn first_outside(&self, symbols: &[u8]) -> Option<usize> {
        first_non_bit(symbols)
    }

    fn subtract(&self, a: u8, b: u8) -> u8 {
        a ^ b
    }

    fn locate_all(
        &self,
        words: &[&[usize]],
        radius: usize,
        found: &mut dyn FnMut(usize, &[usize]),
    ) {
        if let (Cyclic::NarrowSense(code), None) = (&self.cyclic, &self.extended) {
            code.locate_all(words, radius, found);
        }
    }

    fn locate(
        &self,
        ones: &[usize],
        radius: usize,
        scratch: &mut Scratch<u8>,
    ) -> Option<Vec<usize>> {
        match (&self.cyclic, &self.extended) {
            (Cyclic::NarrowSense(code), None) => code.locate(ones, radius, scratch),
            _ => None,
        }
    }

    fn decode(
        &self,
        word: &[u8],
        erasures: &[usize],
        task: Task<'_>,
        scratch: &mut Scratch<u8>,
    ) -> Result<List<u8>> {
        if !self.is_extended() {
            return self.cyclic.decode(word, erasures, task, scratch);
        }
        let n = word.len() - 1;
        decode_both_fillings(word, erasures, task, &mut |word, mut task| {
            let radius = task.radius;
            task.radius = radius.min(n);
            Ok(with_parity_bit(self.cyclic.decode(&word[..n], &[], task, scratch)?, word, radius))
        })
    }
}
