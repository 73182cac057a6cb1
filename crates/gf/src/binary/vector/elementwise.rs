//! Kernels that pass once along their slices, which must fill at least one block. A ragged end is
//! a last block that overlaps the one before it.

use super::Lanes;

/// `dst[i] = map(dst[i], sources[..][i])` on the common prefix.
#[inline(always)]
pub(super) fn map_blocks<L: Lanes, const N: usize>(
    lanes: L,
    dst: &mut [L::Elem],
    sources: [&[L::Elem]; N],
    map: impl Fn(L::Block, [L::Block; N]) -> L::Block,
) {
    // Iterators over the sources would be compiled anew for every kernel and instruction set.
    macro_rules! each_source {
        ($i:ident, $body:expr) => {
            let mut $i = 0;
            while $i < N {
                $body;
                $i += 1;
            }
        };
    }
    let mut len = dst.len();
    each_source!(i, len = len.min(sources[i].len()));
    let Some(last) = len.checked_sub(L::WIDTH) else { return };
    let dst = dst.as_mut_ptr();
    macro_rules! mapped {
        ($at:expr) => {{
            let mut blocks = [lanes.zero(); N];
            each_source!(i, blocks[i] = lanes.read(sources[i].as_ptr().add($at)));
            map(lanes.read(dst.add($at)), blocks)
        }};
    }
    // SAFETY: every block starts at or before `last`, so it ends within all the slices.
    unsafe {
        // Computed first, from values that the loop has not changed yet.
        let last_block = mapped!(last);
        let mut at = 0;
        while at < last {
            lanes.write(dst.add(at), mapped!(at));
            at += L::WIDTH;
        }
        lanes.write(dst.add(last), last_block);
    }
}

#[inline(always)]
pub(in crate::binary) fn add_pointwise<L: Lanes>(lanes: L, dst: &mut [L::Elem], src: &[L::Elem]) {
    map_blocks(
        lanes,
        dst,
        [src],
        #[inline(always)]
        |d, [s]| lanes.xor(d, s),
    );
}

#[inline(always)]
pub(in crate::binary) fn scale<L: Lanes>(lanes: L, dst: &mut [L::Elem], factor: L::Elem) {
    let factor = lanes.factor(&lanes.prepare(factor));
    map_blocks(
        lanes,
        dst,
        [],
        #[inline(always)]
        |d, []| lanes.scaled(factor, d),
    );
}

#[inline(always)]
pub(in crate::binary) fn axpy<L: Lanes>(
    lanes: L,
    dst: &mut [L::Elem],
    factor: L::Elem,
    src: &[L::Elem],
) {
    let factor = lanes.factor(&lanes.prepare(factor));
    map_blocks(
        lanes,
        dst,
        [src],
        #[inline(always)]
        |d, [s]| lanes.xor(d, lanes.scaled(factor, s)),
    );
}

#[inline(always)]
pub(in crate::binary) fn mul_differences<L: Lanes>(
    lanes: L,
    dst: &mut [L::Elem],
    xs: &[L::Elem],
    root: L::Elem,
) {
    let root = lanes.splat(root);
    map_blocks(
        lanes,
        dst,
        [xs],
        #[inline(always)]
        |d, [x]| lanes.mul(d, lanes.xor(x, root)),
    );
}

#[inline(always)]
pub(in crate::binary) fn mul_add_pointwise<L: Lanes>(
    lanes: L,
    dst: &mut [L::Elem],
    a: &[L::Elem],
    b: &[L::Elem],
) {
    map_blocks(
        lanes,
        dst,
        [a, b],
        #[inline(always)]
        |d, [x, y]| lanes.xor(d, lanes.mul(x, y)),
    );
}

#[inline(always)]
pub(in crate::binary) fn dot<L: Lanes>(lanes: L, a: &[L::Elem], b: &[L::Elem]) -> L::Elem {
    let len = a.len().min(b.len());
    let last = len - L::WIDTH;
    let ragged = lanes.keep_last(lanes.load(a, last), len % L::WIDTH);
    let mut sum = lanes.mul_wide(ragged, lanes.load(b, last));
    for (x, y) in a.chunks_exact(L::WIDTH).zip(b.chunks_exact(L::WIDTH)) {
        sum = lanes.xor_wide(sum, lanes.mul_wide(lanes.load(x, 0), lanes.load(y, 0)));
    }
    let mut sums = [L::Elem::default(); 64];
    lanes.store(&mut sums, 0, lanes.reduce(sum));
    sum_of(&sums[..L::WIDTH])
}

#[inline(always)]
fn sum_of<E: Copy + Default + std::ops::BitXor<Output = E>>(values: &[E]) -> E {
    values.iter().fold(E::default(), |total, &value| total ^ value)
}
