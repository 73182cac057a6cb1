//! NAND pages as controllers write them, by an encoder that shares no code with the product.

/// How a controller arranges a page's sectors and their parity.
#[derive(Clone, Copy, Debug)]
pub(super) enum Controller {
    /// Ten bytes of metadata, and then sectors and parities without padding.
    Imx,
    /// The same, with the user's byte at the bad-block mark kept in the metadata.
    ImxSwapping,
    /// Each sector has a share of the spare area, which ends in a parity over both.
    Broadcom,
    /// The parity covers 24 zeros after the sector, and all parities end the page.
    Nuvoton,
    /// Chunks of four bytes more than a sector, which skip the offset of the bad-block mark.
    Qualcomm,
    /// All parities end the page.
    Linux,
    /// Each sector is followed by so many spare bytes of its own and its parity.
    Inline(usize),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Chip {
    pub(super) controller: Controller,
    pub(super) data: usize,
    pub(super) spare: usize,
    pub(super) sector: usize,
    pub(super) modulus: u32,
    pub(super) t: usize,
    pub(super) lowest_first: bool,
    /// Whether an erased sector is a codeword.
    pub(super) masked: bool,
}

impl Chip {
    pub(super) fn frame(&self) -> usize {
        self.data + self.spare
    }

    /// The pages that hold `user`.
    pub(super) fn write(&self, user: &[u8]) -> Vec<u8> {
        let generator = generator(self.modulus, self.t);
        user.chunks(self.data).flat_map(|user| self.page(user, &generator)).collect()
    }

    fn page(&self, user: &[u8], generator: &[bool]) -> Vec<u8> {
        let (count, ones) = (self.data / self.sector, |bytes: usize| vec![true; 8 * bytes]);
        let width = (self.modulus.ilog2() as usize * self.t).div_ceil(8);
        let parity = |stored: &[bool], zeros: usize| {
            let flipped = |bits: &[bool]| Vec::from_iter(bits.iter().map(|bit| bit ^ self.masked));
            flipped(&remainder(&[flipped(stored), vec![false; 8 * zeros]].concat(), generator))
        };
        let (mut page, mut next) = (ones(self.frame()), 0);
        let mut stream = [self.bits(user), ones(4 * count)].concat();
        let mut metadata = ones(10);
        if let Controller::ImxSwapping = self.controller {
            let mark = 8 * (self.data - 10) - (count - 1) * generator.len();
            metadata[..8].swap_with_slice(&mut stream[mark..mark + 8]);
        }
        for index in 0..count {
            let mut put = |at: usize, parts: &[&[bool]]| {
                let bits = parts.concat();
                page[at..at + bits.len()].copy_from_slice(&bits);
                at + bits.len()
            };
            let start = 8 * index * self.sector;
            let sector = &stream[start..][..8 * self.sector];
            let last = 8 * (self.frame() - (count - index) * width);
            next = match self.controller {
                Controller::Imx | Controller::ImxSwapping => {
                    let covered = [if index == 0 { &metadata[..] } else { &[] }, sector].concat();
                    put(next, &[&covered, &parity(&covered, 0)])
                }
                Controller::Broadcom => {
                    let share = self.spare / count;
                    let free = [self.bits(&user[index..][..2]), ones(share - width - 2)].concat();
                    put(start, &[sector]);
                    put(
                        8 * (self.data + index * share),
                        &[&free, &parity(&[sector, &free].concat(), 0)],
                    )
                }
                Controller::Nuvoton | Controller::Linux => {
                    let zeros = if let Controller::Linux = self.controller { 0 } else { 24 };
                    put(start, &[sector]);
                    put(last, &[&parity(sector, zeros)])
                }
                Controller::Qualcomm => {
                    let (length, stride) = (8 * (self.sector + 4), 8 * (self.sector + 6 + width));
                    let chunk = &stream[index * length..][..length];
                    let (before, after) = chunk.split_at(8 * self.data % stride);
                    put(index * stride, &[before, &ones(1), after, &parity(chunk, 0)])
                }
                Controller::Inline(own) => {
                    let covered = [sector, &self.bits(&user[index..][..own])].concat();
                    put(next, &[&covered, &parity(&covered, 0)]).next_multiple_of(8)
                }
            };
        }
        let byte = |bits: &[bool]| bits.iter().fold(0, |sum, &bit| sum << 1 | u8::from(bit));
        page.chunks(8).map(|bits| self.ordered(byte(bits))).collect()
    }

    fn ordered(&self, byte: u8) -> u8 {
        if self.lowest_first { byte.reverse_bits() } else { byte }
    }

    fn bits(&self, bytes: &[u8]) -> Vec<bool> {
        let bits = |&byte| (0..8).map(move |at| self.ordered(byte) << at >= 0x80);
        bytes.iter().flat_map(bits).collect()
    }
}

/// The polynomial with the roots x to x^(2t) and their conjugates, after its leading one.
fn generator(modulus: u32, t: usize) -> Vec<bool> {
    let times_x = |a: u32| (a << 1).min(a << 1 ^ modulus);
    let mul = |a: u32, b: u32| (0..16).rfold(0, |sum, at| times_x(sum) ^ (a * (b >> at & 1)));
    let (mut product, mut roots, mut power) = (vec![1], Vec::new(), 1);
    for _ in 0..2 * t {
        power = times_x(power);
        let mut root = power;
        while !roots.contains(&root) {
            roots.push(root);
            product.push(0);
            (1..product.len()).rev().for_each(|at| product[at] ^= mul(product[at - 1], root));
            root = mul(root, root);
        }
    }
    product[1..].iter().map(|&coefficient| coefficient == 1).collect()
}

fn remainder(message: &[bool], generator: &[bool]) -> Vec<bool> {
    let mut rest = [message, &vec![false; generator.len()]].concat();
    for at in 0..message.len() {
        if rest[at] {
            rest[at + 1..].iter_mut().zip(generator).for_each(|(bit, tap)| *bit ^= tap);
        }
    }
    rest.split_off(message.len())
}
