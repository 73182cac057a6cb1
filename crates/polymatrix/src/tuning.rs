//! Every cut-off of the crate, and the speeds from which [`crate::choice`] derives the crossovers.
//!
//! The values come from the example `polymatrix_crossovers` on one core of a Zen 5 with AVX2.

use listdec_gf::Field;

/// Powers of a leaf's points that are stored: they stay in the first cache, and fill a kernel call.
pub(crate) const STORED_POWERS: usize = 32;

/// No field halves so few conditions, which spares short inputs the cost model.
pub(crate) const ALWAYS_ITERATIVE: usize = 512;

/// Halving on the table is still quadratic, and did best in this many parts.
pub(crate) const VALUE_LEAVES: usize = 4;

/// It pads every point to a square of coefficients, so it takes no larger or more blocks at one.
pub(crate) const VALUE_MULTIPLICITY: usize = 8;

/// Alekhnovich's reduction changes little between half and twice this many rounds at a leaf.
pub(crate) const LEAF_ROUNDS: usize = 127;

/// Nanoseconds for the operations of one family of fields.
#[derive(Clone, Copy)]
pub(crate) struct Speeds {
    /// A multiply-add in `axpy_rows`.
    pub(crate) row: f64,
    /// A multiply-add in `combine_rows`.
    pub(crate) combine: f64,
    /// An element of `mul_differences`.
    pub(crate) pointwise: f64,
    /// Imposing a condition and replaying it, however short the rows: once, and for each row.
    pub(crate) step: (f64, f64),
    /// One point of one entry's transform in a matrix product.
    pub(crate) transform: f64,
    /// The degree of a leaf's basis. Two of them just fill a transform.
    pub(crate) leaf_degree: usize,
}

impl Speeds {
    pub(crate) fn of<F: Field>(f: &F) -> Self {
        // A prime with its own roots of unity needs one transform where others need three.
        let own_roots = || f.index(f.neg(f.one())).is_some_and(|top| top.trailing_zeros() >= 10);
        let (row, combine, pointwise, step, transform, leaf_degree) =
            match (f.is_binary(), size_of::<F::Elem>()) {
                (true, 1) => (0.016, 0.02, 0.12, (35.0, 2.5), 2.0, 255),
                (true, 2) if f.degree() <= 12 => (0.046, 0.055, 0.27, (70.0, 8.0), 3.5, 127),
                (true, 2) if f.degree() < 16 => (0.056, 0.07, 0.27, (90.0, 11.0), 3.5, 127),
                (true, 2) => (0.056, 0.07, 0.27, (110.0, 14.0), 2.5, 63),
                (true, ..=8) => (1.6, 1.0, 1.8, (200.0, 20.0), 10.0, 31),
                (_, ..=8) if f.degree() > 1 => (2.0, 2.2, 2.0, (50.0, 10.0), 30.0, 15),
                (_, ..=4) if own_roots() => (0.17, 0.08, 0.35, (120.0, 9.0), 2.0, 31),
                (_, ..=4) => (0.17, 0.08, 0.35, (120.0, 9.0), 7.0, 63),
                (_, ..=8) => (1.0, 1.2, 1.3, (300.0, 15.0), 15.0, 31),
                _ => (20.0, 20.0, 20.0, (5000.0, 40.0), 400.0, 15),
            };
        Self { row, combine, pointwise, step, transform, leaf_degree }
    }
}

/// The first part of `count > leaf`: a leaf times a power of two. Leaves are sized for bases of
/// degree just under a power of two, so products higher up fill their transforms too.
pub(crate) fn split(count: usize, leaf: usize) -> usize {
    leaf << ((count - 1) / leaf).ilog2()
}

/// The widest spread of a shift that the methods with padded rows accept.
pub(crate) fn widest_shift(cols: usize, length: usize) -> usize {
    cols.saturating_mul(length + 1)
}
