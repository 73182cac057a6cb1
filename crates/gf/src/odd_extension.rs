//! [`OddExtension`]: GF(p^m) for odd p, by tables of logarithms to a generator g.
//!
//! Sums use Zech's logarithm Z, with g^Z(k) = 1 + g^k. The tables take 16 bytes per element.

use std::sync::Arc;

use rand::{Rng, RngExt};

use crate::built_in::{common_items, identity};
use crate::digits::Quotient;
use crate::{Backend, Field, FieldError, Order, integer};

const MAX_ORDER: u64 = 1 << 20;

/// The logarithm of zero: past every table, and safe to add to itself.
const NO_LOG: u32 = 1 << 28;

/// GF(p^m) for an odd prime p, with at most 2^20 elements.
///
/// An element, like the modulus, is the integer whose base-p digits are its coefficients.
#[derive(Clone)]
pub struct OddExtension {
    ring: Quotient,
    backend: Backend,
    logs: Arc<[u32]>,
    /// Two periods of the powers of g, so that a sum of two logarithms needs no reduction.
    powers: Arc<[u32]>,
    zech: Arc<[u32]>,
}

impl OddExtension {
    /// The field of `p^m` elements under the smallest primitive modulus.
    ///
    /// # Errors
    /// If `p` is not an odd prime, `m` is zero, `p^m` passes 2^20, or [`Backend::current`] fails.
    pub fn new(p: u64, m: u32) -> Result<Self, FieldError> {
        let order = checked_order(p, m)?;
        let primes = integer::prime_factors(order - 1);
        let is_primitive = |ring: &Quotient| {
            ring.smallest_factor().is_none() && ring.generates(ring.reduce(p), &primes)
        };
        let ring =
            (order..2 * order).map(|modulus| Quotient::new(p, m, modulus)).find(is_primitive);
        Self::with_modulus(p, m, ring.expect("every degree has a primitive polynomial").modulus())
    }

    /// The field of `p^m` elements under any monic irreducible `modulus` of degree `m`.
    ///
    /// # Errors
    /// As [`OddExtension::new`], and if the modulus is not such a polynomial.
    pub fn with_modulus(p: u64, m: u32, modulus: u64) -> Result<Self, FieldError> {
        let order = checked_order(p, m)?;
        if modulus / order != 1 {
            return Err(FieldError::ModulusDegree { p, m, modulus });
        }
        let ring = Quotient::new(p, m, modulus);
        if let Some(factor) = ring.smallest_factor() {
            return Err(FieldError::ReducibleModulus { p, modulus, factor });
        }
        let backend = Backend::current()?;
        let primes = integer::prime_factors(order - 1);
        let generator = (2..order)
            .find(|&g| ring.generates(g, &primes))
            .expect("the units of a field are cyclic");
        let powers: Vec<u32> = ring.powers(generator).take(order as usize - 1).collect();
        let mut logs = vec![NO_LOG; order as usize];
        powers.iter().zip(0..).for_each(|(&power, log)| logs[power as usize] = log);
        let p = p as u32;
        let plus_one = |a: u32| if a % p == p - 1 { a + 1 - p } else { a + 1 };
        let zech = powers.iter().map(|&power| logs[plus_one(power) as usize]).collect();
        Ok(Self { ring, backend, logs: logs.into(), powers: powers.repeat(2).into(), zech })
    }

    /// The same field on another back end, which only its long products use.
    ///
    /// # Errors
    /// If this CPU lacks it.
    pub fn with_backend(self, backend: Backend) -> Result<Self, FieldError> {
        Ok(Self { backend: backend.checked()?, ..self })
    }

    /// The modulus, as the integer whose base-p digits are its coefficients.
    pub fn modulus(&self) -> u64 {
        self.ring.modulus()
    }

    #[inline]
    fn group_order(&self) -> u32 {
        self.zech.len() as u32
    }

    #[inline]
    fn log(&self, a: u32) -> u32 {
        self.logs.get(a as usize).copied().unwrap_or(NO_LOG)
    }

    /// A sum with [`NO_LOG`] in it lies past the table, and stands for zero.
    #[inline]
    fn power(&self, log: u32) -> u32 {
        self.powers.get(log as usize).copied().unwrap_or(0)
    }

    /// `a + g^log`, where `log` is one logarithm or the sum of two.
    #[inline]
    fn add_power(&self, a: u32, log: u32) -> u32 {
        let (period, log_a) = (self.group_order(), self.log(a));
        if log >= NO_LOG {
            return a;
        }
        if log_a == NO_LOG {
            return self.power(log);
        }
        let gap = log.min(log.wrapping_sub(period)).wrapping_sub(log_a);
        self.power(log_a + self.zech[gap.min(gap.wrapping_add(period)) as usize])
    }
}

fn checked_order(p: u64, m: u32) -> Result<u64, FieldError> {
    if !integer::is_prime(p) {
        return Err(FieldError::NotPrime { p });
    }
    let range = "odd p, m of 1 or more, and at most 2^20 elements";
    let order = p.checked_pow(m).filter(|&order| p > 2 && m > 0 && order <= MAX_ORDER);
    order.ok_or(FieldError::OutOfRange { p, m, range })
}

identity!(
    OddExtension,
    |f| (f.group_order(), f.modulus()),
    "GF({}^{}) modulo {}",
    f.ring.characteristic(),
    f.degree(),
    f.modulus()
);

impl Field for OddExtension {
    common_items!(u32);

    fn characteristic(&self) -> Order {
        Order::from(self.ring.characteristic())
    }

    fn degree(&self) -> u32 {
        self.ring.degree()
    }

    #[inline]
    fn is_binary(&self) -> bool {
        false
    }

    #[inline]
    fn add(&self, a: u32, b: u32) -> u32 {
        self.add_power(a, self.log(b))
    }

    #[inline]
    fn sub(&self, a: u32, b: u32) -> u32 {
        self.add_power(a, self.log(b) + self.group_order() / 2)
    }

    #[inline]
    fn mul(&self, a: u32, b: u32) -> u32 {
        self.power(self.log(a) + self.log(b))
    }

    #[inline]
    fn inv(&self, a: u32) -> Option<u32> {
        self.group_order().checked_sub(self.log(a)).map(|log| self.power(log))
    }

    #[inline]
    fn contains(&self, a: u32) -> bool {
        a <= self.group_order()
    }

    fn integer(&self, count: u64) -> u32 {
        (count % self.ring.characteristic()) as u32
    }

    fn random<R: Rng + ?Sized>(&self, rng: &mut R) -> u32 {
        rng.random_range(0..=self.group_order())
    }

    fn axpy(&self, dst: &mut [u32], factor: u32, src: &[u32]) {
        let log = self.log(factor);
        dst.iter_mut().zip(src).for_each(|(d, &s)| *d = self.add_power(*d, log + self.log(s)));
    }

    fn div_pointwise(&self, dst: &mut [u32], src: &[u32]) {
        crate::portable::div_one_by_one(self, dst, src);
    }
}
