//! The choice of a method for each routine, by formulas for their running times.

use crate::tuning::{ALWAYS_ITERATIVE, LEAF_ROUNDS, Speeds, VALUE_LEAVES, VALUE_MULTIPLICITY};

/// A method for interpolants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Interpolation {
    /// Kötter's algorithm.
    Iterative,
    /// By halves on the table, in this many parts.
    Values { leaves: usize },
    /// By halves on series, down to this many conditions.
    Series { leaf: usize },
}

/// A method of row reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    /// Mulders–Storjohann, entry by entry.
    Plain,
    /// Mulders–Storjohann on flat rows.
    Flat,
    /// Hermite form, then approximants; for triangular matrices only.
    Relations,
    /// Alekhnovich's, for any matrix.
    Alekhnovich,
}

/// Where a divide-and-conquer method hands over to its iterative form.
#[derive(Clone, Copy, Debug)]
pub enum Cutoff {
    /// Where that was measured to be best.
    Measured,
    /// At this many conditions, this order, or this many rounds.
    #[cfg(any(test, feature = "tuning"))]
    At(usize),
    /// The same, but interpolants keep their table instead of turning it into series.
    #[cfg(any(test, feature = "tuning"))]
    ByValues(usize),
}

impl Cutoff {
    fn or(self, measured: impl FnOnce() -> usize) -> usize {
        match self {
            Self::Measured => measured(),
            #[cfg(any(test, feature = "tuning"))]
            Self::At(leaf) | Self::ByValues(leaf) => leaf,
        }
        .max(1)
    }

    /// The method for an interpolant.
    pub(crate) fn interpolation(
        self,
        speeds: &Speeds,
        rows: usize,
        count: usize,
        largest_block: usize,
    ) -> Interpolation {
        match self {
            Self::Measured if count <= ALWAYS_ITERATIVE => Interpolation::Iterative,
            Self::Measured => {
                let sizes = [rows, count, largest_block].map(|size| size as f64);
                interpolation(speeds, sizes).0
            }
            #[cfg(any(test, feature = "tuning"))]
            Self::At(leaf) if count <= leaf => Interpolation::Iterative,
            #[cfg(any(test, feature = "tuning"))]
            Self::At(leaf) => Interpolation::Series { leaf: leaf.max(1) },
            #[cfg(any(test, feature = "tuning"))]
            Self::ByValues(leaf) => Interpolation::Values { leaves: count.div_ceil(leaf.max(1)) },
        }
    }

    /// The highest order of an approximant that is reached one coefficient at a time.
    pub(crate) fn order(self, speeds: &Speeds, rows: usize, cols: usize, order: usize) -> usize {
        self.or(|| {
            let halved = approximation(speeds, rows as f64, (cols * order) as f64).0;
            if halved { rows * speeds.leaf_degree / cols } else { order }
        })
    }

    /// The most rounds of Alekhnovich's reduction that are done one by one.
    pub(crate) fn rounds(self) -> usize {
        self.or(|| LEAF_ROUNDS)
    }
}

/// The first of two methods, unless the second takes less time.
fn faster<T>(first: (T, f64), second: (T, f64)) -> (T, f64) {
    if second.1 < first.1 { second } else { first }
}

/// Nanoseconds a condition, in an elimination of `count` that replays `replayed` rows.
fn step(speeds: &Speeds, rows: f64, count: f64, replayed: f64) -> f64 {
    let per_column = rows * speeds.row + replayed * speeds.combine;
    speeds.step.0 + rows * speeds.step.1 + per_column * count / 2.0
}

/// Nanoseconds a condition for all the levels above a leaf, at so many transforms a row and level.
fn levels(speeds: &Speeds, rows: f64, count: f64, leaf: f64, transforms: f64) -> f64 {
    let transform = speeds.transform * (count / rows).log2().max(10.0) / 10.0;
    (count / leaf).log2().max(1.0) * rows * transform * (transforms + rows / 5.0)
}

/// The fastest method for an interpolant, and its nanoseconds.
pub(crate) fn interpolation(
    speeds: &Speeds,
    [rows, count, largest]: [f64; 3],
) -> (Interpolation, f64) {
    let direct = |count: f64, replayed: f64| {
        step(speeds, rows, count, replayed) + speeds.pointwise * count / 2.0 + 5.0 * largest
    };
    let mut best = (Interpolation::Iterative, count * direct(count, 1.0));

    if largest <= VALUE_MULTIPLICITY as f64 {
        let leaf = count / VALUE_LEAVES as f64;
        let evaluation = rows * speeds.combine * (count - leaf) / (largest + 1.0);
        let update = rows * rows * speeds.pointwise * (largest + 2.0) / 3.0;
        let values =
            direct(leaf, rows) + evaluation + update + levels(speeds, rows, count, leaf, 5.0);
        best = faster(best, (Interpolation::Values { leaves: VALUE_LEAVES }, count * values));
    }

    let leaf = rows * speeds.leaf_degree as f64;
    if leaf < count {
        let to_table = rows * leaf * speeds.combine * 1.5;
        let to_series = rows * speeds.transform * (12.0 + 8.0 * largest);
        let series =
            direct(leaf, rows) + to_table + to_series + levels(speeds, rows, count, leaf, 10.0);
        best = faster(best, (Interpolation::Series { leaf: leaf as usize }, count * series));
    }
    best
}

/// Whether an approximant basis is faster by PM-Basis than by M-Basis, and its nanoseconds.
pub(crate) fn approximation(speeds: &Speeds, rows: f64, count: f64) -> (bool, f64) {
    let leaf = (rows * speeds.leaf_degree as f64).min(count);
    let halved = step(speeds, rows, leaf, rows) + levels(speeds, rows, count, leaf, 6.0);
    faster((false, count * step(speeds, rows, count, rows)), (true, count * halved))
}

/// The better method, and its nanoseconds, when `proper` entries of the diagonal are not constant.
pub(crate) fn triangular_reduction(
    speeds: &Speeds,
    size: f64,
    degree: f64,
    determinant_degree: f64,
    proper: f64,
) -> (Reduction, f64) {
    let steps = size * size * degree / 2.0;
    let flat = steps * (speeds.step.0 / 4.0 + 1.4 * determinant_degree * speeds.row);

    let product = degree * (degree * speeds.combine).min(6.0 * speeds.transform);
    let hermite = size * proper * (proper + 3.0) * product / 2.0;
    let conditions = determinant_degree + proper * (degree / 2.0 + determinant_degree / size);
    let relations = hermite + approximation(speeds, size + proper, conditions).1;
    faster((Reduction::Flat, flat), (Reduction::Relations, relations))
}

/// The method for a matrix that is not triangular. `degree` includes the spread of the shift.
pub(crate) fn general_reduction(speeds: &Speeds, size: f64, degree: f64) -> Reduction {
    let crossover = 80.0 * size * speeds.transform / speeds.row;
    if degree > crossover { Reduction::Alekhnovich } else { Reduction::Flat }
}
