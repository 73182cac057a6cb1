//! Layouts, checksums, markers, randomisers and parity masks, and the streams that they frame.
//!
//! The input is five lines: a code, a layout, a marker, a randomiser and a mask. What follows is both
//! data to protect and a stream to repair. Protected data must come back, also with one wrong bit.
#![no_main]

use listdec::frames::{Frames, SoftFormat, SymbolFormat};
use listdec::{Code, GuidedOptions, Layout, Radius, Result};

const CODES: [&str; 6] = [
    "rs:12,8,m=8",
    "reedsolo:20,12,order=lowest-first",
    "rs:15,9,m=8,fill=after-data",
    "bch:46,32,m=7",
    "bch:64,40,m=8,bit_order=lowest-first",
    "bch:47,32,m=7,extended=true",
];

/// Longer frames are built but not used, which keeps each input quick.
const LONGEST_USED: usize = 400;

fn option<T: std::str::FromStr>(text: &str) -> std::result::Result<Option<T>, T::Err> {
    (!text.is_empty()).then(|| text.parse()).transpose()
}

fn frames([choice, layout, marker, randomizer, mask]: [&str; 5]) -> Result<Frames> {
    let choice = choice.bytes().next().map_or(0, usize::from);
    let code: Code = CODES[choice % CODES.len()].parse().expect("these are codes");
    let frames = match option::<Layout>(layout).or_else(|_| Layout::from_json(layout).map(Some))? {
        Some(layout) => {
            assert_eq!(Layout::from_json(&layout.to_json()).unwrap().to_json(), layout.to_json());
            layout.frames(layout.code().is_none().then_some(&code))?
        }
        None => code.frames(1 + choice / CODES.len() % 3)?,
    };
    frames.marker(option(marker)?).randomizer(option(randomizer)?).parity_mask(option(mask)?)
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let parts: Vec<_> = input.splitn(6, |&byte| byte == b'\n').collect();
    let [lines @ .., stream] = &parts[..] else { return };
    let lines: Vec<_> = lines.iter().filter_map(|line| str::from_utf8(line).ok()).collect();
    let Ok(lines) = <[&str; 5]>::try_from(lines) else { return };
    let Some(frames) = frames(lines).ok().filter(|it| it.frame_length() <= LONGEST_USED) else {
        return;
    };
    let little_effort = GuidedOptions::new().effort(0.01);
    let soft = [None, Some(SoftFormat::I8), Some(SoftFormat::F32)][stream.len() % 3];
    if let Ok(repairer) = frames.repairer(Radius::Auto).and_then(|it| it.guided(little_effort)) {
        let erasures: Vec<u64> =
            stream.iter().take(stream.len() % 4).map(|&at| at.into()).collect();
        let repairer = repairer.erasures(erasures);
        let format = [SymbolFormat::I8, SymbolFormat::U8, SymbolFormat::F32][stream.len() % 3];
        if let Ok(of_symbols) = repairer.clone().symbols(format) {
            // A marker and a few bytes come first, so that the rest is read as a frame.
            let mut symbols = Vec::new();
            drop(frames.protect_as_symbols(format, &stream[..stream.len().min(40)], &mut symbols));
            symbols.truncate(16 * format.size() * (stream.len() % 64));
            drop(of_symbols.repair(&[&symbols, *stream].concat()[..], Vec::new()));
        }
        drop(repairer.soft(soft).repair(*stream, Vec::new()));
    }

    let (data, mut sent) =
        (&stream[..stream.len() - stream.len() % frames.data_length()], Vec::new());
    let frames = frames.checksum(None).unwrap();
    if let Err(refusal) = frames.protect(data, &mut sent) {
        return assert!(refusal.to_string().contains("parity in its output"), "{refusal}");
    }
    let repairer = frames.repairer(Radius::Unique).unwrap().trust_alignment(true);
    if let Some(last) = sent.last_mut().filter(|_| repairer.plan().radius() > 0) {
        *last ^= 1 << (stream.len() % 8);
    }
    let mut repaired = Vec::new();
    // Constant frames under a randomiser are failed as dropouts, and data may imitate a marker.
    match repairer.repair(&sent[..], &mut repaired) {
        // A codeword with a wrong bit may be as near to erased flash memory.
        Ok(summary) if summary.erased() > 0 => {}
        Ok(summary) if summary.failed() == 0 && summary.skipped_bytes() == 0 => {
            assert_eq!(repaired, data)
        }
        outcome => assert!(!lines[2].is_empty() || !lines[3].is_empty(), "{outcome:?}"),
    }
});
