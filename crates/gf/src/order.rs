//! [`Order`]: the size of a field, which for a user's own field may pass 64 bits.

use std::fmt;

/// A whole number of any size: the order or the characteristic of a field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Order {
    /// Least significant first, with no zero on top.
    limbs: Vec<u64>,
}

impl Order {
    /// The number with these base-2^64 digits, least significant first.
    pub fn from_limbs(limbs: &[u64]) -> Self {
        let len = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
        Self { limbs: limbs[..len].to_vec() }
    }

    /// The base-2^64 digits, least significant first, with no zero on top.
    pub fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        match self.limbs[..] {
            [] => Some(0),
            [limb] => Some(limb),
            _ => None,
        }
    }

    /// The number as a float, rounded.
    pub fn to_f64(&self) -> f64 {
        self.limbs.iter().rev().fold(0.0, |high, &limb| high * (1u128 << 64) as f64 + limb as f64)
    }

    pub(crate) fn pow(&self, exponent: u32) -> Self {
        (0..exponent).fold(Self::from(1), |power, _| power.times(self))
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = vec![0; self.limbs.len() + other.limbs.len()];
        for (i, &a) in self.limbs.iter().enumerate() {
            let mut carry = 0;
            for (limb, &b) in product[i..].iter_mut().zip(&other.limbs) {
                (*limb, carry) = a.carrying_mul_add(b, *limb, carry);
            }
            product[i + other.limbs.len()] = carry;
        }
        Self::from_limbs(&product)
    }
}

impl From<u64> for Order {
    fn from(value: u64) -> Self {
        Self::from_limbs(&[value])
    }
}

impl fmt::Display for Order {
    /// Decimal up to 64 bits, hexadecimal beyond.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.limbs[..] {
            [] => 0.fmt(f),
            [limb] => limb.fmt(f),
            [rest @ .., top] => {
                write!(f, "{top:#x}")?;
                rest.iter().rev().try_for_each(|limb| write!(f, "{limb:016x}"))
            }
        }
    }
}
