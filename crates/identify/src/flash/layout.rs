//! A plan as a layout in JSON, and which of the bytes that it covers are the page's user data.

use super::dump::is_constant;
use super::geometry::Geometry;
use super::place::Place;
use super::plan::Plan;

/// The bits that leave a frame, in their order.
pub(super) struct Output {
    /// `None` stands for all the stored data.
    bits: Option<Vec<usize>>,
    /// What was assumed, if the dump does not show it.
    pub(super) guess: Option<String>,
}

impl Output {
    /// The parity shows what it covers, but not what the covered bytes are for. A page has a power of
    /// two of user bytes, and the others are told by where they lie or by being constant in `pages`.
    pub(super) fn new(geometry: &Geometry, plan: &Plan, parity: usize, pages: &[&[u8]]) -> Self {
        let (data, sector, places) = (8 * geometry.data, 8 * geometry.sector, &plan.places);
        let stored = |place: &Place| place.offsets().take(place.len() - parity).flatten().collect();
        let blocks = Vec::<Vec<usize>>::from_iter(places.iter().map(stored));
        let all = blocks.concat();
        if all.len() <= data || blocks.iter().any(|block| block.len() < sector) {
            return Self { bits: None, guess: None };
        }
        let excess = (all.len() - data) / 8;
        let of_each = |part: &dyn Fn(&[usize]) -> &[usize]| -> Vec<usize> {
            blocks.iter().flat_map(|block| part(block)).copied().collect()
        };
        let (fronts, mut backs) =
            (of_each(&|it| &it[..sector]), of_each(&|it| &it[it.len() - sector..]));
        if places.len() > 1 && places[0].tail.start >= data {
            return Self { bits: Some(fronts), guess: None };
        }
        let varies = Vec::from_iter((0..geometry.frame).map(|at| !is_constant(pages, at)));
        // A byte that data shares with parity varies in any case.
        let varying = |bits: &[usize]| bits.iter().filter(|&&bit| varies[bit / 8]).count() / 8;
        let guess = |what: &str| {
            format!(
                "The parity covers {excess} bytes a page beside the user data. That they are {what} is a guess."
            )
        };
        let keep_all = || {
            let guess = format!(
                "The parity covers {excess} bytes more than a page of {data} has. Which they are would \
                 be a guess, so the output keeps them all.",
                data = geometry.data
            );
            Self { bits: None, guess: Some(guess) }
        };
        let is_written =
            |bit: usize| 2 * pages.iter().filter(|it| it[bit / 8] != 0xff).count() > pages.len();
        let written =
            |bits: &[usize]| Vec::from_iter((0..bits.len()).filter(|&at| is_written(bits[at])));
        if blocks.last().is_some_and(|last| last.len() < blocks[0].len()) {
            // Unless the later blocks were seen, they may be as long, and the first bytes the user's.
            if !plan.is_confirmed && !written(&all[..8 * excess]).is_empty() {
                return keep_all();
            }
            // The user's byte at the offset of the bad-block mark may be kept in the page's first.
            let is_swapped = varies[0] && !varies[geometry.data] && pages[0][geometry.data] == 0xff;
            let marked = backs.iter_mut().filter(|bit| is_swapped && **bit / 8 == geometry.data);
            marked.for_each(|bit| *bit -= data);
            let is_plain = (usize::from(is_swapped)..excess).all(|at| !varies[at]);
            return Self { bits: Some(backs), guess: (!is_plain).then(|| guess("the first")) };
        }
        let mut choices = vec![
            (fronts, "the last of each block"),
            (all[..data].to_vec(), "the last of the page"),
            (backs, "the first of each block"),
        ];
        if (1..sector).contains(&places[0].head.len()) {
            // With a hole in the data, the blocks are one stream that ignores the sectors' bounds.
            choices.swap(0, 1);
        }
        choices.dedup_by(|a, b| a.0 == b.0);
        choices.retain(|(bits, _)| varying(bits) == varying(&all));
        let is_plain = choices.len() == 1;
        if plan.has_blanks && !is_plain {
            // Pages this empty are constant nearly everywhere, so only blank bytes may be left out,
            // and only if it makes no difference which.
            choices.retain(|(bits, _)| written(bits).len() == written(&all).len());
            if choices.array_windows().any(|[a, b]| written(&a.0) != written(&b.0)) {
                return keep_all();
            }
        }
        let Some((bits, what)) = choices.into_iter().next() else { return keep_all() };
        Self { bits: Some(bits), guess: (!is_plain).then(|| guess(what)) }
    }
}

/// The layout, unless a frame is just one block's data and then its parity.
pub(super) fn json(
    frame: usize,
    places: &[Place],
    parity: usize,
    output: &Output,
) -> Option<String> {
    let in_bytes = places.iter().all(|place| place.start() % 8 == 0 && place.tail.start % 8 == 0);
    let unit = if in_bytes { 8 } else { 1 };
    if let ([only], None) = (places, &output.bits)
        && (only.gap, only.len().div_ceil(8)) == (0, frame)
    {
        return None;
    }
    let block = |place: &Place| {
        let (offsets, fill) = (Vec::from_iter(place.offsets()), place.fill);
        let (data, parity) = offsets.split_at(offsets.len() - parity);
        let [data, parity] = [data, parity].map(|part| slices(part, unit, fill));
        format!(r#"{{"data":"{data}","parity":"{parity}"}}"#)
    };
    let mut json = format!(r#"{{"frame":{}"#, 8 * frame / unit);
    json.extend((!in_bytes).then_some(r#","unit":"bits""#));
    json.extend(output.bits.as_ref().map(|bits| {
        let offsets = Vec::from_iter(bits.iter().copied().map(Some));
        format!(r#","output":"{}""#, slices(&offsets, unit, false))
    }));
    Some(format!(r#"{json},"blocks":[{}]}}"#, Vec::from_iter(places.iter().map(block)).join(",")))
}

/// Such as `0:512,zeros:24,2048:2052`, in units of so many bits.
fn slices(offsets: &[Option<usize>], unit: usize, fill: bool) -> String {
    let slice = |run: &[Option<usize>]| match run[0] {
        Some(start) => format!("{}:{}", start / unit, (start + run.len()).div_ceil(unit)),
        None => format!("{}:{}", if fill { "ones" } else { "zeros" }, run.len() / unit),
    };
    Vec::from_iter(offsets.chunk_by(|a, b| a.map(|at| at + 1) == *b).map(slice)).join(",")
}
