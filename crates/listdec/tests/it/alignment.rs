//! Frames without a marker: misaligned ones are never good, and errors at their edges are repaired.

use listdec::Radius;
use listdec::frames::{Block, Failure, Marker, Repairer, Summary};
use proptest::prelude::*;

use crate::common::{Trickle, bytes, cases, code, damaged, is_good, protect, repair, repairer};

/// Cyclic codes of full length, of a shorter period, reversed, barely shortened and far shortened.
const CODES: [&str; 6] = [
    "ccsds",
    "reedsolo:255,239",
    "rs:85,69,m=8,root_step=3",
    "reedsolo:255,235,order=lowest-first",
    "reedsolo:254,238",
    "dvb",
];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Data {
    Random,
    Text,
    /// Each frame has the same header and a counter, as telemetry does.
    Headed,
    /// Zeros, but for a few bytes in each block.
    Sparse,
    /// One frame over and over.
    Repeated,
}

const VARIED: [Data; 4] = [Data::Random, Data::Text, Data::Headed, Data::Sparse];

impl Data {
    pub(crate) fn frames(self, count: usize, length: usize, seed: u64) -> Vec<u8> {
        let noise = bytes(count * length, seed);
        let byte = |(at, &random): (usize, &u8)| match (self, at % length) {
            (Self::Text, _) => b"etaoin shrdlu  \n"[usize::from(random % 16)],
            (Self::Headed, column @ 0..4) => [0x40, 0x05, 0, 0][column],
            (Self::Headed, 4) => (at / length) as u8,
            (Self::Sparse, column) if column < 9 || random > 40 => 0,
            (Self::Repeated, column) => noise[column],
            _ => random,
        };
        noise.iter().enumerate().map(byte).collect()
    }
}

/// Repairs `received`, and checks that each good block is one of a frame of `data`.
pub(crate) fn repair_soundly(
    repairer: &Repairer,
    received: &[u8],
    data: &[u8],
    (length, depth): (usize, usize),
) -> Result<(Vec<u8>, Vec<Block>, Summary), TestCaseError> {
    let (repaired, blocks, summary) = repair(repairer, received);
    let lane = |frame: &[u8], lane| Vec::from_iter(frame.iter().skip(lane).step_by(depth).copied());
    for block in blocks.iter().filter(|block| is_good(block)) {
        let (frame, at) = (block.frame() as usize, block.index() as usize % depth);
        let written = lane(repaired.chunks(length).nth(frame).unwrap(), at);
        let was_sent = data.chunks(length).any(|sent| lane(sent, at) == written);
        prop_assert!(was_sent, "wrong data in {block:?}: {summary:?}");
    }
    Ok((repaired, blocks, summary))
}

