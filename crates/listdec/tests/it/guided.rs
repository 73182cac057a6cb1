//! Guided decoding of frames: bursts, neighbours and soft values, under one rule.

use listdec::frames::{Failure, Repairer, SoftFormat};
use listdec::{GuidedOptions, Radius, Technique};
use rand::RngExt;

use crate::common::{Trickle, assert_says, bytes, code, damaged, protect, repair, repairer, rng};

fn techniques(repairer: &Repairer, frames: &[u8], data: &[u8]) -> Vec<Option<Technique>> {
    let (repaired, blocks, summary) = repair(repairer, frames);
    assert!(summary.failed() > 0 || repaired == data);
    blocks.iter().map(|block| block.technique()).collect()
}

/// Each bit as ±40, less sure where it is one of the `doubtful`, and then of the wrong sign.
fn soft_values(frames: &[u8], doubtful: impl Iterator<Item = usize>) -> Vec<u8> {
    let bit = |at: usize| frames[at / 8] >> (7 - at % 8) & 1;
    let mut values: Vec<i8> = (0..8 * frames.len()).map(|at| [40, -40][bit(at) as usize]).collect();
    doubtful.for_each(|at| values[at] /= -8);
    values.into_iter().map(i8::cast_unsigned).collect()
}

#[test]
fn a_burst_is_repaired_under_the_automatic_radius_alone() {
    let data = bytes(2 * 223, 1);
    let sent = protect("ccsds", 2, &data);
    let (received, auto) = (damaged(&sent, 301..357), repairer("ccsds", 2, Radius::Auto));
    let found = techniques(&auto, &received, &data);
    assert!(found[0] == Some(Technique::Burst) && found[1].is_some());
    assert_eq!(techniques(&repairer("ccsds", 2, 17), &received, &data), [None; 2]);
    for options in [GuidedOptions::new().effort(0.0), GuidedOptions::new().max_stray(1e-9)] {
        assert_eq!(techniques(&auto.clone().guided(options).unwrap(), &received, &data), [None; 2]);
    }
    assert_says(auto.guided(GuidedOptions::new().effort(-1.0)).unwrap_err(), "effort is -1");
}

#[test]
fn repaired_blocks_foretell_the_errors_of_the_others() {
    // Runs of bits that end in the last block, as a Viterbi decoder leaves them. More and more of
    // them begin in each block, so that the blocks fall one after another.
    let (name, data) = ("rs:60,44,m=8,order=lowest-first", bytes(3 * 44, 2));
    let mut received = protect(name, 3, &data);
    for (run, first_block) in [0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 2].into_iter().enumerate() {
        let start = 6 + 15 * run;
        received[start + first_block..start + 3].iter_mut().for_each(|byte| *byte ^= 0x49);
        received[start + 2] ^= 0x89;
    }
    let found = techniques(&repairer(name, 3, Radius::Auto), &received, &data);
    assert_eq!(
        found,
        [Technique::Classical, Technique::Neighbours, Technique::Neighbours].map(Some)
    );
}

#[test]
fn the_limit_holds_for_the_list_decoder_too() {
    let data = bytes(223, 3);
    let received = damaged(&protect("ccsds", 1, &data), (0..17).map(|i| 3 + 14 * i));
    let under = |max_stray| {
        repairer("ccsds", 1, Radius::Auto).guided(GuidedOptions::new().max_stray(max_stray))
    };
    assert_eq!(techniques(&under(1e-9).unwrap(), &received, &data), [Some(Technique::List)]);
    assert_eq!(techniques(&under(1e-12).unwrap(), &received, &data), [None]);
}

#[test]
fn the_edge_of_a_dropout_is_no_burst() {
    let mut received = protect("ccsds", 1, &bytes(223, 4));
    received[24..].fill(0);
    assert_eq!(repair(&repairer("ccsds", 1, Radius::Auto), &received).2.failed(), 1);
    let zeros = damaged(&[0; 255], 100..124);
    let (data, blocks, _) = repair(&repairer("ccsds", 1, Radius::Auto), &zeros);
    assert!(matches!(blocks[0].failure(), Some(Failure::Fill)) && data == zeros[..223]);
}

