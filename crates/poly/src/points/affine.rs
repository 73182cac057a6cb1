//! The roots of a short polynomial f in GF(2^m), through an affine multiple: the method of Berlekamp,
//! Rumsey and Solomon, "On the solution of algebraic equations over finite fields" (1967).
//!
//! For f of degree d, some A = c + Σ aᵢ·x^(2^i) with i < d is zero modulo f. As A − c is linear over
//! GF(2), elimination on m bits gives its roots. They are at most 2^(d−1), and those of f among them.

use listdec_gf::{Element, Field};

use super::affine_abreast::affine_multiples;
use crate::horner;
use crate::slices::{inverse, zeros};

/// A remainder by f, and the share of each x^(2^i) in it, fit in a row up to this degree.
pub(super) const MOST_DEGREE: usize = 10;
const ROW: usize = 16;
/// The largest m.
const BITS: usize = 32;

/// What the method needs of a field.
#[derive(Clone)]
pub(super) struct Affine<E> {
    /// Row i has the power 2^i of each of the elements 1, 2, 4, ….
    conjugates: Vec<E>,
    /// Every quadratic comes down to y² + y = c. If that has a root, it is the sum of these for the bits of c.
    quadratic: Vec<u32>,
}

impl<E: Element> Affine<E> {
    /// `None` unless the field is GF(2^m) with m ≤ 32.
    pub(super) fn new<F: Field<Elem = E>>(field: &F) -> Option<Self> {
        let m = Some(field.degree() as usize).filter(|&m| field.is_binary() && m <= BITS)?;
        let mut conjugates = zeros(MOST_DEGREE * BITS);
        for bit in 0..m {
            let mut power = field.element(1 << bit)?;
            for row in 0..MOST_DEGREE {
                (conjugates[row * BITS + bit], power) = (power, field.mul(power, power));
            }
        }
        let image = |k: usize| bits(field, field.add(conjugates[k], conjugates[BITS + k]));
        let map = LinearMap::new(m, image);
        Some(Self { quadratic: (0..m).map(|bit| map.eliminate(1 << bit).1).collect(), conjugates })
    }

    /// The distinct roots of a polynomial of degree 1 to [`MOST_DEGREE`], with elements as coefficients.
    pub(super) fn roots<F: Field<Elem = E>>(&self, field: &F, f: &[E]) -> Vec<E> {
        let element = |bits: u32| field.element(bits.into()).expect("it has m bits");
        let over = |a, b| field.mul(a, inverse(field, b));
        match *f {
            [c, b] => return vec![over(c, b)],
            [c, b, a] if b.is_zero() => return field.sqrt(over(c, a)).as_slice().to_vec(),
            // With x = y·b/a it is y² + y = a·c/b².
            [c, b, a] => {
                let (scale, value) = (over(b, a), over(field.mul(a, c), field.mul(b, b)));
                let term = |(bit, &root): (u32, &u32)| {
                    root & (bits(field, value) >> bit & 1).wrapping_neg()
                };
                let y = element((0..).zip(&self.quadratic).map(term).fold(0, |sum, it| sum ^ it));
                if field.add(field.mul(y, y), y) != value {
                    return Vec::new();
                }
                let x = field.mul(scale, y);
                return vec![x, field.add(x, scale)];
            }
            _ => {}
        }
        let (constant, linear) = affine_multiple(field, f);
        let (m, mut images) = (field.degree() as usize, [field.zero(); BITS]);
        let padded = &mut images[..m.next_multiple_of(ROW)];
        field.combine_rows(padded, &linear[..f.len() - 1], &self.conjugates, BITS);
        self.roots_among(field, f, constant, &images)
    }

    /// [`Affine::roots`] of `count` polynomials of one degree, from their `coefficient`s. Each is given
    /// to `found` with its number.
    pub(super) fn roots_of_each<F: Field<Elem = E>>(
        &self,
        field: &F,
        (count, d): (usize, usize),
        coefficient: &dyn Fn(usize, usize) -> E,
        found: &mut dyn FnMut(usize, &[E]),
    ) {
        let (m, width) = (field.degree() as usize, count.next_multiple_of(field.lanes()));
        let mut rows = zeros((d + 1) * width);
        for (k, row) in rows.chunks_exact_mut(width).enumerate() {
            row[..count].iter_mut().enumerate().for_each(|(lane, it)| *it = coefficient(lane, k));
        }
        let (mut multiples, mut is_affine, mut images) = (Vec::new(), Vec::new(), Vec::new());
        if d > 2 && 4 * count >= width.max(ROW) {
            let (mut monic, mut unit) = (rows[..d * width].to_vec(), rows[d * width..].to_vec());
            field.inv_pointwise(&mut unit);
            monic.chunks_exact_mut(width).for_each(|row| field.mul_pointwise(row, &unit));
            (multiples, is_affine) = affine_multiples(field, &monic, width);
            images = zeros(m * width);
            for (i, row) in multiples.chunks_exact(width).skip(1).enumerate() {
                field.axpy_rows(&mut images, width, &self.conjugates[i * BITS..][..m], row);
            }
        }
        let (mut f, mut own) = ([field.zero(); MOST_DEGREE + 1], [field.zero(); BITS]);
        for lane in 0..count {
            (0..=d).for_each(|k| f[k] = rows[k * width + lane]);
            if is_affine.get(lane) == Some(&true) {
                (0..m).for_each(|k| own[k] = images[k * width + lane]);
                found(lane, &self.roots_among(field, &f[..=d], multiples[lane], &own));
            } else {
                found(lane, &self.roots(field, &f[..=d]));
            }
        }
    }

