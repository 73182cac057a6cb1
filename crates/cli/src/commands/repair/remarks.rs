//! What `repair` says after its summary: the likely cause of failures, and the option for it.

use listdec::frames::Summary;

use crate::commands::identify::SUGGESTION;
use crate::options::Framing;

pub(super) fn on(summary: &Summary, framing: &Framing) -> Vec<String> {
    let mut remarks = Vec::new();
    let (skipped, slips) = (summary.skipped_bytes(), summary.slips());
    if skipped > 0 {
        remarks.push(format!("Bytes skipped, as they are in no frame: {skipped}."));
    }
    let is_misaligned = summary.misaligned() > 0 || slips > 0;
    if let Some(marker) = summary.marker_found() {
        remarks.push(format!("The frames follow a sync marker: add --marker {marker}."));
    } else if is_misaligned && framing.marker.is_none() {
        let realigned = match slips {
            0 => String::new(),
            1 => " They were realigned once.".into(),
            _ => format!(" They were realigned {slips} times."),
        };
        remarks.push(format!(
            "Frames were misaligned: the input lost or gained bytes, or starts inside a frame.\
             {realigned}\nIf each frame follows a sync marker, give it with --marker."
        ));
    }
    match (summary.looks_randomized(), &framing.randomizer) {
        (false, _) => {}
        (true, None) => remarks.push(
            "The frames seem to be randomised, and then the data is wrong: add --randomizer ccsds."
                .into(),
        ),
        (true, Some(given)) => remarks.push(format!(
            "The frames do not seem to be under --randomizer {given}, and then the data is wrong."
        )),
    }
    if summary.marker_found().is_some() || summary.looks_randomized() || is_misaligned {
        return remarks;
    }
    // Under a wrong convention a few blocks may still lie near some codeword by accident.
    if summary.clean() == 0 && summary.failed() * 10 > summary.blocks() * 9 {
        remarks.push(SUGGESTION.into());
    } else if summary.maybe_cut_short() {
        remarks
            .push("The last frame is short and failed: the input may have been cut short.".into());
    }
    remarks
}
