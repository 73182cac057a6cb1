//! From a demodulator's symbols to frames.

use listdec::frames::support::Pushed;
use listdec::frames::{
    Block, Checksum, Frames, Marker, Randomizer, Repairer, SoftFormat, SymbolFormat,
};
use listdec::{GuidedOptions, Radius, Technique};
use rand::RngExt;

use crate::common::{Trickle, assert_says, bytes, code, is_good, repair, rng};

fn cadus(name: &str, depth: usize) -> Frames {
    code(name).frames(depth).unwrap().marker(Marker::CCSDS).randomizer(Randomizer::ccsds())
}

fn of_symbols(frames: &Frames, radius: Radius, format: SymbolFormat) -> Repairer {
    frames.repairer(radius).unwrap().symbols(format).unwrap()
}

fn auto(frames: &Frames) -> Repairer {
    of_symbols(frames, Radius::Auto, SymbolFormat::I8)
}

/// The pairs of the code with the polynomials 171 and 133, straight from its definition.
fn pairs(frames: &Frames, data: &[u8], is_nrz_m: bool) -> Vec<[f64; 2]> {
    let (mut line, mut register) = (Vec::new(), 0u8);
    frames.protect(data, &mut line).unwrap();
    let pair = |bit: u8| {
        register = register >> 1 | (bit ^ if is_nrz_m { register >> 6 } else { 0 }) << 6;
        [0o171, 0o133].map(|taps| f64::from((register & taps).count_ones() % 2) * 2.0 - 1.0)
    };
    line.iter().flat_map(|byte| (0..8).rev().map(move |at| byte >> at & 1)).map(pair).collect()
}

/// Signed bytes, with Gaussian noise of the deviation `sigma`.
fn received(symbols: &[f64], sigma: f64) -> Vec<u8> {
    let mut rng = rng(5);
    let noisy = |symbol: &f64| {
        let (length, angle) =
            (1.0 - rng.random::<f64>(), std::f64::consts::TAU * rng.random::<f64>());
        let noise = sigma * (-2.0 * length.ln()).sqrt() * angle.cos();
        ((32.0 * (symbol + noise)).round() as i8).cast_unsigned()
    };
    symbols.iter().map(noisy).collect()
}

/// The numbers in `data` of the frames that are good. Each must be there.
fn good_frames(repairer: &Repairer, input: &[u8], data: &[u8], length: usize) -> Vec<usize> {
    let (output, blocks, _) = repair(repairer, input);
    let frames = blocks.chunk_by(|a, b| a.frame() == b.frame()).zip(output.chunks(length));
    let number = |frame| data.chunks(length).position(|it| it == frame).expect("it was never sent");
    frames.filter(|it| it.0.iter().all(is_good)).map(|it| number(it.1)).collect()
}

#[test]
fn protect_writes_the_code_of_the_standard_and_every_format_reads_it() {
    let (frames, data) = (cadus("ccsds", 2), bytes(2 * 446 + 100, 1));
    for format in [SymbolFormat::I8, SymbolFormat::U8, SymbolFormat::F32] {
        let mut symbols = Vec::new();
        frames.protect_as_symbols(format, &data[..], &mut symbols).unwrap();
        let value = |bytes: &[u8]| match format {
            SymbolFormat::F32 => f64::from(f32::from_le_bytes(bytes.try_into().unwrap())),
            SymbolFormat::U8 => f64::from(bytes[0]) / 64.0 - 2.0,
            _ => f64::from(bytes[0].cast_signed()) / 64.0,
        };
        assert!(symbols.chunks(format.size()).map(value).eq(pairs(&frames, &data, false).concat()));
        let (got, blocks, summary) = repair(&of_symbols(&frames, Radius::Auto, format), &symbols);
        assert!(got == data && blocks.iter().all(is_good), "{format}");
        assert_eq!(
            (summary.clean(), summary.skipped_bytes(), blocks[3].offset()),
            (6, 0, 16 * 519)
        );
    }
}

