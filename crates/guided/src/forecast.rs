//! Error forecasting: where an interleaved block is likely to be wrong, given its neighbours' errors.
//!
//! The model is Gilbert's (1960). Bit by bit a channel is in a burst, where half its bits are
//! wrong, or out of one, where none is. An error in the last bits of a byte therefore says much
//! more of the next byte than one in its first bits.

use once_cell::race::OnceBox;

/// The chances, at each bit, that a burst begins and that one ends. They fit the output of a
/// Viterbi decoder for the CCSDS convolutional code where Reed–Solomon blocks begin to fail.
const BEGINS: f64 = 0.002;
const ENDS: f64 = 0.05;

/// Bytes further away than this say next to nothing.
const REACH: usize = 6;

/// Entry [from][to], where 0 is out of a burst and 1 is in one.
type Transfer = [[f64; 2]; 2];

/// For each error of a byte, the chance of it and of each state after it; last, the sum of them all.
fn byte_transfers() -> Vec<Transfer> {
    let through = |likelihood: &dyn Fn(u32) -> [f64; 2]| {
        [[1.0, 0.0], [0.0, 1.0]].map(|start| {
            (0..8).rev().fold(start, |state, bit| {
                let [out, inside] = step(state, &[[1.0 - BEGINS, BEGINS], [ENDS, 1.0 - ENDS]]);
                [out * likelihood(bit)[0], inside * likelihood(bit)[1]]
            })
        })
    };
    let known = (0..256u32).map(|error| through(&|bit| [f64::from(1 - (error >> bit & 1)), 0.5]));
    known.chain([through(&|_| [1.0, 1.0])]).collect()
}

fn step([out, inside]: [f64; 2], by: &Transfer) -> [f64; 2] {
    [out * by[0][0] + inside * by[1][0], out * by[0][1] + inside * by[1][1]]
}

/// The chance that the byte at `at` of a stream is wrong, for [`Evidence::error_chances`].
///
/// `errors` has, for each byte whose block was repaired, the received byte XOR the right one. Bits
/// are taken to be sent highest first. Nothing is known of bytes past its end.
///
/// [`Evidence::error_chances`]: crate::Evidence::error_chances
pub fn forecast(errors: &[Option<u8>], at: usize) -> f64 {
    static BYTES: OnceBox<Vec<Transfer>> = OnceBox::new();
    let bytes = BYTES.get_or_init(|| Box::new(byte_transfers()));
    let transfer = |at: usize| &bytes[errors.get(at).copied().flatten().map_or(256, usize::from)];
    let before = (at.saturating_sub(REACH)..at).map(transfer).fold([ENDS, BEGINS], step);
    let chance = |own: &Transfer| {
        let after = (1..=REACH).map(|ahead| transfer(at.saturating_add(ahead)));
        let [out, inside] = after.fold(step(before, own), step);
        out + inside
    };
    1.0 - chance(&bytes[0]) / chance(&bytes[256])
}
