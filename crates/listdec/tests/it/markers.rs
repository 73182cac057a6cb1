//! Frames that follow a marker, under a randomiser.

use listdec::frames::{Failure, Frames, Marker, Randomizer};
use listdec::{Error, Radius};
use proptest::prelude::*;

use crate::alignment::{Data, repair_soundly};
use crate::common::{Trickle, assert_says, bytes, cases, code, damaged, protect, repair};

const STRIDE: usize = 4 + 2 * 255;
const DATA: usize = 2 * 223;

fn cadus() -> Frames {
    code("ccsds").frames(2).unwrap().marker(Marker::CCSDS).randomizer(Randomizer::ccsds())
}

fn send(frames: &Frames, data: &[u8]) -> Vec<u8> {
    let mut sent = Vec::new();
    frames.protect(data, &mut sent).unwrap();
    sent
}

/// The numbers of the frames that fail. All others must come back, in their places.
fn failures(frames: &Frames, received: &[u8], data: &[u8]) -> Vec<u64> {
    let (repaired, blocks, _) = repair(&frames.repairer(Radius::Unique).unwrap(), received);
    let mut failed: Vec<_> =
        blocks.iter().filter(|b| b.failure().is_some()).map(|b| b.frame()).collect();
    failed.dedup();
    assert_eq!(repaired.len(), data.len());
    for (number, (got, sent)) in repaired.chunks(DATA).zip(data.chunks(DATA)).enumerate() {
        assert!(got == sent || failed.contains(&(number as u64)), "frame {number}");
    }
    failed
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn frames_are_found_after_junk_and_among_errors(
        name in prop::sample::select(vec!["ccsds", "dvb", "reedsolo:40,30,order=lowest-first"]),
        marker in prop::sample::select(vec!["ccsds", "47", "0xEB90", "03 47 76 c7 27 28 95 b0"]),
        randomizer in prop::option::of(prop::sample::select(vec!["ccsds", "a55a3c"])),
        depth in 1..4usize,
        length in 1..2000usize,
        junk in 0..600usize,
        seed: u64,
    ) {
        let frames = code(name).frames(depth).unwrap().marker(marker.parse::<Marker>().unwrap());
        let frames = frames.randomizer(randomizer.map(|text| text.parse().unwrap()));
        let data = bytes(length, seed);
        let sent = send(&frames, &data);
        let received = [bytes(junk, seed ^ 1), damaged(&sent, (20..sent.len() - 1).step_by(307))].concat();
        let repairer = frames.repairer(Radius::Unique).unwrap();
        let (repaired, _, summary) = repair(&repairer, &received);
        prop_assert_eq!((summary.failed(), summary.skipped_bytes()), (0, junk as u64));
        prop_assert!(repaired == data);
        let mut kept = Vec::new();
        repairer.keep_parity(true).repair(Trickle(&received), &mut kept).unwrap();
        prop_assert!(kept == sent);
    }

    #[test]
    fn lost_or_extra_bytes_anywhere_give_no_wrong_data(
        kind in prop::sample::select(vec![Data::Random, Data::Headed, Data::Sparse, Data::Repeated]),
        place in prop_oneof![0..40usize, 0..STRIDE, STRIDE - 40..STRIDE],
        slip in prop_oneof![-3..4isize, -250..250isize],
        seed: u64,
    ) {
        let data = kind.frames(8, DATA, seed);
        let (sent, at, count) = (send(&cadus(), &data), 3 * STRIDE + place, slip.unsigned_abs());
        let received = match slip {
            ..0 => [&sent[..at], &sent[at + count..]].concat(),
            _ => [&sent[..at], &bytes(count, seed ^ 1), &sent[at..]].concat(),
        };
        let repairer = cadus().repairer(Radius::Unique).unwrap();
        let (repaired, _, summary) = repair_soundly(&repairer, &received, &data, (DATA, 2))?;
        prop_assert!(repaired.starts_with(&data[..3 * DATA]) && repaired.ends_with(&data[5 * DATA..]));
        // A long loss that starts with the marker leaves what cannot be told from junk.
        let is_junk = (place < 2 || place == STRIDE - 1) && summary.skipped_bytes() as usize > STRIDE / 2;
        prop_assert_eq!(repaired.len() + usize::from(is_junk) * DATA, data.len());
    }
}

#[test]
fn the_marker_is_left_plain_and_the_randomiser_is_that_of_the_standard() {
    let sent = send(&cadus(), &[0; 2 * DATA]);
    let start = [0x1a, 0xcf, 0xfc, 0x1d, 0xff, 0x48, 0x0e, 0xc0, 0x9a, 0x0d, 0x70, 0xbc];
    assert!(sent.starts_with(&start) && sent[STRIDE..].starts_with(&start));
}

