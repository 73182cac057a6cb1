//! Code names: `NAME[:n,k][,key=value…]`, in any letter case.

use std::str::FromStr;

use listdec_gf::{Binary32, Field, multiplicative_order};

use super::presets::{PRESETS, Preset};
use super::{Description, DescriptionError, FIELD_KEYS, Key, Kind, Result};
use super::{bad_value, check_key};
use crate::{Code, Error};
use listdec_base::support::excerpt;

impl FromStr for Code {
    type Err = Error;

    /// The code with this name, such as `ccsds`, `qr:26,9` or `rs:50,25,m=7,modulus=0x89`.
    fn from_str(name: &str) -> crate::Result<Self> {
        let name = name.to_ascii_lowercase();
        let (head, rest) = split(&name);
        let unknown = || DescriptionError::UnknownName { name: excerpt(head) };
        let (kind, preset) = family(head).ok_or_else(unknown)?;
        let mut description = describe(kind, preset, rest)?;
        if kind == Kind::Bch {
            let distance = bch_distance(&description)?;
            description.numbers[Key::K as usize] = None;
            description.set(Key::DesignedDistance, distance as u64);
        }
        Self::build(description)
    }
}

/// Whether `text` starts as a code's name does, whatever follows.
#[cfg(feature = "serde")]
pub(super) fn is_name(text: &str) -> bool {
    family(split(&text.to_ascii_lowercase()).0).is_some()
}

fn split(name: &str) -> (&str, &str) {
    let (head, rest) = name.split_once([':', ',']).unwrap_or((name, ""));
    (head.trim(), rest)
}

fn family(head: &str) -> Option<(Kind, Option<&'static Preset>)> {
    let preset = PRESETS.iter().find(|preset| preset.name == head);
    match head {
        "bch" => Some((Kind::Bch, None)),
        _ => (head == "rs" || preset.is_some()).then_some((Kind::ReedSolomon, preset)),
    }
}

fn describe(kind: Kind, preset: Option<&Preset>, arguments: &str) -> Result<Description> {
    let own_keys = if kind == Kind::Bch { &["n", "k", "generator"] } else { super::keys_of(kind) };
    let allowed = [&FIELD_KEYS, own_keys].concat();
    let (mut pairs, mut seen) = (Vec::new(), Vec::new());
    for (at, item) in arguments.split_terminator(',').enumerate() {
        let (key, value) = match (item.split_once('='), at) {
            (Some((key, value)), _) => (key.trim().replace('-', "_"), value),
            (None, 0) => ("n".into(), item),
            (None, 1) => ("k".into(), item),
            (None, _) => return Err(bad_value("an item after n,k", item, "key=value")),
        };
        check_key(&key, &allowed, &mut seen)?;
        pairs.push((key, value.trim()));
    }
    let apply = |mut description: Description| {
        pairs.iter().try_for_each(|(key, value)| description.set_text(key, value))?;
        let name = preset.map_or(kind.name(), |preset| preset.name);
        let size = match (description.get(Key::N), description.get(Key::K)) {
            (None, None) => preset.and_then(|preset| preset.size),
            (n, k) => n.zip(k),
        };
        let (n, k) = size.ok_or(DescriptionError::MissingSize { name })?;
        description.set(Key::N, n);
        description.set(Key::K, k);
        Ok(description)
    };
    // A preset depends on the size, and the user's keys then override the preset's.
    let given = apply(Description::new(kind))?;
    match preset {
        Some(preset) => apply(preset.describe(&given)?),
        None => Ok(given),
    }
}

/// The largest designed distance of a BCH code with the n and k of `description`.
///
/// Each exponent that is the least of its cyclotomic coset adds the coset's size to n − k.
fn bch_distance(description: &Description) -> crate::Result<usize> {
    let (n, k) = (description.count(Key::N)?, description.count(Key::K)?);
    let period = generator_order(description)?;
    let coset_size = |first: u64| {
        let mut members = std::iter::successors(Some(2 * first % period), |e| Some(2 * e % period));
        let size = members.clone().position(|e| e <= first)?;
        (members.nth(size) == Some(first)).then_some(size + 1)
    };
    let (mut dimension, mut distance, mut nearest) = (n, None, Vec::new());
    for root in 1..period.min(n as u64) {
        // A root whose coset has a smaller member is among the roots already.
        let Some(smaller) = dimension.checked_sub(coset_size(root).unwrap_or(0)) else { break };
        dimension = smaller;
        if dimension > k {
            nearest = vec![dimension];
        } else if dimension == k {
            distance = Some(root as usize + 1);
        } else {
            nearest.extend((dimension > 0).then_some(dimension));
            break;
        }
    }
    // A code too long for its field is refused by its constructor, which says so.
    let too_long = (n as u64 > period).then_some(3);
    Ok(too_long.or(distance).ok_or(DescriptionError::BchDimension { n, k, nearest })?)
}

fn generator_order(description: &Description) -> crate::Result<u64> {
    let (p, m, modulus) = description.field()?;
    if p != 2 {
        return Err(bad_value("p", &p.to_string(), "2 for a BCH code").into());
    }
    let field = modulus.map_or_else(|| Binary32::new(m), |f| Binary32::with_modulus(m, f))?;
    let generator = description.get(Key::Generator).and_then(|value| field.element(value));
    Ok(generator.and_then(|g| multiplicative_order(&field, g)).unwrap_or((1 << m) - 1))
}
