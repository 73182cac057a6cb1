//! [`Grs`]: a generalised Reed–Solomon code. Every code here is one, or lies inside one.
//!
//! Symbol i of a codeword is v_i·f(α_i) with deg f < k. Equally, Σ c_i·v̂_i·α_i^j = 0 for j < n − k,
//! where the check weights are v̂_i = 1 / (v_i·Π(α_i − α_h)).

use listdec_gf::{Field, Lockstep};
use listdec_poly::PointSet;
use listdec_ratinterp::{FitError, GuruswamiSudan, Monitor};
use once_cell::race::OnceBox;

use crate::CodeError;
use crate::cyclic::CyclicEncoder;
use crate::errata::List;
use crate::error::Result;
use crate::family::{Family, Scratch};
use crate::guruswami_sudan::{self, Weighted, weigh};
use crate::parity_checks::ParityChecks;
use crate::planning::plan::Algorithm;
use crate::planning::prices::Prices;
use crate::planning::shape::Shape;
use crate::support::Supercode;
use crate::task::Task;
use crate::validate::{check_count, check_dimension, check_elements, point_set};
use crate::wu::{self, punctured::Punctured};

pub(crate) struct Grs<F: Field> {
    pub(crate) checks: ParityChecks<F>,
    shape: Shape,
    multipliers: OnceBox<Vec<F::Elem>>,
    lockstep: OnceBox<Option<Box<dyn Lockstep<F::Elem>>>>,
    /// Without one, the message is f.
    systematic: Option<CyclicEncoder<F>>,
}

/// Multipliers from check weights, or check weights from multipliers.
fn dual_weights<F: Field>(points: &PointSet<F>, weights: &[F::Elem]) -> Vec<F::Elem> {
    let mut dual = points.barycentric_weights().to_vec();
    points.field().div_pointwise(&mut dual, weights);
    dual
}

impl<F: Field> Grs<F> {
    pub(crate) fn new(checks: ParityChecks<F>, systematic: Option<CyclicEncoder<F>>) -> Self {
        let n = checks.points.len();
        let shape = Shape::grs(n, n - checks.count, checks.field().order());
        Self { checks, shape, multipliers: OnceBox::new(), lockstep: OnceBox::new(), systematic }
    }

    pub(crate) fn from_multipliers(
        field: &F,
        k: usize,
        points: Vec<F::Elem>,
        multipliers: Vec<F::Elem>,
    ) -> Result<Self> {
        let points = point_set(field, "points", points)?;
        check_dimension(points.len(), k)?;
        check_count("list of multipliers", points.len(), multipliers.len())?;
        check_elements(field, "multipliers", &multipliers)?;
        if let [position, ..] = field.zeros(&multipliers)[..] {
            return Err(CodeError::ZeroMultiplier { position });
        }
        let (weights, count) = (dual_weights(&points, &multipliers), points.len() - k);
        let mut code = Self::new(ParityChecks::new(points, weights, count), None);
        code.multipliers = OnceBox::with_value(Box::new(multipliers));
        Ok(code)
    }

    pub(crate) fn field(&self) -> &F {
        self.checks.field()
    }

    pub(crate) fn supercode(&self) -> Supercode<F> {
        Supercode::new(&self.checks, &[])
    }

    pub(crate) fn multipliers(&self) -> &[F::Elem] {
        self.multipliers
            .get_or_init(|| Box::new(dual_weights(&self.checks.points, &self.checks.weights)))
    }

    pub(crate) fn syndromes(&self, word: &[F::Elem]) -> Vec<F::Elem> {
        self.checks.of_word(word, &mut Vec::new())
    }

    pub(crate) fn encode(&self, message: &[F::Elem]) -> Vec<F::Elem> {
        if let Some(encoder) = &self.systematic {
            return encoder.encode(message);
        }
        let mut word = self.checks.points.evaluate(message);
        self.field().mul_pointwise(&mut word, self.multipliers());
        word
    }

    pub(crate) fn message(&self, codeword: &[F::Elem]) -> Vec<F::Elem> {
        let mut symbols = codeword.to_vec();
        if self.systematic.is_none() {
            self.field().div_pointwise(&mut symbols, self.multipliers());
            symbols = self
                .checks
                .points
                .interpolate(&symbols)
                .expect("one symbol for each point")
                .into_coeffs();
        }
        symbols.resize(self.shape.k, self.field().zero());
        symbols
    }

    /// See [`guruswami_sudan::codewords`].
    pub(crate) fn codewords_through(
        &self,
        algorithm: &GuruswamiSudan,
        symbols: &[Weighted<F::Elem>],
        clean: &[usize],
        monitor: &dyn Monitor,
    ) -> std::result::Result<Vec<Vec<F::Elem>>, FitError> {
        let (points, multipliers) = (&self.checks.points, self.multipliers());
        guruswami_sudan::codewords(points, multipliers, algorithm, symbols, clean, monitor)
    }

    /// As [`Family::decode`], but complete only for the codewords over `alphabet` if the task was
    /// planned for a subcode.
    pub(crate) fn decode_over(
        &self,
        alphabet: &[F::Elem],
        word: &[F::Elem],
        erasures: &[usize],
        task: Task<'_>,
        buffer: &mut Vec<F::Elem>,
    ) -> Result<List<F::Elem>> {
        let Algorithm::GuruswamiSudan(multiplicities) = &task.plan.algorithm else {
            return wu::grs::list_decode(
                &Punctured::new(&self.checks, erasures),
                word,
                task,
                buffer,
            );
        };
        let symbols = weigh(word, erasures, alphabet, multiplicities);
        let codewords =
            self.codewords_through(&multiplicities.algorithm, &symbols, task.clean, &task)?;
        Ok(List::within(task.radius, word, erasures, &codewords, &|a, b| self.subtract(a, b)))
    }
}

impl<F: Field> Family for Grs<F> {
    type Symbol = F::Elem;

    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn prices(&self) -> &dyn Prices {
        self.field()
    }

    fn first_outside(&self, symbols: &[F::Elem]) -> Option<usize> {
        // Every byte is an element of GF(256), so a clean word is spared the scan.
        let is_any_byte = size_of::<F::Elem>() == 1 && self.shape.alphabet.to_u64() == Some(256);
        if is_any_byte { None } else { self.field().first_outside(symbols) }
    }

    fn subtract(&self, a: F::Elem, b: F::Elem) -> F::Elem {
        self.field().sub(a, b)
    }

    fn lockstep(&self) -> Option<&dyn Lockstep<F::Elem>> {
        let ParityChecks { points, weights, count, .. } = &self.checks;
        let build = || self.field().accelerator()?.lockstep(points.points(), weights, *count);
        self.lockstep.get_or_init(|| Box::new(build())).as_deref()
    }

    fn decode(
        &self,
        word: &[F::Elem],
        erasures: &[usize],
        task: Task<'_>,
        scratch: &mut Scratch<F::Elem>,
    ) -> Result<List<F::Elem>> {
        self.decode_over(&[], word, erasures, task, &mut scratch.symbols)
    }
}
