//! The field K = GF(256)\[u\]/(u² + u + β) of the transform, its Cantor basis, and their tables.
//!
//! GF(256) is taken modulo 0x11B, as GFNI does, and a + b·u is the `u16` with bytes a and b.
//! The Cantor basis has c_0 = 1 and c_i² + c_i = c_(i−1); ω(j) sums the c_i over the bits of j.

use once_cell::race::OnceBox;

use super::blocks::{Block, LANES, LinearMap, span};

/// An element of trace 1, so that u² + u + β is irreducible.
pub(super) const BETA: u8 = 0x20;

/// `a · x` in GF(256).
fn double(a: u8) -> u8 {
    a << 1 ^ (a as i8 >> 7) as u8 & 0x1B
}

#[inline(never)]
fn mul_bytes(a: u8, b: u8) -> u8 {
    (0..8).rev().fold(0, |sum, bit| double(sum) ^ ((b >> bit & 1) * a))
}

pub(super) fn mul(a: u16, b: u16) -> u16 {
    let ([a0, a1], [b0, b1]) = (a.to_le_bytes(), b.to_le_bytes());
    let low = mul_bytes(a0, b0);
    u16::from_le_bytes([
        low ^ mul_bytes(BETA, mul_bytes(a1, b1)),
        low ^ mul_bytes(a0 ^ a1, b0 ^ b1),
    ])
}

/// The twiddle of node j is ω(2j).
pub(super) struct Tables {
    /// The products by the twiddles of the nodes b and 256·b, for each byte b.
    twiddles: Vec<[LinearMap; 2]>,
    /// For the node numbered `2^level + i` in a transposed tile: in each lane, what the twiddle
    /// adds to that of the tile's first node on that level. It lies in GF(256); with its doubles.
    pub(super) lanes: [[Block; 8]; 16],
}

impl Tables {
    pub(super) fn get() -> &'static Self {
        static TABLES: OnceBox<Tables> = OnceBox::new();
        TABLES.get_or_init(|| {
            let basis = cantor_basis();
            let twiddle = |node: usize| span(&basis, 2 * node as u64);
            let times = |c: u16| LinearMap::new(std::array::from_fn(|bit| mul(c, 1 << bit)));
            let lanes = |numbered: usize| {
                let level = numbered.max(1).ilog2();
                let node = |byte: usize| (byte % LANES) << level | numbered & ((1 << level) - 1);
                let factors: [u8; 32] = std::array::from_fn(|byte| twiddle(node(byte)) as u8);
                std::array::from_fn(|bit| Block(factors.map(|c| mul_bytes(c, 1 << bit))))
            };
            Box::new(Self {
                twiddles: (0..256).map(|b| [b, b << 8].map(|node| times(twiddle(node)))).collect(),
                lanes: std::array::from_fn(lanes),
            })
        })
    }

    /// Two maps whose sum is the product by the twiddle of `node`.
    #[inline(always)]
    pub(super) fn twiddle(&self, node: usize) -> [&LinearMap; 2] {
        [&self.twiddles[node & 0xFF][0], &self.twiddles[node >> 8][1]]
    }
}

fn cantor_basis() -> [u16; 16] {
    // Fifteen steps of x² + x give the trace, and β·u has trace 1.
    let mut basis = [u16::from_le_bytes([0, BETA]); 16];
    (0..15).rev().for_each(|i| basis[i] = mul(basis[i + 1], basis[i + 1]) ^ basis[i + 1]);
    basis
}
