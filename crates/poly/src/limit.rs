//! The limit on a result whose length comes from an argument, and not from the size of the input.

use crate::PolyError;

/// The most coefficients that a `try_` function or [`inv_series`](crate::Poly::inv_series) returns.
pub const MAX_LEN: usize = 1 << 28;

pub(crate) fn check_len(len: usize) -> Result<(), PolyError> {
    if len <= MAX_LEN {
        return Ok(());
    }
    Err(PolyError::DegreeOutOfRange { degree: len - 1, min: 0, max: MAX_LEN - 1 })
}

/// For a function that cannot return an error: a result that no memory holds is a panic, which says
/// why and can be caught, and not the allocator's abort.
#[inline]
pub(crate) fn assert_fits<E>(len: usize) {
    if len > MAX_LEN {
        probe(len, size_of::<E>());
    }
}

#[cold]
fn probe(len: usize, size: usize) {
    let mut room = Vec::<u8>::new();
    let granted = room.try_reserve_exact(len.saturating_mul(size)).is_ok();
    // An allocation that is never used may be optimised away, and then always succeeds.
    std::hint::black_box(room);
    assert!(granted, "{len} coefficients do not fit in memory; the `try_` form returns an error");
}