fn sizes(name: &str, depth: usize) -> (usize, usize) {
    let frames = code(name).frames(depth).unwrap();
    (frames.frame_length(), frames.data_length())
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn after_lost_or_extra_bytes_the_frames_come_back(
        name in prop::sample::select(&CODES[..]),
        kind in prop::sample::select(&VARIED[..]),
        depth in 1..4usize,
        place in prop_oneof![0..3usize, 0..765usize, 762..765usize],
        slip in prop_oneof![-2..3isize, -40..40isize].prop_filter("no slip", |&slip| slip != 0),
        seed: u64,
    ) {
        let (frame, length) = sizes(name, depth);
        let data = kind.frames(20, length, seed);
        let sent = damaged(&protect(name, depth, &data), (0..20 * frame).step_by(101));
        let (at, count) = (4 * frame + (place + 765 * frame - 765) % frame, slip.unsigned_abs());
        let received = match slip {
            ..0 => [&sent[..at], &sent[at + count..]].concat(),
            _ => [&sent[..at], &bytes(count, seed ^ 1), &sent[at..]].concat(),
        };
        let repairer = repairer(name, depth, Radius::Unique);
        let (repaired, _, summary) = repair_soundly(&repairer, &received, &data, (length, depth))?;
        prop_assert_eq!((summary.slips(), repaired.len()), (1, data.len()));
        prop_assert!(repaired[..2 * length] == data[..2 * length]);
        prop_assert!(repaired[8 * length..] == data[8 * length..]);
    }

    #[test]
    fn a_file_that_starts_inside_a_frame_is_never_wrong(
        name in prop::sample::select(&CODES[..]),
        kind in prop::sample::select(vec![Data::Random, Data::Text, Data::Headed, Data::Sparse, Data::Repeated]),
        depth in 1..4usize,
        count in 2..12usize,
        last in prop::sample::select(vec![0, 50]),
        cut in prop_oneof![1..3usize, 1..30usize],
        from_the_end: bool,
        seed: u64,
    ) {
        let (frame, length) = sizes(name, depth);
        // A few frames that lost a leading zero are just what `protect` makes of other data.
        let count = if matches!(kind, Data::Sparse) { count + 4 } else { count };
        let data = &kind.frames(count + 1, length, seed)[..count * length + last];
        let sent = protect(name, depth, data);
        let received = &sent[if from_the_end { frame - cut } else { cut }..];
        let repairer = repairer(name, depth, Radius::Unique);
        // A shortened code may decode nothing at all, and find a few bytes left over.
        if repairer.repair(received, Vec::new()).is_ok() {
            let (_, _, summary) = repair_soundly(&repairer, received, data, (length, depth))?;
            prop_assert!(summary.failed() + summary.slips() > 0);
        } else {
            let mut good = 0;
            let count = |block: &Block| {
                good += usize::from(is_good(block));
                Ok(())
            };
            repairer.repair_with(received, Vec::new(), count, &listdec::Unmonitored).unwrap_err();
            prop_assert_eq!(good, 0);
        }
    }

    #[test]
    fn markers_left_in_are_named_and_no_block_is_good(
        name in prop::sample::select(&CODES[..]),
        kind in prop::sample::select(&VARIED[..]),
        marker in prop::sample::select(vec!["ccsds", "eb90", "034776c7272895b0"]),
        depth in 1..4usize,
        count in 4..12usize,
        seed: u64,
    ) {
        let (marker, (_, length)) = (marker.parse::<Marker>().unwrap(), sizes(name, depth));
        let (frames, mut sent) = (code(name).frames(depth).unwrap(), Vec::new());
        frames.marker(marker).protect(&kind.frames(count, length, seed)[..], &mut sent).unwrap();
        let (_, _, summary) = repair(&repairer(name, depth, Radius::Unique), &sent);
        prop_assert_eq!((summary.failed(), summary.marker_found()), (summary.blocks(), Some(marker)));
    }

    #[test]
    fn errors_at_the_edges_are_repaired(
        name in prop::sample::select(&CODES[..]),
        kind in prop::sample::select([&VARIED[..], &[Data::Repeated]].concat()),
        depth in 1..4usize,
        bursts in prop::collection::vec((0..5usize, 0..5usize), 1..16),
        fill in prop::option::of(prop::sample::select(vec![0u8, 0xff])),
        seed: u64,
    ) {
        let (frame, length) = sizes(name, depth);
        let data = kind.frames(bursts.len(), length, seed);
        let edges = |(number, &(head, tail)): (usize, &(usize, usize))| {
            let (start, end) = (number * frame, (number + 1) * frame);
            (start..start + head * depth).chain(end - tail * depth..end)
        };
        let hit: Vec<_> = bursts.iter().enumerate().flat_map(edges).collect();
        let mut received = damaged(&protect(name, depth, &data), hit.clone());
        hit.iter().zip(fill.iter().cycle()).for_each(|(&at, &fill)| received[at] = fill);
        let (repaired, _, summary) = repair(&repairer(name, depth, Radius::Unique), &received);
        prop_assert_eq!((summary.failed(), summary.slips()), (0, 0));
        prop_assert!(repaired == data);
    }
}

