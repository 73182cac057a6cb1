//! The first terms of the power series Y(x) with Q(x, Y) = Σ Q_j(x)·Y^j = 0, by the method of Roth
//! and Ruckenstein (2000) in the divide-and-conquer form of Alekhnovich (2005).
//!
//! A root starts at a root c of Q(0, Y), and the rest of it is a root of Q(x, c + x·Y), once that
//! is divided by its *content*, the power of x common to its coefficients. Where c is simple,
//! Newton's iteration is faster. Either way K terms cost a number of products of length O(K) that
//! depends on the degree in Y alone, times log K.

use listdec_gf::{Element, Field};
use listdec_poly::Poly;

use super::simple_root;

/// Every root agrees with one of these up to its first `known` terms.
struct Branch<E> {
    prefix: Poly<E>,
    known: usize,
}

/// At most deg_Y Q series of `terms` terms, among which is the start of every root; or, with
/// `only_from_zero`, of every root whose constant term is zero.
pub(crate) fn roots<F: Field>(
    field: &F,
    q: &[Poly<F::Elem>],
    terms: usize,
    only_from_zero: bool,
) -> Vec<Vec<F::Elem>> {
    let content = content(q).expect("an interpolation polynomial is not zero");
    let at_zero = terms_of_degree(q, content);
    let starts = if only_from_zero {
        vec![field.zero(); usize::from(at_zero.coeff(0).is_zero())]
    } else {
        at_zero.roots(field)
    };
    let mut branches = Vec::new();
    for &start in &starts {
        let mut multiplicity = 1;
        while at_zero.hasse_derivative(field, multiplicity).eval(field, start).is_zero() {
            multiplicity += 1;
        }
        if multiplicity == 1 && content == 0 {
            branches
                .push(Branch { prefix: simple_root::lift(field, q, start, terms), known: terms });
        } else {
            // Each term that is fixed uses up at most `multiplicity` powers of x.
            let precision = multiplicity * terms;
            let branch = Branch { prefix: Poly::constant(start), known: 1 };
            extend(field, &window(q, content, precision), branch, precision, terms, &mut branches);
        }
    }
    let mut found = Vec::new();
    for branch in &branches {
        let mut series = branch.prefix.coeffs().to_vec();
        series.resize(terms, field.zero());
        found.push(series);
    }
    found
}

/// The exponent of the largest power of x that divides every entry. `None` if all are zero.
fn content<E: Element>(q: &[Poly<E>]) -> Option<usize> {
    let mut least = usize::MAX;
    for entry in q {
        if let Some(zeros) = entry.coeffs().iter().position(|c| !c.is_zero()) {
            least = least.min(zeros);
        }
    }
    if least == usize::MAX { None } else { Some(least) }
}

/// The coefficient of x^degree in `q`, a polynomial in Y.
fn terms_of_degree<E: Element>(q: &[Poly<E>], degree: usize) -> Poly<E> {
    let mut terms = Vec::with_capacity(q.len());
    for entry in q {
        terms.push(entry.coeff(degree));
    }
    Poly::new(terms)
}

/// `q / x^from mod x^len`, without zero entries on top.
fn window<E: Element>(q: &[Poly<E>], from: usize, len: usize) -> Vec<Poly<E>> {
    let mut entries = Vec::with_capacity(q.len());
    for entry in q {
        let end = entry.coeffs().len().min(from + len);
        entries.push(Poly::new(entry.coeffs()[from.min(end)..end].to_vec()));
    }
    while let [.., top] = &entries[..]
        && top.is_zero()
    {
        entries.pop();
    }
    entries
}

