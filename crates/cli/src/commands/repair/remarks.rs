//! What `repair` says after its summary: what is in doubt, why blocks failed, and what would help.

use listdec::frames::{Doubt, Frames, Summary};

use crate::commands::decode::NO_NEGATIVE;
use crate::commands::identify::SUGGESTION;

const ON_SYMBOLS: &str = "\
Markers are found, but hardly a block decodes. Unless the signal is too weak, check the --symbols \
type (u8 is centred on 128, and the others on 0), the code's basis, the depth and the randomiser.";

pub(super) fn on(summary: &Summary, frames: &Frames, has_symbols: bool) -> Vec<String> {
    let mut remarks =
        Vec::from_iter(Doubt::ALL.iter().filter_map(|&it| on_doubt(it, summary, frames)));
    if let (held, rejected @ 1..) = (summary.checked_frames(), summary.rejected_frames()) {
        remarks.push(format!(
            "Frames whose checksum does not hold: {rejected} of {}.",
            held + rejected
        ));
    }
    if summary.has_no_negative_value() {
        remarks.push(NO_NEGATIVE.into());
    }
    if let inverted @ 1.. = summary.inverted_frames() {
        remarks.push(format!("Frames that were inverted, and are turned back: {inverted}."));
    }
    let (skipped, slips) = (summary.skipped_bytes(), summary.slips());
    remarks.extend(summary.pairings().map(|pairing| format!("Symbols: {pairing}.")));
    if skipped > 0 && has_symbols {
        remarks.push(format!("Symbols skipped, as they are in no frame: about {}.", 16 * skipped));
    } else if skipped > 0 {
        remarks.push(format!("Bytes skipped, as they are in no frame: {skipped}."));
    }
    let is_misaligned = summary.misaligned() > 0 || slips > 0;
    if let Some(marker) = summary.marker_found() {
        remarks.push(format!("The frames follow a sync marker: add --marker {marker}."));
    } else if is_misaligned && frames.get_marker().is_none() {
        let realigned = match slips {
            0 => String::new(),
            1 => " They were realigned once.".into(),
            _ => format!(" They were realigned {slips} times."),
        };
        remarks.push(format!(
            "Frames were misaligned: the input lost or gained bits, or starts inside a frame.\
             {realigned}\nIf each frame follows a sync marker, give it with --marker."
        ));
    }
    match (summary.looks_randomized(), frames.get_randomizer()) {
        (false, _) => {}
        (true, None) => remarks.push(
            "The frames seem to be randomised, and then the data is wrong: add --randomizer ccsds."
                .into(),
        ),
        (true, Some(given)) => remarks.push(format!(
            "The frames do not seem to be under --randomizer {given}, and then the data is wrong. \
             If it has been taken out already, give --randomizer none."
        )),
    }
    if summary.checksum_looks_wrong() {
        let found = summary.checksum_found().map_or_else(
            || "Check its name, its order of bytes and the bytes that it covers.".into(),
            |it| format!("The data fits --checksum {it}."),
        );
        remarks.push(format!(
            "Blocks decode, but no frame's checksum holds: it is probably the wrong one. {found}"
        ));
    }
    if summary.checksum_looks_wrong()
        || summary.marker_found().is_some()
        || summary.looks_randomized()
        || is_misaligned
    {
        return remarks;
    }
    // Under a wrong convention a few blocks may still lie near some codeword by accident.
    let written = summary.blocks() - summary.erased();
    if summary.clean() <= summary.erased() && summary.failed() * 10 > written * 9 {
        remarks.push(if has_symbols { ON_SYMBOLS } else { SUGGESTION }.into());
    } else if summary.maybe_cut_short() {
        remarks
            .push("The last frame is short and failed: the input may have been cut short.".into());
    }
    remarks
}

/// How many blocks are unchecked for one reason, and what would settle it.
fn on_doubt(doubt: Doubt, summary: &Summary, frames: &Frames) -> Option<String> {
    let count = Some(summary.unchecked_for(doubt)).filter(|&count| count > 0)?;
    let remedy = match (doubt, frames.get_marker().is_some()) {
        (Doubt::Stray, _) => "A --checksum in the data, or a second copy, would settle it.",
        (Doubt::Constant, _) if summary.erased() >= count => {
            "They are erased flash memory. Nothing is wrong if it was not written there."
        }
        (Doubt::Constant, _) => "Nothing is wrong if the data was constant there.",
        (Doubt::Shift | Doubt::Inversion, false) => {
            "A --marker would settle it, or --trust-alignment if no bit can have been lost, added or \
             inverted on the way."
        }
        (Doubt::Randomizer, _) => "The right --randomizer would settle it.",
        _ => "A --checksum or a counter in the data would settle it.",
    };
    let plural = if count == 1 { " is" } else { "s are" };
    Some(format!("{count} block{plural} unchecked: {doubt}. {remedy}"))
}
