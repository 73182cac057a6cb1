//! The search for a repeated 32-bit value, a vector of candidates at a time.

use std::ops::Range;

use super::lines::LineKernels;
use super::portable;
use crate::lanes::{Cpu, Lanes, MAX_LANES, on_lanes};

impl LineKernels<u32> for Cpu {
    fn repeated(&self, values: &[u32], among: Range<usize>, times: usize) -> Option<usize> {
        on_lanes!(*self, |s| search(s, values, among, times))
    }
}

/// Counts start at the vector's first lane, which is exact for the first lane of each value.
#[inline(always)]
fn search<S: Lanes>(s: S, values: &[u32], among: Range<usize>, times: usize) -> Option<usize> {
    let (mut at, end) = (among.start, among.end.min(values.len()));
    while at < end && values.len() - at >= S::N && values.len() <= u32::MAX as usize {
        let (candidates, mut counts) = (s.load(&values[at..]), s.splat(0));
        for &value in &values[at..] {
            counts = s.sub(counts, s.where_equal(candidates, s.splat(value), s.splat(u32::MAX)));
        }
        let mut lanes = [0; MAX_LANES];
        s.store(&mut lanes, counts);
        if let Some(lane) = lanes[..S::N].iter().position(|&count| count as usize >= times) {
            return Some(at + lane).filter(|&found| found < end);
        }
        at += S::N;
    }
    portable::first_repeated(values, at..end, times)
}
