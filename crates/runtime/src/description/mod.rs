//! What names and JSON descriptions have in common: a kind of code, and values by key.

mod bch;
mod generator_polynomial;
#[cfg(feature = "serde")]
pub(crate) mod json;
mod modulus;
mod name;
mod polynomial;
mod presets;
mod write;

pub(crate) use modulus::Modulus;
pub use presets::{PRESETS, Preset};

use listdec_base::support::{
    FORMAT_VERSION as VERSION, Limbs, excerpt, whole_number, wide_expression,
};

use crate::{DescriptionError, FieldInfo, Kind};

type Result<T> = std::result::Result<T, DescriptionError>;

/// The values of the keys that have two, the default first.
const BASES: [&str; 2] = ["conventional", "dual"];
const ORDERS: [&str; 2] = ["highest-first", "lowest-first"];
const FILLS: [&str; 2] = ["before-data", "after-data"];
const BOOLEANS: [&str; 2] = ["false", "true"];

/// The keys of a kind of code, beside those of the field.
fn keys_of(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::Grs => &["k", "points", "multipliers"],
        Kind::ReedSolomon => {
            &["n", "k", "generator", "first_root", "root_step", "basis", "order", "fill"]
        }
        Kind::Goppa => &["polynomial", "support"],
        Kind::Bch => &[
            "n",
            "k",
            "t",
            "designed_distance",
            "generator_polynomial",
            "generator",
            "first_root",
            "extended",
            "bit_order",
        ],
        Kind::Alternant => {
            &["subfield_order", "k", "points", "multipliers", "polynomial", "support"]
        }
        _ => unreachable!("every kind has its keys"),
    }
}

const PRIMES: &str = "a prime below 2^256: all of its digits, hex, or a sum such as 2^127-1";

/// The keys of a field.
const FIELD_KEYS: [&str; 3] = ["p", "m", "modulus"];

macro_rules! keys {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $key:literal),+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $name { $($variant),+ }

        impl $name {
            const COUNT: usize = [$($key),+].len();

            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $key),+ }
            }

            fn named(name: &str) -> Option<Self> {
                match name { $($key => Some(Self::$variant),)+ _ => None }
            }
        }
    };
}

keys! {
    /// A key whose value is a number.
    Key {
        P = "p", M = "m", N = "n", K = "k", T = "t", DesignedDistance = "designed_distance",
        SubfieldOrder = "subfield_order", Generator = "generator", FirstRoot = "first_root",
        RootStep = "root_step"
    }
}

keys! {
    /// A key whose value is a list of elements.
    List {
        Points = "points", Multipliers = "multipliers", Polynomial = "polynomial",
        Support = "support"
    }
}

/// A code as a user states it: nothing is checked but the form of each value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Description {
    pub(crate) kind: Kind,
    /// p, if it is past 64 bits. The lists then hold limbs.
    pub(crate) wide_prime: Option<Limbs>,
    pub(crate) modulus: Option<Modulus>,
    pub(crate) dual: bool,
    pub(crate) reversed: bool,
    pub(crate) fill_after_data: bool,
    /// Whether the last of a BCH code's n bits is an overall parity bit.
    pub(crate) extended: bool,
    /// How bits are packed into bytes. Words of symbols do not depend on it.
    pub(crate) lowest_bit_first: bool,
    /// As it was written. Like a BCH code's k and t, it gives way to the roots when a code is built.
    generator_polynomial: Option<String>,
    numbers: [Option<u64>; Key::COUNT],
    lists: [Option<Vec<u64>>; List::COUNT],
}

impl Description {
    fn new(kind: Kind) -> Self {
        let (numbers, lists) = Default::default();
        Self {
            kind,
            wide_prime: None,
            modulus: None,
            dual: false,
            reversed: false,
            fill_after_data: false,
            extended: false,
            lowest_bit_first: false,
            generator_polynomial: None,
            numbers,
            lists,
        }
    }

    pub(crate) fn goppa(
        m: u32,
        modulus: Option<u64>,
        polynomial: Vec<u64>,
        support: Vec<u64>,
    ) -> Self {
        let mut goppa = Self { modulus: modulus.map(Modulus::Number), ..Self::new(Kind::Goppa) };
        goppa.set(Key::M, m.into());
        goppa.set_list(List::Polynomial, polynomial);
        goppa.set_list(List::Support, support);
        goppa
    }

    pub(crate) fn get(&self, key: Key) -> Option<u64> {
        self.numbers[key as usize]
    }

    pub(crate) fn set(&mut self, key: Key, value: u64) {
        self.numbers[key as usize] = Some(value);
    }

    fn take(&mut self, key: Key) -> Option<u64> {
        self.numbers[key as usize].take()
    }

    /// The value of `key`, which becomes `default()` if there is none.
    pub(crate) fn or_default(&mut self, key: Key, default: impl FnOnce() -> u64) -> u64 {
        *self.numbers[key as usize].get_or_insert_with(default)
    }