#[test]
fn soft_values_serve_every_code_and_framing() {
    for (name, step) in
        [("ccsds:80,48", 59), ("rs:80,48,m=8,order=lowest-first", 59), ("bch:464,384,m=10", 37)]
    {
        let frames = code(name)
            .frames(2)
            .unwrap()
            .marker("a55a0ff0".parse().ok())
            .randomizer("3c".parse().ok());
        let (data, mut sent) = (bytes(150, 5), b"junk".to_vec());
        frames.protect(&data[..], &mut sent).unwrap();
        let values = soft_values(&sent, (100..8 * frames.frame_length()).step_by(step / 2));
        let hard = frames.repairer(Radius::Unique).unwrap().soft(SoftFormat::I8);
        assert!(repair(&hard, &values).2.failed() > 0, "{name}");

        let repairer = frames.repairer(Radius::Auto).unwrap();
        assert_eq!(repair(&repairer.clone().soft(SoftFormat::I8), &values).0, data, "{name}");
        let floats =
            values.iter().flat_map(|it| (f32::from(it.cast_signed()) * 1e-20).to_le_bytes());
        let mut output = Vec::new();
        repairer
            .soft(SoftFormat::F32)
            .repair(Trickle(&Vec::from_iter(floats)), &mut output)
            .unwrap();
        assert_eq!(output, data, "{name}");
    }
}

#[test]
fn soft_values_that_say_nothing_fail_and_broken_ones_are_refused() {
    let soft = |format| repairer("ccsds", 1, Radius::Auto).soft(format);
    let (_, blocks, _) = repair(&soft(SoftFormat::I8), &[0; 2040]);
    assert!(matches!(blocks[0].failure(), Some(Failure::Unknown { bits: 2040 })));
    let refusal = |format, input: &[u8]| soft(format).repair(input, Vec::new()).unwrap_err();
    assert_says(refusal(SoftFormat::I8, &[1; 2043]), "ends in 3 bytes");
    assert_says(refusal(SoftFormat::F32, &[0xff; 32]), "NaN as its value 0");
    assert_says("u8".parse::<SoftFormat>().unwrap_err(), "i8 or f32");
}

#[test]
fn a_test_picks_among_guided_answers() {
    // Four parity bytes cannot vouch for a burst of four, which fits nearly anywhere.
    let (name, data) = ("rs:9,5,m=8", bytes(5, 6));
    let received = damaged(&protect(name, 1, &data), 1..5);
    let lax = repairer(name, 1, Radius::Auto)
        .guided(GuidedOptions::new().max_stray(f64::INFINITY))
        .unwrap();
    assert!(matches!(repair(&lax, &received).1[0].failure(), Some(Failure::Tie { .. })));
    let expected = data.clone();
    assert_eq!(
        techniques(&lax.test(move |data| data == expected), &received, &data),
        [Some(Technique::Burst)]
    );
}

/// Of 1,000 blocks at 5% each, more than 73 pass once in 1,500 runs.
#[test]
fn noise_passes_all_attempts_together_no_more_often_than_the_limit() {
    let (name, mut rng) = ("rs:20,14,m=8", rng(8));
    let mut frames = protect(name, 3, &bytes(500 * 3 * 14, 8));
    for frame in frames.chunks_mut(60) {
        // The first block is repaired, and its errors mislead as to the noise in the others.
        (0..60).filter(|at| at % 3 > 0).for_each(|at| frame[at] = rng.random());
        (0..3).for_each(|_| frame[3 * rng.random_range(0..20)] ^= 0x81);
    }
    let mut values = soft_values(&frames, std::iter::empty());
    values
        .iter_mut()
        .for_each(|it| *it = (it.cast_signed() / rng.random_range(1..40)).cast_unsigned());
    let options = GuidedOptions::new().max_stray(5e-2).effort(0.1);
    let repairer = repairer(name, 3, Radius::Auto).guided(options).unwrap().trust_alignment(true);
    let summary = repair(&repairer.soft(SoftFormat::I8), &values).2;
    assert!(
        summary.repaired() >= 500 && (1..=73).contains(&summary.repaired_past_half()),
        "{summary}"
    );
}
