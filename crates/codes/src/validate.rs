//! The checks of a caller's input that several codes share.

use std::fmt::Debug;
use std::sync::Arc;

use listdec_gf::{Field, Order};
use listdec_poly::PointSet;

use crate::CodeError;
use crate::error::Result;

/// The greatest length of a code.
pub const MAX_LENGTH: usize = 1 << 20;

#[inline]
pub(crate) fn check_count(what: &'static str, expected: usize, found: usize) -> Result<()> {
    if expected == found { Ok(()) } else { Err(CodeError::WrongLength { what, expected, found }) }
}

/// Refuses a length past the limit, or past the elements that are left when `spared` are set aside.
pub(crate) fn check_length(order: &Order, n: usize, spared: u64) -> Result<()> {
    let max = order.to_u64().map_or(u64::MAX, |q| q - spared).min(MAX_LENGTH as u64) as usize;
    if (1..=max).contains(&n) { Ok(()) } else { Err(CodeError::InvalidLength { n, max }) }
}

pub(crate) fn check_dimension(n: usize, k: usize) -> Result<()> {
    if (1..=n).contains(&k) { Ok(()) } else { Err(CodeError::InvalidDimension { n, k }) }
}

/// A binary code needs 0 < 2t < n: a word of n bits cannot have the weight 2t + 1 if that is above n,
/// and zero would be the only codeword.
pub(crate) fn check_distance(n: usize, t: usize, distance: usize) -> Result<()> {
    if (1..n.div_ceil(2)).contains(&t) {
        Ok(())
    } else {
        Err(CodeError::InvalidDistance { n, distance })
    }
}

pub(crate) fn check_characteristic(characteristic: Order) -> Result<()> {
    if characteristic.to_u64() == Some(2) {
        Ok(())
    } else {
        Err(CodeError::OddCharacteristic { characteristic })
    }
}

pub(crate) fn check_elements<F: Field>(
    field: &F,
    what: &'static str,
    values: &[F::Elem],
) -> Result<()> {
    match field.first_outside(values) {
        Some(position) => Err(outside(what, &values[position], position, &field.order())),
        None => Ok(()),
    }
}

/// Distinct elements, at most [`MAX_LENGTH`] of them.
pub(crate) fn point_set<F: Field>(
    field: &F,
    what: &'static str,
    points: Vec<F::Elem>,
) -> Result<Arc<PointSet<F>>> {
    if points.is_empty() || points.len() > MAX_LENGTH {
        return Err(CodeError::InvalidLength { n: points.len(), max: MAX_LENGTH });
    }
    check_elements(field, what, &points)?;
    Ok(Arc::new(PointSet::new(field, points)?))
}

pub(crate) fn outside(
    what: &'static str,
    symbol: &dyn Debug,
    position: usize,
    order: &Order,
) -> CodeError {
    CodeError::SymbolOutsideField { what, symbol: text(symbol), position, order: order.clone() }
}

/// An element as an error shows it.
pub(crate) fn text(element: &dyn Debug) -> String {
    format!("{element:?}")
}