    pub(crate) fn required(&self, key: Key) -> Result<u64> {
        self.get(key).ok_or(DescriptionError::MissingKey { key: key.name() })
    }

    /// A required value that counts symbols.
    pub(crate) fn count(&self, key: Key) -> Result<usize> {
        let value = self.required(key)?;
        let count = usize::try_from(value).ok().filter(|&count| count <= crate::MAX_LENGTH);
        count.ok_or(DescriptionError::TooLong { key: key.name(), length: value })
    }

    pub(crate) fn list(&self, list: List) -> Option<&[u64]> {
        self.lists[list as usize].as_deref()
    }

    pub(crate) fn set_list(&mut self, list: List, values: Vec<u64>) {
        self.lists[list as usize] = Some(values);
    }

    pub(crate) fn required_list(&self, list: List) -> Result<&[u64]> {
        self.list(list).ok_or(DescriptionError::MissingKey { key: list.name() })
    }

    /// Sets a key that is not a list from its value as text.
    fn set_text(&mut self, key: &str, text: &str) -> Result<()> {
        let second_of = |names: [&str; 2]| {
            let found = names.iter().position(|name| name.eq_ignore_ascii_case(text));
            found.map(|at| at == 1).ok_or_else(|| bad_value(key, text, &names.join(" or ")))
        };
        match (key, Key::named(key)) {
            (_, Some(Key::P)) => match wide_expression(text) {
                Some([0, 0, 0, p]) => self.set(Key::P, p),
                Some(p) => self.wide_prime = Some(p),
                None => return Err(bad_value(key, text, PRIMES)),
            },
            (_, Some(number)) => self.set(number, whole(key, text)?),
            ("basis", _) => self.dual = second_of(BASES)?,
            ("order", _) => self.reversed = second_of(ORDERS)?,
            ("fill", _) => self.fill_after_data = second_of(FILLS)?,
            ("extended", _) => self.extended = second_of(BOOLEANS)?,
            ("bit_order", _) => self.lowest_bit_first = second_of(ORDERS)?,
            ("generator_polynomial", _) => self.generator_polynomial = Some(text.into()),
            ("modulus", _) => self.modulus = Some(Modulus::parse(text)?),
            _ => return Err(bad_value(key, text, "a list of numbers")),
        }
        Ok(())
    }

    /// The field's p, m and modulus, with the defaults for p and m.
    pub(crate) fn field(&self) -> Result<(u64, u32, Option<u64>)> {
        if let Some(p) = &self.wide_prime {
            let (kind, field) = (self.kind, FieldInfo::wide(*p).to_string());
            let needs = "a prime below 2^64, as only grs takes a larger one";
            return Err(DescriptionError::WrongField { kind, needs, field });
        }
        let p = self.get(Key::P).unwrap_or(2);
        if p < 2 {
            return Err(bad_value("p", &p.to_string(), "a prime"));
        }
        let of_modulus = self.modulus.as_ref().and_then(|modulus| modulus.degree(p));
        let m = match (self.get(Key::M), of_modulus) {
            (Some(m), _) => u32::try_from(m)
                .map_err(|_| bad_value("m", &m.to_string(), "a degree from 1 to 32"))?,
            (None, Some(m)) => m,
            (None, None) if p == 2 => self.elements_needed()?.next_power_of_two().ilog2().max(1),
            (None, None) => 1,
        };
        // A field past 64 bits is refused for its size, whatever its modulus.
        let modulus = self.modulus.as_ref().filter(|_| p.checked_pow(m).is_some());
        Ok((p, m, modulus.map(|modulus| modulus.number(p, m)).transpose()?))
    }

    /// One element per position, and zero besides for a cyclic code.
    fn elements_needed(&self) -> Result<usize> {
        match self.kind {
            Kind::ReedSolomon => Ok(self.count(Key::N)? + 1),
            _ => Ok(self.list(List::Points).or(self.list(List::Support)).map_or(0, <[u64]>::len)),
        }
    }
}

fn whole(key: &str, text: &str) -> Result<u64> {
    whole_number(text).map_err(|_| bad_value(key, text, "a whole number from 0 to 2^64 - 1"))
}

pub(crate) fn bad_value(key: &str, value: &str, expected: &str) -> DescriptionError {
    DescriptionError::BadValue { key: key.into(), value: excerpt(value), expected: expected.into() }
}

/// Refuses a key that is not `allowed`, or that is among those `seen` before.
fn check_key(key: &str, allowed: &[&str], seen: &mut Vec<String>) -> Result<()> {
    if !allowed.contains(&key) {
        return Err(DescriptionError::UnknownKey {
            key: excerpt(key),
            allowed: allowed.join(", "),
        });
    }
    if seen.iter().any(|earlier| earlier == key) {
        return Err(DescriptionError::RepeatedKey { key: key.into() });
    }
    seen.push(key.into());
    Ok(())
}
