//! From a description to a typed code: the defaults, and the one match on kind and field family.

use std::sync::Arc;

use listdec_codes::{AlternantCode, BchCode, GoppaCode, GrsCode, ReedSolomon};
use listdec_gf::{Field, primitive_element};
use listdec_poly::PointSet;
use rand::Rng;

use crate::code::Parts;
use crate::description::{Description, Key, List, Modulus};
use crate::engine::AnyCode;
use crate::field::AnyField;
use crate::soft::AnySoftCode;
use crate::{Code, DescriptionError, Error, Kind, Result, Symbol};
use listdec_base::support::{DUAL_BASIS_MODULUS, Wire};

type Engines = (Arc<dyn AnyCode>, Option<Arc<dyn AnySoftCode>>);

/// Evaluates `$body` with `$f` bound to the field if it is of one of the families, or else `$other`.
macro_rules! with_field {
    ($field:expr, [$($family:ident),+], $f:ident => $body:expr $(, else $other:expr)?) => {
        match $field {
            $(AnyField::$family($f) => $body,)+
            $(_ => $other,)?
        }
    };
}

impl Code {
    /// A binary Goppa code of length `n` over GF(2^m), with a random irreducible polynomial of
    /// degree `t` and a random support.
    ///
    /// # Errors
    /// If no such code exists, or it is past the limits.
    pub fn random_goppa<R: Rng + ?Sized>(m: u32, n: usize, t: usize, rng: &mut R) -> Result<Self> {
        Self::draw_goppa(m, n, t, &mut &mut *rng)
    }

    /// Not generic, so that callers do not compile the three binary codes again.
    fn draw_goppa(m: u32, n: usize, t: usize, mut rng: &mut dyn Rng) -> Result<Self> {
        fn lists<F: Field<Elem: Symbol>>(code: &GoppaCode<F>) -> [Vec<u64>; 2] {
            [code.polynomial(), code.support()].map(|list| list.iter().map(|&e| e.into()).collect())
        }
        let (field, info) = AnyField::new(2, m, None)?;
        let [polynomial, support] = with_field!(field, [Binary8, Binary16, Field32],
            f => lists(&GoppaCode::random(f, n, t, &mut rng)?),
            else return Err(wrong_field(Kind::Goppa, &info)));
        Self::build(Description::goppa(m, info.modulus(), polynomial, support))
    }

    pub(crate) fn build(mut description: Description) -> Result<Self> {
        let (p, m, modulus) = description.field()?;
        let (field, info) = AnyField::new(p, m, modulus)?;
        description.set(Key::P, p);
        description.set(Key::M, m.into());
        description.modulus = info.modulus().map(Modulus::Number);
        if description.dual && (p, info.modulus()) != (2, Some(DUAL_BASIS_MODULUS)) {
            return Err(DescriptionError::DualBasis { field: format!("{info:#}") }.into());
        }
        let (kind, d) = (description.kind, &mut description);
        let (hard, soft) = match kind {
            Kind::Goppa | Kind::Bch if p != 2 => return Err(wrong_field(kind, &info)),
            Kind::Alternant if p != 2 && m == 1 => return Err(wrong_field(kind, &info)),
            Kind::Grs | Kind::ReedSolomon => with_field!(field,
                [Binary8, Binary16, Field32, Prime64],
                f => if kind == Kind::Grs { grs(f, d)? } else { reed_solomon(f, d)? }),
            Kind::Goppa | Kind::Bch => with_field!(field, [Binary8, Binary16, Field32],
                f => (if kind == Kind::Goppa { goppa(f, d)? } else { bch(f, d)? }, None),
                else return Err(wrong_field(kind, &info))),
            _ => with_field!(field, [Binary8, Binary16, Field32],
                f => (alternant(f, d, p)?, None),
                else return Err(wrong_field(kind, &info))),
        };
        let alphabet_size = match kind {
            Kind::Grs | Kind::ReedSolomon => info.order(),
            Kind::Goppa | Kind::Bch => 2,
            _ => description.required(Key::SubfieldOrder)?,
        };
        let wire = Wire { alphabet_size, dual: description.dual, reversed: description.reversed };
        Ok(Self(Arc::new(Parts { description, field: info, wire, hard, soft })))
    }
}

fn wrong_field(kind: Kind, field: &crate::FieldInfo) -> Error {
    let needs = if kind == Kind::Alternant { "an extension field" } else { "a binary field" };
    DescriptionError::WrongField { kind, needs, field: field.to_string() }.into()
}

fn element<F: Field>(field: &F, value: u64, place: impl FnOnce() -> String) -> Result<F::Elem> {
    field.element(value).ok_or_else(|| {
        let order = field.order().to_u64().unwrap_or(u64::MAX);
        DescriptionError::OutsideField { place: place(), value, order }.into()
    })
}