#[test]
fn a_frame_that_lost_bytes_fails_and_keeps_its_place() {
    // The data holds the marker too, twice at the distance of two real ones.
    let mut data = bytes(6 * DATA, 1);
    data.chunks_mut(DATA)
        .for_each(|frame| frame[300..304].copy_from_slice(Marker::CCSDS.as_bytes()));
    let frames = cadus().randomizer(None);
    let sent = send(&frames, &data);
    for lost in [4..5, 10..11, 100..400, STRIDE - 1..STRIDE] {
        let mut received = sent.clone();
        received.drain(2 * STRIDE + lost.start..2 * STRIDE + lost.end);
        assert_eq!(failures(&frames, &received, &data), [2], "{lost:?}");
    }
    let data = bytes(6 * DATA, 1);
    let mut received = send(&cadus(), &data);
    received.drain(3 * STRIDE + 50..3 * STRIDE + 450);
    received.drain(2 * STRIDE + 50..2 * STRIDE + 450);
    assert_eq!(failures(&cadus(), &received, &data), [2, 3]);
}

#[test]
fn frames_outlive_their_markers() {
    let data = bytes(7 * DATA, 1);
    let mut received = send(&cadus(), &data);
    for number in [0, 2, 3, 6] {
        received[number * STRIDE..][..4].fill(0x55);
    }
    assert!(failures(&cadus(), &received, &data).is_empty());
}

#[test]
fn a_dropout_fails_and_keeps_its_place() {
    let data = bytes(7 * DATA, 1);
    for frames in [cadus(), cadus().randomizer(None)] {
        let mut received = send(&frames, &data);
        received[2 * STRIDE..5 * STRIDE].fill(0);
        assert_eq!(failures(&frames, &received, &data), [2, 3, 4]);
    }
    for (fill, noise) in [(0, 0), (0xff, 0), (0, 5)] {
        let mut received = send(&cadus(), &data);
        received[STRIDE + 4..2 * STRIDE].fill(fill);
        let received = damaged(&received, (0..noise).map(|i| STRIDE + 50 + 31 * i));
        let (_, blocks, summary) = repair(&cadus().repairer(16).unwrap(), &received);
        assert!(matches!(blocks[2].failure(), Some(Failure::Dropout)) && summary.failed() == 2);
    }
}

#[test]
fn junk_between_and_after_frames_is_counted() {
    let data = bytes(4 * DATA, 1);
    let sent = send(&cadus(), &data);
    let idle = Marker::CCSDS.as_bytes().repeat(300);
    let received =
        [&idle, &sent[..2 * STRIDE], &bytes(3000, 2), &sent[2 * STRIDE..], &bytes(700, 3)].concat();
    let (repaired, _, summary) = repair(&cadus().repairer(16).unwrap(), &received);
    assert_eq!((repaired, summary.failed(), summary.skipped_bytes()), (data, 0, 4900));
}

#[test]
fn a_randomiser_that_is_left_in_or_is_not_there_is_noticed() {
    let (text, noise) = (Data::Text.frames(2, DATA, 1), bytes(2 * DATA, 1));
    let notices = |sender: &Frames, receiver: &Frames, data: &[u8]| {
        repair(&receiver.repairer(Radius::Unique).unwrap(), &send(sender, data))
            .2
            .looks_randomized()
    };
    let (with, without) = (cadus(), cadus().randomizer(None));
    assert!(notices(&with, &without, &text) && notices(&without, &with, &text));
    assert!(notices(&with, &without.clone().marker(None), &text));
    assert!(!notices(&with, &with, &text) && !notices(&without, &without, &noise));
    let fill = damaged(&send(&without, &[0; 3 * DATA]), (STRIDE + 9..STRIDE + 99).chain([7]));
    assert!(!repair(&without.repairer(16).unwrap(), &fill).2.looks_randomized());
    // Under a shortened code the sequence is no codeword, so even noise shows it.
    let dvb = code("dvb").frames(1).unwrap().marker(Marker::CCSDS);
    assert!(notices(&dvb.clone().randomizer(Randomizer::ccsds()), &dvb, &noise));
}

#[test]
fn misuse_is_refused() {
    let repairer = cadus().repairer(16).unwrap();
    let error = repairer.repair(&protect("ccsds", 2, &bytes(900, 1))[..], Vec::new()).unwrap_err();
    assert!(matches!(error, Error::NoMarker { length: 1092, .. }), "{error}");
    assert_eq!(repair(&repairer, &[]).2.blocks(), 0);
    assert_says("1ac".parse::<Marker>().unwrap_err(), "pairs of hex digits");
    assert_says("00".repeat(33).parse::<Marker>().unwrap_err(), "has 33 bytes");
    assert_says("".parse::<Randomizer>().unwrap_err(), "randomizer has no bytes");
}

#[test]
fn a_short_marker_finds_frames_of_zeros_and_frames_that_fail() {
    let frames = cadus().randomizer(None).marker("eb90".parse::<Marker>().unwrap());
    let zeros = vec![0; 3 * DATA + 5];
    assert!(
        failures(&frames, &[&bytes(50, 1), &send(&frames, &zeros)[..]].concat(), &zeros).is_empty()
    );
    let zero_marked = frames.clone().marker("00".parse::<Marker>().unwrap());
    assert!(failures(&zero_marked, &send(&zero_marked, &zeros), &zeros).is_empty());
    let data = bytes(3 * DATA, 1);
    let received = [bytes(50, 2), damaged(&send(&frames, &data), 100..200)].concat();
    assert_eq!(failures(&frames, &received, &data), [0]);
}
