//! Times each method on both sides of its cut-off, beside the cost model's estimate.
//!
//! ```text
//! cargo run --release -p listdec-polymatrix --features tuning --example polymatrix_crossovers
//! ```
//!
//! Without arguments it runs a survey. One case is `FIELD KIND A B C [CUTOFF...]`, where FIELD is
//! `2^m` or a prime, and the rest is `interpolant rows s n`, `approximant rows cols order`,
//! `triangle rows s n` or `dense rows cols degree`.

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use listdec_gf::{Binary8, Binary16, Binary32, Field, OddExtension, Prime32, Prime64};
use listdec_poly::Poly;
use listdec_polymatrix::forced::{self, Cutoff, Reduction};
use listdec_polymatrix::{Conditions, PolyMatrix, Unmonitored, cost};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SURVEY: &[&str] = &[
    "2^8 interpolant 7 1 255",
    "2^8 interpolant 22 6 255 2794",
    "2^10 interpolant 8 2 1023 770 1016 3069",
    "2^16 interpolant 5 2 4096 315 635 1275 12288",
    "2013265921 interpolant 6 1 2048 186 378 2048",
    "2013265921 interpolant 5 2 4096 155 315 635 12288",
    "2013265921 approximant 16 8 1024 14 30 62 126",
    "2^8 triangle 22 6 255",
    "2^12 triangle 54 1 3488",
    "2013265921 dense 3 3 30000 63 127 255",
];

fn main() -> Result<()> {
    let given = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    if given.is_empty() { SURVEY.iter().try_for_each(|case| run(case)) } else { run(&given) }
}

fn run(case: &str) -> Result<()> {
    let words: Vec<&str> = case.split_whitespace().collect();
    let [field, kind, numbers @ ..] = &words[..] else { return Err("too few arguments".into()) };
    let numbers = numbers.iter().map(|word| Ok(word.parse()?)).collect::<Result<Vec<usize>>>()?;
    let (&sizes, leaves) = numbers.split_first_chunk().ok_or("three sizes are needed")?;
    if sizes.contains(&0) {
        return Err("sizes must be positive".into());
    }
    let (p, m) = field.split_once('^').unwrap_or((field, "1"));
    print!("{field} {kind} {sizes:?}:");
    match (p.parse::<u64>()?, m.parse()?) {
        (2, m @ ..=8) => measure(&Binary8::new(m)?, kind, sizes, leaves),
        (2, m @ ..=16) => measure(&Binary16::new(m)?, kind, sizes, leaves),
        (2, m) => measure(&Binary32::new(m)?, kind, sizes, leaves),
        (p @ ..=0xffff_ffff, 1) => measure(&Prime32::new(p as u32)?, kind, sizes, leaves),
        (p, 1) => measure(&Prime64::new(p)?, kind, sizes, leaves),
        (p, m) => measure(&OddExtension::new(p, m)?, kind, sizes, leaves),
    }?;
    println!();
    Ok(())
}