    /// The roots of f, among those of its affine multiple with this constant and these images of bits.
    fn roots_among<F: Field<Elem = E>>(
        &self,
        field: &F,
        f: &[E],
        constant: E,
        images: &[E],
    ) -> Vec<E> {
        let element = |bits: u32| field.element(bits.into()).expect("it has m bits");
        let map = LinearMap::new(field.degree() as usize, |k| bits(field, images[k]));
        let (0, first) = map.eliminate(bits(field, constant)) else { return Vec::new() };
        let mut candidates = Vec::with_capacity(1 << (f.len() - 2));
        candidates.push(element(first));
        for step in map.kernel().take(f.len() - 2).map(element) {
            let known = candidates.len();
            candidates.extend_from_within(..);
            candidates[known..].iter_mut().for_each(|x| *x = field.add(*x, step));
        }
        if candidates.len() < ROW {
            candidates.retain(|&x| horner::value_at(field, f, x).is_zero());
            return candidates;
        }
        let roots = field.zeros(&horner::evaluate(field, &candidates, f));
        for (to, &from) in roots.iter().enumerate() {
            candidates[to] = candidates[from];
        }
        candidates.truncate(roots.len());
        candidates
    }
}

fn bits<F: Field>(field: &F, a: F::Elem) -> u32 {
    field.index(a).expect("it has at most 32 bits") as u32
}

/// c and the aᵢ.
fn affine_multiple<F: Field>(field: &F, f: &[F::Elem]) -> (F::Elem, [F::Elem; MOST_DEGREE]) {
    let (d, blank, mut linear) = (f.len() - 1, [field.zero(); ROW], [field.zero(); MOST_DEGREE]);
    // Row k is x^(d+k) mod f.
    let (mut high, unit) = ([blank; MOST_DEGREE], inverse(field, f[d]));
    high[0][..d].copy_from_slice(&f[..d]);
    field.scale(&mut high[0][..d], unit);
    for k in 1..d - 1 {
        let (before, mut row) = (&high[k - 1], blank);
        row[1..d].copy_from_slice(&before[..d - 1]);
        field.axpy(&mut row[..d], before[d - 1], &high[0]);
        high[k] = row;
    }
    // The powers x^(2^i) from i = `first` on need reducing. Each gets a column past the remainder's.
    let first = d.next_power_of_two().ilog2() as usize;
    let (mut power, mut pivots) = (high[(1 << first) - d], [(0, blank); MOST_DEGREE]);
    for i in first..d {
        let mut row = power;
        row[d + i - first] = field.one();
        for (column, pivot) in &pivots[..i - first] {
            let factor = field.div(row[*column], pivot[*column]).expect("a pivot is not zero");
            field.axpy(&mut row[..d + i - first], factor, pivot);
        }
        // Only the terms that an affine polynomial lacks have to cancel.
        let Some(column) = (3..d).find(|&at| !at.is_power_of_two() && !row[at].is_zero()) else {
            for (j, to) in linear[..=i].iter_mut().enumerate() {
                *to = row[if j < first { 1 << j } else { d + j - first }];
            }
            return (row[0], linear);
        };
        pivots[i - first] = (column, row);
        let (half, mut squares) = (d.div_ceil(2), blank);
        for j in 0..d {
            squares[j] = field.mul(power[j], power[j]);
        }
        power = blank;
        for j in 0..half {
            power[2 * j] = squares[j];
        }
        field.combine_rows(
            &mut power[..d],
            &squares[half..d],
            high[d % 2..].as_flattened(),
            2 * ROW,
        );
    }
    unreachable!("there is one row more than there are such terms")
}

/// A map of m bits that is linear over GF(2), after Gaussian elimination.
#[derive(Clone)]
struct LinearMap {
    m: usize,
    /// No later image has the lowest bit of an earlier one.
    images: [u32; BITS],
    sources: [u32; BITS],
}

impl LinearMap {
    /// From the image of each bit.
    fn new(m: usize, image: impl Fn(usize) -> u32) -> Self {
        let (mut images, mut sources) = ([0; BITS], std::array::from_fn(|k| 1 << k));
        (0..m).for_each(|k| images[k] = image(k));
        for k in 0..m {
            let (image, source) = (images[k], sources[k]);
            for at in k + 1..m {
                let mask = u32::from(images[at] & image & image.wrapping_neg() != 0).wrapping_neg();
                images[at] ^= image & mask;
                sources[at] ^= source & mask;
            }
        }
        Self { m, images, sources }
    }

    /// What is left of a value that no image cancels, and the source of the rest. Both are linear in it.
    fn eliminate(&self, mut value: u32) -> (u32, u32) {
        let mut found = 0;
        for (&image, &source) in self.images[..self.m].iter().zip(&self.sources) {
            let mask = u32::from(value & image & image.wrapping_neg() != 0).wrapping_neg();
            (value, found) = (value ^ image & mask, found ^ source & mask);
        }
        (value, found)
    }

    /// A basis of what it takes to zero.
    fn kernel(&self) -> impl Iterator<Item = u32> {
        (0..self.m).filter(|&k| self.images[k] == 0).map(|k| self.sources[k])
    }
}
