//! The kernels against bit-by-bit arithmetic, also on the tokens that no back end here chooses.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::simd::feature::{AVX2, NEON, YMM};
use crate::simd::{Cpu, dispatch};
use crate::{
    Backend, Binary8, Binary16, Binary32, Field, Origins, SIEVE_LANES, Sieve, gf2x, portable,
};

/// Every back end, the model of AVX-512, and this CPU without its optional carry-less products.
pub(super) fn cpus() -> impl Iterator<Item = Cpu> {
    let supported = Backend::ALL.iter().filter(|backend| backend.is_supported());
    supported.map(|backend| backend.cpu()).chain([Cpu::MODEL, Cpu::detect(AVX2 | YMM | NEON)])
}

fn check_kernels<F: Field<Elem: Into<u64>>>(field: &F, modulus: u64) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(modulus);
    let mul =
        |a: F::Elem, b: F::Elem| field.element(gf2x::mul_mod(a.into(), b.into(), modulus)).unwrap();
    let mul_add = |sum, a, b| field.add(sum, mul(a, b));
    for len in [5, 16, 31, 32, 47, 64, 65, 127, 200, 256, 453, 1100] {
        let mut random = |len| (0..len).map(|_| field.random(&mut rng)).collect::<Vec<_>>();
        let (stride, context) = (len + 3, format!("{field:?}, length {len}"));
        let (a, mut b, mut factors, rows) =
            (random(len), random(len), random(35), random(35 * stride));
        (b[len / 2], factors[3]) = (field.zero(), field.zero());
        let c = factors[0];
        let check =
            |name: &str, kernel: &dyn Fn(&mut [F::Elem]), entry: &dyn Fn(usize) -> F::Elem| {
                let mut dst = a.clone();
                kernel(&mut dst);
                assert_eq!(dst, (0..len).map(entry).collect::<Vec<_>>(), "{name}: {context}");
            };
        check("add", &|d| field.add_pointwise(d, &b), &|i| field.add(a[i], b[i]));
        check("scale", &|d| field.scale(d, c), &|i| mul(a[i], c));
        check("axpy", &|d| field.axpy(d, c, &b), &|i| mul_add(a[i], c, b[i]));
        check("differences", &|d| field.mul_differences(d, &b, c), &|i| {
            mul(a[i], field.sub(b[i], c))
        });
        check("mul_add", &|d| field.mul_add_pointwise(d, &b, &rows), &|i| {
            mul_add(a[i], b[i], rows[i])
        });
        check("div", &|d| field.div_pointwise(d, &b), &|i| {
            mul(a[i], field.inv(b[i]).unwrap_or_default())
        });
        check("combine", &|d| field.combine_rows(d, &factors, &rows, stride), &|i| {
            (0..35).fold(a[i], |sum, k| mul_add(sum, factors[k], rows[k * stride + i]))
        });
        assert_eq!(field.zeros(&b), portable::zeros(&b), "{context}");
        assert_eq!(field.dot(&a, &b), portable::dot(field, &a, &b), "{context}");

        let (mut updated, mut expected) = (rows.clone(), rows.clone());
        field.axpy_rows(&mut updated, stride, &factors, &a);
        expected
            .chunks_mut(stride)
            .zip(&factors)
            .for_each(|(row, &c)| portable::axpy(field, row, c, &a));
        assert_eq!(updated, expected, "{context}");

        let (mut labels, mut slopes) = (a.clone(), a.clone());
        field.slope_labels(&mut labels, &a, &b, (c, b[1]));
        portable::slopes(field, &mut slopes, &a, &b, (c, b[1]));
        let defined = || (0..len).filter(|&i| a[i] != c);
        let same_classes =
            |i: usize| defined().all(|j| (labels[i] == labels[j]) == (slopes[i] == slopes[j]));
        assert!(defined().take(300).all(same_classes), "{context}");
        for (among, times) in [(0..len, 1), (1..len, 2), (0..9, 2), (2..len + 4, 3)] {
            let expected = portable::first_repeated(&b, among.clone(), times);
            assert_eq!(field.first_repeated(&b, among, times), expected, "{context}");
        }
    }
}

