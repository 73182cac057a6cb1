//! Algorithm 2 of [the paper](super): Wu's list decoder for binary Goppa codes, and so for BCH codes.
//!
//! The *locator* of a set of errors has a root α_i for each, and splits as Λ = a² + x·b². The *key
//! equation* says a·u ≡ b·v modulo a polynomial of degree t, where the syndrome gives u and v. Two
//! of its solutions give polynomials ĥ = a² + x·b² such that every Λ is f₁²·ĥ₁ + f₂²·ĥ₂. At each
//! error f₂/f₁ then equals √ĥ₁/√ĥ₂, which is known.

use listdec_gf::{Element, Field};
use listdec_keyeq::{Basis, Solution, congruence_basis};
use listdec_poly::mul::middle_product;
use listdec_poly::{Modulus, Poly};
use listdec_ratinterp::{Bounds, RationalFunction, Samples};

use crate::errata::{Errata, List};
use crate::error::Result;
use crate::parity_checks::ParityChecks;
use crate::task::Task;

/// The words with Σ c_i/(x − α_i) ≡ 0 modulo a polynomial G. Their distance is at least 2t + 1.
pub(crate) struct Goppa<F: Field> {
    /// deg G checks, with weights 1/G(α_i).
    pub(crate) checks: ParityChecks<F>,
    /// G, square-free of degree t. `None` stands for x^(2t), that of a BCH code.
    pub(crate) g: Option<Modulus<F>>,
    pub(crate) t: usize,
    /// √α_i.
    square_roots: Vec<F::Elem>,
}

/// The errors of every codeword within the task's radius τ of `word`, some perhaps twice.
pub(crate) fn list_decode<F: Field>(
    code: &Goppa<F>,
    word: &[u8],
    task: Task<'_>,
    buffer: &mut Vec<F::Elem>,
) -> Result<List<u8>> {
    // Step 1. No other codeword is within 2t of a codeword.
    let syndrome = calculate_syndrome(code, word, buffer);
    if task.radius <= 2 * code.t && syndrome.iter().all(|sum| sum.is_zero()) {
        return Ok(List::One(Errata::none(0)));
    }
    // Step 2.
    let basis = solve_key_equation(code, &syndrome)?;
    let degrees = locator_degrees(basis.leading_degrees());
    // Step 3.
    if degrees[0].max(degrees[1]) > task.radius {
        return Ok(decode_as_patterson(code, &syndrome, &basis, task.radius, buffer));
    }
    let (points, mut errors) = (interpolation_points(code, &basis)?, Vec::new());
    // One run serves τ, τ − 2, … errors and a second τ − 1, τ − 3, …, unless one is to serve both.
    for fewer in 0..task.runs() {
        // Step 4.
        let (run, bounds) =
            (task.run(fewer), cofactor_bounds(task.radius - fewer, degrees, task.runs()));
        let q = run.interpolate(&points, bounds)?;
        // Step 5.
        let factors = q.linear_factors()?;
        // Step 6.
        task.check_list::<u8>(errors.len() + factors.len(), word.len())?;
        add_errors_of_factors(&factors, &mut errors);
    }
    // Step 7.
    Ok(List::filtered(errors, &mut |errata| leaves_codeword(code, &syndrome, errata, buffer)))
}

/// The parity checks of the word. They determine S = Σ r_i/(x − α_i) mod G.
fn calculate_syndrome<F: Field>(
    code: &Goppa<F>,
    word: &[u8],
    buffer: &mut Vec<F::Elem>,
) -> Vec<F::Elem> {
    code.checks.of_bits(word, buffer)
}

/// A Gröbner basis of the pairs (a, b), by the Euclidean algorithm.
fn solve_key_equation<F: Field>(code: &Goppa<F>, syndrome: &[F::Elem]) -> Result<Basis<F::Elem>> {
    let (field, t) = (code.checks.field(), code.t);
    let one_plus_x_times =
        |poly: &Poly<_>| poly.shift_up(1).add(field, &Poly::constant(field.one()));
    let mut reversed = syndrome.to_vec();
    reversed.reverse();
    if let Some(g) = &code.g {
        // The equation is a·√S ≡ b·√(1 + x·S). The paper divides by
        // √S, and so needs special cases and an irreducible g.
        let s = Poly::new(middle_product(field, g.poly().coeffs(), &reversed, t..2 * t));
        return Ok(congruence_basis(
            field,
            g.poly(),
            &g.sqrt(&s)?,
            &g.sqrt(&one_plus_x_times(&s))?,
            1,
        )?);
    }
    // S = S₀² + x·S₁² mod x^(2t), and then a·S₀ ≡ b·(1 + x·S₁) mod x^t.
    let (mut s0, mut s1) = (Vec::with_capacity(t), Vec::with_capacity(t));
    for j in 0..t {
        s0.push(sqrt(field, reversed[2 * j]));
        s1.push(sqrt(field, reversed[2 * j + 1]));
    }
    let v = one_plus_x_times(&Poly::new(s1)).truncated(t);
    Ok(congruence_basis(field, &Poly::monomial(field.one(), t), &Poly::new(s0), &v, 1)?)
}

