//! Gröbner bases of key equations, from two consecutive rows of the Euclidean algorithm.
//!
//! The solutions (δ, γ) of γ·q ≡ δ mod p are the module [p, y − q], written δ − y·γ. Any two
//! consecutive rows (sᵢ₋₁, vᵢ₋₁), (sᵢ, vᵢ) generate it, and they are a Gröbner basis at the first i
//! with deg sᵢ < deg vᵢ + μ. The cost is that of half a gcd.

use listdec_gf::Field;
use listdec_poly::Poly;

use crate::{Basis, KeyEqError, Solution};

/// A basis of the pairs (δ, γ) with `γ·q ≡ δ mod p`, under the order `mu`.
///
/// # Errors
///
/// [`KeyEqError::ZeroModulus`] if `p` is zero.
pub fn groebner_basis<F: Field>(
    field: &F,
    p: &Poly<F::Elem>,
    q: &Poly<F::Elem>,
    mu: usize,
) -> Result<Basis<F::Elem>, KeyEqError> {
    // As deg vᵢ = deg p − deg sᵢ₋₁, the rule is deg sᵢ + deg sᵢ₋₁ < deg p + μ. It first holds where
    // the remainders cross half of that, or one row later.
    let middle = p.degree().ok_or(KeyEqError::ZeroModulus)?.saturating_add(mu) / 2;
    let [before, after] = p.partial_xgcd(field, q, middle).expect("p is not zero");
    let solution = |(remainder, multiplier)| Solution { remainder, multiplier };
    let (first, second) = (solution(before), solution(after));
    let limit = second.multiplier.coeffs().len().saturating_add(mu);
    if second.remainder.coeffs().len() >= limit
        && let Ok((quotient, remainder)) = first.remainder.div_rem(field, &second.remainder)
    {
        let multiplier = first.multiplier.sub(field, &quotient.mul(field, &second.multiplier));
        return Ok(Basis { first: second, second: Solution { remainder, multiplier }, mu });
    }
    Ok(Basis { first, second, mu })
}

/// A basis of the pairs (δ, γ) with `δ·u ≡ γ·v mod modulus`, under the order `mu`.
///
/// Neither `u` nor `v` needs to be invertible.
///
/// # Errors
///
/// [`KeyEqError::ZeroModulus`], or [`KeyEqError::CommonFactor`] unless `gcd(u, v, modulus) = 1`.
pub fn congruence_basis<F: Field>(
    field: &F,
    modulus: &Poly<F::Elem>,
    u: &Poly<F::Elem>,
    v: &Poly<F::Elem>,
    mu: usize,
) -> Result<Basis<F::Elem>, KeyEqError> {
    let [(common, inverse), (last, cofactor)] =
        modulus.partial_xgcd(field, u, 1).map_err(|_| KeyEqError::ZeroModulus)?;
    if let Some(unit) = field.inv(last.coeff(0)) {
        return groebner_basis(field, modulus, &cofactor.scale(field, unit).mul(field, v), mu);
    }

    // `common` = gcd(u, modulus) ≡ inverse·u must divide γ = common·γ′, which leaves
    // δ ≡ γ′·inverse·v modulo modulus/common. The last cofactor is that quotient, up to a unit.
    if let Some(degree @ 1..) = common.gcd(field, v).degree() {
        return Err(KeyEqError::CommonFactor { degree });
    }
    let order = mu.saturating_add(common.degree().expect("it divides the modulus"));
    let mut basis = groebner_basis(field, &cofactor, &inverse.mul(field, v), order)?;
    basis.first.multiplier = basis.first.multiplier.mul(field, &common);
    basis.second.multiplier = basis.second.multiplier.mul(field, &common);
    Ok(Basis { mu, ..basis })
}
