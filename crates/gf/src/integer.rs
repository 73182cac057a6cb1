//! Number theory on 64-bit integers: primality, prime factors and modular inverses.

/// Miller–Rabin with these bases is exact below 3·10^23, hence for every `u64`.
const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// `base` combined with itself `count` times, by doubling.
pub(crate) fn repeat<E: Copy>(identity: E, base: E, count: u64, combine: impl Fn(E, E) -> E) -> E {
    let (mut result, mut square, mut rest) = (identity, base, count);
    while rest > 0 {
        if rest & 1 == 1 {
            result = combine(result, square);
        }
        square = combine(square, square);
        rest >>= 1;
    }
    result
}

fn mul_mod(a: u64, b: u64, n: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(n)) as u64
}

pub(crate) fn is_prime(n: u64) -> bool {
    if n < 2 || WITNESSES.iter().any(|&w| n.is_multiple_of(w)) {
        return WITNESSES.contains(&n);
    }
    let twos = (n - 1).trailing_zeros();
    WITNESSES.iter().all(|&witness| {
        let start = repeat(1, witness, (n - 1) >> twos, |a, b| mul_mod(a, b, n));
        let squares = std::iter::successors(Some(start), |&x| Some(mul_mod(x, x, n)));
        start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// The distinct prime factors of `n ≥ 1`, ascending.
pub(crate) fn prime_factors(n: u64) -> Vec<u64> {
    let (mut primes, mut pending) = (Vec::new(), vec![n]);
    while let Some(n) = pending.pop() {
        if is_prime(n) {
            if let Err(place) = primes.binary_search(&n) {
                primes.insert(place, n);
            }
        } else if n > 1 {
            let factor = (2..256).find(|&d| n.is_multiple_of(d)).unwrap_or_else(|| rho(n));
            pending.extend([factor, n / factor]);
        }
    }
    primes
}

/// A proper factor of a composite `n` by Pollard's rho, in about n^(1/4) steps.
fn rho(n: u64) -> u64 {
    let mut offset = 0u128;
    loop {
        offset += 1;
        let step = |x: u64| ((u128::from(x) * u128::from(x) + offset) % u128::from(n)) as u64;
        let (mut slow, mut fast, mut factor) = (2, 2, 1);
        while factor == 1 {
            (slow, fast) = (step(slow), step(step(fast)));
            factor = gcd(slow.abs_diff(fast), n);
        }
        if factor != n {
            return factor;
        }
    }
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// `1 / a` modulo `n`, if the two are coprime.
pub(crate) fn inv_mod(a: u64, n: u64) -> Option<u64> {
    // The cofactors alternate in sign, so their magnitudes add; they never pass n.
    let (mut remainders, mut cofactors, mut positive) = ((n, a % n), (0, 1), true);
    while remainders.1 > 1 {
        let quotient = remainders.0 / remainders.1;
        remainders = (remainders.1, remainders.0 % remainders.1);
        cofactors = (cofactors.1, cofactors.0 + quotient * cofactors.1);
        positive = !positive;
    }
    (remainders.1 == 1).then(|| if positive { cofactors.1 } else { n - cofactors.1 })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primality_agrees_with_trial_division() {
        for n in 0..5000 {
            assert_eq!(is_prime(n), n > 1 && (2..n).all(|d| n % d != 0), "{n}");
        }
    }

    #[test]
    fn strong_pseudoprimes_are_composite() {
        assert_eq!(prime_factors(3_215_031_751), [151, 751, 28_351]);
        assert_eq!(prime_factors(3_825_123_056_546_413_051), [149_491, 747_451, 34_233_211]);
    }

    #[test]
    fn large_factors_are_found() {
        let (p, q) = (4_294_967_279, 4_294_967_291);
        assert_eq!(prime_factors(p * q), [p, q]);
        assert_eq!(prime_factors(q * q), [q]);
        assert_eq!(prime_factors(u64::MAX), [3, 5, 17, 257, 641, 65_537, 6_700_417]);
    }
}
