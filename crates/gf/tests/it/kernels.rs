//! Every slice kernel against a loop of scalar operations.

use listdec_gf::{
    Backend, Binary8, Binary16, Binary32, Field, OddExtension, Origins, Prime32, Prime64,
    SIEVE_LANES, Sieve,
};
use rand::RngExt;

use crate::{Check, GOLDILOCKS, TestRng, backends, on_every_field, sample};

/// Rows in the calls of `axpy_rows` and `combine_rows`, at most.
const ROWS: usize = 37;

/// Runs each kernel on these slices of one length, and `rows`, after filling them at random.
pub(crate) fn check_slices<F: Field>(
    f: &F,
    [dst, a, b, rows]: [&mut [F::Elem]; 4],
    rng: &mut TestRng,
) {
    for slice in [&mut *dst, &mut *a, &mut *b, &mut *rows] {
        slice.copy_from_slice(&sample(f, slice.len(), rng));
    }
    let (a, b, len, c) = (&*a, &*b, dst.len(), sample(f, 1, rng)[0]);
    let context = format!("{f:?} on {}, length {len}", f.backend());
    let start = dst.to_vec();
    let mut check = |name: &str,
                     kernel: &dyn Fn(&mut [F::Elem]),
                     scalar: &dyn Fn(F::Elem, usize) -> F::Elem| {
        dst.copy_from_slice(&start);
        kernel(dst);
        assert_eq!(dst, Vec::from_iter((0..len).map(|i| scalar(start[i], i))), "{name}, {context}");
    };
    check("add", &|d| f.add_pointwise(d, a), &|d, i| f.add(d, a[i]));
    check("sub", &|d| f.sub_pointwise(d, a), &|d, i| f.sub(d, a[i]));
    check("mul", &|d| f.mul_pointwise(d, a), &|d, i| f.mul(d, a[i]));
    check("div", &|d| f.div_pointwise(d, a), &|d, i| f.div(d, a[i]).unwrap_or_default());
    check("inv", &|d| f.inv_pointwise(d), &|d, _| f.inv(d).unwrap_or_default());
    check("mul_add", &|d| f.mul_add_pointwise(d, a, b), &|d, i| f.add(d, f.mul(a[i], b[i])));
    check("differences", &|d| f.mul_differences(d, a, c), &|d, i| f.mul(d, f.sub(a[i], c)));
    check("scale", &|d| f.scale(d, c), &|d, _| f.mul(d, c));
    check("axpy", &|d| f.axpy(d, c, a), &|d, i| f.add(d, f.mul(c, a[i])));
    let half = &a[..len / 2];
    let on_half = |d, i: usize| half.get(i).map_or(d, |&x| f.add(d, f.mul(c, x)));
    check("axpy on a prefix", &|d| f.axpy(d, c, half), &on_half);
    let on_half = |d, i: usize| half.get(i).map_or(d, |&x| f.add(d, f.mul(b[i], x)));
    check("mul_add on a prefix", &|d| f.mul_add_pointwise(d, b, half), &on_half);

    // There are more factors than rows that fit, unless the rows overlap.
    let factors = sample(f, ROWS - len % 2, rng);
    let whole = |stride: usize, total: usize| {
        factors.iter().enumerate().filter(move |(k, _)| k * stride + len <= total)
    };
    for stride in [0, 1, len, len + 3] {
        let sum = |d, i| {
            whole(stride, rows.len())
                .fold(d, |sum, (k, &c)| f.add(sum, f.mul(c, rows[k * stride + i])))
        };
        check("combine_rows", &|d| f.combine_rows(d, &factors, rows, stride), &sum);
    }
    for stride in [len, len + 3] {
        let mut expected = rows.to_vec();
        for (k, &c) in whole(stride, rows.len()) {
            expected[k * stride..]
                .iter_mut()
                .zip(a)
                .for_each(|(d, &x)| *d = f.add(*d, f.mul(c, x)));
        }
        f.axpy_rows(rows, stride, &factors, a);
        assert_eq!(rows, expected, "axpy_rows, {context}");
    }

    let dot = a.iter().zip(b).fold(f.zero(), |sum, (&x, &y)| f.add(sum, f.mul(x, y)));
    assert_eq!((f.dot(a, b), f.first_outside(a)), (dot, None), "dot, {context}");

    f.slope_labels(dst, a, b, (c, f.one()));
    let slopes =
        (0..len).filter_map(|i| Some((f.div(f.sub(b[i], f.one()), f.sub(a[i], c))?, dst[i])));
    let slopes: Vec<_> = slopes.collect();
    assert!(
        slopes.iter().all(|x| slopes.iter().all(|y| (x.0 == y.0) == (x.1 == y.1))),
        "{context}"
    );

    assert_eq!(f.zeros(a), Vec::from_iter((0..len).filter(|&i| a[i] == f.zero())), "{context}");
    // Every point starts a line of one more. The windows end where the slices do, or past them.
    let along = (Origins::Along, len.saturating_sub(SIEVE_LANES));
    for (origins, window) in [along, (Origins::Across, (len / SIEVE_LANES).saturating_sub(1))] {
        let sieve = Sieve { origins, xs: a, ys: b, window, candidates: len, times: 1 };
        assert_eq!(f.sieve(sieve, &mut Vec::new()), u32::MAX, "{context}");
        let sieve = Sieve { window: window + 1, times: len, ..sieve };
        assert_eq!(f.sieve(sieve, &mut Vec::new()), u32::MAX, "{context}");
    }

    for times in [0, 1, 2, len / 16, len / 8 + 1, len] {
        let among = rng.random_range(0..len / 2 + 2)..rng.random_range(0..len + 3);
        let count = |i: usize| a[i..].iter().filter(|&&x| x == a[i]).count();
        let expected = among.clone().find(|&i| i < len && count(i) >= times);
        assert_eq!(f.first_repeated(a, among, times), expected, "first_repeated, {context}");
    }
}

