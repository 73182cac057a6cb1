//! The number-theoretic transform.
//!
//! The inverse does not halve: a node of n points holds n times its coefficients. The order of
//! the points depends on the vector width, which a product does not notice.

mod levels;
mod rings;
mod twiddles;

use std::sync::Arc;

use self::levels::Task;
use self::rings::NttField;
use self::twiddles::Twiddles;
use super::Sizes;
use super::spectra::{Aligned, Spectra};
use super::truncated::{Butterflies, Step};

/// The granule of truncation, and the points multiplied together: four of the widest vectors.
const CHUNK: usize = 64;

/// The bytes that go level by level: with their twiddles they fill a first-level cache.
const LEAF_BYTES: usize = 8192;

type Read<'a, W> = &'a dyn Fn(usize, &mut [W]);
type Write<'a, W> = &'a mut dyn FnMut(usize, &[W]);

/// A transform that is long enough for one product.
pub(super) struct Ntt<'a, F: NttField> {
    sizes: &'a Sizes,
    field: F,
    twiddles: Arc<Twiddles<F::Elem>>,
    size: usize,
    points: usize,
}

impl<'a, F: NttField> Ntt<'a, F> {
    /// `None` if the field lacks the roots of unity.
    pub(super) fn new(field: F, sizes: &'a Sizes) -> Option<Self> {
        // Coefficients past `size` wrap around, and must land below the range.
        let size =
            sizes.range.end.max(sizes.total - sizes.range.start).max(CHUNK).next_power_of_two();
        let points = sizes.total.next_multiple_of(CHUNK).min(size);
        Some(Self { sizes, twiddles: Twiddles::get(&field, size)?, field, size, points })
    }

    pub(super) fn field(&self) -> &F {
        &self.field
    }

    /// Has `read` fill in each slot's residues, and gives `write` the range of each product entry.
    pub(super) fn run(&self, read: Read<'_, F::Elem>, write: Write<'_, F::Elem>) {
        let (sizes, field) = (self.sizes, &self.field);
        let mut spectra = Spectra::<F::Elem, CHUNK>::new(sizes.shape, self.points);
        let mut work = Aligned::zeroed(self.size);
        let work = work.words();
        for (slot, &len) in sizes.lens.iter().enumerate().filter(|(_, len)| **len > 0) {
            let filled = len.next_multiple_of(CHUNK);
            read(slot, &mut work[..len]);
            work[len..filled].fill(field.zero());
            self.forward(0, work, filled, self.points);
            spectra.put(slot, work);
        }
        spectra.multiply(|a, b, out| field.perform(Task::Multiply(a, b, out, sizes.shape)));
        // 1/size is −(p − 1)/size.
        let scale = field
            .neg(field.mul(field.radix(), field.integer(field.group_order() / self.size as u64)));
        for entry in 0..sizes.outputs() {
            spectra.get(entry, work);
            work[self.points..].fill(field.zero());
            self.inverse(0, work, self.points);
            field.scale(&mut work[sizes.range.clone()], scale);
            write(entry, &work[sizes.range.clone()]);
        }
    }
}

impl<F: NttField> Butterflies for Ntt<'_, F> {
    type Word = F::Elem;

    fn granule(&self) -> usize {
        CHUNK
    }

    fn leaf(&self) -> usize {
        LEAF_BYTES / size_of::<F::Elem>()
    }

    fn step(&self, step: Step, node: usize, first: &mut [F::Elem], second: &mut [F::Elem]) {
        self.field.perform(Task::Step(step, &self.twiddles, node, first, second));
    }

    fn forward_whole(&self, node: usize, data: &mut [F::Elem]) {
        self.field.perform(Task::Forward(&self.twiddles, node, data));
    }

    fn inverse_whole(&self, node: usize, data: &mut [F::Elem]) {
        self.field.perform(Task::Inverse(&self.twiddles, node, data));
    }
}
