//! How words look outside the decoder: their basis, the order of their symbols, and their integer type.
//!
//! The CCSDS dual basis: in GF(2^8) modulo 0x187, with β = x^117, bit i of the byte that stands for
//! z is Tr(z·β^i), counting from the most significant. The map is linear over GF(2), so it serves
//! error values as it does symbols.

use listdec_codes::CodeError;
use listdec_guided::support::Convention;

use crate::{Error, Result, Symbol};

/// The only modulus for which the dual basis is defined.
pub const DUAL_BASIS_MODULUS: u64 = 0x187;

static TO_DUAL: [u8; 256] = dual_basis_table();
static FROM_DUAL: [u8; 256] = inverse(&dual_basis_table());

const fn dual_basis_table() -> [u8; 256] {
    let mut powers = [1u8; 255];
    let mut exponent = 1;
    while exponent < 255 {
        let doubled = (powers[exponent - 1] as u64) << 1;
        powers[exponent] = (doubled ^ ((doubled >> 8) * DUAL_BASIS_MODULUS)) as u8;
        exponent += 1;
    }
    let mut table = [0; 256];
    // One round per term of each trace: z = x^exponent, bit i, conjugate 2^j.
    let mut round = 0;
    while round < 255 * 64 {
        let (exponent, i, j) = (round / 64, round / 8 % 8, round % 8);
        // A trace is 0 or 1, so the lowest bits of its terms add up to it.
        let term = powers[((exponent + 117 * i) << j) % 255] & 1;
        table[powers[exponent] as usize] ^= term << (7 - i);
        round += 1;
    }
    table
}

const fn inverse(table: &[u8; 256]) -> [u8; 256] {
    let mut inverse = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        inverse[table[byte] as usize] = byte as u8;
        byte += 1;
    }
    inverse
}

/// The way between a user's words and the decoder's.
#[derive(Clone, Copy, Debug)]
pub struct Wire {
    /// The number of values that a symbol can take.
    pub alphabet_size: u64,
    /// Whether symbols are in the CCSDS dual basis.
    pub dual: bool,
    /// Whether the lowest degree comes first.
    pub reversed: bool,
}

impl Wire {
    /// The wire that changes nothing, and refuses nothing that a field can hold.
    pub const PLAIN: Self = Self { alphabet_size: u64::MAX, dual: false, reversed: false };

    /// Whether both sides see the same word.
    pub fn is_plain(self) -> bool {
        !self.dual && !self.reversed
    }

    /// The same, for a guided decoder, which works on the user's words.
    pub fn convention(self) -> Convention {
        let from_dual: fn(u64) -> u64 = |symbol| FROM_DUAL[symbol as usize].into();
        Convention { reversed: self.reversed, renumber: self.dual.then_some(from_dual) }
    }

    /// A byte from the wire, as the decoder sees it.
    #[inline]
    pub fn byte_in(self, byte: u8) -> u8 {
        if self.dual { FROM_DUAL[usize::from(byte)] } else { byte }
    }

    /// What each single bit of a byte is to the decoder, lowest first, unless it is just that bit.
    pub fn basis(self) -> Option<[u8; 8]> {
        self.dual.then(|| std::array::from_fn(|bit| FROM_DUAL[1 << bit]))
    }

    /// A byte from the decoder, as the wire carries it.
    #[inline]
    pub fn byte_out(self, byte: u8) -> u8 {
        if self.dual { TO_DUAL[usize::from(byte)] } else { byte }
    }

    /// Makes `buffer` the bytes as the decoder sees them.
    pub fn bytes_in(self, bytes: &[u8], buffer: &mut Vec<u8>) {
        buffer.clear();
        buffer.extend_from_slice(bytes);
        if self.dual {
            // In fixed chunks the loop unrolls.
            let ((chunks, rest), from_dual) =
                (buffer.as_chunks_mut::<16>(), |byte| self.byte_in(byte));
            chunks.iter_mut().for_each(|chunk| *chunk = chunk.map(from_dual));
            rest.iter_mut().for_each(|byte| *byte = from_dual(*byte));
        }
        if self.reversed {
            buffer.reverse();
        }
    }

    /// The same position, seen from the other side. One past the end stays where it is.
    #[inline]
    pub fn position(self, position: usize, length: usize) -> usize {
        if self.reversed && position < length { length - 1 - position } else { position }
    }

    /// Positions from one side, as the other sees them; ascending ones stay ascending.
    pub fn positions(self, positions: &[usize], length: usize) -> Vec<usize> {
        self.ordered(positions.iter().map(|&at| self.position(at, length)).collect())
    }

    /// One item per position, in the other side's order.
    pub fn ordered<T>(self, mut items: Vec<T>) -> Vec<T> {
        if self.reversed {
            items.reverse();
        }
        items
    }

    /// Refuses the first symbol outside the alphabet, unless it is erased.
    pub fn check<S: Symbol>(self, word: &[S], erasures: &[usize]) -> Result<()> {
        let (alphabet_size, mut erased) = (self.alphabet_size, vec![false; word.len()]);
        erasures.iter().filter(|&&at| at < word.len()).for_each(|&at| erased[at] = true);
        for (position, &symbol) in word.iter().enumerate() {
            if let value = symbol.into()
                && value >= alphabet_size
                && !erased[position]
            {
                return Err(Error::SymbolOutsideField { position, value, alphabet_size });
            }
        }
        Ok(())
    }

    /// A decoder's `error` for a word that it got unchecked, as [`Wire::check`] would have put it.
    pub fn blame<S: Symbol>(self, error: CodeError, word: &[S], erasures: &[usize]) -> Error {
        self.check(word, erasures).err().unwrap_or(error.into())
    }

    /// A checked symbol, as the decoder sees it.
    #[inline]
    pub fn symbol_in<N: Symbol>(self, value: u64) -> N {
        N::narrow(if self.dual { self.byte_in(value as u8).into() } else { value })
    }

    /// A symbol from the decoder, as the user sees it.
    #[inline]
    pub fn symbol_out<N: Symbol, S: Symbol>(self, symbol: N) -> S {
        S::narrow(if self.dual { self.byte_out(symbol.into() as u8).into() } else { symbol.into() })
    }

    /// A word or message, checked and converted for the decoder.
    pub fn word_in<S: Symbol, N: Symbol>(self, word: &[S], erasures: &[usize]) -> Result<Vec<N>> {
        // The usual case is one pass that vectorises.
        let (mut converted, mut bits) = (vec![N::default(); word.len()], 0);
        for (to, &from) in converted.iter_mut().zip(word) {
            (*to, bits) = (N::narrow(from.into()), bits | from.into());
        }
        if bits >= self.alphabet_size {
            self.check(word, erasures)?;
            erasures
                .iter()
                .filter(|&&at| at < word.len())
                .for_each(|&at| converted[at] = N::default());
        }
        if self.dual {
            converted.iter_mut().for_each(|symbol| *symbol = self.symbol_in((*symbol).into()));
        }
        Ok(self.ordered(converted))
    }

    /// A word, message or list of error values from the decoder, converted for the user.
    pub fn word_out<N: Symbol, S: Symbol>(self, word: &[N]) -> Vec<S> {
        self.ordered(match self.dual {
            true => word.iter().map(|&symbol| self.symbol_out(symbol)).collect(),
            false => word.iter().map(|&symbol| S::narrow(symbol.into())).collect(),
        })
    }
}