fn elements<F: Field>(field: &F, description: &Description, list: List) -> Result<Vec<F::Elem>> {
    let convert = |(at, &value)| element(field, value, || format!("{}[{at}]", list.name()));
    description.required_list(list)?.iter().enumerate().map(convert).collect()
}

/// The points and their multipliers, which default to 1.
fn weighted_points<F: Field>(field: &F, d: &mut Description) -> Result<[Vec<F::Elem>; 2]> {
    let points = elements(field, d, List::Points)?;
    if d.list(List::Multipliers).is_none() {
        d.set_list(List::Multipliers, vec![1; points.len()]);
    }
    Ok([points, elements(field, d, List::Multipliers)?])
}

fn generator<F: Field<Elem: Symbol>>(field: &F, d: &mut Description) -> Result<F::Elem> {
    let value = d.or_default(Key::Generator, || primitive_element(field).map_or(1, Into::into));
    element(field, value, || Key::Generator.name().into())
}

fn both<C: AnyCode + AnySoftCode>(code: C) -> Engines {
    let code = Arc::new(code);
    (code.clone(), Some(code))
}

fn grs<F: Field<Elem: Symbol>>(field: F, d: &mut Description) -> Result<Engines> {
    let [points, multipliers] = weighted_points(&field, d)?;
    Ok(both(GrsCode::with_multipliers(field, d.count(Key::K)?, points, multipliers)?))
}

fn reed_solomon<F: Field<Elem: Symbol>>(field: F, d: &mut Description) -> Result<Engines> {
    let generator = generator(&field, d)?;
    let builder = ReedSolomon::builder(field, d.count(Key::N)?, d.count(Key::K)?)
        .generator(generator)
        .first_root(d.or_default(Key::FirstRoot, || 1))
        .root_step(d.or_default(Key::RootStep, || 1));
    Ok(both(builder.build()?))
}

fn goppa<F: Field<Elem: Symbol>>(field: F, d: &Description) -> Result<Arc<dyn AnyCode>> {
    let polynomial = elements(&field, d, List::Polynomial)?;
    let support = elements(&field, d, List::Support)?;
    Ok(Arc::new(GoppaCode::new(field, polynomial, support)?))
}

fn bch<F: Field<Elem: Symbol>>(field: F, d: &mut Description) -> Result<Arc<dyn AnyCode>> {
    let generator = generator(&field, d)?;
    let (n, distance) = (d.count(Key::N)?, d.count(Key::DesignedDistance)?);
    Ok(Arc::new(BchCode::with_generator(field, n, distance, generator)?))
}

fn alternant<F: Field<Elem: Symbol>>(
    field: F,
    d: &mut Description,
    p: u64,
) -> Result<Arc<dyn AnyCode>> {
    let subfield_order = d.or_default(Key::SubfieldOrder, || p);
    let as_goppa = d.list(List::Polynomial).or(d.list(List::Support)).is_some();
    let as_grs = d.list(List::Points).or(d.list(List::Multipliers)).is_some();
    let (k, [points, multipliers]) = match (as_goppa, as_grs || d.get(Key::K).is_some()) {
        (true, true) => return Err(DescriptionError::MixedAlternant.into()),
        (true, false) => goppa_supercode(&field, d)?,
        (false, _) => (d.count(Key::K)?, weighted_points(&field, d)?),
    };
    Ok(Arc::new(AlternantCode::new(field, subfield_order, k, points, multipliers)?))
}

/// The GRS code whose subfield subcode is the Goppa code of g on the support a: it has dimension
/// n − deg g and multipliers g(a_i) / ∏_{h ≠ i} (a_i − a_h).
fn goppa_supercode<F: Field>(field: &F, d: &Description) -> Result<(usize, [Vec<F::Elem>; 2])> {
    let invalid = |reason: String| DescriptionError::GoppaPolynomial { reason };
    let polynomial = elements(field, d, List::Polynomial)?;
    let support = elements(field, d, List::Support)?;
    let (n, zero) = (support.len(), field.zero());
    let degree = polynomial
        .iter()
        .rposition(|&c| c != zero)
        .ok_or_else(|| invalid("the polynomial is zero".into()))?;
    if !(1..n).contains(&degree) {
        Err(invalid(format!("the degree is {degree}, but must be at least 1 and below n = {n}")))?;
    }
    let points = PointSet::new(field, support.clone()).map_err(|e| invalid(e.to_string()))?;
    let mut multipliers = points.evaluate(&polynomial);
    if let Some(at) = multipliers.iter().position(|&value| value == zero) {
        Err(invalid(format!("support[{at}] = {:?} is a root of the polynomial", support[at])))?;
    }
    field.mul_pointwise(&mut multipliers, points.barycentric_weights());
    Ok((n - degree, [support, multipliers]))
}
