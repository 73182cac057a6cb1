//! Layouts in bits, bits that are covered and not stored, erased flash memory, and lost stretches.

use listdec::frames::{Doubt, Failure, Frames, ParityMask, Randomizer, SoftFormat, SymbolFormat};
use listdec::text::read_erasures;
use listdec::{Layout, Radius, Technique};
use proptest::prelude::*;
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::common::{assert_says, bytes, cases, code, is_good, repair, rng};

/// Two sectors after two bytes of metadata, each with 30 bits of parity.
const PAGE: &str = r#"{"unit": "bits", "frame": 1120, "code": "bch:k=528,t=3,m=10,bit_order=lowest-first",
    "output": "16:528,558:1070",
    "blocks": [{"data": "0:528", "parity": "528:558"}, {"data": "558:1070", "parity": "1070:1100"}]}"#;

fn frames(layout: &str) -> Frames {
    Layout::open(&Layout::open(layout).unwrap().to_json()).unwrap().frames(None).unwrap()
}

fn protect(frames: &Frames, data: &[u8]) -> Vec<u8> {
    let mut sent = Vec::new();
    frames.protect(data, &mut sent).unwrap();
    sent
}

/// A part of a block: offsets of bits, or so many times one bit.
type Piece = Result<Vec<usize>, (usize, u64)>;

fn spell(pieces: &[Piece]) -> String {
    let item = |piece: &Piece| match piece {
        Ok(offsets) if offsets.len() > 1 && offsets[1] == offsets[0] + 1 => {
            format!("{}:{}", offsets[0], offsets[0] + offsets.len())
        }
        Ok(offsets) => Vec::from_iter(offsets.iter().map(usize::to_string)).join(","),
        Err((count, bit)) => format!("{}:{count}", ["zeros", "ones"][*bit as usize]),
    };
    Vec::from_iter(pieces.iter().map(item)).join(",")
}

