//! Polynomials over a prime field as users write them.

use std::collections::HashSet;

use listdec_base::support::{hex_digits, whole_number};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub(super) power: u32,
    coefficient: u64,
    negated: bool,
}

impl Term {
    /// Its coefficient in GF(p), unless that was written as p or more.
    pub(super) fn digit(self, p: u64) -> Option<u64> {
        let size = Some(self.coefficient).filter(|&size| size < p)?;
        Some(if self.negated { (p - size) % p } else { size })
    }
}

/// `text` in lower case, without spaces, and with `^` for powers.
pub(super) fn compact(text: &str) -> String {
    text.split_whitespace().collect::<String>().to_lowercase().replace("**", "^")
}

/// The terms of a [`compact`] sum such as `x^2-x+2`, if their powers are distinct.
pub(super) fn terms(text: &str, max_degree: u32) -> Option<Vec<Term>> {
    let (mut terms, mut powers) = (Vec::new(), HashSet::new());
    for part in text.replace('-', "+-").split('+') {
        let negated = part.starts_with('-');
        let part = part.trim_start_matches('-');
        let (coefficient, power) = match part.split_once('x') {
            None => (part.parse().ok()?, 0),
            Some((factor, power)) => (
                if factor.is_empty() { 1 } else { factor.trim_end_matches('*').parse().ok()? },
                if power.is_empty() { 1 } else { power.strip_prefix('^')?.parse().ok()? },
            ),
        };
        if power > max_degree || !powers.insert(power) {
            return None;
        }
        terms.push(Term { power, coefficient, negated });
    }
    Some(terms)
}

/// The coefficients, lowest degree first, of a sum of terms, of a JSON list in that order, or of
/// the number of any size that has them as its base-p digits. `p` is at most 2^16.
pub(super) fn coefficients(text: &str, p: u64, max_degree: u32) -> Option<Vec<u64>> {
    let (text, most) = (compact(text), max_degree as usize + 1);
    if let Some(list) = text.strip_prefix('[') {
        let items = list.strip_suffix(']')?.split(',').take(most + 1);
        let digits = items.map(|item| whole_number(item).ok().filter(|&digit| digit < p));
        return digits.collect::<Option<Vec<_>>>().filter(|digits| digits.len() <= most);
    }
    let (digits, radix) = hex_digits(&text).map_or((&text[..], 10), |digits| (digits, 16));
    let mut coefficients = Vec::new();
    if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        for term in terms(&text, max_degree)? {
            coefficients.resize(coefficients.len().max(term.power as usize + 1), 0);
            coefficients[term.power as usize] = term.digit(p)?;
        }
        return Some(coefficients);
    }
    for digit in digits.chars() {
        let mut carry = u64::from(digit.to_digit(radix)?);
        for coefficient in &mut coefficients {
            carry += *coefficient * u64::from(radix);
            (*coefficient, carry) = (carry % p, carry / p);
        }
        while carry > 0 {
            coefficients.push(carry % p);
            carry /= p;
        }
        if coefficients.len() > most {
            return None;
        }
    }
    Some(coefficients)
}