/// Every length up to a wide vector and a bit, and those around several vectors.
pub(crate) fn lengths() -> impl Iterator<Item = usize> {
    (0..=35).chain([47, 48, 63, 64, 65, 96, 127, 128, 129, 200, 256, 333])
}

/// Room for a few rows of `len`, or for all when they are short.
pub(crate) fn rows_len(len: usize) -> usize {
    len * if len.is_multiple_of(16) { ROWS } else { 3 }
}

struct Kernels;

impl Check for Kernels {
    fn run<F: Field>(f: &F, _: u64, rng: &mut TestRng) {
        for len in lengths() {
            let mut buffers =
                [len, len, len, rows_len(len)].map(|len| (len, vec![f.one(); len + 64]));
            let offset = rng.random_range(0..32);
            check_slices(
                f,
                buffers.each_mut().map(|(len, buffer)| &mut buffer[offset..][..*len]),
                rng,
            );
            for (len, buffer) in buffers {
                let mut outside = buffer[..offset].iter().chain(&buffer[offset + len..]);
                assert!(outside.all(|&a| a == f.one()), "{f:?} wrote outside {len} elements");
            }
        }
        // The largest products, summed for long enough to overflow any lazy reduction that can.
        let (minus_one, mut sums) = (vec![f.neg(f.one()); 5000], vec![f.zero(); 70]);
        f.combine_rows(&mut sums, &minus_one, &minus_one, 0);
        sums.push(f.dot(&minus_one, &minus_one));
        assert_eq!(sums, [f.integer(5000); 71], "{f:?}");
    }
}

on_every_field!(Kernels);

/// The results are meaningless; what is checked is that nothing panics.
fn feed_outsiders<F: Field>(f: &F, outsider: F::Elem) {
    let values: Vec<_> = (0..300).map(|i| if i % 3 == 0 { f.one() } else { outsider }).collect();
    assert_eq!(f.first_outside(&values), Some(1));
    for (a, b) in [(outsider, outsider), (f.one(), outsider), (outsider, f.zero())] {
        let _ = (f.add(a, b), f.sub(a, b), f.mul(a, b), f.div(a, b), f.pow(a, 5), f.sqrt(a));
    }
    for len in [5, 100] {
        let dst = &mut values[..len].to_vec();
        f.mul_add_pointwise(dst, &values, &values);
        f.mul_differences(dst, &values, outsider);
        f.div_pointwise(dst, &values);
        f.axpy(dst, f.dot(&values, &values), &values);
        f.axpy(dst, outsider, &values);
        f.combine_rows(dst, &values, &values, 1);
        f.slope_labels(dst, &values, &values, (outsider, outsider));
    }
    assert!(f.convolve(&[&values], &[&values], (1, 1, 1), 0..599).is_some());
}

#[test]
fn values_outside_the_field_cause_no_panic() {
    for backend in backends() {
        macro_rules! feed {
            ($($field:expr),*) => {$(feed_outsiders(&$field.unwrap().with_backend(backend).unwrap(), !0);)*};
        }
        feed!(Binary8::new(3), Binary16::new(9), Binary32::new(17), OddExtension::new(3, 3));
        feed!(
            Prime32::new(7681),
            Prime32::new(u32::MAX - 4),
            Prime64::new(13),
            Prime64::new(GOLDILOCKS)
        );
    }
}

#[test]
fn loaded_words_have_the_first_bit_on_top() {
    let chunks = Vec::from_iter((0..37u64).map(|at| (at + 1).pow(12).to_le_bytes()));
    for backend in Backend::ALL.iter().filter(|it| it.is_supported()) {
        for lowest_first in [false, true] {
            let mut words = vec![0; chunks.len()];
            backend.load_words(&mut words, &chunks, lowest_first);
            for (word, chunk) in words.iter().zip(&chunks) {
                let bit =
                    |at: usize| chunk[at / 8] >> if lowest_first { at % 8 } else { 7 - at % 8 };
                assert_eq!(*word, (0..64).fold(0, |word, at| word << 1 | u64::from(bit(at) & 1)));
            }
        }
    }
}

#[test]
fn carryless_sums_are_those_of_shifts() {
    let mut rng = <TestRng as rand::SeedableRng>::seed_from_u64(1);
    let (words, factors): ([u64; 12], [u64; 36]) =
        (rng.random(), std::array::from_fn(|_| rng.random()));
    let product = |(&a, &b): (&u64, &u64)| {
        (0..64).fold(0, |sum, bit| sum ^ (u128::from(a) * u128::from(b & 1 << bit)))
    };
    let dot = |row: &[u64]| words.iter().zip(row).map(product).fold(0, |sum, it| sum ^ it);
    for backend in backends() {
        let mut sums = [0; 3];
        if backend.carryless_sums(&mut sums, &words, &factors) {
            assert!(factors.chunks(12).map(dot).eq(sums), "{backend}");
        } else {
            assert!(matches!(backend, Backend::Portable | Backend::Neon));
        }
    }
}
