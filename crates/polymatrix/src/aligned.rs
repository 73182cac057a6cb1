//! [`AlignedRows`]: rows of field elements laid out for the vector kernels.

use std::ops::{Deref, DerefMut};

use listdec_gf::Element;

const CACHE_LINE: usize = 64;

/// The number of elements that the kernels take at once without a slower tail.
pub(crate) const fn granule<E>() -> usize {
    match size_of::<E>() {
        1 | 2 => 32,
        4 => 8,
        8 => 4,
        _ => 1,
    }
}

/// Zeroed rows, a stride apart, that start on vector boundaries. It derefs to all of them.
pub(crate) struct AlignedRows<E> {
    storage: Vec<E>,
    offset: usize,
    stride: usize,
}

impl<E: Element> AlignedRows<E> {
    pub(crate) fn new(rows: usize, width: usize) -> Self {
        // An odd number of granules keeps a column from falling into one set of the cache.
        let stride = (width.div_ceil(granule::<E>()) | 1) * granule::<E>();
        let slack = CACHE_LINE / size_of::<E>().max(1);
        let mut storage = vec![E::default(); rows * stride + slack];
        let offset = storage.as_ptr().align_offset(CACHE_LINE).min(slack);
        storage.truncate(offset + rows * stride);
        Self { storage, offset, stride }
    }

    #[inline]
    pub(crate) fn stride(&self) -> usize {
        self.stride
    }

    #[inline]
    pub(crate) fn row(&self, index: usize) -> &[E] {
        &self.storage[self.offset + index * self.stride..][..self.stride]
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, index: usize) -> &mut [E] {
        &mut self.storage[self.offset + index * self.stride..][..self.stride]
    }
}

impl<E> Deref for AlignedRows<E> {
    type Target = [E];

    #[inline]
    fn deref(&self) -> &[E] {
        &self.storage[self.offset..]
    }
}

impl<E> DerefMut for AlignedRows<E> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [E] {
        &mut self.storage[self.offset..]
    }
}
