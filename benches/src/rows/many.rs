//! Many blocks of RS(255,223): as a batch of words, and as CADUs from file to file.

use std::fs::File;
use std::hint::black_box;
use std::io::{Read, Seek, Write};

use anyhow::{Result, ensure};
use listdec_codes::{Code as _, ReedSolomon};
use listdec_frames::{Marker, Randomizer};
use listdec_gf::{Backend, Binary8, Field};
use listdec_runtime::{Code, Radius, Symbol, Workspace};
use rand::RngExt;

use super::{Row, Target, Work};
use crate::words::{Case, cases, seeded};

const TABLE: &str = "Many blocks, and the time for each";
const WORDS: usize = 4096;
/// A file of 32 MiB is long enough that setting up two threads' buffers does not count.
const FRAMES: usize = 1 << 15;

/// Codewords, and what was received for them.
fn bytes(errors: usize) -> Result<(ReedSolomon<Binary8>, Vec<Case<u8>>)> {
    let code = ReedSolomon::new(Binary8::new(8)?, 255, 223)?;
    let cases = cases(&code, WORDS, errors, |rng| code.field().random(rng))?;
    Ok((code, cases))
}

fn typed_batch(errors: usize) -> Result<Work> {
    let (code, cases) = bytes(errors)?;
    let (decoder, (sent, words)) =
        (code.decoder(errors.max(16))?, cases.into_iter().unzip::<_, _, Vec<_>, Vec<_>>());
    for (list, sent) in decoder.decode_batch(&words).into_iter().zip(sent) {
        ensure!(list?[0].codeword() == sent, "the codeword sent is not the nearest");
    }
    Ok(Work::new(move || drop(black_box(decoder.decode_batch(&words)))).per(WORDS))
}

fn facade_batch<S: Symbol + From<u8>>(errors: usize) -> Result<Work> {
    let widen = |word: Vec<u8>| Vec::from_iter(word.into_iter().map(S::from));
    let (sent, words): (Vec<_>, Vec<_>) =
        bytes(errors)?.1.into_iter().map(|(sent, word)| (widen(sent), widen(word))).unzip();
    let decoder = "rs:255,223".parse::<Code>()?.decoder_for::<S>(errors.max(16))?;
    for (list, sent) in decoder.decode_batch(&words).into_iter().zip(sent) {
        ensure!(list?[0].codeword() == sent, "the codeword sent is not the nearest");
    }
    Ok(Work::new(move || drop(black_box(decoder.decode_batch(&words)))).per(WORDS))
}

/// The time includes a copy of each word, since the batch repairs it.
fn batch_in_place(errors: usize) -> Result<Work> {
    let (sent, received): (Vec<_>, Vec<_>) = bytes(errors)?.1.into_iter().unzip();
    let (decoder, received) =
        ("rs:255,223".parse::<Code>()?.decoder_for::<u8>(errors.max(16))?, received.concat());
    let correct = move |words: &mut Vec<u8>| {
        words.clone_from(&received);
        decoder.correct_batch(words.as_chunks_mut::<255>().0)
    };
    let mut words = Vec::new();
    correct(&mut words);
    ensure!(words == sent.concat(), "a word was not corrected");
    Ok(Work::new(move || drop(black_box(correct(&mut words)))).per(WORDS))
}

fn in_place(errors: usize) -> Result<Work> {
    let (cases, mut workspace) = (bytes(errors)?.1, Workspace::new());
    let decoder = "rs:255,223".parse::<Code>()?.decoder_for::<u8>(errors.max(16))?;
    let mut all_come_back = move || {
        cases.iter().all(|(sent, received)| {
            let mut word: [u8; 255] = received[..].try_into().expect("that is the length");
            decoder.correct_with(&mut word, &[], &mut workspace).is_ok() && word == sent[..]
        })
    };
    ensure!(all_come_back(), "a word was not corrected");
    Ok(Work::new(move || _ = black_box(all_come_back())).per(WORDS))
}

/// A default repair of a file of CADUs of depth 4. Both files stay in the system's cache.
fn cadus(errors: usize) -> Result<impl FnMut() + Send + 'static> {
    let frames = "ccsds".parse::<Code>()?.frames(4)?;
    let (frames, mut rng) =
        (frames.marker(Marker::CCSDS).randomizer(Randomizer::ccsds()), seeded());
    let (data, mut stream) =
        (Vec::from_iter((0..FRAMES * 892).map(|_| rng.random::<u8>())), Vec::new());
    frames.protect(&data[..], &mut stream)?;
    for (frame, block) in (0..FRAMES).flat_map(|frame| (0..4).map(move |block| (frame, block))) {
        for position in rand::seq::index::sample(&mut rng, 255, errors) {
            stream[1024 * frame + 4 + 4 * position + block] ^= rng.random_range(1..=255u8);
        }
    }
    let (mut input, mut output) = (tempfile::tempfile()?, tempfile::tempfile()?);
    input.write_all(&stream)?;
    let repairer = frames.repairer(Radius::Auto)?;
    let repair = move |input: &mut File, output: &mut File| -> Result<()> {
        input.rewind()?;
        output.rewind()?;
        Ok(repairer.repair(input, output).map(drop)?)
    };
    repair(&mut input, &mut output)?;
    stream.clear();
    output.rewind()?;
    output.read_to_end(&mut stream)?;
    ensure!(stream == data, "the data did not come back");
    Ok(move || repair(&mut input, &mut output).expect("it has worked before"))
}

/// Two such repairs side by side, each on one thread. They share nothing, like two processes.
fn side_by_side(errors: usize) -> Result<Work> {
    let (mut first, mut second) = (cadus(errors)?, cadus(errors)?);
    let both = move || {
        std::thread::scope(|scope| {
            scope.spawn(|| crate::timing::on_threads(1, &mut first));
            crate::timing::on_threads(1, &mut second);
        });
    };
    Ok(Work::new(both).per(2 * 4 * FRAMES))
}

pub(super) fn rows() -> Vec<Row> {
    let is_widest = matches!(Backend::current(), Ok(Backend::Avx512Gfni));
    let damaged = Target::L(if is_widest { 0.015 } else { 0.03 });
    let mut rows = Vec::new();
    for (errors, target) in [(0, Target::L(0.008)), (16, damaged), (17, Target::None)] {
        let name = |how: &str| format!("a batch, {errors} errors, {how}");
        let near_typed = Target::Times(1.2, name("typed"));
        rows.extend([
            Row::new(TABLE, name("in place"), target.clone(), move || batch_in_place(errors)),
            Row::new(TABLE, name("typed"), target, move || typed_batch(errors)),
            Row::new(TABLE, name("facade on u8"), near_typed, move || facade_batch::<u8>(errors)),
            Row::new(TABLE, name("facade on u64"), Target::None, move || {
                facade_batch::<u64>(errors)
            }),
            Row::new(
                TABLE,
                format!("one by one in place, {errors} errors"),
                Target::None,
                move || in_place(errors),
            ),
        ]);
    }
    for (errors, target) in [(0, 0.012), (6, 0.03)] {
        let name = |how: &str| format!("CADUs, {errors} errors a block, {how}");
        let repair = move || Ok(Work::new(cadus(errors)?).per(4 * FRAMES));
        let shared = Target::Times(1.0 / 0.9, name("two repairs side by side"));
        rows.extend([
            Row::new(TABLE, name("one thread"), Target::L(target), repair),
            Row::new(TABLE, name("two repairs side by side"), Target::None, move || {
                side_by_side(errors)
            }),
            Row { threads: 2, ..Row::new(TABLE, name("two threads"), shared, repair) },
        ]);
    }
    rows
}
