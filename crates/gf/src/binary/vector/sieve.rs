//! [`Sieve`]: the direct search for many origins at once, one to a lane. No data moves between lanes,
//! and no loop ends on what it reads.

use super::Arithmetic;
use super::bytes::ByteArithmetic;
use crate::packed::{Packed, update};
use crate::simd::{MAX_BYTES, Simd};
use crate::{SIEVE_LANES, Sieve};

/// The lanes share their abscissas, so each slope is a product by a constant.
#[inline(always)]
pub(in crate::binary) fn across<L: Arithmetic>(
    lanes: L,
    sieve: Sieve<'_, L::Elem>,
    count: usize,
    room: &mut Vec<L::Elem>,
    inverse: impl Fn(L::Elem) -> L::Elem,
) -> u32 {
    let (labels, mut suspects) = (aligned(room, sieve.window * L::WIDTH), 0);
    for lane in (0..count).step_by(L::WIDTH) {
        // Half a block is often enough: many lanes are empty, and the widest block has more than 32.
        let is_half =
            const { !L::IS_NARROW } && (L::WIDTH > SIEVE_LANES || 2 * (count - lane) <= L::WIDTH);
        suspects |= match is_half {
            true => across_block::<L, true>(lanes, sieve, lane, labels, &inverse),
            false => across_block::<L, false>(lanes, sieve, lane, labels, &inverse),
        } << lane;
    }
    suspects
}

/// The suspects among a block of origins from `lane` on, or with `HALF` among its first vector.
#[inline(always)]
fn across_block<L: Arithmetic, const HALF: bool>(
    lanes: L,
    sieve: Sieve<'_, L::Elem>,
    lane: usize,
    labels: &mut [L::Elem],
    inverse: &impl Fn(L::Elem) -> L::Elem,
) -> u32 {
    let Sieve { xs, ys, window, .. } = sieve;
    let (x0, y0) = (xs[0], load::<L, HALF>(lanes, &ys[lane..]));
    let points = xs[1..=window].iter().zip(ys.chunks_exact(SIEVE_LANES).skip(1));
    for (label, (&x, ys)) in labels.chunks_exact_mut(L::WIDTH).zip(points) {
        let rise = lanes.add(load::<L, HALF>(lanes, &ys[lane..]), y0);
        lanes.store(label, lanes.scaled(lanes.factor(inverse(x ^ x0)), rise));
    }
    repeats::<L, HALF>(lanes, labels, sieve)
}

/// The origins follow one another in one list of at most 256 + [`SIEVE_LANES`] points.
#[inline(always)]
pub(in crate::binary) fn along<S: Simd>(
    lanes: ByteArithmetic<'_, S>,
    sieve: Sieve<'_, u8>,
    count: usize,
    room: &mut Vec<u8>,
) -> u32 {
    let (Sieve { xs, ys, window, .. }, simd) = (sieve, lanes.simd);
    let len = window + SIEVE_LANES;
    let (labels, planes) =
        aligned(room, window * S::BYTES + 4 * len).split_at_mut(window * S::BYTES);
    let tower = lanes.tables.tower.as_ref().filter(|_| !S::GFNI);
    if let Some(tower) = tower {
        for (i, plane) in planes.chunks_exact_mut(len).enumerate() {
            let from = [ys, xs][i / 2];
            update!(lanes, plane, [from] => tower.coordinate(simd, i % 2, from));
        }
    }
    let mut suspects = 0;
    for lane in (0..count).step_by(S::BYTES) {
        // The points at each distance from the origins, less the origins.
        macro_rules! differences {
            ($values:expr) => {{
                let values = &$values[lane..][..window + S::BYTES];
                let origins = lanes.load(values);
                #[inline(always)]
                move |i: usize| simd.xor(lanes.load(&values[i + 1..]), origins)
            }};
        }
        let labelled = labels.chunks_exact_mut(S::BYTES).zip(0..window);
        if let Some(tower) = tower {
            let (ya, yb) = (differences!(planes), differences!(planes[len..]));
            let (xa, xb) = (differences!(planes[2 * len..]), differences!(planes[3 * len..]));
            for (label, i) in labelled {
                lanes.store(label, tower.ratio_label(simd, [ya(i), yb(i)], [xa(i), xb(i)]));
            }
        } else {
            let (rise, run) = (differences!(ys), differences!(xs));
            for (label, i) in labelled {
                lanes.store(label, lanes.ratio_label(rise(i), run(i)));
            }
        }
        suspects |= repeats::<_, false>(lanes, labels, sieve) << lane;
    }
    suspects
}

/// `len` elements of `room` from the start of a cache line.
#[inline]
fn aligned<E: Copy + Default>(room: &mut Vec<E>, len: usize) -> &mut [E] {
    room.resize(room.len().max(len + MAX_BYTES), E::default());
    let start = room.as_ptr().align_offset(MAX_BYTES).min(MAX_BYTES);
    &mut room[start..][..len]
}

/// The lanes in which a candidate's label may stand often enough. `labels` is a block for each point.
#[inline(always)]
fn repeats<L: Arithmetic, const HALF: bool>(
    lanes: L,
    labels: &[L::Elem],
    sieve: Sieve<'_, L::Elem>,
) -> u32 {
    // A candidate needs room after it for the other witnesses.
    let candidates = sieve.candidates.min((sieve.window + 1).saturating_sub(sieve.times.max(1)));
    let (mut most, mut at) = (lanes.tally(lanes.zero(), lanes.zero(), lanes.zero()), 0);
    while (L::IS_NARROW || HALF) && at + 4 <= candidates {
        most = tally::<L, 4, HALF>(lanes, &labels[at * L::WIDTH..], most);
        at += 4;
    }
    while at + 2 <= candidates {
        most = tally::<L, 2, HALF>(lanes, &labels[at * L::WIDTH..], most);
        at += 2;
    }
    if at < candidates {
        most = tally::<L, 1, HALF>(lanes, &labels[at * L::WIDTH..], most);
    }
    lanes.has_reached(most, sieve.times.clamp(1, 255) as u8) as u32
}

/// A block, or with `HALF` its first vector.
#[inline(always)]
fn load<L: Arithmetic, const HALF: bool>(lanes: L, from: &[L::Elem]) -> L::V {
    if HALF { lanes.load_first_vector(from) } else { lanes.load(from) }
}

/// The largest of `most` and the tallies in `labels` of its first `N` blocks.
#[inline(always)]
fn tally<L: Arithmetic, const N: usize, const HALF: bool>(
    lanes: L,
    labels: &[L::Elem],
    mut most: L::V,
) -> L::V {
    let (mut candidates, mut tallies) = ([lanes.zero(); N], [lanes.zero(); N]);
    for i in 0..N {
        candidates[i] = load::<L, HALF>(lanes, &labels[i * L::WIDTH..]);
    }
    for label in labels.chunks_exact(L::WIDTH) {
        let label = load::<L, HALF>(lanes, label);
        for i in 0..N {
            tallies[i] = lanes.tally(tallies[i], candidates[i], label);
        }
    }
    for tally in tallies {
        most = lanes.larger_tally(most, tally);
    }
    most
}
