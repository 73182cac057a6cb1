//! A code, its encoder and its planner.

use listdec::{Plan, Word};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use crate::arrays::{Symbols, check, map_rows, with_rows};
use crate::error::{OrRaise, in_row};
use crate::threads;

/// The fields of `listdec.Plan`.
pub(crate) type PlanFields = (usize, Option<&'static str>, Option<(usize, usize)>, f64, f64, f64);

pub(crate) fn plan_fields(plan: &Plan) -> PlanFields {
    let method = plan.method().map(listdec::Method::name);
    (
        plan.radius(),
        method,
        plan.parameters(),
        plan.cost().seconds(),
        plan.cost().bytes(),
        plan.stray_chance(),
    )
}

#[pyclass(frozen, module = "listdec._native")]
pub(crate) struct Code(pub(crate) listdec::Code);

impl Code {
    /// The prime if it is past 64 bits, and otherwise `narrow`.
    fn or_wide_prime<'py>(&self, py: Python<'py>, narrow: u64) -> PyResult<Bound<'py, PyAny>> {
        let limbs = self.0.field().wide_prime().unwrap_or([0, 0, 0, narrow]);
        let zero = 0.into_bound_py_any(py)?;
        limbs.iter().try_fold(zero, |high, limb| high.lshift(64)?.add(limb))
    }

    /// `map` of each row, as pieces of one flat array of symbols below `alphabet_size`.
    fn map(
        &self,
        words: &Bound<'_, PyAny>,
        alphabet_size: u64,
        map: impl Fn(&listdec::Code, &[u64]) -> listdec::Result<Vec<u64>> + Sync,
    ) -> PyResult<Vec<Symbols>> {
        with_rows(&self.0, words, |rows| {
            map_rows(words.py(), (rows.count(), 1), true, |range, monitor| {
                let (mut buffer, mut mapped) = (Vec::new(), Symbols::new(alphabet_size, &[]));
                for row in range {
                    check(monitor)?;
                    let word = rows
                        .read(row, &[], &mut buffer)
                        .map_err(|e| in_row(row, rows.count(), e))?;
                    mapped.extend(&map(&self.0, word).map_err(|e| in_row(row, rows.count(), e))?);
                }
                Ok(mapped)
            })
        })
    }
}

#[pymethods]
impl Code {
    #[new]
    fn new(py: Python<'_>, text: &str) -> PyResult<Self> {
        py.detach(|| listdec::Code::open(text)).map(|code| Self(code.in_limbs())).or_raise()
    }

    #[staticmethod]
    fn random_goppa(py: Python<'_>, m: u32, n: usize, t: usize, seed: u64) -> PyResult<Self> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        py.detach(|| listdec::Code::random_goppa(m, n, t, &mut rng)).map(Self).or_raise()
    }

    #[staticmethod]
    fn from_mceliece_key(key: &[u8]) -> PyResult<Self> {
        listdec::Code::from_mceliece_key(key).map(Self).or_raise()
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    #[getter]
    fn kind(&self) -> &'static str {
        self.0.kind().name()
    }

    #[getter]
    fn field<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, u32, Option<u64>)> {
        let field = self.0.field();
        Ok((self.or_wide_prime(py, field.characteristic())?, field.degree(), field.modulus()))
    }

    #[getter]
    fn limbs(&self) -> usize {
        self.0.limbs()
    }

    #[getter]
    fn length(&self) -> usize {
        self.0.length()
    }

    #[getter]
    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    #[getter]
    fn designed_distance(&self) -> usize {
        self.0.designed_distance()
    }

    #[getter]
    fn alphabet_size<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.or_wide_prime(py, self.0.alphabet_size())
    }

    #[getter]
    fn unique_radius(&self) -> usize {
        self.0.unique_radius()
    }

    #[getter]
    fn johnson_radius(&self) -> usize {
        self.0.johnson_radius()
    }

    fn generator_polynomial(&self, py: Python<'_>) -> Option<Vec<u64>> {
        py.detach(|| self.0.generator_polynomial())
    }

    fn shortened_to(&self, py: Python<'_>, length: usize) -> PyResult<Self> {
        py.detach(|| self.0.shortened_to(length)).map(Self).or_raise()
    }

    fn stray_chance(&self, radius: usize, erasures: usize) -> f64 {
        self.0.stray_chance(radius, erasures)
    }

    fn plan(&self, radius: usize, method: &str) -> PyResult<PlanFields> {
        Ok(plan_fields(&self.0.plan(radius, method.parse().or_raise()?).or_raise()?))
    }

    fn plans(&self, method: &str) -> PyResult<Vec<PlanFields>> {
        Ok(self.0.plans(method.parse().or_raise()?).iter().map(plan_fields).collect())
    }

    fn encode(&self, messages: &Bound<'_, PyAny>) -> PyResult<Vec<Symbols>> {
        self.map(messages, self.0.alphabet_size(), listdec::Code::encode)
    }

    fn message(&self, codewords: &Bound<'_, PyAny>) -> PyResult<Vec<Symbols>> {
        self.map(codewords, self.0.alphabet_size(), listdec::Code::message)
    }

    fn is_codeword(&self, words: &Bound<'_, PyAny>) -> PyResult<Vec<Symbols>> {
        self.map(words, 2, |code, word| Ok(vec![code.is_codeword(word)?.into()]))
    }

    fn corrupt(&self, words: &Bound<'_, PyAny>, errors: usize, seed: u64) -> PyResult<Symbols> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut damaged = Symbols::new(self.0.alphabet_size(), &[]);
        with_rows(&self.0, words, |rows| {
            for row in 0..rows.count() {
                words.py().check_signals()?;
                let word = rows.read(row, &[], &mut Vec::new()).map(<[u64]>::to_vec);
                let word = word.map_err(|e| in_row(row, rows.count(), e))?;
                let word = self.0.corrupt(&Word::from(word), errors, 0, &mut rng);
                damaged.extend(word.map_err(|e| in_row(row, rows.count(), e))?.symbols());
            }
            Ok(damaged)
        })
    }

    fn recover(
        &self,
        py: Python<'_>,
        choices: Vec<Vec<u64>>,
        agreement: usize,
    ) -> PyResult<Vec<Symbols>> {
        let codewords = threads::run(py, |_| self.0.recover(&choices, agreement))?.or_raise()?;
        Ok(codewords.iter().map(|word| Symbols::new(self.0.alphabet_size(), word)).collect())
    }
}