#[test]
fn every_instruction_set_agrees_with_arithmetic_by_bits() {
    for cpu in cpus() {
        for modulus in
            [0x3, 0x7, 0x1F, 0x43, 0x89, 0x11B, 0x11D, 0x187, 0x409, 0x1009, 0x201B, 0x1100B]
        {
            let m = u64::ilog2(modulus);
            check_kernels(
                &Binary16 { cpu, ..Binary16::with_modulus(m, modulus).unwrap() },
                modulus,
            );
            if let Ok(field) = Binary8::with_modulus(m, modulus) {
                check_kernels(&Binary8 { cpu, ..field }, modulus);
            }
        }
        let mut field = Binary32::new(32).unwrap();
        field.cpu = cpu;
        check_kernels(&field, field.modulus());
    }
}

fn check_sieve<F: Field>(field: &F, origins: Origins, has_kernel: bool) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut cleared, mut possible, mut room) = (0, 0, Vec::new());
    for (window, candidates, times) in
        [(3, 3, 2), (20, 7, 2), (40, 9, 3), (70, 70, 4), (90, 1, 3), (95, 30, 5)].repeat(4)
    {
        let xs: Vec<_> = (0..127).map(|index| field.element(index).unwrap()).collect();
        let mut ys: Vec<_> = (0..127 * SIEVE_LANES).map(|_| field.random(&mut rng)).collect();
        let place = |lane: usize, i: usize| match origins {
            Origins::Across => (i, i * SIEVE_LANES + lane),
            Origins::Along => (i + lane, i + lane),
        };
        // A line whose points come as late as they may.
        let lanes = rng.random_range(1..=SIEVE_LANES);
        let (lane, slope) = (rng.random_range(0..lanes), field.random(&mut rng));
        let last = (window + 2 - times..=window).chain([0, candidates.min(window + 1 - times)]);
        last.map(|i| place(lane, i)).for_each(|(x, y)| ys[y] = field.mul(slope, xs[x]));

        let suspects = field.sieve_first(
            Sieve { origins, xs: &xs, ys: &ys, window, candidates, times },
            lanes,
            &mut room,
        );
        assert_eq!(suspects >> lane & 1, 1, "{field:?}, {origins:?}, window {window}");
        for lane in 0..lanes {
            let (xs, ys): (Vec<_>, Vec<_>) =
                (0..=window).map(|i| place(lane, i)).map(|(x, y)| (xs[x], ys[y])).unzip();
            let mut slopes = xs[1..].to_vec();
            portable::slopes(field, &mut slopes, &xs[1..], &ys[1..], (xs[0], ys[0]));
            let has_line = portable::first_repeated(&slopes, 0..candidates, times).is_some();
            let is_cleared = suspects >> lane & 1 == 0;
            assert!(!(has_line && is_cleared), "{field:?}, {origins:?}, window {window}");
            (cleared, possible) =
                (cleared + u32::from(is_cleared), possible + u32::from(!has_line));
        }
    }
    assert_eq!(cleared, if has_kernel { possible } else { 0 }, "{field:?}, {origins:?}");
}

#[test]
fn the_sieve_clears_exactly_the_origins_without_a_line() {
    for cpu in cpus() {
        let has_kernel = dispatch!(blocks, cpu, |_s| true, else false);
        for (origins, m) in
            [Origins::Across, Origins::Along].into_iter().flat_map(|o| [(o, 7), (o, 8)])
        {
            check_sieve(&Binary8 { cpu, ..Binary8::new(m).unwrap() }, origins, has_kernel);
            let field = Binary16 { cpu, ..Binary16::new(2 * m - 2).unwrap() };
            let has_kernel = dispatch!(bytes, cpu, |_s| true, else false);
            check_sieve(&field, origins, has_kernel && origins == Origins::Across);
        }
    }
}
