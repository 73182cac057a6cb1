//! Kernels that pass once along their slices, which must fill at least one block. A ragged end is
//! a last block that overlaps the one before it.

use super::Arithmetic;

/// `dst[i] = map(dst[i], sources[..][i])` on the common prefix.
#[inline(always)]
pub(in crate::binary) fn map_blocks<L: Arithmetic, const N: usize>(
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

/// Sets each block of `$dst` to `$block`, in which the slices' names stand for their blocks.
macro_rules! update {
    ($lanes:ident, $dst:ident, [$($src:ident),*] => $block:expr) => {
        $crate::binary::vector::map_blocks(
            $lanes, $dst, [$($src),*], #[inline(always)] |#[allow(unused_variables)] $dst, [$($src),*]| $block)
    };
}
pub(in crate::binary) use update;

#[inline(always)]
pub(in crate::binary) fn dot<L: Arithmetic>(lanes: L, a: &[L::Elem], b: &[L::Elem]) -> L::Elem {
    let len = a.len().min(b.len());
    let last = len - L::WIDTH;
    let ragged = lanes.keep_last(lanes.load(a, last), len % L::WIDTH);
    let mut sum = lanes.mul_wide(ragged, lanes.load(b, last));
    for (x, y) in a.chunks_exact(L::WIDTH).zip(b.chunks_exact(L::WIDTH)) {
        sum = lanes.xor_wide(sum, lanes.mul_wide(lanes.load(x, 0), lanes.load(y, 0)));
    }
    let mut sums = [L::Elem::default(); 64];
    lanes.store(&mut sums, 0, lanes.reduce(sum));
    sums[..L::WIDTH].iter().fold(L::Elem::default(), |total, &lane| total ^ lane)
}
