//! Choosing among the repairs of a frame, without ever guessing.

use super::frame::Fix;
use crate::verdict::Failure;

/// The most choices of candidates that are tested for one frame.
const MAX_CHOICES: usize = 1 << 16;

/// One repair from each block's list: the choice with the fewest errors in all among those whose
/// frame `passes`, if there is just one.
pub(super) fn by_test(
    frame: &[u8],
    lists: Vec<Vec<Fix>>,
    passes: impl Fn(&[u8]) -> bool,
) -> Result<Vec<Fix>, Failure> {
    let choices = lists.iter().try_fold(1usize, |count, list| count.checked_mul(list.len()));
    let choices = choices.filter(|&count| count <= MAX_CHOICES);
    let choices = choices.ok_or(Failure::TooManyChoices { limit: MAX_CHOICES })?;
    // A choice is a number with one digit per block.
    let digit = |rest: &mut usize, list: &[Fix]| {
        let digit = *rest % list.len();
        *rest /= list.len();
        digit
    };
    let mut trial = frame.to_vec();
    let mut passing = Vec::new();
    for choice in 0..choices {
        trial.copy_from_slice(frame);
        let (mut rest, mut distance) = (choice, 0);
        for list in &lists {
            let fix = &list[digit(&mut rest, list)];
            fix.toggle(&mut trial);
            distance += fix.distance;
        }
        if passes(&trial) {
            passing.push((distance, choice));
        }
    }
    let (distance, mut rest) = passing.iter().copied().min().ok_or(Failure::Rejected)?;
    let take = |mut list: Vec<Fix>| list.swap_remove(digit(&mut rest, &list));
    match passing.iter().filter(|other| other.0 == distance).count() {
        1 => Ok(lists.into_iter().map(take).collect()),
        count => Err(Failure::Tie { count, distance }),
    }
}