#[test]
fn the_marker_shows_how_the_symbols_lie() {
    let (frames, data) = (cadus("ccsds:60,28", 1), bytes(3 * 28, 2));
    for choice in 0..64 {
        let [is_nrz_m, swaps, staggers, g1, g2, is_odd] =
            [0, 1, 2, 3, 4, 5].map(|at| choice >> at & 1 == 1);
        let [g1, g2] = [g1, g2].map(|inverts| if inverts { -1.0 } else { 1.0 });
        let mut symbols = vec![0.0; 200 + usize::from(is_odd)];
        let first = symbols.len();
        symbols.resize(first + 16 * 3 * 64 + 2 * usize::from(staggers), 0.0);
        for (bit, [x, y]) in pairs(&frames, &data, is_nrz_m).into_iter().enumerate() {
            let [early, late] = if swaps { [g2 * y, g1 * x] } else { [g1 * x, g2 * y] };
            symbols[first + 2 * bit] = early;
            symbols[first + 2 * bit + if staggers { 3 } else { 1 }] = late;
        }
        let (got, blocks, summary) = repair(&auto(&frames), &received(&symbols, 0.4));
        assert!(got == data && blocks.iter().all(is_good), "{choice}");
        assert_eq!(blocks[0].offset(), first as u64 + 64);
        let [pairing] = Vec::from_iter(summary.pairings())[..] else { panic!("{choice}") };
        let says = |part| pairing.to_string().contains(part);
        let found = [
            pairing.is_nrz_m(),
            says("G2 first"),
            says("staggered"),
            says("inverted"),
            says("odd"),
        ];
        assert_eq!(found, [is_nrz_m, swaps, staggers, g1 != g2, is_odd]);
    }
}

#[test]
fn a_slip_loses_only_the_frame_in_which_it_falls() {
    let (frames, data, mut rng) = (cadus("ccsds", 1), bytes(8 * 223, 3), rng(3));
    for round in 0..48 {
        let mut symbols = pairs(&frames, &data, round % 2 == 1).concat();
        // A third of the faults are so near a frame's start that its rest decodes, to wrong data.
        let within =
            [rng.random_range(64..200), rng.random_range(64..4144), rng.random_range(4000..4144)];
        let at = 4 * 4144 + within[round % 3] / 2 * 2;
        match round / 6 {
            0 => symbols[at..].as_chunks_mut().0.iter_mut().for_each(|[x, y]| (*x, *y) = (-*y, *x)),
            1 => symbols[at..].iter_mut().for_each(|symbol| *symbol = -*symbol),
            2 => drop(symbols.remove(at)),
            3 => symbols.insert(at, 1.0),
            4 => drop(symbols.drain(at - 16..at)),
            5 => drop(symbols.splice(at..at, [0.0; 32])),
            6 => drop(symbols.splice(at..at, [0.0; 9001])),
            _ => symbols[at..(at + 2000).min(5 * 4144)].fill(0.0),
        }
        let mut good = good_frames(&auto(&frames), &received(&symbols, 0.6), &data, 223);
        good.retain(|&frame| frame != 4);
        assert_eq!(good, [0, 1, 2, 3, 5, 6, 7], "round {round}, at {}", at - 4 * 4144);
    }
}

#[test]
fn a_slip_of_whole_bytes_or_a_short_inversion_gives_no_wrong_frame_on_a_weak_signal() {
    let (frames, mut rng, mut count) = (cadus("ccsds", 1), rng(8), 0);
    for round in 0..150 {
        let data = bytes(4 * 223, round);
        let mut symbols = pairs(&frames, &data, false).concat();
        let (at, length) = (rng.random_range(0..320), 16 * rng.random_range(1..4));
        let at = [2 * 4144, 3 * 4144][round as usize % 2] - 60 + at;
        match round / 2 % 3 {
            0 => drop(symbols.drain(at..at + length)),
            1 => drop(symbols.splice(at..at, symbols[at..at + length].to_vec())),
            _ => symbols[4144 + at % 140..][..6000].iter_mut().for_each(|it| *it = -*it),
        }
        count += good_frames(&auto(&frames), &received(&symbols, 0.77), &data, 223).len();
    }
    assert!(count >= 2 * 150, "{count}");
}

#[test]
fn after_half_a_turn_the_markers_alone_give_the_polarity() {
    let (frames, mut rng) = (cadus("ccsds", 1), rng(4));
    for round in 0..60 {
        let data = bytes(5 * 223, round);
        let (mut symbols, at) = (pairs(&frames, &data, false).concat(), rng.random_range(64..4144));
        symbols[2 * 4144 + at..].iter_mut().for_each(|symbol| *symbol = -*symbol);
        symbols.splice(..0, vec![0.0; 2 * round as usize]);
        let mut good = good_frames(&auto(&frames), &received(&symbols, 0.77), &data, 223);
        good.retain(|&frame| frame != 2);
        assert_eq!(good, [0, 1, 3, 4], "round {round}, at {at}");
    }
}

