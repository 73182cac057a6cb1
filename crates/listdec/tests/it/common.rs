use std::path::PathBuf;

use listdec::frames::{Block, Repairer, Summary};
use listdec::{Code, Unmonitored};
use proptest::test_runner::{Config, RngSeed};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

pub(crate) fn code(argument: &str) -> Code {
    Code::open(argument).unwrap_or_else(|error| panic!("{argument}: {error}"))
}

pub(crate) fn rng(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

pub(crate) fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(crate) fn fixture(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", "fixtures", name].iter().collect()
}

pub(crate) fn bytes(count: usize, seed: u64) -> Vec<u8> {
    let mut rng = rng(seed);
    (0..count).map(|_| rng.random()).collect()
}

pub(crate) fn widen(bytes: &[u8]) -> Vec<u64> {
    bytes.iter().map(|&byte| byte.into()).collect()
}

pub(crate) fn message(code: &Code, seed: u64) -> Vec<u64> {
    let mut rng = rng(seed);
    (0..code.dimension()).map(|_| rng.random_range(0..code.alphabet_size())).collect()
}

pub(crate) fn codeword(code: &Code, seed: u64) -> Vec<u64> {
    code.encode(&message(code, seed)).unwrap()
}

pub(crate) fn protect(name: &str, depth: usize, data: &[u8]) -> Vec<u8> {
    let mut frames = Vec::new();
    code(name).frames(depth).unwrap().protect(data, &mut frames).unwrap();
    frames
}

pub(crate) fn repairer(name: &str, depth: usize, radius: impl Into<listdec::Radius>) -> Repairer {
    code(name).frames(depth).unwrap().repairer(radius.into()).unwrap()
}

pub(crate) fn repair(repairer: &Repairer, frames: &[u8]) -> (Vec<u8>, Vec<Block>, Summary) {
    let (mut data, mut blocks) = (Vec::new(), Vec::new());
    let keep = |block: &Block| {
        blocks.push(block.clone());
        Ok(())
    };
    let summary = repairer.repair_with(frames, &mut data, keep, &Unmonitored).unwrap();
    (data, blocks, summary)
}

pub(crate) fn is_good(block: &Block) -> bool {
    block.failure().is_none() && block.unchecked().is_none()
}

/// `frames` with the bytes at `offsets` changed.
pub(crate) fn damaged(frames: &[u8], offsets: impl IntoIterator<Item = usize>) -> Vec<u8> {
    let (mut frames, mut rng) = (frames.to_vec(), rng(7));
    offsets.into_iter().for_each(|at| frames[at] ^= rng.random_range(1..=255u8));
    frames
}

/// Gives one byte at each read, as a slow pipe may.
pub(crate) struct Trickle<'a>(pub(crate) &'a [u8]);

impl std::io::Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = buffer.len().min(1);
        self.0.read(&mut buffer[..count])
    }
}

#[track_caller]
pub(crate) fn assert_says(error: impl std::fmt::Display, part: &str) {
    let message = error.to_string();
    assert!(message.contains(part), "{message:?} does not say {part:?}");
}
