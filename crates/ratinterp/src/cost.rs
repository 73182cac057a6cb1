//! [`Cost`]: estimated time and memory, and the limits on both.

use std::fmt;
use std::ops::Add;
use std::time::Duration;

use listdec_gf::Field;

use crate::tuning::Rates;

/// The limit on estimated time where none is given. It comes with a limit of 2 GiB on memory,
/// which grows in proportion when the time limit is raised.
pub const DEFAULT_MAX_WORK: Duration = Duration::from_secs(60);

const DEFAULT_MAX_BYTES: f64 = (2u64 << 30) as f64;
/// No time limit admits more: an allocation that fails cannot be reported.
const MOST_BYTES: f64 = (64u64 << 30) as f64;

/// The estimated price of some work on one core with AVX2.
///
/// It depends on the sizes and the field's family, never on a clock or the CPU, so the same
/// choices and refusals are made on every machine.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cost {
    seconds: f64,
    bytes: f64,
}

impl Cost {
    /// A cost of this running time and peak memory. Either may be infinite.
    pub fn new(seconds: f64, bytes: f64) -> Self {
        Self { seconds, bytes }
    }

    /// The price of a product of two polynomials with these numbers of coefficients: the unit in
    /// which a caller can price its own steps.
    pub fn of_product<F: Field>(field: &F, left: usize, right: usize) -> Self {
        let (rates, left, right) = (Rates::of(field), left as f64, right as f64);
        Self::new(rates.product(left, right), 8.0 * (left + right) * rates.bytes)
    }

    /// The cost of doing the same work `count` times over.
    #[must_use]
    pub fn times(self, count: f64) -> Self {
        Self::new(self.seconds * count, self.bytes)
    }

    /// The running time.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// The peak memory.
    pub fn bytes(&self) -> f64 {
        self.bytes
    }

    /// Whether this is within a time limit and [the memory limit](DEFAULT_MAX_WORK) that goes with it.
    pub fn fits(&self, max_work: Duration) -> bool {
        self.seconds <= max_work.as_secs_f64() && self.bytes <= max_bytes(max_work)
    }

    pub(crate) fn of_matrix(cost: listdec_polymatrix::cost::Cost) -> Self {
        Self::new(cost.seconds(), cost.bytes())
    }
}

pub(crate) fn max_bytes(max_work: Duration) -> f64 {
    (DEFAULT_MAX_BYTES * max_work.div_duration_f64(DEFAULT_MAX_WORK))
        .clamp(DEFAULT_MAX_BYTES, MOST_BYTES)
}

impl Add for Cost {
    type Output = Self;

    /// The cost of one piece of work after the other: times add, and the larger memory counts.
    fn add(self, other: Self) -> Self {
        Self::new(self.seconds + other.seconds, self.bytes.max(other.bytes))
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const TIMES: [(f64, &str); 6] = [
            (1e-6, "µs"),
            (1e-3, "ms"),
            (1.0, "s"),
            (3600.0, "hours"),
            (86400.0, "days"),
            (31_557_600.0, "years"),
        ];
        const SIZES: [(f64, &str); 3] =
            [(1024.0, "KiB"), (1_048_576.0, "MiB"), (1_073_741_824.0, "GiB")];
        let scaled = |value: f64, units: &[(f64, &str)]| {
            let (size, name) = units.iter().rfind(|unit| value >= unit.0).unwrap_or(&units[0]);
            match value / size {
                count if count < 1e5 => format!("{count:.1} {name}"),
                count => format!("{count:.0e} {name}"),
            }
        };
        if self.seconds.is_finite() {
            write!(f, "{} and {}", scaled(self.seconds, &TIMES), scaled(self.bytes, &SIZES))
        } else {
            f.write_str("more time than can be counted")
        }
    }
}
