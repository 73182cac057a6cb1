//! Finding a convention from words and frames.

use listdec::frames::{Marker, Randomizer};
use listdec::identify::{from_frames, from_words};

use crate::alignment::Data;
use crate::common::{bytes, code, codeword, damaged, protect, widen};

#[test]
fn usual_conventions_are_found_by_their_names() {
    for name in [
        "ccsds",
        "ccsds-conventional:200,184",
        "dvb,order=lowest-first",
        "dvb",
        "reedsolo:26,9",
        "jt65",
        "jt65,order=lowest-first",
        "datamatrix:18,8",
        "rs:31,21,m=5,modulus=0x29,first_root=1,order=lowest-first",
        "rs:40,30,m=8,modulus=0x11b,first_root=0",
        "rs:100,90,m=7,modulus=0x89,first_root=9,root_step=5",
    ] {
        let words: Vec<_> = (0..3).map(|seed| codeword(&code(name), seed)).collect();
        let found = from_words(&words);
        assert_eq!(found.iter().map(|f| f.name()).collect::<Vec<_>>(), [name]);
    }
}

#[test]
fn whatever_is_found_holds_fresh_codewords() {
    for (step, first) in [(2, 0), (7, 200), (254, 1), (3, 5), (128, 77)] {
        let sent = code(&format!("rs:60,52,modulus=0x163,root_step={step},first_root={first}"));
        let found = code(from_words(&[codeword(&sent, 1), codeword(&sent, 2)])[0].name());
        assert_eq!(found.dimension(), 52);
        assert!(found.is_codeword(&codeword(&sent, 3)).unwrap());
    }
}

#[test]
fn frames_tell_their_length_and_depth_despite_fill_and_some_damage() {
    for (name, depth) in [("ccsds", 4), ("dab", 2), ("reedsolo:50,40", 1)] {
        let frames = code(name).frames(depth).unwrap();
        let data = [vec![0; frames.data_length()], bytes(2500, 1)].concat();
        let received = damaged(&protect(name, depth, &data), [frames.frame_length() + 5]);
        let found = &from_frames(&received, None, None)[0];
        assert_eq!((found.name(), found.interleave()), (name, depth));
        assert_eq!((found.matching(), found.examined()), (7, 8));
    }
}

#[test]
fn noise_and_nothing_fit_no_code() {
    for count in 0..5 {
        let words: Vec<_> = (0..count).map(|seed| widen(&bytes(40, seed))).collect();
        assert_eq!(from_words(&words), []);
    }
    assert_eq!(from_words(&[vec![0; 20], vec![], vec![300, 1, 2]]), []);
    assert_eq!(from_frames(&bytes(60, 1), None, None), []);
    assert_eq!(from_frames(&[1, 2, 3], Some(0), Some(usize::MAX)), []);
}

#[test]
fn frames_tell_their_marker_and_randomiser() {
    for (name, depth, marker, randomizer, kind) in [
        ("ccsds", 4, "ccsds", Some(Randomizer::ccsds()), Data::Text),
        ("ccsds", 1, "ccsds", None, Data::Headed),
        ("dvb", 2, "eb90", Some(Randomizer::ccsds()), Data::Random),
        ("reedsolo:50,40", 1, "034776c7272895b0", None, Data::Headed),
    ] {
        let marker: Marker = marker.parse().unwrap();
        let frames =
            code(name).frames(depth).unwrap().marker(marker).randomizer(randomizer.clone());
        let mut received = bytes(77, 2);
        frames.protect(&kind.frames(10, frames.data_length(), 1)[..], &mut received).unwrap();
        let found = &from_frames(&received, None, Some(depth))[0];
        assert_eq!((found.name(), found.marker()), (name, Some(marker)));
        assert_eq!(found.randomizer(), randomizer.as_ref());
    }
}

#[test]
fn predictable_symbols_fit_no_code() {
    let noise = bytes(1280, 1);
    let bits: Vec<_> = noise.iter().map(|byte| b'0' + byte % 2).collect();
    let sparse: Vec<_> = noise.iter().map(|byte| u8::from(*byte < 8)).collect();
    let periodic: Vec<_> = (0..1280).map(|at| noise[at % 15 + at / 255]).collect();
    assert_eq!(from_frames(&Vec::from_iter((0..=255).cycle().take(900)), Some(51), Some(8)), []);
    assert_eq!(from_frames(&Vec::from_iter(0..=255), Some(4), Some(1)), []);
    for input in [&bits, &sparse, &periodic, &vec![0; 1280]] {
        for length in [63, 160, 255] {
            assert_eq!(from_frames(input, Some(length), None), []);
            assert_eq!(from_words(&Vec::from_iter(input.chunks(length).map(widen))), []);
        }
    }
}

#[test]
fn the_chance_grows_with_the_conventions_tried() {
    let frames = protect("reedsolo:20,16", 1, &bytes(48, 1));
    let chance = |length| from_frames(&frames, length, Some(1))[0].chance();
    assert!(chance(None) > 50.0 * chance(Some(20)));
}