/// Branches on each of which `q`, non-zero at x = 0, vanishes modulo x^precision, unless `terms`
/// terms are known before that.
fn branches<F: Field>(
    field: &F,
    q: &[Poly<F::Elem>],
    precision: usize,
    terms: usize,
) -> Vec<Branch<F::Elem>> {
    let (at_zero, mut found) = (terms_of_degree(q, 0), Vec::new());
    match at_zero.degree() {
        None | Some(0) => {}
        Some(1) => {
            let known = precision.min(terms);
            let start = field.neg(at_zero.monic(field).coeff(0));
            found.push(Branch { prefix: simple_root::lift(field, q, start, known), known });
        }
        _ if precision == 1 => {
            for &root in &at_zero.roots(field) {
                found.push(Branch { prefix: Poly::constant(root), known: 1 });
            }
        }
        _ => {
            let half = precision.div_ceil(2);
            let mut rough = branches(field, &window(q, 0, half), half, terms);
            while let Some(branch) = rough.pop() {
                extend(field, q, branch, precision, terms, &mut found);
            }
        }
    }
    found
}

/// Refines one branch until it is as [`branches`] promises, and adds what it parts into to `found`.
fn extend<F: Field>(
    field: &F,
    q: &[Poly<F::Elem>],
    branch: Branch<F::Elem>,
    precision: usize,
    terms: usize,
    found: &mut Vec<Branch<F::Elem>>,
) {
    if branch.known >= terms {
        return found.push(branch);
    }
    let shifted = substitute(field, q, &branch, precision);
    let Some(content) = content(&shifted) else { return found.push(branch) };
    let rest = precision - content;
    for tail in &branches(field, &window(&shifted, content, rest), rest, terms - branch.known) {
        found.push(Branch {
            prefix: branch.prefix.add(field, &tail.prefix.shift_up(branch.known)),
            known: branch.known + tail.known,
        });
    }
}

/// `q(prefix + x^known·Y) mod x^precision`, by repeated synthetic division.
fn substitute<F: Field>(
    field: &F,
    q: &[Poly<F::Elem>],
    branch: &Branch<F::Elem>,
    precision: usize,
) -> Vec<Poly<F::Elem>> {
    let mut entries = q.to_vec();
    let count = entries.len().min(precision.div_ceil(branch.known));
    for j in 0..count {
        let len = precision - j * branch.known;
        for i in (j + 1..entries.len()).rev() {
            entries[i - 1] =
                entries[i - 1].add(field, &entries[i].mul_truncated(field, &branch.prefix, len));
        }
        entries[j] = entries[j].truncated(len).shift_up(j * branch.known);
    }
    entries.truncate(count);
    entries
}

#[cfg(test)]
mod tests {
    use listdec_gf::{Binary8, Prime32};
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    /// Products of factors Y − root, with repeated roots, shared prefixes and a power of x.
    fn finds_planted_roots<F: Field>(field: &F) {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(5);
        for _ in 0..300 {
            let terms = rng.random_range(1..20);
            let mut roots = vec![Poly::random(field, 22, &mut rng)];
            for _ in 0..rng.random_range(0..5) {
                let noise = Poly::random(field, rng.random_range(0..3), &mut rng)
                    .shift_up(rng.random_range(0..terms));
                roots.push(roots[rng.random_range(0..roots.len())].add(field, &noise));
            }
            let mut q = vec![Poly::monomial(field.one(), rng.random_range(0..4))];
            for root in &roots {
                q.insert(0, Poly::zero());
                for j in 0..q.len() - 1 {
                    q[j] = q[j].sub(field, &q[j + 1].mul(field, root));
                }
            }
            let mut found: Vec<_> =
                super::roots(field, &q, terms, false).into_iter().map(Poly::new).collect();
            let mut expected: Vec<_> = roots.iter().map(|root| root.truncated(terms)).collect();
            found.sort();
            expected.sort();
            expected.dedup();
            assert_eq!(found, expected);
        }
    }

    #[test]
    fn repeated_factors_and_content_lose_no_root() {
        finds_planted_roots(&Binary8::new(2).unwrap());
        finds_planted_roots(&Prime32::new(7).unwrap());
    }
}
