//! [`BinaryCode`]: a binary Goppa code, or a BCH code as the Goppa code of x^(2t).

use listdec_gf::{Element, Field};
use once_cell::race::OnceBox;

use crate::bit_matrix::ones;
use crate::cyclic::CyclicEncoder;
use crate::errata::{Errata, List};
use crate::error::Result;
use crate::family::{Family, Scratch};
use crate::grs::Grs;
use crate::parity_checks::ParityChecks;
use crate::planning::plan::Algorithm;
use crate::planning::prices::Prices;
use crate::planning::shape::Shape;
use crate::support::Supercode;
use crate::systematic::BinaryEncoder;
use crate::task::Task;
use crate::wu::filling::decode_both_fillings;
use crate::wu::goppa_code::Goppa;
use crate::wu::{bch_abreast, goppa};

pub(crate) enum Encoder<F: Field> {
    Goppa(BinaryEncoder),
    Bch(CyclicEncoder<F>),
}

pub(crate) struct BinaryCode<F: Field> {
    pub(crate) goppa: Goppa<F>,
    encoder: Encoder<F>,
    shape: Shape,
    /// The GRS code of distance 2t + 1 whose binary words these are.
    grs: OnceBox<Grs<F>>,
}

impl<F: Field> BinaryCode<F> {
    pub(crate) fn new(goppa: Goppa<F>, encoder: Encoder<F>, k: usize) -> Self {
        let shape = Shape::binary(goppa.checks.points.len(), k, goppa.t, goppa.checks.count);
        Self { goppa, encoder, shape, grs: OnceBox::new() }
    }

    pub(crate) fn field(&self) -> &F {
        self.goppa.checks.field()
    }

    pub(crate) fn syndromes(&self, word: &[u8]) -> Vec<F::Elem> {
        let mut sums = self.goppa.syndrome(&ones(word), &mut Default::default());
        // On the inverse locators, the highest root comes first.
        if let Encoder::Bch(_) = self.encoder {
            sums.reverse();
        }
        sums
    }

    pub(crate) fn encode(&self, message: &[u8]) -> Vec<u8> {
        match &self.encoder {
            Encoder::Goppa(encoder) => encoder.encode(message),
            Encoder::Bch(encoder) => encoder
                .encode(&self.lift(message))
                .iter()
                .map(|symbol| u8::from(!symbol.is_zero()))
                .collect(),
        }
    }

    pub(crate) fn message(&self, codeword: &[u8]) -> Vec<u8> {
        match &self.encoder {
            Encoder::Goppa(encoder) => encoder.message(codeword),
            Encoder::Bch(_) => codeword[..self.shape.k].to_vec(),
        }
    }

    fn lift(&self, bits: &[u8]) -> Vec<F::Elem> {
        let (one, mut elements) = (self.field().one(), vec![self.field().zero(); bits.len()]);
        for (element, &bit) in elements.iter_mut().zip(bits) {
            *element = std::hint::select_unpredictable(bit == 1, one, *element);
        }
        elements
    }

    pub(crate) fn supercode(&self) -> Supercode<F> {
        Supercode::new(&self.grs().checks, &[self.field().zero(), self.field().one()])
    }

    fn grs(&self) -> &Grs<F> {
        let Goppa { checks, g, t, .. } = &self.goppa;
        self.grs.get_or_init(|| {
            // A square-free g and g² give the same binary code.
            let mut weights = checks.weights.clone();
            if g.is_some() {
                self.field().mul_pointwise(&mut weights, &checks.weights);
            }
            Box::new(Grs::new(ParityChecks::new(checks.points.clone(), weights, 2 * t), None))
        })
    }

    /// Decodes the GRS code around this one, and keeps the binary words.
    fn decode_in_supercode(&self, word: &[u8], task: Task<'_>) -> Result<List<u8>> {
        let (field, supercode) = (self.field(), self.grs());
        let (bits, mut found) = ([field.zero(), field.one()], Vec::new());
        for errata in supercode
            .decode_over(&bits, &self.lift(word), &[], task, &mut Vec::new())?
            .as_mut_slice()
        {
            if errata.values.iter().all(|&value| value == field.one()) {
                found.push(Errata::flips(std::mem::take(&mut errata.positions)));
            }
        }
        Ok(List::Any(found))
    }
}

pub(crate) fn first_non_bit(symbols: &[u8]) -> Option<usize> {
    // The fold vectorises; the search is for the rare failure.
    (symbols.iter().fold(0, |all, bit| all | bit) > 1)
        .then(|| symbols.iter().position(|&bit| bit > 1))?
}

impl<F: Field> Family for BinaryCode<F> {
    type Symbol = u8;

    fn shape(&self) -> &Shape {
        &self.shape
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
        bch_abreast::locate_all(&self.goppa, words, radius, found);
    }

    fn locate(
        &self,
        ones: &[usize],
        radius: usize,
        scratch: &mut Scratch<u8>,
    ) -> Option<Vec<usize>> {
        goppa::decode_classically(&self.goppa, ones, radius, scratch.elements.buffers())
    }

    fn decode(
        &self,
        word: &[u8],
        erasures: &[usize],
        task: Task<'_>,
        scratch: &mut Scratch<u8>,
    ) -> Result<List<u8>> {
        decode_both_fillings(word, erasures, task, &mut |word, task| match task.plan.algorithm {
            Algorithm::GuruswamiSudan(_) => self.decode_in_supercode(word, task),
            _ => goppa::list_decode(&self.goppa, word, task, scratch.elements.buffers()),
        })
    }
}
