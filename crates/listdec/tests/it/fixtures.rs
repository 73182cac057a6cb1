//! Files of format version 1, which every later release must read. They are never rewritten.

use listdec::Layout;
use listdec::frames::ParityMask;
use listdec::text::{Format, WordReader};

use crate::common::{code, fixture, protect, repair, repairer};

#[test]
fn each_type_of_description_still_encodes_the_same_codeword() {
    for name in ["grs", "rs", "goppa", "bch", "alternant", "alternant-goppa"] {
        let code = code(fixture(&format!("v1/{name}.json")).to_str().unwrap());
        let file = std::fs::read(fixture(&format!("v1/{name}.codeword"))).unwrap();
        let word =
            WordReader::words(&file[..], &code, Format::Text).unwrap().next().unwrap().unwrap();
        let message: Vec<_> =
            (1..=code.dimension() as u64).map(|i| i % code.alphabet_size()).collect();
        assert_eq!(code.encode(&message).unwrap(), word.symbols(), "{name}");
    }
}

#[test]
fn a_protected_file_is_still_read_and_written() {
    let data: Vec<_> = (0..1000u32).map(|i| (i * i % 251) as u8).collect();
    let frames = std::fs::read(fixture("v1/ccsds-depth-3.bin")).unwrap();
    let (repaired, _, summary) = repair(&repairer("ccsds", 3, 16), &frames);
    assert_eq!((&repaired, summary.clean()), (&data, 6));
    assert_eq!(protect("ccsds", 3, &data), frames);
}

#[test]
fn a_layout_still_means_the_same_bytes() {
    let layout = Layout::open(fixture("v1/layout.json").to_str().unwrap()).unwrap();
    let frames = layout.frames(None).unwrap().parity_mask(ParityMask::ERASED).unwrap();
    let (data, mut written) =
        (Vec::from_iter((0..250u32).map(|i| (i * i % 251) as u8)), Vec::new());
    let stored = std::fs::read(fixture("v1/layout.bin")).unwrap();
    frames.protect(&data[..], &mut written).unwrap();
    assert_eq!(written, stored);
    assert_eq!(repair(&frames.repairer(0).unwrap(), &stored).0, data);
}

#[test]
fn a_layout_with_its_framing_and_checksums_still_means_the_same_bytes() {
    let layout = Layout::open(fixture("v1/layout-with-framing.json").to_str().unwrap()).unwrap();
    let (frames, mut written) = (layout.frames(None).unwrap(), Vec::new());
    let byte = |at: u32| if (2..60).contains(&(at % 64)) { (at * at % 251) as u8 } else { 0 };
    frames.protect(&Vec::from_iter((0..128).map(byte))[..], &mut written).unwrap();
    let stored = std::fs::read(fixture("v1/layout-with-framing.bin")).unwrap();
    assert_eq!(written, stored);
    assert_eq!(repair(&frames.repairer(0).unwrap(), &stored).2.checked_frames(), 2);
}

#[test]
fn a_layout_in_bits_still_means_the_same_bytes() {
    let layout = Layout::open(fixture("v1/layout-in-bits.json").to_str().unwrap()).unwrap();
    let (frames, mut written) = (layout.frames(None).unwrap(), Vec::new());
    let data = Vec::from_iter((0..256u32).map(|i| (i * i % 251) as u8));
    frames.protect(&data[..], &mut written).unwrap();
    let stored = std::fs::read(fixture("v1/layout-in-bits.bin")).unwrap();
    assert_eq!(written, stored);
    assert_eq!(repair(&frames.repairer(0).unwrap(), &stored).0, data);
}
