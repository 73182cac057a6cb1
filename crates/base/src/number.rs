//! Whole numbers in any usual spelling, read exactly: `17`, `0x11`, `17.0`, `1.7e+01`.

/// From here on, a number whose exponent stands for digits that are not shown is refused: `%g` and
/// spreadsheets round such numbers to six digits.
const ROUNDED_FROM: u64 = 1_000_000;

/// From here on, a number in scientific notation has most likely been through a rounded `f64`.
const EXACT_FLOATS: u64 = 1 << f64::MANTISSA_DIGITS;

/// Why a text is no whole number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it")]
pub enum NotWhole {
    /// Not a number at all.
    Malformed,
    Fraction,
    /// Negative, or past 64 bits.
    OutOfRange,
    Rounded,
}

/// The number that `text` spells.
#[inline]
pub fn whole_number(text: &str) -> Result<u64, NotWhole> {
    text.parse().or_else(|_| spelled_otherwise(text))
}

#[cold]
fn spelled_otherwise(text: &str) -> Result<u64, NotWhole> {
    if let Some(digits) = hex_digits(text) {
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return Err(NotWhole::Malformed);
        }
        return u64::from_str_radix(digits, 16).map_err(|_| NotWhole::OutOfRange);
    }
    let unsigned = text.strip_prefix(['+', '-', '\u{2212}']).unwrap_or(text);
    let negative = unsigned.len() < text.len() && !text.starts_with('+');
    let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => {
            (mantissa, Some(exponent.parse::<i16>().map_err(|_| NotWhole::Malformed)?))
        }
        None => (unsigned, None),
    };
    let (integer, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = integer.bytes().chain(fraction.bytes());
    let count = integer.len() + fraction.len();
    if count == 0 || !digits.clone().all(|byte| byte.is_ascii_digit()) {
        return Err(NotWhole::Malformed);
    }
    let point = integer.len().saturating_add_signed(exponent.map_or(0, isize::from));
    if digits.clone().skip(point).any(|byte| byte != b'0') {
        return Err(NotWhole::Fraction);
    }
    let append = |value: u64, byte: u8| value.checked_mul(10)?.checked_add((byte - b'0').into());
    let value = digits.chain(std::iter::repeat(b'0')).take(point).try_fold(0, append);
    let value = value.filter(|&value| value == 0 || !negative).ok_or(NotWhole::OutOfRange)?;
    let rounded_from = if point > count { ROUNDED_FROM } else { EXACT_FLOATS };
    if exponent.is_some() && value >= rounded_from {
        return Err(NotWhole::Rounded);
    }
    Ok(value)
}

/// What follows `0x`.
pub fn hex_digits(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}