#[test]
fn both_codes_together_recover_what_the_standard_decoder_loses() {
    let (frames, data) = (cadus("ccsds", 4), bytes(6 * 892, 4));
    let input = received(pairs(&frames, &data, true).as_flattened(), 0.87);
    let standard = of_symbols(&frames, Radius::Unique, SymbolFormat::I8);
    assert!(good_frames(&standard, &input, &data, 892).len() < 4);
    assert_eq!(good_frames(&auto(&frames), &input, &data, 892), [0, 1, 2, 3, 4, 5]);

    // A block that was pinned keeps the errors and the stray chance with which it fell.
    let blocks = repair(&auto(&frames), &input).1;
    assert!(blocks.iter().any(|it| it.technique() == Some(Technique::Pinning)));
    for (own, first) in blocks.iter().zip(repair(&standard, &input).1) {
        let figures = |it: &Block| (it.distance(), it.stray_chance());
        assert!(if first.failure().is_none() {
            figures(own) == figures(&first)
        } else {
            own.distance() > Some(16)
        });
    }

    let mut slowly = Vec::new();
    auto(&frames).repair(Trickle(&input), &mut slowly).unwrap();
    assert_eq!(slowly, data);
}

#[test]
fn detours_recover_frames_that_are_not_interleaved() {
    let (frames, data) = (cadus("ccsds", 1), bytes(24 * 223, 7));
    for is_nrz_m in [false, true] {
        let input = received(pairs(&frames, &data, is_nrz_m).as_flattened(), 0.865);
        let standard = of_symbols(&frames, Radius::Unique, SymbolFormat::I8);
        assert!(good_frames(&standard, &input, &data, 223).len() <= 19);
        assert!(good_frames(&auto(&frames), &input, &data, 223).len() >= 23);
    }
}

/// Of 400 frames at 5% each, more than 35 pass once in 1,800 runs.
#[test]
fn frames_that_are_no_codewords_pass_no_more_often_than_the_limit() {
    for depth in [1, 2] {
        let unprotected = code("rs:30,30,m=8").frames(depth).unwrap().marker(Marker::CCSDS);
        let data = bytes(400 * 30 * depth, 6);
        let input = received(pairs(&unprotected, &data, false).as_flattened(), 0.9);
        let frames = code("rs:30,24,m=8").frames(depth).unwrap().marker(Marker::CCSDS);
        let options = GuidedOptions::new().max_stray(0.05).effort(0.05);
        let blocks = repair(&auto(&frames).guided(options).unwrap(), &input).1;
        let passed = blocks.iter().step_by(depth).filter(|it| it.failure().is_none()).count();
        assert!(blocks.len() > 350 * depth && passed <= 35, "{passed} of {}", blocks.len() / depth);
    }
}

#[test]
fn floats_of_any_scale_are_read_and_what_is_not_finite_or_is_erased_is_missing() {
    let (frames, data) = (cadus("ccsds", 1), bytes(2 * 223, 7));
    let symbols = pairs(&frames, &data, false).concat();
    for scale in [1e-30, 1e30] {
        let value = |(at, symbol): (usize, &f64)| match at % 15 {
            0 => [f32::NAN, f32::INFINITY, f32::NEG_INFINITY][at / 15 % 3],
            _ if at == 1000 => f32::MAX,
            _ => (scale * symbol) as f32,
        };
        let input =
            Vec::from_iter(symbols.iter().enumerate().map(value).flat_map(f32::to_le_bytes));
        assert_eq!(repair(&of_symbols(&frames, Radius::Auto, SymbolFormat::F32), &input).0, data);
    }
    let (mut input, wrong) = (received(&symbols, 0.0), (100..4000).step_by(3));
    wrong.clone().for_each(|at| input[at] = if input[at] < 128 { 129 } else { 127 });
    assert_eq!(good_frames(&auto(&frames), &input, &data, 223), [1]);
    let told = auto(&frames).erasures(wrong.map(|at| at as u64).collect());
    assert_eq!(good_frames(&told, &input, &data, 223), [0, 1]);
}

#[test]
fn cadus_are_the_frames_that_did_not_fail_without_their_randomiser() {
    let frames = cadus("ccsds", 1).checksum("crc32".parse::<Checksum>().unwrap()).unwrap();
    let mut data = bytes(3 * 223, 8);
    data.chunks_mut(223).for_each(|frame| frame[219..].fill(0));
    let (mut symbols, mut plain) = (pairs(&frames, &data, false).concat(), Vec::new());
    symbols[5000..7000].fill(0.0);
    frames.clone().randomizer(None).protect(&data[..], &mut plain).unwrap();
    let (got, _, summary) = repair(&auto(&frames).cadu(true), &received(&symbols, 0.5));
    assert_eq!(got, [&plain[..259], &plain[518..]].concat());
    assert_eq!((summary.checked_frames(), summary.rejected_frames()), (2, 1));
}

