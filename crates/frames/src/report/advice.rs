//! Naming the framing that a repair was not told of.

use listdec_codes::Unmonitored;

use super::recurrence::Recurrence;
use super::summary::Summary;
use crate::decode::{Frame, FrameDecoder, Work};
use crate::input::{Cut, Reading};
use crate::layout::{
    Frames, MAX_MARKER, Marker, Randomizer, Seal, looks_randomized, trailing_checksum,
};

/// How many frames at the start of the input are tried under a guess.
const TRIED: usize = 8;

/// Fills in what the summary of a finished run says of a marker and a randomiser.
pub(crate) fn advise(classical: &FrameDecoder, opening: &[u8], summary: &mut Summary) {
    let (length, marker) = (classical.frames.frame_length(), classical.frames.marker);
    // The samples do not stand where the input's erasures are.
    let classical = &FrameDecoder::without_erasures(classical);
    if summary.failed() == 0 {
        return;
    }
    // Markers that are left in fail every frame, so they do not explain a few failures.
    if marker.is_none()
        && 2 * summary.failed() >= summary.blocks()
        && let Some((marker, is_randomized)) = find_marker(classical, opening, length)
    {
        (summary.marker_found, summary.looks_randomized) = (Some(marker), is_randomized);
        return;
    }
    let frames: Vec<_> = match &marker {
        None => opening.chunks(length).take(TRIED).collect(),
        Some(marker) => {
            let starts = marker.offsets(opening).map(|at| at + marker.as_bytes().len());
            starts.map(|at| &opening[at..opening.len().min(at + length)]).take(TRIED).collect()
        }
    };
    summary.looks_randomized |= try_frames(classical, &frames).1;
}

/// Fills in why a checksum that holds for no frame does not, from a `sample` of those that decoded.
pub(crate) fn advise_on_checksum(frames: &Frames, sample: &[Vec<u8>], summary: &mut Summary) {
    if !summary.checksum_looks_wrong() {
        return;
    }
    let holds_without_randomizer = |frame: &&Vec<u8>| {
        let mut frame = frame.to_vec();
        frames.toggle_randomizer(&mut frame);
        if frames.randomizer.is_none() {
            Randomizer::ccsds().apply(&mut frame);
        }
        let holds = |seal: &Seal| seal.syndrome(&frame, &mut Vec::new()) == 0;
        frame.len() == frames.frame_length() && frames.seals.first().is_some_and(holds)
    };
    summary.looks_randomized =
        2 * sample.iter().filter(holds_without_randomizer).count() > sample.len();
    let data = |frame: &Vec<u8>| {
        let mut data = Vec::new();
        frames.append_data(frame, &mut data);
        data
    };
    let data = Vec::from_iter(sample.iter().map(data));
    summary.checksum_found = trailing_checksum(&Vec::from_iter(data.iter().map(Vec::as_slice)));
}

/// The marker that frames of `length` bytes follow in `opening`, and whether they seem randomised.
fn find_marker(classical: &FrameDecoder, opening: &[u8], length: usize) -> Option<(Marker, bool)> {
    let mut best = None;
    for recurrence in Recurrence::all(opening, &Vec::from_iter(length + 1..=length + MAX_MARKER)) {
        let size = recurrence.period - length;
        let recurrence = if classical.frames.size.parity_first {
            recurrence.last(size)
        } else {
            Some(recurrence)
        };
        let Some(recurrence) = recurrence.filter(|found| size <= found.bytes.len()) else {
            continue;
        };
        let marker = recurrence.marker(size);
        // Erased or empty flash memory has these everywhere, and its sectors decode if shifted over them.
        let is_all = |byte| marker.as_bytes().iter().all(|&it| it == byte);
        if classical.frames.is_binary() && (is_all(0) || is_all(0xff)) {
            continue;
        }
        let frames: Vec<_> = recurrence.frames(opening, marker).take(TRIED).collect();
        let (good, is_randomized) = try_frames(classical, &frames);
        if good > best.map_or(0, |(most, _)| most) {
            best = Some((good, (marker, is_randomized)));
        }
    }
    if let Some((_, found)) = best {
        return Some(found);
    }
    // No frame proves one, but the known marker is not likely to open the input by chance.
    let frame = opening.strip_prefix(Marker::CCSDS.as_bytes())?;
    let frame = &frame[..frame.len().min(length)];
    Some((Marker::CCSDS, try_frames(classical, &[frame]).1))
}

/// How many of `frames` decode, and whether they seem to be under the CCSDS randomiser.
fn try_frames(classical: &FrameDecoder, frames: &[&[u8]]) -> (usize, bool) {
    let good = Vec::from_iter(frames.iter().filter_map(|frame| plain_frame(classical, frame)));
    if !good.is_empty() {
        return (good.len(), looks_randomized(&mut good.iter().map(Vec::as_slice)));
    }
    let decodes_without = |frame: &&&[u8]| {
        // Fill plus the randomiser is a codeword too, so a frame that is mostly fill says nothing.
        let is_fill = 2 * frame.windows(2).filter(|pair| pair[0] == pair[1]).count() > frame.len();
        let mut frame = frame.to_vec();
        Randomizer::ccsds().apply(&mut frame);
        !is_fill && plain_frame(classical, &frame).is_some()
    };
    let good = frames.iter().filter(decodes_without).count();
    (good, good > 0)
}

/// The bytes of `received` without the randomiser, if it decodes to more than fill, and is right at
/// both ends.
fn plain_frame(classical: &FrameDecoder, received: &[u8]) -> Option<Vec<u8>> {
    let (mut frame, input) =
        (Frame::default(), (Cut::of(received), Reading::default(), received.len()));
    classical.decode(&mut frame, input, &mut Work::new(&Unmonitored));
    let is_end = |&(at, _): &(usize, u8)| at == 0 || at + 1 == received.len();
    let is_plain = frame.is_decoded()
        && frame.parts.iter().any(|part| !part.is_fill)
        && !frame.fixes().any(|fix| fix.changes.iter().any(is_end));
    is_plain.then_some(frame.bytes)
}
