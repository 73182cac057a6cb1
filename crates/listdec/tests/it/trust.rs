//! The rule of trust: which blocks are good, which are unchecked, and which fail.

use listdec::Radius;
use listdec::frames::{Doubt, Failure, Frames, Marker, Randomizer, Repairer, SoftFormat};

use crate::alignment::Data;
use crate::common::{Trickle, bytes, code, damaged, is_good, protect, repair, repairer};

fn doubts(repairer: &Repairer, received: &[u8]) -> Vec<Option<Doubt>> {
    repair(repairer, received).1.iter().map(|block| block.unchecked()).collect()
}

fn cadus() -> Frames {
    code("ccsds").frames(1).unwrap().marker(Marker::CCSDS).randomizer(Randomizer::ccsds())
}

fn bits_of(frames: &Frames, data: &[u8]) -> Vec<u8> {
    let mut sent = Vec::new();
    frames.protect(data, &mut sent).unwrap();
    sent.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1)).collect()
}

fn packed(bits: &[u8]) -> Vec<u8> {
    let byte = |bits: &[u8]| bits.iter().fold(0, |byte, bit| byte << 1 | bit) << (8 - bits.len());
    bits.chunks(8).map(byte).collect()
}

fn invert(bits: &mut [u8]) {
    bits.iter_mut().for_each(|bit| *bit ^= 1);
}

#[test]
fn a_repair_that_noise_would_give_too_is_unchecked_and_fails_if_strict() {
    let received = damaged(&protect("reedsolo:255,253", 1, &bytes(2 * 253, 1)), [300]);
    let repairer = repairer("reedsolo:255,253", 1, Radius::Auto);
    assert_eq!(doubts(&repairer, &received), [None, Some(Doubt::Stray)]);
    let summary = repair(&repairer, &received).2;
    assert_eq!((summary.unchecked_for(Doubt::Stray), summary.changed_unchecked()), (1, 1));
    assert!(summary.to_string().ends_with("0 failed; 1 unchecked"));
    let (kept, blocks, _) = repair(&repairer.strict(true).keep_parity(true), &received);
    assert!(matches!(blocks[1].failure(), Some(Failure::Unchecked(Doubt::Stray))));
    assert_eq!(kept, received);
}

#[test]
fn a_constant_is_unchecked_and_is_not_made_from_the_edge_of_a_dropout() {
    for (depth, fill) in [(1, 0), (4, 0), (4, 0xff)] {
        let (repairer, frame) =
            (repairer("ccsds-conventional", depth, Radius::Auto), vec![fill; 255 * depth]);
        let scattered = damaged(&frame, [50, 120, 200]);
        assert_eq!(repair(&repairer, &scattered).0, frame[..223 * depth]);
        assert_eq!(doubts(&repairer, &scattered), vec![Some(Doubt::Constant); depth]);
        for edge in [0..2, 0..9, frame.len() - 3..frame.len()] {
            let received = damaged(&frame, edge);
            let (kept, _, summary) = repair(&repairer.clone().keep_parity(true), &received);
            assert!(kept == received && summary.failed() > 0);
        }
    }
}

#[test]
fn the_other_blocks_outvote_a_weak_repair() {
    let (name, data) = ("reedsolo:255,245", bytes(16 * 245, 1));
    let mut received = protect(name, 16, &data);
    // The first block ends up five errors from another codeword, and six from its own.
    let other = protect(name, 16, &damaged(&data, [0]));
    let columns = [0, 245, 246, 247, 248, 249];
    columns.iter().for_each(|column| received[16 * column] = other[16 * column]);
    let received = damaged(&received, columns.iter().flat_map(|it| 16 * it + 1..16 * it + 16));
    assert_eq!(doubts(&repairer(name, 16, 5), &received)[0], Some(Doubt::Stray));
    let (repaired, blocks, _) = repair(&repairer(name, 16, Radius::Auto), &received);
    assert!(repaired == data && blocks.iter().all(is_good));
}

#[test]
fn markers_are_found_at_any_bit_and_in_either_polarity() {
    let (data, mut bits) = (bytes(9 * 223, 1), vec![1]);
    for (number, frame) in bits_of(&cadus(), &data).chunks_mut(8 * 259).enumerate() {
        if number % 2 == 1 {
            invert(frame);
        }
        bits.extend(frame.iter().chain(&[0, 1, 1, 0, 1][..number % 6]));
    }
    let repairer = cadus().repairer(Radius::Auto).unwrap();
    let (repaired, blocks, summary) = repair(&repairer, &packed(&bits));
    assert!(repaired == data && blocks.iter().all(is_good), "{summary}");
    assert_eq!((summary.inverted_frames(), summary.skipped_bytes()), (4, 3));

    let values =
        Vec::from_iter(bits.iter().map(|&bit| [40, -40i8][usize::from(bit)].cast_unsigned()));
    let mut slowly = Vec::new();
    assert_eq!(
        repairer.soft(SoftFormat::I8).repair(Trickle(&values), &mut slowly).unwrap(),
        summary
    );
    assert_eq!(slowly, data);
}

#[test]
fn erasures_spoil_both_bytes_of_a_frame_that_they_lie_across() {
    let data = bytes(223, 1);
    let received = packed(&[&[1, 0, 1], &bits_of(&cadus(), &data)[..]].concat());
    let repairer = cadus().repairer(Radius::Unique).unwrap().erasures(Vec::from_iter(50..80));
    let (repaired, blocks, _) = repair(&repairer, &damaged(&received, 50..80));
    assert_eq!((repaired, blocks[0].erasures()), (data, 31));
}

