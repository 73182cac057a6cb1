//! Every field, on every back end that this CPU has, against plain arithmetic.

mod construction;
mod convolve;
#[cfg(unix)]
mod guard_pages;
mod kernels;
mod laws;
mod wrappers;

use std::io::Write;
use std::sync::Once;

use listdec_gf::{Backend, Field};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus as TestRng;

const GOLDILOCKS: u64 = 0xFFFF_FFFF_0000_0001;

/// A test that is generic in the field. A prime field comes with the modulus x.
trait Check {
    fn run<F: Field>(field: &F, modulus: u64, rng: &mut TestRng);
}

/// The back ends of this CPU. Says once which they are, past the capture of the test harness.
fn backends() -> Vec<Backend> {
    static ANNOUNCED: Once = Once::new();
    let (ran, skipped): (Vec<_>, Vec<_>) = Backend::ALL.iter().partition(|b| b.is_supported());
    let names = |list: &[Backend]| list.iter().map(|b| b.name()).collect::<Vec<_>>();
    let line = format!("back ends: running {:?}, skipping {:?}\n", names(&ran), names(&skipped));
    ANNOUNCED.call_once(|| std::io::stderr().write_all(line.as_bytes()).unwrap());
    ran
}

/// Defines one test for each type of field, which runs `$check` on several fields and each back end.
///
/// x is not primitive under some of the moduli, such as 0x11B, 0x1009, and 10 over GF(3).
macro_rules! on_every_field {
    ($check:ty) => {
        crate::on_every_field! { $check;
            binary8: [0b11, 0x25, 0x11B, 0x11D], |f| (Binary8::with_modulus(u64::ilog2(f), f), f);
            binary16: [0b10, 0x211, 0x1009, 0x8003, 0x1002B, 0x1100B],
                |f| (Binary16::with_modulus(u64::ilog2(f), f), f);
            binary32: [0b111, 0x20009, 0x100001B, 0x2000009, 0x1_0000_008D],
                |f| (Binary32::with_modulus(u64::ilog2(f), f), f);
            prime32: [2, 3, 929, 65_537, 2_013_265_921, (1 << 31) - 1, (1 << 31) + 11, 3 << 30 | 1, !4],
                |p| (Prime32::new(p), p.into());
            prime64: [2, 998_244_353, (1 << 61) - 1, 29 << 57 | 1, 1 << 63 | 29, crate::GOLDILOCKS, !58],
                |p| (Prime64::new(p), p);
            odd_extension: [(3, 2, 10), (3, 5, 250), (7, 1, 9), (251, 2, 251 * 251 + 1)],
                |(p, m, f)| (OddExtension::with_modulus(p, m, f), f);
        }
    };
    ($check:ty; $($name:ident: $cases:expr, |$case:pat_param| $field_and_modulus:expr;)*) => {$(
        #[test]
        fn $name() {
            use listdec_gf::*;
            let rng = &mut <TestRng as rand::SeedableRng>::seed_from_u64(7);
            for $case in $cases {
                let (field, modulus) = $field_and_modulus;
                for backend in crate::backends() {
                    let field = field.clone().unwrap().with_backend(backend).unwrap();
                    assert_eq!(field.backend(), backend);
                    <$check>::run(&field, modulus, rng);
                }
            }
        }
    )*};
}
use on_every_field;

/// Random elements, with many of the smallest and largest ones.
fn sample<F: Field>(field: &F, len: usize, rng: &mut TestRng) -> Vec<F::Elem> {
    let last = field.element(field.order().to_u64().unwrap() - 1).unwrap();
    let edges = [field.zero(), field.one(), last, last];
    (0..len)
        .map(|_| edges.get(rng.random_range(0..16)).copied().unwrap_or_else(|| field.random(rng)))
        .collect()
}