#[test]
fn what_has_no_marker_is_refused_with_the_likely_causes() {
    let (frames, mut line) = (cadus("ccsds", 1), Vec::new());
    frames.protect(&bytes(20_000, 9)[..], &mut line).unwrap();
    for input in [line, received(&[0.0; 100_000], 1.0), vec![0; 9000], vec![128; 9000], vec![7]] {
        let refusal = auto(&frames).repair(&input[..], Vec::new()).unwrap_err();
        assert_says(
            refusal,
            "another format of value than i8, bytes in place of symbols, or a punctured code",
        );
    }
    assert_eq!(repair(&auto(&frames), &[]).2.blocks(), 0);
    let unmarked = frames.clone().marker(None).repairer(16).unwrap();
    assert_says(unmarked.symbols(SymbolFormat::I8).unwrap_err(), "needs a marker");
    assert_says(
        auto(&frames).soft(SoftFormat::I8).repair(&[1][..], Vec::new()).unwrap_err(),
        "soft values",
    );
    assert_says("i16".parse::<SymbolFormat>().unwrap_err(), "i8, u8 or f32");
}

/// Each frame's data and reports, when the input is pushed in parts of these lengths in turn.
fn pushed(repairer: &Repairer, mut input: &[u8], lengths: &[usize]) -> (Vec<u8>, String) {
    let (mut stream, mut frames) = (Pushed::new(repairer.clone()).unwrap(), Vec::new());
    for &length in lengths.iter().cycle() {
        let Some(part) = input.split_off(..length) else { break };
        stream.push(part).unwrap();
        frames.extend(std::iter::from_fn(|| stream.take()));
    }
    stream.push(input).unwrap();
    stream.finish().unwrap();
    frames.extend(std::iter::from_fn(|| stream.take()));
    let data = frames.iter().flat_map(|frame| &frame.0[..223]).copied().collect();
    (data, format!("{:?}", Vec::from_iter(frames.iter().flat_map(|frame| &frame.1))))
}

#[test]
fn pushed_symbols_give_what_a_file_does_however_they_are_cut() {
    let (frames, mut rng) = (cadus("ccsds", 1), rng(11));
    for round in 0..6 {
        let data = bytes(14 * 223, round);
        let mut symbols = pairs(&frames, &data, round % 2 == 1).concat();
        // There is a half turn, a gap, a lost symbol, and noise at the start.
        symbols[rng.random_range(10 * 4144..12 * 4144)..].iter_mut().for_each(|it| *it = -*it);
        let gap = rng.random_range(6 * 4144..8 * 4144);
        symbols.splice(gap..gap, vec![0.0; rng.random_range(1..40_000)]);
        symbols.remove(rng.random_range(2 * 4144..4 * 4144));
        symbols.splice(..0, vec![0.0; rng.random_range(0..9000)]);
        let input = received(&symbols, if round < 3 { 0.6 } else { 0.82 });
        assert!(good_frames(&auto(&frames), &input, &data, 223).len() >= 9, "round {round}");
        let (output, blocks, _) = repair(&auto(&frames), &input);
        let expected = (output, format!("{blocks:?}"));
        for lengths in [&[1][..], &[4095, 0, 7, 10_000], &[usize::MAX]] {
            assert_eq!(pushed(&auto(&frames), &input, lengths), expected, "{round}, {lengths:?}");
        }
    }
}

#[test]
fn pushed_frames_come_before_the_end_and_do_not_pile_up() {
    let (frames, mut input) = (cadus("ccsds:40,8", 1), Vec::new());
    frames.protect_as_symbols(SymbolFormat::I8, &bytes(1100 * 8 + 3, 1)[..], &mut input).unwrap();
    let mut stream = Pushed::new(auto(&frames)).unwrap();
    stream.push(&input).unwrap();
    assert_says(stream.push(&[1]).unwrap_err(), "frames wait to be taken");
    let early = std::iter::from_fn(|| stream.take()).count();
    stream.push(&[]).unwrap();
    stream.finish().unwrap();
    let late = Vec::from_iter(std::iter::from_fn(|| stream.take()));
    assert!(early + late.len() == 1101 && late.len() <= 14, "{early} and {}", late.len());

    let (bytes, blocks) = late.last().unwrap();
    assert_eq!(bytes.len(), 40);
    assert_says(blocks[0].failure().unwrap(), "it has 35");
    assert_says(stream.push(&[1]).unwrap_err(), "has been finished");
    assert_says(Pushed::new(frames.repairer(16).unwrap()).unwrap_err(), "needs their format");
}
