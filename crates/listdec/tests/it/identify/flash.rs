//! Dumps of NAND flash, from the first byte to the user's data.

use std::io::Read;

use listdec::frames::ParityMask;
use listdec::identify::{Identification, from_frames, from_reader};
use listdec::{Layout, Radius};

use super::chips::{Chip, Controller};
use super::generator::Data;
use crate::common::{bytes, code, repair};

const USUAL: Chip = Chip {
    controller: Controller::Linux,
    data: 2048,
    spare: 64,
    sector: 512,
    modulus: 0x201b,
    t: 4,
    lowest_first: false,
    masked: false,
};

fn identify(dump: &[u8]) -> Identification {
    from_frames(dump, None, None).pop().expect("the dump has a code")
}

fn repaired(found: &Identification, dump: &[u8]) -> Vec<u8> {
    let layout = Layout::from_json(found.layout().unwrap()).unwrap();
    let mask = found.parity_mask().map(|mask| mask.parse::<ParityMask>().unwrap());
    let frames = layout.frames(Some(&code(found.name()))).unwrap().parity_mask(mask).unwrap();
    repair(&frames.repairer(Radius::Unique).unwrap(), dump).0
}

/// Flips a bit every so many bytes.
fn flip(dump: &mut [u8], spacing: usize) {
    dump.iter_mut().skip(20).step_by(spacing).for_each(|byte| *byte ^= 4);
}

#[test]
fn each_controller_is_learnt_and_gives_the_user_data() {
    use Controller::{Broadcom, Imx, Nuvoton, Qualcomm};
    let large = Chip { data: 4096, spare: 218, sector: 1024, modulus: 0x402b, ..USUAL };
    for (chip, kind) in [
        (Chip { controller: Imx, lowest_first: true, t: 6, ..USUAL }, Data::Text),
        (Chip { controller: Imx, t: 27, masked: true, ..large }, Data::Random),
        (Chip { controller: Broadcom, modulus: 0x5803, ..USUAL }, Data::Random),
        (Chip { controller: Nuvoton, modulus: 0x8003, t: 8, ..USUAL }, Data::Text),
        (Chip { controller: Nuvoton, masked: true, ..large }, Data::Random),
        (Chip { controller: Qualcomm, t: 8, spare: 128, ..USUAL }, Data::Random),
        (Chip { t: 1, masked: true, ..USUAL }, Data::Random),
        (Chip { data: 512, spare: 16, controller: Qualcomm, ..USUAL }, Data::Text),
    ] {
        let user = kind.bytes(5 * chip.data, 1);
        let mut dump = chip.write(&user);
        flip(&mut dump, chip.frame() * 9 / 4);
        let found = identify(&dump);
        assert!(repaired(&found, &dump) == user, "{chip:?} gave {found:?}");
        assert_eq!(found.guesses(), [""; 0], "{chip:?}");
    }
}

#[test]
fn a_layout_is_learnt_though_no_sector_is_clean() {
    for controller in [Controller::Imx, Controller::Nuvoton] {
        let user = bytes(4 * 2048, 2);
        let mut dump = Chip { controller, t: 6, ..USUAL }.write(&user);
        flip(&mut dump, 211);
        assert!(repaired(&identify(&dump), &dump) == user, "{controller:?}");
    }
}

#[test]
fn the_byte_that_made_way_for_the_bad_block_mark_returns_to_its_place() {
    let user = bytes(5 * 2048, 3);
    let dump =
        Chip { controller: Controller::ImxSwapping, lowest_first: true, ..USUAL }.write(&user);
    assert!(repaired(&identify(&dump), &dump) == user);
}