/// deg ĥ₁ and deg ĥ₂, from deg a₁ and deg b₂. They sum to 2t + 1.
fn locator_degrees((a1, b2): (usize, usize)) -> [usize; 2] {
    [2 * a1, 2 * b2 + 1]
}

/// Patterson's classical decoder (1975): the longer ĥ is past the radius, so Λ is the shorter.
fn decode_as_patterson<F: Field>(
    code: &Goppa<F>,
    syndrome: &[F::Elem],
    basis: &Basis<F::Elem>,
    radius: usize,
    buffer: &mut Vec<F::Elem>,
) -> List<u8> {
    let [first, second] = locator_degrees(basis.leading_degrees());
    let (degree, shorter) =
        if first < second { (first, basis.first()) } else { (second, basis.second()) };
    if degree <= radius {
        let errata = Errata::flips(code.checks.field().zeros(&code.root_values(shorter)));
        if errata.positions.len() == degree && leaves_codeword(code, syndrome, &errata, buffer) {
            return List::One(errata);
        }
    }
    List::Any(Vec::new())
}

/// The points (α_i, √ĥ₁(α_i)/√ĥ₂(α_i)).
fn interpolation_points<'a, F: Field>(
    code: &'a Goppa<F>,
    basis: &Basis<F::Elem>,
) -> Result<Samples<'a, F>> {
    let (y, z) = (code.root_values(basis.first()), code.root_values(basis.second()));
    Ok(Samples::new(&code.checks.points, y, z)?)
}

/// deg f_i ≤ (errors − deg ĥ_i)/2. A run that serves only the parity of `errors` rounds that down.
fn cofactor_bounds(errors: usize, degrees: [usize; 2], runs: usize) -> Bounds {
    let round = |halves: i64| if runs == 1 { halves } else { halves - halves.rem_euclid(2) };
    let [w1, w2] = degrees.map(|degree| round(errors as i64 - degree as i64));
    Bounds::from_halves(errors, w2, w1).with_points_per_degree(2)
}

/// The roots of Λ = f₁²·ĥ₁ + f₂²·ĥ₂ are the points that f₂/f₁ passes through. Each is a wrong bit.
fn add_errors_of_factors<E: Element>(
    factors: &[RationalFunction<E>],
    errors: &mut Vec<Errata<u8>>,
) {
    for factor in factors {
        errors.push(Errata::flips(factor.positions().to_vec()));
    }
}

/// Flipping the bits leaves a codeword exactly when they have the word's syndrome.
fn leaves_codeword<F: Field>(
    code: &Goppa<F>,
    syndrome: &[F::Elem],
    errata: &Errata<u8>,
    buffer: &mut Vec<F::Elem>,
) -> bool {
    let one = code.checks.field().one();
    code.checks.of_sparse(errata.places(&[]), &|_| one, buffer)[..] == *syndrome
}

impl<F: Field> Goppa<F> {
    pub(crate) fn new(checks: ParityChecks<F>, g: Option<Modulus<F>>, t: usize) -> Self {
        let mut square_roots = checks.points.points().to_vec();
        for x in &mut square_roots {
            *x = sqrt(checks.field(), *x);
        }
        Self { checks, g, t, square_roots }
    }

    /// √ĥ = a + √x·b at each α_i.
    fn root_values(&self, solution: &Solution<F::Elem>) -> Vec<F::Elem> {
        let mut a = self.checks.points.evaluate(solution.remainder().coeffs());
        let b = self.checks.points.evaluate(solution.multiplier().coeffs());
        self.checks.field().mul_add_pointwise(&mut a, &self.square_roots, &b);
        a
    }
}

fn sqrt<F: Field>(field: &F, x: F::Elem) -> F::Elem {
    field.sqrt(x).expect("the code was built over a binary field")
}
