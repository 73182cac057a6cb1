//! A subfield, with its elements numbered as in a field of its own.
//!
//! GF(p^a) is taken under its smallest primitive modulus, and x goes to the smallest root of that
//! modulus in the large field. A field that is its own subfield keeps its numbering.

use listdec_gf::{Element, Field, Order};
use listdec_poly::Poly;
use listdec_ratinterp::support::{last_passing, sort_distinct};

use crate::CodeError;
use crate::error::Result;

/// The elements are listed in a table.
const MAX_ORDER: u64 = 1 << 16;

pub(crate) struct Subfield<E> {
    /// The element of each symbol.
    pub(crate) elements: Vec<E>,
    /// The (element, symbol) pairs, sorted.
    symbols: Vec<(E, u32)>,
    /// The degree of the large field over this one.
    pub(crate) index: usize,
}

/// The (p, a) with p^a = `order`, if GF(p^m) has that subfield and it is small enough.
fn factor(characteristic: &Order, m: u32, order: u64) -> Option<(u64, u32)> {
    let p = characteristic.to_u64().filter(|_| order <= MAX_ORDER)?;
    Some((p, (1..=m).find(|&a| m.is_multiple_of(a) && p.checked_pow(a) == Some(order))?))
}

impl<E: Element> Subfield<E> {
    pub(crate) fn new<F: Field<Elem = E>>(field: &F, order: u64) -> Result<Self> {
        let Some((p, degree)) = factor(&field.characteristic(), field.degree(), order) else {
            return Err(CodeError::NoSuchSubfield {
                order: field.order(),
                subfield_order: order,
                limit: MAX_ORDER,
            });
        };
        let has_digits_of = |number: u64| {
            let mut coefficients = Vec::new();
            for i in 0..degree + 1 {
                coefficients.push(field.integer(number / p.pow(i) % p));
            }
            Poly::new(coefficients)
        };
        let generates = |x: E| {
            let has_lower_order =
                |e: u64| (order - 1).is_multiple_of(e) && field.pow(x, e) == field.one();
            field.pow(x, order - 1) == field.one() && !(1..order - 1).any(has_lower_order)
        };
        let smallest_root = || {
            for modulus in order..2 * order {
                for &root in &has_digits_of(modulus).roots(field) {
                    if generates(root) {
                        return root;
                    }
                }
            }
            unreachable!("every finite field has a primitive modulus")
        };
        let x = if degree == 1 || degree == field.degree() { None } else { Some(smallest_root()) };

        let (mut elements, mut symbols) = (Vec::new(), Vec::new());
        for symbol in 0..order {
            let element = match x {
                Some(x) => has_digits_of(symbol).eval(field, x),
                None => field.element(symbol).expect("the subfield is no larger than the field"),
            };
            elements.push(element);
            symbols.push((element, symbol as u32));
        }
        sort_distinct(&mut symbols, |a, b| a.0.cmp(&b.0));
        Ok(Self { elements, symbols, index: (field.degree() / degree) as usize })
    }

    pub(crate) fn lift(&self, symbols: &[u32]) -> Vec<E> {
        let mut elements = Vec::with_capacity(symbols.len());
        for &symbol in symbols {
            elements.push(self.elements[symbol as usize]);
        }
        elements
    }

    /// `None` for an element outside the subfield.
    pub(crate) fn symbol(&self, element: E) -> Option<u32> {
        let at = last_passing(0, self.symbols.len() - 1, &|i| self.symbols[i].0 <= element)?;
        if self.symbols[at].0 == element { Some(self.symbols[at].1) } else { None }
    }
}