#[test]
fn two_sectors_are_not_taken_for_one_nor_half_a_page_for_a_page() {
    let chip =
        Chip { controller: Controller::Inline(2), spare: 128, modulus: 0x402b, t: 8, ..USUAL };
    let found = identify(&chip.write(&bytes(6 * 2048, 4)));
    assert_eq!(found.name(), "bch:4224,4112,modulus=0x402b");
    assert!(found.layout().unwrap().starts_with(r#"{"frame":2176,"blocks""#), "{found:?}");
    // Nothing shows which two bytes of each block are not the user's.
    assert!(matches!(found.guesses(), [guess] if guess.contains("keeps them all")), "{found:?}");
}

#[test]
fn written_pages_are_found_among_megabytes_of_blank_ones() {
    let chip = Chip { controller: Controller::Broadcom, ..USUAL };
    let pages = chip.write(&Data::Text.bytes(4 * 2048, 5));
    let mut dump = Vec::new();
    for (page, blank) in pages.chunks(chip.frame()).zip([0xff, 0, 0xff, 0xff]) {
        let mut stretch = vec![blank; 1100 * chip.frame()];
        flip(&mut stretch, 5000);
        dump.extend([&stretch, page].concat());
    }
    let found = from_reader(&dump[..], None).unwrap().remove(0);
    assert_eq!(found.layout(), identify(&pages).layout());
}

#[test]
fn an_unusual_page_is_found_without_the_length_of_its_dump() {
    let chip = Chip { spare: 101, ..USUAL };
    let dump = chip.write(&bytes(6 * 2048, 6));
    let found = identify(&dump[..dump.len() - 700]);
    assert!(found.layout().unwrap().starts_with(r#"{"frame":2149,"#));
    assert!(matches!(found.guesses(), [guess] if guess.contains("cut short")), "{found:?}");
    let long = dump.repeat(400);
    let found = from_reader(long.chain(std::io::repeat(0x55)), None).unwrap().remove(0);
    assert!(found.layout().unwrap().starts_with(r#"{"frame":2149,"#));
}

#[test]
fn parity_that_linux_pads_is_left_short() {
    let chip = Chip { data: 32, spare: 20, sector: 32, modulus: 0x211, t: 17, ..USUAL };
    let found = identify(&chip.write(&bytes(8 * 32, 7)));
    assert_eq!(found.name(), "bch:400,256,modulus=0x211");
    assert_eq!(found.layout(), Some(r#"{"frame":52,"blocks":[{"data":"0:32","parity":"32:50"}]}"#));
}

#[test]
fn pages_whose_parity_is_noise_have_no_code() {
    let mut dump = bytes(2 * 528, 8);
    dump.chunks_mut(528).for_each(|page| page[512..520].fill(0xff));
    assert_eq!(from_frames(&dump, None, None), []);
}

/// Pages that hold only a header with a counter and a checksum, as those of UBI do, among erased
/// ones. The dump has a few flipped bits.
fn headers(chip: Chip) -> (Vec<u8>, Vec<u8>) {
    let (mut user, mut dump) = (Vec::new(), Vec::new());
    for (count, checksum) in (0..).zip(bytes(4 * 12, 9).chunks(4)) {
        let mut page = [&b"UBI#\x01"[..], &[0; 10], &[count], &[0; 44], checksum].concat();
        page.resize(chip.data, 0xff);
        dump.extend([chip.write(&page), vec![0xff; chip.frame()]].concat());
        user.extend([page, vec![0xff; chip.data]].concat());
    }
    flip(&mut dump, 2999);
    (user, dump)
}

#[test]
fn pages_that_hold_only_a_header_give_the_user_data_as_a_guess() {
    use Controller::{Broadcom, Imx, Linux, Nuvoton, Qualcomm};
    for chip in [
        Chip { controller: Broadcom, modulus: 0x402b, ..USUAL },
        Chip { controller: Imx, lowest_first: true, t: 8, ..USUAL },
        Chip { controller: Imx, masked: true, ..USUAL },
        Chip { controller: Nuvoton, ..USUAL },
        Chip { controller: Qualcomm, ..USUAL },
        Chip { controller: Linux, masked: true, ..USUAL },
    ] {
        let (user, dump) = headers(chip);
        let found = identify(&dump);
        assert!(repaired(&found, &dump) == user, "{chip:?} gave {found:?}");
        assert!(found.guesses().iter().any(|it| it.contains("blank")), "{found:?}");
    }
}

#[test]
fn a_header_is_not_dropped_for_metadata_when_no_later_block_shows_its_length() {
    let (_, dump) = headers(Chip { controller: Controller::Qualcomm, masked: true, ..USUAL });
    let found = identify(&dump);
    assert!(repaired(&found, &dump).starts_with(b"UBI#"), "{found:?}");
    assert!(!found.guesses().is_empty());
}
