//! Finding a convention from words and frames.

mod chips;
mod flash;
mod generator;
mod links;

use listdec::frames::{Marker, Randomizer};
use listdec::identify::{from_frames, from_words};

use crate::alignment::Data;
use crate::common::{bytes, code, codeword, damaged, protect, rng, widen};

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

fn received(name: &str, errors: usize) -> Vec<Vec<u64>> {
    let code = code(name);
    let word = |seed| code.corrupt(&codeword(&code, seed).into(), errors, 0, &mut rng(seed));
    (0..8).map(|seed| word(seed).unwrap().symbols().to_vec()).collect()
}

#[test]
fn words_tell_wide_symbols_fills_and_binary_codes_despite_errors_in_each() {
    for (name, errors) in [
        ("kp4", 3),
        ("rs:40,30,m=13,modulus=0x25af,first_root=0", 0),
        ("reedsolo:40,29,fill=after-data", 0),
        ("reedsolo:40,30,order=lowest-first,fill=after-data", 0),
        ("datamatrix:48,32,fill=after-data", 2),
        ("rs:80,60,m=8,modulus=0x163,first_root=33", 4),
        ("pocsag", 1),
        ("bch:200,136,modulus=0x187", 4),
        ("bch:23,12,generator_polynomial=0xc75", 0),
        ("bch:63,56,generator_polynomial=0xc5", 0),
    ] {
        let found = from_words(&received(name, errors));
        assert_eq!(found.first().map(|it| (it.name(), it.matching())), Some((name, 8)));
    }
}

/// A sector of a code whose name has no bit order, with `errors` wrong bits in its data.
fn sector(name: &str, seed: u64, errors: usize, swapped: bool) -> Vec<u8> {
    let mut bits = codeword(&code(name), seed);
    (0..errors).for_each(|j| bits[(seed as usize * 37 + j * 61) % 256] ^= 1);
    bits.resize(bits.len().next_multiple_of(8), 0);
    let byte = |bits: &[u64]| bits.iter().fold(0, |sum, &bit| sum << 1 | bit as u8);
    bits.chunks(8).map(byte).map(|it| if swapped { it.reverse_bits() } else { it }).collect()
}

#[test]
fn sectors_tell_their_code_bit_order_and_mask() {
    let name = "bch:301,256,modulus=0x221";
    for (mask, swapped, errors) in [(None, false, 2), (Some("0102a0ffee00"), true, 1)] {
        let mut dump = vec![0xff; 38];
        for seed in 0..8 {
            let mut sector = sector(name, seed, errors, swapped);
            let mask = u64::from_str_radix(mask.unwrap_or("0"), 16).unwrap().to_be_bytes();
            sector[32..].iter_mut().zip(&mask[2..]).for_each(|(byte, mask)| *byte ^= mask);
            dump.extend(sector);
        }
        let found = &from_frames(&dump, None, None)[0];
        let order = if swapped { ",bit_order=lowest-first" } else { "" };
        assert_eq!(found.name(), format!("{name}{order}"));
        assert_eq!((found.parity_mask(), found.layout(), found.matching()), (mask, None, 8));
    }
}

#[test]
fn pages_tell_where_their_parity_lies() {
    let name = "bch:4148,4096,modulus=0x201b";
    let mut dump = Vec::new();
    for page in 0..3 {
        // The complement of a codeword is one under the mask of erased pages.
        let sectors = [0, 1, 2, 3].map(|index| sector(name, 4 * page + index, 1, false));
        dump.extend(sectors.iter().flat_map(|sector| &sector[..512]).map(|byte| !byte));
        dump.extend([0xff; 2]);
        dump.extend(sectors.iter().flat_map(|sector| &sector[512..]).map(|byte| !byte));
        dump.extend([0xff; 34]);
    }
    let found = &from_frames(&dump, None, None)[0];
    assert_eq!((found.name(), found.parity_mask()), (name, Some("erased")));
    let blocks = [
        r#"{"data":"0:512","parity":"2050:2057"},{"data":"512:1024","parity":"2057:2064"}"#,
        r#"{"data":"1024:1536","parity":"2064:2071"},{"data":"1536:2048","parity":"2071:2078"}"#,
    ];
    assert_eq!(
        found.layout().unwrap(),
        format!(r#"{{"frame":2112,"blocks":[{}]}}"#, blocks.join(","))
    );
}

#[test]
fn corrections_make_no_code_of_sparse_or_repeated_words() {
    for word in [vec![0; 60], widen(&bytes(60, 1)), Vec::from_iter((0..60).map(|at| at % 3 / 2))] {
        let change =
            |at: usize| [&word[..7 * at], &[word[7 * at] ^ 1], &word[7 * at + 1..]].concat();
        assert_eq!(from_words(&Vec::from_iter((0..8).map(change))), []);
    }
    let counter = Vec::from_iter((0..100u32).flat_map(u32::to_be_bytes));
    assert_eq!(from_frames(&counter, Some(7), None), []);
}

#[test]
fn the_chance_grows_with_the_conventions_tried() {
    let frames = protect("reedsolo:20,16", 1, &bytes(48, 1));
    let chance = |length| from_frames(&frames, length, Some(1))[0].chance();
    assert!(chance(None) > 50.0 * chance(Some(20)));
}
