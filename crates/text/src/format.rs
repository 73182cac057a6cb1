//! [`Format`]: how words are written, and writing them.

use listdec_base::support::{LIMBS, Limbs, bit_length, push_decimal};

use crate::Code;

/// How words are written in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// One word a line: decimal or `0x` numbers, and `?` for an erasure.
    #[default]
    Text,
    /// One word a line: as many hex digits for each symbol as the largest needs, spaces optional.
    Hex,
    /// Raw Classic McEliece ciphertexts, for analysis: nothing here is constant-time. Words that
    /// are written in this format come out as [`Format::Text`].
    McEliece,
    /// One binary word a line, in hex with four bits to a digit and the first bit highest. Zeros
    /// fill up the last digit. `?` is four erased bits, and is written if any of the four is erased.
    /// Readers refuse a code that is not binary, and its words are written as [`Format::Hex`].
    Packed,
}

impl Format {
    /// Appends a word or message of `code` to `line`, without a line end. Erasures are ascending.
    ///
    /// A binary word is one run of `0`, `1` and `?`.
    pub fn write(self, code: &Code, symbols: &[u64], erasures: &[usize], line: &mut Vec<u8>) {
        if let Some(p) = code.field().wide_prime().filter(|_| code.limbs() == LIMBS) {
            return self.write_limbs(&p, symbols.as_chunks().0, erasures, line);
        }
        let (radix, width, spaced) = match self {
            Self::Packed if code.alphabet_size() == 2 => return pack(symbols, erasures, line),
            Self::Hex | Self::Packed => (16, hex_width(code.alphabet_size()), false),
            Self::Text | Self::McEliece => (10, 1, code.alphabet_size() > 2),
        };
        if spaced && erasures.is_empty() && symbols.iter().fold(0, |all, it| all | it) < 256 {
            return write_bytes(symbols, line);
        }
        line.reserve(4 * symbols.len());
        let mut erasures = erasures.iter().peekable();
        for (position, &symbol) in symbols.iter().enumerate() {
            if spaced && position > 0 {
                line.push(b' ');
            }
            match (erasures.next_if_eq(&&position), radix) {
                (Some(_), _) => line.resize(line.len() + width, b'?'),
                (None, 16) => push_digits::<16>(line, symbol, width),
                (None, _) => push_digits::<10>(line, symbol, width),
            }
        }
    }

    fn write_limbs(self, p: &Limbs, symbols: &[Limbs], erasures: &[usize], line: &mut Vec<u8>) {
        let is_text = matches!(self, Self::Text | Self::McEliece);
        let width = if is_text { 1 } else { wide_hex_width(p) };
        for (position, symbol) in symbols.iter().enumerate() {
            line.extend((is_text && position > 0).then_some(b' '));
            if erasures.binary_search(&position).is_ok() {
                line.resize(line.len() + width, b'?');
            } else if is_text {
                push_decimal(line, symbol);
            } else {
                let start = line.len();
                symbol.iter().for_each(|&limb| push_digits::<16>(line, limb, 16));
                line.drain(start..line.len() - width);
            }
        }
    }
}

/// [`hex_width`] for a prime past 64 bits, which has as many bits as the largest symbol.
pub(super) fn wide_hex_width(p: &Limbs) -> usize {
    bit_length(p).div_ceil(4)
}

/// Writes symbols below 256 in decimal, with no branch on their lengths.
fn write_bytes(symbols: &[u64], line: &mut Vec<u8>) {
    /// Each one's digits and a space, and how long those are.
    static TEXTS: [([u8; 4], u8); 256] = {
        let (mut texts, mut value) = ([([b' '; 4], 0); 256], 0usize);
        while value < 256 {
            let mut digits = if value < 10 { 1 } else { value.ilog10() as usize + 1 };
            let mut rest = value;
            texts[value].1 = digits as u8 + 1;
            while digits > 0 {
                digits -= 1;
                (texts[value].0[digits], rest) = (b'0' + (rest % 10) as u8, rest / 10);
            }
            value += 1;
        }
        texts
    };
    let (start, mut length) = (line.len(), 0);
    line.resize(start + 4 * symbols.len(), 0);
    let room = &mut line[start..];
    for &symbol in symbols {
        let (text, size) = TEXTS[usize::from(symbol as u8)];
        room[length..length + 4].copy_from_slice(&text);
        length += usize::from(size);
    }
    line.truncate(start + length.saturating_sub(1));
}

fn pack(bits: &[u64], erasures: &[usize], line: &mut Vec<u8>) {
    let start = line.len();
    for group in bits.chunks(4) {
        let digit = group.iter().fold(0, |digit, bit| digit << 1 | bit & 1) << (4 - group.len());
        push_digits::<16>(line, digit, 1);
    }
    for &position in erasures.iter().filter(|&&position| position < bits.len()) {
        line[start + position / 4] = b'?';
    }
}

/// The hex digits that each symbol takes.
pub(super) fn hex_width(alphabet_size: u64) -> usize {
    1 + alphabet_size.saturating_sub(1).checked_ilog(16).unwrap_or(0) as usize
}

#[inline]
fn push_digits<const RADIX: u64>(line: &mut Vec<u8>, mut value: u64, width: usize) {
    const MOST: usize = 20;
    let (mut digits, mut start) = ([b'0'; 2 * MOST], MOST);
    while value > 0 {
        start -= 1;
        digits[start] = b"0123456789abcdef"[(value % RADIX) as usize];
        value /= RADIX;
    }
    let start = start.min(MOST - width);
    // A copy of a fixed length, cut back afterwards, is a few moves and no call.
    let end = line.len() + MOST - start;
    line.extend_from_slice(&digits[start..start + MOST]);
    line.truncate(end);
}
