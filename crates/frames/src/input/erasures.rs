//! [`Erasures`]: the stretches of an input that are known to be lost.

use std::ops::Range;
use std::sync::Arc;

use listdec_base::support::sort_by;

/// Ascending ranges of offsets, with gaps between them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Erasures(Arc<[Range<u64>]>);

impl Erasures {
    pub(crate) fn new(mut ranges: Vec<Range<u64>>) -> Self {
        ranges.retain(|range| !range.is_empty());
        sort_by(&mut ranges, &|a, b| a.start.cmp(&b.start));
        // A range without an end stays apart, as it alone may reach past the input's.
        ranges.dedup_by(|next, last| {
            let joins = next.start <= last.end && (next.end < u64::MAX || last.end == u64::MAX);
            last.end = if joins { last.end.max(next.end) } else { last.end };
            joins
        });
        Self(ranges.into())
    }

    /// The parts of them that are among `count` offsets from `first` on, counted from there.
    pub(crate) fn within(&self, first: i64, count: usize) -> impl Iterator<Item = Range<usize>> {
        let from = self.0.partition_point(|range| range.end <= first.max(0) as u64);
        let index = move |at: u64| (at.min(1 << 60) as i64 - first).clamp(0, count as i64) as usize;
        let ranges = self.0[from..].iter().map(move |range| index(range.start)..index(range.end));
        ranges.take_while(move |range| range.start < count)
    }

    /// The first of them that an input of this length does not have.
    pub(crate) fn first_outside(&self, length: u64) -> Option<u64> {
        let is_outside = |range: &&Range<u64>| match range.end {
            u64::MAX => range.start > length,
            end => end > length,
        };
        self.0.iter().find(is_outside).map(|range| range.start.max(length))
    }
}
