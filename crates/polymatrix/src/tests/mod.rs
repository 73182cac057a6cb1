//! Property tests. They sit inside the crate so that they can force the cut-offs low.

mod bases;
mod guards;
mod oracles;
mod products;
mod reduction;

use listdec_gf::Field;
use listdec_poly::Poly;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::PolyMatrix;

/// Runs a generic property over tiny, vectorised and wide fields, `$cases` times each.
macro_rules! over_fields {
    ($property:ident, $cases:expr) => {{
        use listdec_gf::{Binary8, Binary16, Prime32};
        use $crate::tests::Source;
        for seed in 0..$cases {
            for p in [2, 3, 7, 2013265921] {
                $property(&mut Source::new(Prime32::new(p).unwrap(), seed));
            }
            for m in [2, 8] {
                $property(&mut Source::new(Binary8::new(m).unwrap(), seed));
            }
            $property(&mut Source::new(Binary16::new(12).unwrap(), seed));
        }
    }};
}
use over_fields;

/// Seeded random inputs that lean towards the degenerate.
struct Source<F: Field> {
    f: F,
    seed: u64,
    rng: Xoshiro256PlusPlus,
}

impl<F: Field> Drop for Source<F> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("failed with seed {} over the field of order {}", self.seed, self.f.order());
        }
    }
}

impl<F: Field> Source<F> {
    fn new(f: F, seed: u64) -> Self {
        let rng = Xoshiro256PlusPlus::seed_from_u64(seed << 32 | f.order().limbs()[0]);
        Self { f, seed, rng }
    }

    fn up_to(&mut self, most: usize) -> usize {
        self.rng.random_range(0..=most)
    }

    fn element(&mut self) -> F::Elem {
        self.f.random(&mut self.rng)
    }

    fn poly(&mut self, length: usize) -> Poly<F::Elem> {
        Poly::random(&self.f, length, &mut self.rng)
    }

    fn matrix(&mut self, rows: usize, cols: usize, length: usize) -> PolyMatrix<F::Elem> {
        let ragged = self.up_to(1) == 0;
        let entry = |_| {
            let length =
                if ragged { self.up_to(2 * length).saturating_sub(length) } else { length };
            self.poly(length)
        };
        PolyMatrix::from_entries(rows, cols, (0..rows * cols).map(entry).collect())
    }

    /// Uniform, mild, steep or as wild as is allowed.
    fn shift(&mut self, cols: usize) -> Vec<i64> {
        let reach = [0, 2, 12, 1 << 62][self.up_to(3)];
        let value = |_| match self.up_to(3) {
            0 => -reach,
            1 => reach,
            _ => self.rng.random_range(-reach..=reach),
        };
        (0..cols).map(value).collect()
    }
}
