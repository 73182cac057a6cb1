//! The blocks of a frame as words that are wrong in the same columns: decoding them jointly, and
//! letting the sure ones outvote a weak one.

use listdec_base::support::sort_positions;
use listdec_codes::{CodeError, JointAnswer, JointDecoder, Monitor};
use listdec_guided::{DEFAULT_MAX_STRAY, Technique};

use super::block::Lane;
use super::frame::Fix;
use crate::verdict::Failure;

/// Independent errors make blocks agree on their columns so well at most once in 2^this frames.
const AGREEMENT_BITS: f64 = 20.0;

/// The numbers of the blocks of each length. Only those share their columns.
pub(super) fn by_length(lanes: &[Lane<'_>]) -> Vec<Vec<usize>> {
    let mut lengths: Vec<_> = lanes.iter().map(|lane| lane.length).collect();
    sort_positions(&mut lengths);
    let blocks = |length| (0..lanes.len()).filter(|&it| lanes[it].length == length).collect();
    lengths.into_iter().map(blocks).collect()
}

/// Where `blocks` are known to have been wrong, as the decoder counts. `errors` has the wrong bits
/// of each byte of the frame that is known.
pub(super) fn bad(lanes: &[Lane<'_>], blocks: &[usize], errors: &[Option<u8>]) -> Vec<usize> {
    let wrong = Vec::from_iter(errors.iter().map(|bits| bits.unwrap_or(0)));
    let mut columns = Vec::from_iter(blocks.iter().flat_map(|&block| lanes[block].marked(&wrong)));
    sort_positions(&mut columns);
    columns
}

/// The repair of each of `lanes` that joint decoding finds, with the columns `erased`.
pub(super) fn decode(
    joint: &JointDecoder<u8>,
    lanes: &[&Lane<'_>],
    frame: &[u8],
    erased: &[usize],
    monitor: &dyn Monitor,
) -> Result<Vec<Option<Fix>>, CodeError> {
    // Past so many, no block has a check left.
    if erased.len() >= lanes[0].span.parity.size() * lanes[0].frames.packing.per_byte() {
        return Ok(Vec::new());
    }
    let (mut words, mut erasures, mut buffer) = (Vec::new(), Vec::new(), Vec::new());
    for lane in lanes {
        let mut word = Vec::new();
        lane.frames.packing.unpack(lane.bytes(frame, &mut buffer), &mut word);
        words.push(word);
        erasures.push([&lane.erasures, erased].concat());
    }
    let words = Vec::from_iter(words.iter().map(Vec::as_slice));
    let erasures = Vec::from_iter(erasures.iter().map(Vec::as_slice));
    let answers = joint.decode_suspects(&words, &erasures, monitor)?.into_answers();
    let fix = |lane: &Lane<'_>, word: &[u8], answer: JointAnswer<u8>| {
        let codeword = answer.codeword();
        let is_error = |at: &usize| word[*at] != codeword[*at] && !lane.erasures.contains(at);
        let errors: Vec<_> = (0..lane.length).filter(is_error).collect();
        let (technique, stray_chance) = (Technique::Joint, answer.stray_chance());
        Some(Fix { technique, stray_chance, ..lane.fix(word, codeword, &errors)? })
    };
    let answers = lanes.iter().zip(words).zip(answers);
    Ok(answers.map(|((lane, word), answer)| fix(lane, word, answer?)).collect())
}

/// Takes back each weak repair that leaves most of the columns alone in which the sure ones agree.
/// It tells whether there was one.
pub(super) fn outvote(lanes: &[Lane<'_>], results: &mut [Result<Fix, Failure>]) -> bool {
    let is_weak = |fix: &Fix| fix.stray_chance > DEFAULT_MAX_STRAY;
    if lanes.len() < 3 || !results.iter().flatten().any(is_weak) {
        return false;
    }
    let mut has_outvoted = false;
    for blocks in by_length(lanes) {
        let columns = |block: usize, fix: &Fix| {
            let word = &lanes[block].span.word;
            Vec::from_iter(fix.changes.iter().map(|change| word.index_of(change.0)))
        };
        let fixes = blocks.iter().filter_map(|&it| Some((it, results[it].as_ref().ok()?)));
        let (weak, sure): (Vec<_>, Vec<_>) = fixes.partition(|it| is_weak(it.1));
        let width = blocks.iter().map(|&it| lanes[it].span.word.len()).fold(0, usize::max);
        let mut votes = vec![0usize; width];
        sure.iter().flat_map(|it| columns(it.0, it.1)).for_each(|column| votes[column] += 1);

        // A bad byte is right by accident now and then, so three votes in four make a bad column.
        let is_bad = |votes: usize| votes > 1 && 4 * votes >= 3 * sure.len();
        let rate = votes.iter().sum::<usize>() as f64 / (sure.len() * votes.len()) as f64;
        let bad = votes.iter().filter(|&&it| is_bad(it));
        let surprise = |&count: &usize| -(rate.powi(count as i32) * votes.len() as f64).log2();
        if bad.clone().map(surprise).sum::<f64>() < AGREEMENT_BITS {
            continue;
        }
        let disagrees = |it: &&(usize, &Fix)| {
            let met = columns(it.0, it.1).into_iter().filter(|&column| is_bad(votes[column]));
            2 * met.count() < bad.clone().count()
        };
        for block in Vec::from_iter(weak.iter().filter(disagrees).map(|it| it.0)) {
            (results[block], has_outvoted) = (Err(Failure::Outvoted), true);
        }
    }
    has_outvoted
}
