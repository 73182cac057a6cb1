//! The 512-bit GFNI instructions in plain Rust, so that the kernels built on them are tested on
//! every CPU; and the tests of each instruction set against bit-by-bit arithmetic.

use std::array::from_fn;

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use super::{Instructions, Simd, Ymm};
use crate::{Backend, Binary8, Binary16, Field, LineSearch, gf2x, integer, portable};

type V = [u8; 64];

#[derive(Clone, Copy)]
pub(in crate::binary) struct Model;

/// Combines little-endian words of `size` bytes.
fn words(size: usize, a: V, b: V, combine: impl Fn(u64, u64) -> u64) -> V {
    let word =
        |v: &V, i: usize| v[i - i % size..][..size].iter().rfold(0, |w, &x| w << 8 | u64::from(x));
    from_fn(|i| (combine(word(&a, i), word(&b, i)) >> (8 * (i % size))) as u8)
}

fn bits(test: impl Fn(usize) -> bool) -> u64 {
    (0..64).fold(0, |bits, i| bits | u64::from(test(i)) << i)
}

macro_rules! modelled {
    ($(fn $name:ident($($arg:ident: $type:ty),*) -> $out:ty = $body:expr;)*) => {$(
        fn $name(self, $($arg: $type),*) -> $out {
            $body
        }
    )*};
}

impl Simd for Model {
    type V = V;
    const BYTES: usize = 64;
    const GFNI: bool = true;

    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    modelled! {
        fn splat16(word: u16) -> V = from_fn(|i| word.to_le_bytes()[i % 2]);
        fn splat32(word: u32) -> V = from_fn(|i| word.to_le_bytes()[i % 4]);
        fn splat64(word: u64) -> V = from_fn(|i| word.to_le_bytes()[i % 8]);
        fn splat128(table: &[u8; 16]) -> V = from_fn(|i| table[i % 16]);
        fn xor(a: V, b: V) -> V = from_fn(|i| a[i] ^ b[i]);
        fn and(a: V, b: V) -> V = from_fn(|i| a[i] & b[i]);
        fn add8(a: V, b: V) -> V = from_fn(|i| a[i].wrapping_add(b[i]));
        fn sub8(a: V, b: V) -> V = from_fn(|i| a[i].wrapping_sub(b[i]));
        fn min8(a: V, b: V) -> V = from_fn(|i| a[i].min(b[i]));
        fn add16(a: V, b: V) -> V = words(2, a, b, u64::wrapping_add);
        fn sub16(a: V, b: V) -> V = words(2, a, b, u64::wrapping_sub);
        fn min16(a: V, b: V) -> V = words(2, a, b, u64::min);
        fn equal16(a: V, b: V) -> V = words(2, a, b, |x, y| 0xFFFF * u64::from(x == y));
        fn shl16(a: V, bits: u32) -> V = words(2, a, a, |x, _| x << bits);
        fn shr16(a: V, bits: u32) -> V = words(2, a, a, |x, _| x >> bits);
        fn shl32(a: V, bits: u32) -> V = words(4, a, a, |x, _| x << bits);
        fn shr32(a: V, bits: u32) -> V = words(4, a, a, |x, _| x >> bits);
        fn shuffle(table: V, index: V) -> V =
            from_fn(|i| if index[i] < 128 { table[i / 16 * 16 + usize::from(index[i] & 15)] } else { 0 });
        fn select(control: V, set: V, clear: V) -> V = from_fn(|i| if control[i] < 128 { clear[i] } else { set[i] });
        fn equal8(a: V, b: V) -> V = from_fn(|i| 255 * u8::from(a[i] == b[i]));
        fn equal8_bits(a: V, b: V) -> u64 = bits(|i| a[i] == b[i]);
        fn equal16_bits(a: [V; 2], b: [V; 2]) -> u64 =
            bits(|i| a.as_flattened()[2 * i..][..2] == b.as_flattened()[2 * i..][..2]);
        fn pack16(a: V, b: V) -> V = from_fn(|i| [a, b][i / 8 % 2][i / 16 * 16 + i % 8 * 2]);
        fn interleave8(a: V, b: V) -> [V; 2] =
            [0, 8].map(|half| from_fn(|i| [a, b][i % 2][i / 16 * 16 + half + i % 16 / 2]));
        fn clmul32(a: V, b: V) -> V = words(4, a, b, |x, y| gf2x::mul_mod(x, y, 1 << 32));
        fn affine(a: V, matrix: V) -> V = from_fn(|i| {
            let parity = |bit: usize| (matrix[i / 8 * 8 + 7 - bit] & a[i]).count_ones() as u8 & 1;
            (0..8).fold(0, |byte, bit| byte | parity(bit) << bit)
        });
        fn aes_mul(a: V, b: V) -> V = words(1, a, b, |x, y| gf2x::mul_mod(x, y, 0x11B));
        fn aes_inv(a: V) -> V =
            words(1, a, a, |x, _| integer::repeat(1, x, 254, |u, v| gf2x::mul_mod(u, v, 0x11B)));
    }
}

fn instruction_sets() -> Vec<Instructions> {
    let supported = Backend::ALL.iter().filter(|backend| backend.is_supported());
    let hidden = [Some(Instructions::Model(Model)), Ymm::detect().map(Instructions::Avx2)];
    supported
        .map(|&backend| Instructions::new(backend))
        .chain(hidden.into_iter().flatten())
        .collect()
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
    for instructions in instruction_sets() {
        for modulus in
            [0x3, 0x7, 0x1F, 0x43, 0x89, 0x11B, 0x11D, 0x187, 0x409, 0x1009, 0x201B, 0x1100B]
        {
            let m = u64::ilog2(modulus);
            check_kernels(
                &Binary16 { instructions, ..Binary16::with_modulus(m, modulus).unwrap() },
                modulus,
            );
            if let Ok(field) = Binary8::with_modulus(m, modulus) {
                check_kernels(&Binary8 { instructions, ..field }, modulus);
            }
        }
    }
}

#[test]
fn only_origins_without_a_line_are_skipped_and_most_of_those_are() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for (instructions, m) in instruction_sets()
        .into_iter()
        .flat_map(|instructions| [(instructions, 7), (instructions, 8)])
    {
        let field = Binary8 { instructions, ..Binary8::new(m).unwrap() };
        let (mut skipped, mut possible) = (0, 0);
        for (len, origins, reach, times) in
            [(40, 9, 20, 3), (70, 30, 70, 4), (101, 12, 50, 4), (127, 40, 45, 5)].repeat(15)
        {
            let xs: Vec<u8> = (0..len).collect();
            let ys: Vec<u8> = xs.iter().map(|_| field.random(&mut rng)).collect();
            let starts_line = |&p: &usize| {
                let mut slopes = xs[p + 1..].to_vec();
                portable::slopes(&field, &mut slopes, &xs[p + 1..], &ys[p + 1..], (xs[p], ys[p]));
                portable::first_repeated(&slopes, 0..reach - p - 1, times).is_some()
            };
            let first = (0..origins).find(starts_line).unwrap_or(origins);
            let count = field.skip_origins((&xs, &ys), origins, reach, times);
            assert!(count <= first, "{field:?}, length {len}");
            // Shorter windows do not fill the widest vectors, which may then skip nothing.
            if usize::from(len) - origins >= 64 {
                (skipped, possible) = (skipped + count, possible + first);
            }
        }
        assert!(
            matches!(instructions, Instructions::Scalar) || 2 * skipped > possible,
            "{skipped} of {possible}"
        );
    }
}