#[test]
fn the_frame_before_a_change_of_polarity_is_unchecked() {
    let data = bytes(6 * 223, 1);
    let repairer = cadus().repairer(Radius::Auto).unwrap();
    // Both places give the same bits, but for those of the frame that lies between them.
    for at in [3 * 259, 2 * 259 + 4] {
        let mut bits = bits_of(&cadus(), &data);
        invert(&mut bits[8 * at..]);
        let expected = Vec::from_iter((0..6).map(|it| (it == 2).then_some(Doubt::Inversion)));
        assert_eq!(doubts(&repairer, &packed(&bits)), expected);
        assert_eq!(repair(&repairer, &packed(&bits)).0[3 * 223..], data[3 * 223..]);
    }
}

#[test]
fn without_a_marker_an_inversion_is_doubted_until_it_ends() {
    let (frames, data) = (code("ccsds").frames(1).unwrap(), bytes(8 * 223, 1));
    let repairer = frames.repairer(Radius::Unique).unwrap();
    for start in [255 + 9, 255 + 100] {
        let mut bits = bits_of(&frames, &data);
        invert(&mut bits[8 * start + 3..8 * (4 * 255 + 100)]);
        let blocks = repair(&repairer, &packed(&bits)).1;
        let good = blocks.iter().filter(|block| is_good(block)).map(|block| block.frame());
        assert!(good.eq([0, 5, 6, 7]), "{start}");
        assert_eq!(blocks[2].unchecked(), Some(Doubt::Inversion));
        assert_eq!(
            repair(&repairer.clone().trust_alignment(true), &packed(&bits)).2.unchecked(),
            0
        );
    }
}

#[test]
fn without_a_marker_frames_come_back_after_a_lost_bit() {
    for name in ["ccsds", "dvb", "bch:1156,1024,m=11"] {
        let frames = code(name).frames(2).unwrap();
        let (length, data) = (frames.data_length(), bytes(12 * frames.data_length(), 1));
        let mut bits = bits_of(&frames, &data);
        let at = 8 * 3 * frames.frame_length() + 900;
        bits.drain(at..at + 3);
        let (repaired, _, summary) =
            repair(&frames.repairer(Radius::Unique).unwrap(), &packed(&bits));
        assert_eq!((summary.slips(), summary.failed(), summary.unchecked()), (1, 2, 0), "{name}");
        assert!(repaired[4 * length..] == data[4 * length..]);
    }
}

#[test]
fn a_long_run_of_errors_at_an_end_may_be_a_shift_unless_markers_say_otherwise() {
    let data = bytes(3 * 223, 1);
    let plain = damaged(&protect("ccsds", 1, &data), 255..265);
    assert_eq!(doubts(&repairer("ccsds", 1, 16), &plain), [None, Some(Doubt::Shift), None]);
    assert_eq!(repair(&repairer("ccsds", 1, 16), &plain).0, data);
    let marked = damaged(&packed(&bits_of(&cadus(), &data)), 263..273);
    assert_eq!(doubts(&cadus().repairer(16).unwrap(), &marked), [None; 3]);
    // A shortened code fails under a shift, so its ends raise no doubt.
    let shortened = damaged(&protect("dvb", 1, &bytes(3 * 188, 1)), 204..210);
    assert_eq!(doubts(&repairer("dvb", 1, 8), &shortened), [None; 3]);
}

#[test]
fn a_randomiser_that_is_left_in_makes_blocks_unchecked() {
    let sent = packed(&bits_of(&cadus(), &Data::Text.frames(3, 223, 1)));
    let left_in = cadus().randomizer(None).repairer(16).unwrap();
    assert_eq!(doubts(&left_in, &sent), [Some(Doubt::Randomizer); 3]);
    assert_eq!(doubts(&cadus().repairer(16).unwrap(), &sent), [None; 3]);
}

#[test]
fn the_long_randomiser_is_that_of_the_standard() {
    let randomizer: Randomizer = "CCSDS-17".parse().unwrap();
    assert_eq!(randomizer.to_string(), "ccsds-17");
    let frames = code("ccsds").frames(1).unwrap().randomizer(randomizer);
    assert!(packed(&bits_of(&frames, &[0; 223])).starts_with(&[0x1c, 0x71, 0xb9, 0x1b, 0xa9]));
}

#[test]
fn healthy_copies_of_a_frame_stay_where_they_are() {
    // One in 256 such streams has a block whose parity ends in zero, as a shifted one's does.
    let frames = code("reedsolo:255,239").frames(2).unwrap();
    let ends_in_zero = |seed: &u64| protect("reedsolo:255,239", 2, &bytes(478, *seed))[509] == 0;
    let mut data = bytes(478, (0..).find(ends_in_zero).unwrap()).repeat(40);
    data.chunks_mut(478).zip(0..).for_each(|(frame, number)| frame[4] = number);
    let received = packed(&bits_of(&frames, &data));
    let (repaired, blocks, _) = repair(&frames.repairer(Radius::Unique).unwrap(), &received);
    assert!(repaired == data && blocks.iter().all(is_good));
}

#[test]
fn soft_values_without_a_negative_one_are_noticed() {
    let soft = repairer("ccsds", 1, Radius::Auto).soft(SoftFormat::I8);
    let summary = repair(&soft, &[9; 2040]).2;
    assert!(summary.has_no_negative_value() && summary.unchecked() == 1);
    assert!(!repair(&soft, &[&[9; 2039][..], &[0xff]].concat()).2.has_no_negative_value());
    let marked = cadus().repairer(Radius::Auto).unwrap().soft(SoftFormat::I8);
    let error = marked.repair(&[9; 5000][..], Vec::new()).unwrap_err();
    assert!(error.to_string().contains("no negative value"), "{error}");
}
