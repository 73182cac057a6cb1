//! Single frames, repaired where they lie.

use listdec::frames::{Checksum, Doubt, Failure, FrameRepairer, Frames, Randomizer, SoftFormat};
use listdec::{Layout, Radius};
use rand::RngExt;

use crate::common::{assert_says, bytes, code, damaged, is_good, repair, rng};

fn sent(frames: &Frames, data: &[u8]) -> Vec<u8> {
    let mut frame = Vec::new();
    frames.protect(data, &mut frame).unwrap();
    frame
}

fn auto(frames: &Frames) -> FrameRepairer {
    frames.repairer(Radius::Auto).unwrap().in_place()
}

fn data_of(repairer: &FrameRepairer) -> Vec<u8> {
    let mut data = Vec::new();
    repairer.append_data(&mut data);
    data
}

#[test]
fn a_frame_gets_the_bytes_and_the_reports_that_it_gets_in_an_aligned_stream() {
    let all = [
        code("ccsds:80,48").frames(3).unwrap().randomizer(Randomizer::ccsds()),
        code("bch:k=128,t=5").frames(2).unwrap(),
        "qr:5-Q".parse::<Layout>().unwrap().frames(None).unwrap(),
    ];
    for (frames, longest) in all.into_iter().zip([110, 5, 70]) {
        let repairer = frames.repairer(Radius::Auto).unwrap().trust_alignment(true);
        let (mut alone, mut rng, mut outcomes) = (repairer.in_place(), rng(1), [0; 2]);
        for round in 0..24 {
            let length = frames.frame_length();
            let (start, burst) = (rng.random_range(0..length - longest), longest * round / 23);
            let sent = sent(&frames, &bytes(frames.data_length(), round as u64));
            let mut frame = damaged(&sent, start..start + burst);
            let erasures = &[start + 1, start, start][..round % 2 * 3];
            let told = repairer.clone().erasures(erasures.iter().map(|&at| at as u64).collect());
            let (data, blocks, _) = repair(&told, &frame);
            let whole = repair(&told.keep_parity(true), &frame).0;

            let own = alone.repair(&mut frame, erasures).unwrap();
            assert_eq!(format!("{own:?}"), format!("{blocks:?}"));
            outcomes[usize::from(own.iter().all(is_good) && frame == sent)] += 1;
            assert_eq!((frame, data_of(&alone)), (whole, data));
        }
        assert!(outcomes.iter().all(|&count| count >= 2), "{outcomes:?}");
    }
}

#[test]
fn soft_values_repair_what_bytes_cannot_as_in_a_stream() {
    let frames = code("ccsds").frames(1).unwrap();
    let sent = sent(&frames, &bytes(223, 2));
    let wrong = damaged(&sent, (0..24).map(|at| 10 * at));
    let value = |at: usize| {
        let size = if wrong[at / 8] == sent[at / 8] { 9.0 } else { 0.5 };
        if wrong[at / 8] << (at % 8) < 128 { size } else { -size }
    };
    let values: Vec<f32> = (0..8 * 255).map(value).collect();
    let (mut repairer, mut frame) = (auto(&frames), vec![0; 255]);
    let own = format!("{:?}", repairer.repair_soft(&values, &mut frame, &[]).unwrap());
    assert_eq!(frame, sent);
    let stream = frames.repairer(Radius::Auto).unwrap().soft(SoftFormat::F32).trust_alignment(true);
    let input = Vec::from_iter(values.iter().flat_map(|value| value.to_le_bytes()));
    assert_eq!(own, format!("{:?}", repair(&stream, &input).1));

    // The values of one frame must not help the next, which another thread may repair.
    frame.clone_from(&wrong);
    let fails =
        move || repairer.repair(&mut frame, &[]).unwrap()[0].failure().is_some() && frame == wrong;
    assert!(std::thread::spawn(fails).join().unwrap());
}

#[test]
fn fill_is_never_good() {
    let frames = code("ccsds").frames(1).unwrap();
    let mut frame = damaged(&[0; 255], [100]);
    let strict = frames.repairer(Radius::Auto).unwrap().strict(true);
    assert_says(strict.in_place().repair(&mut frame, &[]).unwrap()[0].failure().unwrap(), "fill");
    assert_ne!(frame[100], 0);
    assert_eq!(
        auto(&frames).repair(&mut frame, &[]).unwrap()[0].unchecked(),
        Some(Doubt::Constant)
    );
    let mut randomized = auto(&frames.randomizer(Randomizer::ccsds()));
    let blocks = randomized.repair(&mut [0; 255], &[]).unwrap();
    assert!(matches!(blocks[0].failure(), Some(Failure::Dropout)));
}

#[test]
fn a_block_that_decodes_is_left_untouched_if_its_checksum_fails() {
    let (frames, data) = (code("dvb").frames(1).unwrap(), bytes(188, 3));
    let came = damaged(&sent(&frames, &data), [5]);
    let mut repairer = auto(&frames.checksum("crc32".parse::<Checksum>().unwrap()).unwrap());
    let mut frame = came.clone();
    assert_says(repairer.repair(&mut frame, &[]).unwrap()[0].failure().unwrap(), "it decodes, but");
    assert!(frame == came && data_of(&repairer) == came[..188]);
}

#[test]
fn bad_arguments_are_refused_and_change_nothing() {
    let (mut repairer, mut frame) = (auto(&code("dvb").frames(1).unwrap()), [7; 204]);
    assert_says(repairer.repair(&mut frame[1..], &[]).unwrap_err(), "has 203 bytes");
    assert_says(repairer.repair(&mut frame, &[204]).unwrap_err(), "erasure at 204");
    let mut values = [1.0; 8 * 204];
    assert_says(repairer.repair_soft(&values[1..], &mut frame, &[]).unwrap_err(), "1631 values");
    values[9] = f32::NAN;
    assert_says(repairer.repair_soft(&values, &mut frame, &[]).unwrap_err(), "value 9");
    assert!(frame == [7; 204] && data_of(&repairer).is_empty());
}