#[test]
fn one_lost_byte_costs_one_frame_however_the_input_arrives() {
    let data = bytes(12 * 223, 1);
    let mut received = protect("ccsds", 1, &data);
    received.remove(3 * 255 + 2);
    let repairer = repairer("ccsds", 1, 16);
    let (repaired, blocks, summary) = repair(&repairer, &received);
    assert_eq!((summary.clean(), summary.misaligned(), summary.slips()), (11, 1, 1));
    assert!(matches!(blocks[3].failure(), Some(Failure::Misaligned)));
    assert_eq!(blocks[4].offset(), 4 * 255 - 1);
    assert_eq!(repaired, [&data[..669], &received[765..765 + 223], &data[892..]].concat());
    let mut slowly = Vec::new();
    assert_eq!(repairer.repair(Trickle(&received), &mut slowly).unwrap(), summary);
    assert_eq!(slowly, repaired);
}

#[test]
fn a_single_frame_is_not_good_with_bytes_before_or_after_it() {
    let repairer = repairer("ccsds", 1, 16);
    for length in [100, 223] {
        let sent = protect("ccsds", 1, &bytes(length, 1));
        let marked = [Marker::CCSDS.as_bytes(), &sent].concat();
        let (_, _, summary) = repair(&repairer, &marked);
        assert_eq!((summary.failed(), summary.marker_found()), (1, Some(Marker::CCSDS)));
    }
    let sent = protect("ccsds", 1, &bytes(100, 1));
    for (before, after) in [(&b"\xef\xbb\xbf"[..], &b""[..]), (b"", b"\n"), (b"", &[0; 4])] {
        let received = [before, &sent, after].concat();
        assert_eq!(repair(&repairer, &received).2.misaligned(), 1);
        assert_eq!(repair(&repairer.clone().trust_alignment(true), &received).2.failed(), 0);
    }
}

#[test]
fn frames_with_a_header_that_varies_all_fail() {
    let sent = protect("ccsds", 1, &bytes(40 * 223, 1));
    let stamped = |(number, frame)| [&bytes(12, 2 + number as u64)[..], frame].concat();
    let received: Vec<_> = sent.chunks(255).enumerate().flat_map(stamped).collect();
    let (_, _, summary) = repair(&repairer("ccsds", 1, 16), &received);
    assert_eq!((summary.failed(), summary.marker_found()), (summary.blocks(), None));
}

#[test]
fn data_whose_parity_repeats_comes_back() {
    // Codewords of the same roots have zeros for parity.
    let inner = protect("reedsolo:245,235", 1, &bytes(20 * 235, 1));
    assert_eq!(repair(&repairer("reedsolo", 1, 5), &protect("reedsolo", 1, &inner)).0, inner);
    // These frames are rotated ones, so each ends in the first byte of a header.
    let headed = protect("ccsds", 1, &Data::Headed.frames(21, 223, 1));
    let sent = &headed[1..][..20 * 255];
    let checking = repairer("ccsds", 1, 16);
    assert_eq!(repair(&checking, sent).2.slips(), 1);
    assert_eq!(repair(&checking.trust_alignment(true), sent).2.clean(), 20);
}

#[test]
fn two_noisy_frames_that_lost_their_first_bytes_are_not_good() {
    let data = Data::Headed.frames(2, 446, 1);
    let sent = protect("ccsds", 2, &data);
    // The second frame is past a classical decoder, and then past any.
    for errors in [34, 60] {
        let received = damaged(&sent, 600..600 + errors);
        for cut in [1, 2, 7] {
            let repairer = repairer("ccsds", 2, 17);
            let (_, blocks, _) =
                repair_soundly(&repairer, &received[cut..], &data, (446, 2)).unwrap();
            assert!(!blocks[..2].iter().any(is_good), "{errors} {cut}");
        }
    }
}

#[test]
fn a_code_without_parity_passes_its_data_through() {
    for (name, depth) in [("rs:3,3,m=8", 2), ("rs:255,255", 3)] {
        for length in [1, 2, 3, 4, 7, 300] {
            let data = Data::Text.frames(1, length, 1);
            assert_eq!(protect(name, depth, &data), data);
            assert_eq!(repair(&repairer(name, depth, Radius::Auto), &data).0, data);
        }
    }
}