fn measure<F: Field>(f: &F, kind: &str, [rows, b, c]: [usize; 3], leaves: &[usize]) -> Result<()> {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let cutoffs = || leaves.iter().map(|&leaf| Cutoff::At(leaf)).chain([Cutoff::Measured]);
    let shift = &vec![0; rows];
    let count = c * b * (b + 1) / 2;
    match kind {
        "interpolant" => {
            let points = points(f, c)?;
            let blocks = points.iter().flat_map(|&x| (1..=b).rev().map(move |size| (x, size)));
            let table = (0..rows * count).map(|_| f.random(rng)).collect();
            let conditions = Conditions::new(rows, blocks.collect(), table)?;
            let lengths = vec![count / rows + 1; rows];
            estimate(cost::interpolant(f, rows as f64, count as f64, b as f64));
            let by_values =
                leaves.iter().filter(|&&leaf| leaf < count).map(|&leaf| Cutoff::ByValues(leaf));
            by_values.chain(cutoffs()).try_for_each(|cutoff| {
                time(cutoff, || {
                    forced::bounded_interpolant(f, conditions.clone(), &lengths, cutoff)
                })
            })
        }
        "approximant" => {
            let matrix = dense(f, rows, b, c, rng)?;
            cutoffs().try_for_each(|cutoff| {
                time(cutoff, || forced::approximant_basis(f, &matrix, c, shift, cutoff))
            })
        }
        "triangle" => {
            let matrix = triangle(f, rows, b, c, rng)?;
            estimate(cost::weak_popov(f, rows as f64, (b * c) as f64, count as f64));
            time("chosen", || matrix.weak_popov(f, shift, &Unmonitored))?;
            [Reduction::Flat, Reduction::Relations].into_iter().try_for_each(|method| {
                time(method, || forced::weak_popov(f, &matrix, shift, method, Cutoff::Measured))
            })
        }
        "dense" => {
            // Mixing by two triangles of determinant 1 leaves much to reduce.
            let mut matrix = dense(f, rows, b, c / 3 + 1, rng)?;
            for side in [usize::lt, usize::gt] {
                let mut entry = |i: usize, j: usize| match side(&i, &j) {
                    true => Poly::random(f, c / 3, rng),
                    false => Poly::constant(f.integer(u64::from(i == j))),
                };
                let mixer = (0..rows).map(|i| (0..rows).map(|j| entry(i, j)).collect()).collect();
                matrix = PolyMatrix::from_rows(mixer)?.mul(f, &matrix)?;
            }
            let by = |method, cutoff| forced::weak_popov(f, &matrix, &vec![0; b], method, cutoff);
            time(Reduction::Flat, || by(Reduction::Flat, Cutoff::Measured))?;
            cutoffs().try_for_each(|cutoff| time(cutoff, || by(Reduction::Alekhnovich, cutoff)))
        }
        _ => Err(format!("unknown kind {kind:?}").into()),
    }
}

/// Powers of a generator, as in a Reed–Solomon code, and zero if the whole field is needed.
fn points<F: Field>(f: &F, count: usize) -> Result<Vec<F::Elem>> {
    let generator = listdec_gf::primitive_element(f).ok_or("the field has no known generator")?;
    let next = |&x: &F::Elem| Some(f.mul(x, generator)).filter(|&x| x != f.one());
    Ok(std::iter::successors(Some(f.one()), next).chain([f.zero()]).take(count).collect())
}

fn dense<F: Field>(
    f: &F,
    rows: usize,
    cols: usize,
    length: usize,
    rng: &mut Xoshiro256PlusPlus,
) -> Result<PolyMatrix<F::Elem>> {
    let row = |_| (0..cols).map(|_| Poly::random(f, length, rng)).collect();
    Ok(PolyMatrix::from_rows((0..rows).map(row).collect())?)
}

/// The basis `G^(s−j)·(y − R)^j`, then `y^(j−s)·(y − R)^s`, of the curves through n points s times.
fn triangle<F: Field>(
    f: &F,
    size: usize,
    s: usize,
    n: usize,
    rng: &mut Xoshiro256PlusPlus,
) -> Result<PolyMatrix<F::Elem>> {
    let (vanishing, curve) = (Poly::from_roots(f, &points(f, n)?), Poly::random(f, n, rng));
    let mut power = vec![Poly::zero(); size];
    power[0] = Poly::constant(f.one());
    let row = |j: usize| {
        let scale = vanishing.pow(f, s.saturating_sub(j) as u32);
        let row = power.iter().map(|entry| entry.mul(f, &scale)).collect();
        power.rotate_right(1);
        for i in (0..size - 1).filter(|_| j < s) {
            power[i] = power[i].sub(f, &power[i + 1].mul(f, &curve));
        }
        row
    };
    Ok(PolyMatrix::from_rows((0..size).map(row).collect())?)
}

fn estimate(cost: cost::Cost) {
    print!("  model {:.3} ms, {:.1} MB", cost.seconds() * 1e3, cost.bytes() / 1e6);
}

/// Prints the best time of as many runs as fit in 50 ms.
fn time<T, E: Error + 'static>(
    label: impl std::fmt::Debug,
    work: impl Fn() -> std::result::Result<T, E>,
) -> Result<()> {
    let (began, mut best) = (Instant::now(), Duration::MAX);
    while began.elapsed() < Duration::from_millis(50) {
        let start = Instant::now();
        black_box(work()?);
        best = best.min(start.elapsed());
    }
    print!("  {label:?} {:.3} ms", best.as_secs_f64() * 1e3);
    Ok(())
}
