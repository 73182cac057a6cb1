//! [`Block`]: 16 elements of K in one 32-byte vector, and the instruction sets that work on it.

pub(super) const LANES: usize = 16;

/// Two *halves*: the low bytes of 16 elements, then their high bytes.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Block(pub(super) [u8; 2 * LANES]);

/// A GF(2)-linear map on 16 bits, as look-up tables for the low and the high nibble of each half.
pub(super) struct LinearMap {
    /// What a half adds to the same half of the image.
    pub(super) straight: [Block; 2],
    /// What it adds to the other half.
    pub(super) crossed: [Block; 2],
}

impl LinearMap {
    /// The map with these images of the single bits.
    pub(super) fn new(images: [u16; 16]) -> Self {
        let mut tables = [[Block::default(); 2]; 2];
        for at in 0..4 * LANES {
            let (half, nibble, value) = (at / (2 * LANES), at / LANES % 2, at % LANES);
            let image = span(&images[8 * half + 4 * nibble..][..4], value as u64).to_le_bytes();
            tables[0][nibble].0[half * LANES + value] = image[half];
            tables[1][nibble].0[half * LANES + value] = image[1 - half];
        }
        Self { straight: tables[0], crossed: tables[1] }
    }
}

/// The sum of the `vectors` that the bits of `selection` pick.
#[inline(never)]
pub(super) fn span(vectors: &[u16], selection: u64) -> u16 {
    (0..vectors.len()).fold(0, |sum, bit| sum ^ (vectors[bit] * (selection >> bit & 1) as u16))
}

/// An instruction set for blocks. Methods treat both halves alike unless they say otherwise.
pub(super) trait Blocks: Copy {
    type V: Copy;
    /// An element of K, ready to multiply by.
    type Constant: Copy;
    /// The partial products in one product of bytes: one for each bit, or 1 with GFNI.
    const STEPS: usize;
    const IS_VECTOR: bool = true;

    fn load(self, block: &Block) -> Self::V;
    fn store(self, block: &mut Block, a: Self::V);
    fn gather(self, elements: &[u16; LANES]) -> Self::V;
    fn scatter(self, elements: &mut [u16; LANES], a: Self::V);
    fn splat(self, byte: u8) -> Self::V;
    fn xor(self, a: Self::V, b: Self::V) -> Self::V;
    fn swap_halves(self, a: Self::V) -> Self::V;
    /// The first halves of `a` and `b`, and their second halves.
    fn regroup(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    /// `a0 b0 a1 b1 …`, over two vectors.
    fn interleave(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    /// Moves `a` up by 1, 2, 4 or 8 lanes; the top lanes of `below` come in.
    fn shift(self, below: Self::V, a: Self::V, lanes: usize) -> Self::V;
    /// The sum of what the low and the high nibble of each byte find in their linear tables.
    fn look_up(self, tables: [Self::V; 2], a: Self::V) -> Self::V;
    /// Each byte times x in GF(256).
    fn double(self, a: Self::V) -> Self::V;
    /// The forms of `a` that `partial` takes, one for each step.
    fn selectors(self, a: Self::V) -> [Self::V; 8];
    /// One step of a product of bytes, from a selector of one and the same multiple of the other.
    fn partial(self, selector: Self::V, multiple: Self::V) -> Self::V;
    /// The constant whose product has these straight and crossed tables.
    fn constant(self, tables: [[Self::V; 2]; 2]) -> Self::Constant;
    fn times(self, a: Self::V, constant: &Self::Constant) -> Self::V;

    /// `a`, doubled once for each step.
    #[inline(always)]
    fn multiples(self, a: Self::V) -> [Self::V; 8] {
        let mut multiples = [a; 8];
        for step in 1..Self::STEPS {
            multiples[step] = self.double(multiples[step - 1]);
        }
        multiples
    }

    /// The products in GF(256) of the bytes of `a` with those that have these multiples.
    #[inline(always)]
    fn mul_bytes(self, a: Self::V, multiples: &[Self::V; 8]) -> Self::V {
        let (selectors, mut sum) = (self.selectors(a), self.splat(0));
        for step in 0..Self::STEPS {
            sum = self.xor(sum, self.partial(selectors[step], multiples[step]));
        }
        sum
    }

    #[inline(always)]
    fn tables(self, map: &LinearMap) -> [[Self::V; 2]; 2] {
        let ([a, b], [c, d]) = (&map.straight, &map.crossed);
        [[self.load(a), self.load(b)], [self.load(c), self.load(d)]]
    }

    /// The image of `a` under the map with these tables.
    #[inline(always)]
    fn map(self, [straight, crossed]: [[Self::V; 2]; 2], a: Self::V) -> Self::V {
        self.xor(self.look_up(straight, a), self.swap_halves(self.look_up(crossed, a)))
    }

    #[inline(always)]
    fn add_to(self, block: &mut Block, a: Self::V) {
        self.store(block, self.xor(self.load(block), a));
    }
}
