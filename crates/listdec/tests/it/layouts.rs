//! Layouts, parity masks, and binary codes on packed bits.

use listdec::frames::{Frames, Marker, ParityMask, Randomizer};
use listdec::{Layout, Radius, Technique};
use proptest::prelude::*;
use rand::seq::SliceRandom;

use crate::common::{assert_says, bytes, cases, code, damaged, repair, rng, widen};

const PAGE: &str = r#"{"frame": 152, "code": "bch:552,512,m=10", "blocks": [
    {"data": "0:64", "parity": "132:137"}, {"data": "64:128", "parity": "140:145"}]}"#;

fn frames(layout: &str) -> Frames {
    Layout::open(layout).unwrap().frames(None).unwrap()
}

fn protect(frames: &Frames, data: &[u8]) -> Vec<u8> {
    let mut sent = Vec::new();
    frames.protect(data, &mut sent).unwrap();
    sent
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn any_layout_holds_codewords_and_comes_back(
        keys in prop::sample::select(vec!["", ",basis=dual,order=lowest-first"]),
        sizes in prop::collection::vec(1..=10usize, 1..4),
        by_block: bool,
        is_framed: bool,
        seed: u64,
    ) {
        let name = |k: usize| format!("rs:{},{k},modulus=0x187{keys}", k + 6);
        let mut offsets: Vec<usize> = (0..50).collect();
        offsets.shuffle(&mut rng(seed));
        let blocks: Vec<_> = offsets.chunks(16).zip(&sizes).map(|(own, &k)| (&own[..k], &own[10..])).collect();
        let listed: Vec<_> = blocks.iter().map(|(data, parity)| format!(r#"{{"data":{data:?},"parity":{parity:?}}}"#)).collect();
        let output = if by_block { "blocks" } else { "frame" };
        let json = format!(r#"{{"frame":50,"code":"{}","output":"{output}","blocks":[{}]}}"#, name(10), listed.join(","));
        let mut frames = frames(&Layout::open(&json).unwrap().to_json());

        // A block of one zero byte would be all zeros, and is not repaired from its ends.
        let data = Vec::from_iter(bytes(2 * frames.data_length(), seed).iter().map(|it| *it.max(&1)));
        let sent = protect(&frames, &data);
        let at = |offsets: &[usize]| Vec::from_iter(offsets.iter().map(|&offset| sent[offset]));
        let mut data_offsets: Vec<_> = blocks.iter().flat_map(|block| block.0).copied().collect();
        if !by_block {
            data_offsets.sort_unstable();
        }
        prop_assert_eq!(at(&data_offsets), &data[..data.len() / 2]);
        for (own, parity) in &blocks {
            let word = if keys.is_empty() { [at(own), at(parity)] } else { [at(parity), at(own)] };
            prop_assert!(code(&name(own.len())).is_codeword(&widen(&word.concat())).unwrap());
        }

        if is_framed {
            frames = frames.marker(Marker::CCSDS).randomizer(Randomizer::ccsds());
            frames = frames.parity_mask(ParityMask::new(b"masked")).unwrap();
        }
        let (sent, start) = (protect(&frames, &data), if is_framed { 4 } else { 0 });
        let mut hit: Vec<_> = blocks.iter().flat_map(|it| [it.0[0], it.1[0], it.1[1], it.1[2]]).map(|at| start + at).collect();
        let erased = hit.iter().step_by(2).chain([&(start + offsets[49])]).map(|&at| at as u64).collect();
        let repairer = frames.repairer(Radius::Unique).unwrap().erasures(erased);
        let received = damaged(&sent, hit.clone());
        let (repaired, reports, _) = repair(&repairer, &received);
        prop_assert_eq!(repaired, data);
        let mut corrected: Vec<_> = reports.iter().flat_map(|it| it.corrected()).map(|&at| at as usize).collect();
        corrected.sort_unstable();
        hit.sort_unstable();
        prop_assert_eq!(corrected, hit);
        prop_assert_eq!(repair(&repairer.keep_parity(true), &received).0, sent);
    }

    /// The encoder on single bits is the plain twin.
    #[test]
    fn packed_blocks_hold_the_bits_of_codewords(
        (parity, keys) in prop::sample::select(vec![
            (9, ""), (27, ""), (72, ""), (135, ""), (27, ",bit_order=lowest-first"), (37, ",extended=true"),
        ]),
        length in 1..45usize,
    ) {
        let name = |bytes: usize| format!("bch:{},{},m=9{keys}", 8 * bytes + parity, 8 * bytes);
        let (frames, data) = (code(&name(20)).frames(1).unwrap(), bytes(length, 1));
        let (sent, is_swapped) = (protect(&frames, &data), keys.contains("lowest"));
        let mask = |at: usize| if is_swapped { 1 << (at % 8) } else { 0x80 >> (at % 8) };
        for (block, data) in sent.chunks(frames.frame_length()).zip(data.chunks(20)) {
            let bits = |bytes: &[u8]| Vec::from_iter((0..8 * bytes.len()).map(|at| u64::from(bytes[at / 8] & mask(at) != 0)));
            let mut codeword = code(&name(data.len())).encode(&bits(data)).unwrap();
            codeword.resize(8 * block.len(), 0);
            prop_assert_eq!(bits(block), codeword);
        }
        // An unused bit is no error.
        let (mut received, wrong) = (sent.clone(), 8 * length.min(20) + parity - 1);
        received[wrong / 8] ^= mask(wrong) | if parity % 8 == 0 { 0 } else { mask(7) };
        let (repaired, blocks, _) = repair(&frames.repairer(Radius::Unique).unwrap().trust_alignment(true), &received);
        prop_assert_eq!((repaired, blocks[0].distance(), blocks[0].corrected()), (data, Some(1), &[wrong as u64 / 8][..]));
    }
}

#[test]
fn an_erased_page_is_valid_under_its_mask() {
    let mut page = [0xff; 152];
    (page[0], page[70], page[141]) = (0xf6, 0x7f, 0xfe);
    let masked = frames(PAGE).parity_mask(ParityMask::ERASED).unwrap();
    assert_eq!(protect(&masked, &[0xff; 128]), [0xff; 152]);
    let (data, _, summary) = repair(&masked.repairer(Radius::Auto).unwrap(), &page.repeat(3));
    assert_eq!((data, summary.repaired()), (vec![0xff; 3 * 128], 6));
    assert_says(
        frames(PAGE).parity_mask(ParityMask::new(&[1])).unwrap_err(),
        "has 1 bytes, and a block's parity has 5",
    );
}

#[test]
fn an_erased_byte_is_eight_erased_bits() {
    let (frames, data) = (frames(PAGE), bytes(128, 2));
    let mut received = protect(&frames, &data);
    received[9] = !received[9];
    let (repaired, blocks, _) =
        repair(&frames.repairer(Radius::Unique).unwrap().erasures(vec![9]), &received);
    assert_eq!((repaired, blocks[0].erasures(), blocks[0].distance()), (data, 1, Some(0)));
}

#[test]
fn a_stain_on_a_qr_symbol_is_a_burst() {
    let (frames, data) = (frames("QR:5-q"), bytes(62, 3));
    let received = damaged(&protect(&frames, &data), 4..56);
    let (repaired, blocks, _) = repair(&frames.repairer(Radius::Auto).unwrap(), &received);
    assert_eq!((repaired, blocks[0].technique()), (data, Some(Technique::Burst)));
}

#[test]
fn a_layout_that_spells_an_interleaving_is_one() {
    let spelled = r#"{"frame":20,"code":"rs:10,6,m=8","blocks":[{"data":"0:12:2","parity":"12::2"},{"data":"1:12:2","parity":"-7::2"}]}"#;
    let data = bytes(17, 4);
    assert_eq!(
        protect(&frames(spelled), &data),
        protect(&code("rs:10,6,m=8").frames(2).unwrap(), &data)
    );
}

#[test]
fn part_of_a_frame_is_refused_or_fails() {
    let (frames, data) = (frames(PAGE), bytes(256, 5));
    assert_says(
        frames.protect(&data[..200], Vec::new()).unwrap_err(),
        "ends with 72 at offset 128",
    );
    let (kept, _, summary) =
        repair(&frames.repairer(Radius::Auto).unwrap(), &protect(&frames, &data)[..252]);
    assert_eq!((&kept[..], summary.clean(), summary.failed()), (&data[..228], 2, 2));
    assert!(summary.maybe_cut_short());
}

#[test]
fn misaligned_frames_of_any_layout_fail_and_errors_at_the_edges_do_not() {
    let whole =
        r#"{"frame":259,"code":"reedsolo:255,239","blocks":[{"data":"2:241","parity":"241:257"}]}"#;
    let apart =
        r#"{"frame":258,"code":"reedsolo:255,239","blocks":[{"data":"19:","parity":"0:16"}]}"#;
    let sectors = code("bch:576,512,m=16").frames(1).unwrap();
    for frames in [frames(whole), frames(apart), sectors] {
        let (stride, length) = (frames.frame_length(), frames.data_length());
        // Data that starts with a zero still decodes when a shortened code is read late.
        let mut data = bytes(8 * length, 6);
        data.iter_mut().step_by(2 * length).for_each(|byte| *byte = 0);
        let (sent, repairer) = (protect(&frames, &data), frames.repairer(Radius::Unique).unwrap());
        for (at, lost, added) in
            [(0, 1, 0), (0, 0, 2), (2 * stride, 1, 0), (4 * stride + 30, 2, 0), (3 * stride, 0, 1)]
        {
            let mut received = [&sent[..at], &vec![0x10; added], &sent[at + lost..]].concat();
            // Bytes left over after the last frame are an error of their own.
            received.truncate(sent.len());
            let (repaired, blocks, summary) = repair(&repairer, &received);
            let is_right =
                |frame: usize| repaired.chunks(length).nth(frame) == data.chunks(length).nth(frame);
            let wrong =
                blocks.iter().find(|it| it.failure().is_none() && !is_right(it.frame() as usize));
            assert!(wrong.is_none(), "{stride}, {at}, {lost}, {added}: {wrong:?}");
            assert!(summary.clean() + 1 >= (at / stride) as u64);
        }
        let mut received = sent.clone();
        for frame in received.chunks_mut(stride) {
            [0, 2, 19, 256, stride - 1]
                .into_iter()
                .filter(|&at| at < stride)
                .for_each(|at| frame[at] ^= 4);
        }
        let (repaired, _, summary) = repair(&repairer, &received);
        assert_eq!((repaired, summary.failed()), (data, 0));
    }
}

#[test]
fn a_bad_layout_is_refused_with_the_block_and_the_offsets() {
    let second = |block: &str| {
        format!(r#"{{"frame":24,"blocks":[{{"data":":6","parity":"6:10"}},{{{block}}}]}}"#)
    };
    for (layout, message) in [
        (
            second(r#""data":"10:16","parity":"16:19,9""#),
            r#"block 1: its parity "9" overlaps block 0 at offset 9"#,
        ),
        (second(r#""data":"10:16","parity":"15:19""#), "overlaps block 1 at offset 15"),
        (
            second(r#""data":"10:16","parity":"21:25""#),
            r#""21:25" leaves the frame of 24 bytes, at offset 24"#,
        ),
        (second(r#""data":"-25","parity":"16:20""#), "at offset -1"),
        (second(r#""data":"0:18446744073709551615","parity":"""#), "leaves the frame"),
        (second(r#""data":"16:10","parity":"16:20""#), "has no offsets"),
        (second(r#""data":"10-16","parity":"16:20""#), "neither a number nor a slice"),
        (second(r#""data":"10:16:0","parity":"16:20""#), "neither a number nor a slice"),
        (
            second(r#""data":"10:17","parity":"17:21""#),
            r#"block 1: its data "10:17" has 7 bytes, and the code has from 1 to 6"#,
        ),
        (second(r#""data":"10:16","parity":"16:19""#), "has 3 bytes, and the code has 4"),
        (second(r#""data":"10:16""#), r#"lacks the key "parity" in block 1"#),
        (second(r#""data":"10","data":"11""#), "twice in block 1"),
        (second(r#""ecc":"10""#), r#"unknown key "ecc" in block 1"#),
        (r#"{"frame":999999999999999,"blocks":[]}"#.into(), "from 1 to 16 MiB"),
        (r#"{"frame":9,"blocks":[]}"#.into(), "has 0 blocks"),
        (r#"{"version":2}"#.into(), "later release"),
        ("qr:41-L".into(), "from 1 to 40"),
        ("qr:1-L".into(), "another was given"),
    ] {
        let frames = Layout::open(&layout).and_then(|it| it.frames(Some(&code("rs:10,6,m=8"))));
        assert_says(frames.unwrap_err(), message);
    }
    assert_says(code("bch:31,21").frames(1).unwrap_err(), "multiple of 8");
}