proptest! {
    #![proptest_config(cases(60))]

    /// Reading a frame bit by bit, into the words of the code, is the plain twin.
    #[test]
    fn any_layout_in_bits_holds_codewords_and_comes_back(is_swapped: bool, is_masked: bool, seed: u64) {
        let (rng, order) = (&mut rng(seed), if is_swapped { "lowest-first" } else { "highest-first" });
        let name = |k: usize| format!("bch:k={k},t=3,m=10,bit_order={order}");
        let (mut lengths, mut next) = ([[0; 4]; 3].map(|it| it.map(|_| rng.random_range(20..70))), 0);
        lengths.iter_mut().for_each(|block| block[3] = 30);
        let mut order = Vec::from_iter(0..12);
        order.shuffle(rng);
        let mut stored = vec![Vec::new(); 12];
        for piece in order {
            next += rng.random_range(0..2) * 3;
            stored[piece] = Vec::from_iter(next..next + lengths[piece / 4][piece % 4]);
            next += stored[piece].len();
            if rng.random_bool(0.2) {
                stored[piece].reverse();
            }
        }
        let block = |own: &[Vec<usize>]| {
            let mut data = Vec::from_iter(own[..3].iter().cloned().map(Ok));
            data.insert(rng.random_range(0..4), Err((rng.random_range(1..30), rng.random_range(0..2))));
            (data, vec![Ok(own[3].clone())])
        };
        let blocks: Vec<(Vec<Piece>, Vec<Piece>)> = stored.chunks(4).map(block).collect();
        let mut output = Vec::from_iter([8, 1, 4, 6].map(|piece| stored[piece].clone()).concat());
        output.truncate(output.len() / 8 * 8);
        let listed = Vec::from_iter(blocks.iter().map(|(data, parity)| format!(r#"{{"data":"{}","parity":"{}"}}"#, spell(data), spell(parity))));
        let frames = frames(&format!(
            r#"{{"unit":"bits","frame":{},"code":"{}","output":{output:?},"blocks":[{}]}}"#,
            next.next_multiple_of(8), name(240), listed.join(","),
        ));
        let frames = frames.parity_mask(is_masked.then_some(ParityMask::ERASED)).unwrap();

        let mask = |at: usize| if is_swapped { 1 << (at % 8) } else { 0x80 >> (at % 8) };
        let bit = |bytes: &[u8], at: usize| u64::from(bytes[at / 8] & mask(at) != 0);
        let data = bytes(frames.data_length(), seed);
        let sent = protect(&frames, &data);
        prop_assert!(output.iter().enumerate().all(|(index, &at)| bit(&sent, at) == bit(&data, index)));
        let mut received = sent.clone();
        for (data, parity) in &blocks {
            let bits = |piece: &Piece| match piece {
                Ok(offsets) => Vec::from_iter(offsets.iter().map(|&at| bit(&sent, at) ^ u64::from(is_masked))),
                Err((count, bit)) => vec![if is_masked { 0 } else { *bit }; *count],
            };
            let word = Vec::from_iter(data.iter().chain(parity).flat_map(bits));
            prop_assert!(code(&name(word.len() - 30)).is_codeword(&word).unwrap());
            let mut own = Vec::from_iter(data.iter().chain(parity).flatten().flatten());
            own.partial_shuffle(rng, 3).0.iter().for_each(|&&at| received[at / 8] ^= mask(at));
        }
        let repairer = frames.repairer(Radius::Unique).unwrap().trust_alignment(true);
        let (repaired, reports, _) = repair(&repairer, &received);
        prop_assert_eq!(&repaired, &data);
        prop_assert!(reports.iter().all(|block| block.distance() == Some(3)));
        prop_assert_eq!(repair(&repairer.keep_parity(true), &received).0, sent);
    }
}

#[test]
fn erased_sectors_come_out_as_ones_with_or_without_a_mask() {
    for mask in [None, Some(ParityMask::ERASED), Some(ParityMask::new(b"mask"))] {
        let (frames, data) = (frames(PAGE).parity_mask(mask).unwrap(), bytes(128, 1));
        let (mut worn, mut ruined) = ([0xff; 140], [0xff; 140]);
        // The byte 69 is shared: its last two bits are the second sector's.
        (worn[0], worn[1], worn[69], worn[137]) = (0xfe, 0xfe, 0x3e, 0xf7);
        ruined[10] = 0x55;
        let dump = [&worn[..], &protect(&frames, &data), &[0xff; 140], &ruined].concat();
        let (output, blocks, summary) = repair(&frames.repairer(Radius::Auto).unwrap(), &dump);
        assert_eq!(output[..384], [&[0xff; 128], &data[..], &[0xff; 128]].concat());
        let erased = blocks.iter().filter(|it| it.technique() == Some(Technique::Erased));
        assert_eq!(Vec::from_iter(erased.map(|it| it.distance().unwrap())), [3, 3, 0, 0, 0]);
        assert_eq!((summary.erased(), summary.unchecked_for(Doubt::Constant)), (5, 5));
        assert!(is_good(&blocks[2]) && is_good(&blocks[3]) && !is_good(&blocks[6]));
        assert!(summary.to_string().contains("; 5 erased"), "{summary}");
    }
}

#[test]
fn erased_pages_have_no_checksum_to_fail_and_lost_ones_are_not_erased() {
    let frames =
        frames(PAGE).checksum("crc32".parse::<listdec::frames::Checksum>().unwrap()).unwrap();
    let mut dump =
        [protect(&frames, &[bytes(124, 2), vec![0; 4]].concat()), vec![0xff; 280]].concat();
    dump[100] ^= 0x11;
    let repairer = frames.repairer(Radius::Auto).unwrap();
    let (_, blocks, summary) = repair(&repairer, &dump);
    assert_eq!((summary.failed(), summary.erased(), blocks[1].distance()), (0, 4, Some(2)));
    let summary = repair(&repairer.erasure_ranges(Vec::from_iter(Some(280..420))), &dump).2;
    assert_eq!((summary.failed(), summary.erased()), (2, 2));
    let randomized = frames.randomizer(Randomizer::ccsds()).repairer(Radius::Unique).unwrap();
    assert_eq!(repair(&randomized, &[0xff; 280]).2.failed(), 4);
}

#[test]
fn sparse_pages_that_repeat_stay_in_place() {
    let padded = r#"{"frame": 140, "code": "bch:k=536,t=3,m=10", "blocks": [
        {"data": "0:64,zeros:3", "parity": "132:136"}, {"data": "64:128,zeros:3", "parity": "136:140"}]}"#;
    // Sectors that share a byte are still copies if only their neighbours differ.
    let shared = PAGE.replace(",bit_order=lowest-first", "").replace("t=3", "t=7");
    let shared = shared.replace("528:558", "528:598").replace("558:1070", "598:1110");
    let shared = shared.replace("1070:1100", "1110:1180").replace("1120", "1184");
    for (frames, padding) in
        [(frames(padded), 3), (frames(&shared).parity_mask(ParityMask::ERASED).unwrap(), 0)]
    {
        let mut data = vec![0; 60 * 128];
        (0..20).for_each(|page| data[384 * page + 20 + page] = 1 + page as u8);
        let mut dump = protect(&frames, &data);
        // Some controllers set the unused bits of a parity.
        dump.chunks_mut(frames.frame_length())
            .for_each(|page| [135, 139].into_iter().for_each(|at| page[at] |= padding));
        let (output, _, summary) = repair(&frames.repairer(Radius::Unique).unwrap(), &dump);
        assert_eq!(
            (summary.clean(), summary.unchecked_for(Doubt::Constant)),
            (120, if padding > 0 { 100 } else { 0 })
        );
        assert!(output == data && frames.drops_data() == (padding == 0));
    }
}

#[test]
fn single_flips_at_the_end_of_an_empty_sector_are_no_run() {
    let repairer = code("bch:k=512,t=8,m=10").frames(1).unwrap().repairer(Radius::Unique).unwrap();
    for (start, failed) in [([1, 0, 8], 0), ([0x5b, 0, 0x18], 1)] {
        let summary = repair(&repairer, &[&start[..], &[0; 71]].concat()).2;
        assert_eq!((summary.failed(), summary.unchecked()), (failed, 1 - failed));
    }
}

#[test]
fn a_codeword_that_is_nearer_than_all_ones_is_kept() {
    // This Hamming code has codewords with a single zero.
    let frames = code("bch:29,24,m=5").frames(1).unwrap();
    let data = Vec::from_iter((0..24).flat_map(|at| (!(1u32 << at)).to_be_bytes()[1..].to_vec()));
    let repairer = frames.repairer(Radius::Unique).unwrap().trust_alignment(true);
    let mut sent = protect(&frames, &data);
    sent.iter_mut().skip(3).step_by(4).for_each(|last| *last |= 7);
    assert!(sent.chunks(4).any(|block| block[3] == 0xff));
    assert_eq!(repair(&repairer, &sent).0, data);
}

#[test]
fn no_repair_changes_what_is_not_stored() {
    let layout = |name| {
        frames(&format!(
            r#"{{"frame":12,"code":"rs:14,8,m=8","blocks":[{{"data":"0:3,{name}:2,3:6","parity":"6:"}}]}}"#
        ))
    };
    let (data, sent) = (bytes(6, 3), protect(&layout("ones"), &bytes(6, 3)));
    assert_eq!(repair(&layout("ones").repairer(Radius::Unique).unwrap(), &sent).0, data);
    let (_, blocks, _) = repair(&layout("zeros").repairer(Radius::Unique).unwrap(), &sent);
    assert!(matches!(blocks[0].failure(), Some(Failure::NoCodeword { .. })));
}

#[test]
fn erasures_and_soft_values_follow_the_bits() {
    let layout = PAGE.replace("558:1070\", \"parity", "558:1070,zeros:5\", \"parity");
    let (frames, data) = (frames(&layout), bytes(128, 4));
    let sent = protect(&frames, &data);
    let mut received = sent.clone();
    received[69] = !received[69];
    let repairer = frames.repairer(Radius::Auto).unwrap();
    let (repaired, blocks, _) = repair(&repairer.clone().erasures(vec![69]), &received);
    assert_eq!((&repaired, blocks[0].erasures(), blocks[1].distance()), (&data, 1, Some(0)));

    let value = |at: usize| {
        let (is_one, is_wrong) =
            (sent[at / 8] << (at % 8) >= 0x80, (600..1000).step_by(90).any(|it| it == at));
        (if is_one ^ is_wrong { -1i8 } else { 1 } * if is_wrong { 1 } else { 90 }) as u8
    };
    let values = Vec::from_iter((0..8 * sent.len()).map(value));
    let (repaired, blocks, _) = repair(&repairer.soft(SoftFormat::I8), &values);
    assert_eq!((repaired, blocks[1].distance()), (data, Some(5)));
}

#[test]
fn a_bad_layout_in_bits_is_refused_with_the_block_and_the_offsets() {
    for (from, to, message) in [
        ("1120", "1121", "not whole bytes"),
        ("1120", "99999999992", "from 1 to 2 MiB"),
        ("\"bits\"", "\"words\"", "bytes or bits"),
        (
            "\"528:558",
            "\"527:557",
            r#"block 0: its parity "527:557" overlaps block 0 at offset 527"#,
        ),
        ("1070:1100", "1100:1130", "leaves the frame of 1120 bits, at offset 1129"),
        (
            "1070:1100",
            "1070:1102",
            "block 1: its parity \"1070:1102\" has 32 bits, and the code has 30",
        ),
        ("1070:1100", "1070:1099,zeros:1", "only the data of a block"),
        (
            "\"0:528",
            "\"0:528,ones:1",
            "\"0:528,ones:1\" has 529 bits, and the code has from 1 to 528",
        ),
        ("\"0:528", "\"zeros:528", "none is stored"),
        ("\"0:528", "\"0:8,zeros:99999999999999", "needs a count such as zeros:24"),
        ("16:528,", "17:528,", "1023 bits are not whole bytes"),
        ("16:528,", "16:528,520:528,", "repeats the offset 520"),
        ("16:528,558:1070", "sectors", "frame, blocks or offsets"),
    ] {
        let frames = Layout::open(&PAGE.replace(from, to)).and_then(|it| it.frames(None));
        assert_says(frames.unwrap_err(), message);
    }
    let with_parity = frames(&PAGE.replace("16:528,", "16:536,"));
    assert_says(
        with_parity.protect(&[0; 129][..], Vec::new()).unwrap_err(),
        "parity in its output",
    );
    let marked = frames(PAGE).marker(listdec::frames::Marker::CCSDS).repairer(0).unwrap();
    assert_says(marked.symbols(SymbolFormat::I8).unwrap_err(), "whole bytes");
}

#[test]
fn lost_stretches_are_slices_or_a_mapfile() {
    let read = |text: &str| read_erasures(text.as_bytes());
    assert_eq!(
        read("lost\n3 4 5\n0x10:0x15:0x2, :2\n9:").unwrap(),
        [3..6, 16..17, 18..19, 20..21, 0..2, 9..u64::MAX]
    );
    assert_eq!(read("0x10:0x13:0x2").unwrap(), [16..17, 18..19]);
    let map =
        "# Mapfile\r\n0x200 ? 1\r\n0x0 0x200 +\r\n512 020 -\r\n0x210 16 /\r\n0x220 0x20 +\r\n";
    assert_eq!(read(map).unwrap(), std::slice::from_ref(&(512..544)));
    assert_eq!(
        read(&format!("{map}0x240 0x7FFFFFFFFFFFFDBF ?")).unwrap(),
        [512..544, 576..u64::MAX]
    );
    for (text, message) in [
        ("7:7", "it is empty"),
        ("-5:", "whole numbers"),
        ("0::2", "need an end"),
        ("0:99999999999:2", "2^22"),
        (
            "0 +\n0 512 +\n513 1 -",
            "line 3, column 1: this is not a block of a ddrescue mapfile: it must start at 0x200",
        ),
        ("0 +\n0 512", "a position, a size"),
        ("0 +\n0 512 x", "a position, a size"),
        ("0 512 +", "not a number"),
    ] {
        assert_says(read(text).unwrap_err(), message);
    }
}

#[test]
fn ranges_erase_what_their_offsets_do() {
    let frames = code("reedsolo:40,20").frames(2).unwrap();
    let (data, repairer) = (bytes(120, 5), frames.repairer(Radius::Unique).unwrap());
    let mut received = protect(&frames, &data);
    received[60..110].fill(0);
    received[230..].fill(0);
    let ranges = vec![90..110, 230..u64::MAX, 60..95, 7..7, 240..u64::MAX];
    let (repaired, blocks, _) = repair(&repairer.clone().erasure_ranges(ranges), &received);
    assert_eq!(
        (repaired, Vec::from_iter(blocks.iter().map(|it| it.erasures()))),
        (data, vec![10, 10, 15, 15, 5, 5])
    );
    let past = repairer.erasure_ranges(vec![0..1, 200..1 << 50]).repair(&received[..], Vec::new());
    assert_says(past.unwrap_err(), "240");
}

#[test]
fn a_field_that_is_too_large_is_refused_for_its_size() {
    for modulus in [
        "x^128+x^7+x^2+x+1",
        "0x100000000000000000000000000000087",
        "340282366920938463463374607431768211591",
    ] {
        for name in ["rs:10,5,m=128", "rs:10,5", "bch:k=64,t=2"] {
            let refusal = format!("{name},modulus={modulus}").parse::<listdec::Code>().unwrap_err();
            assert_says(refusal, "GF(2^128) is out of range");
        }
    }
}
