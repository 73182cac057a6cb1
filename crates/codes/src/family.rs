//! [`Family`]: what a [`Decoder`](crate::Decoder) needs of a code, whatever its kind and field.

use listdec_gf::{Element, Lockstep};

use crate::Workspace;
use crate::errata::{Errata, List};
use crate::error::Result;
use crate::planning::prices::Prices;
use crate::planning::shape::Shape;
use crate::task::Task;
use crate::validate::{check_count, outside};

/// Memory that a family may use as it likes.
#[derive(Default)]
pub(crate) struct Scratch<S> {
    pub(crate) symbols: Vec<S>,
    /// For a field whose elements are not the symbols.
    pub(crate) elements: Workspace,
}

pub(crate) trait Family: Send + Sync + 'static {
    type Symbol: Element;

    fn shape(&self) -> &Shape;
    fn prices(&self) -> &dyn Prices;
    fn first_outside(&self, symbols: &[Self::Symbol]) -> Option<usize>;
    fn subtract(&self, a: Self::Symbol, b: Self::Symbol) -> Self::Symbol;

    /// Every codeword within the task's radius and no other, in any order, perhaps more than once.
    /// The word has been checked. Its erasures are sorted and distinct, and it is zero there.
    fn decode(
        &self,
        word: &[Self::Symbol],
        erasures: &[usize],
        task: Task<'_>,
        scratch: &mut Scratch<Self::Symbol>,
    ) -> Result<List<Self::Symbol>>;

    /// The wrong bits of the word that has these `ones`, if they are at most `radius` and within half
    /// the distance. A family that has no shorter way to them than [`Family::decode`] says `None`.
    fn locate(
        &self,
        _ones: &[usize],
        _radius: usize,
        _scratch: &mut Scratch<Self::Symbol>,
    ) -> Option<Vec<usize>> {
        None
    }

    /// [`Family::locate`] for many words at once. It gives `found` those that it can, by their numbers.
    fn locate_all(
        &self,
        _words: &[&[usize]],
        _radius: usize,
        _found: &mut dyn FnMut(usize, &[usize]),
    ) {
    }

    /// Its classical decoder for many words at once, if it has one. Errors are then XORed in.
    fn lockstep(&self) -> Option<&dyn Lockstep<Self::Symbol>> {
        None
    }

    /// Turns a word that is zero at its erasures into the codeword.
    fn remove(&self, errata: &Errata<Self::Symbol>, erasures: &[usize], word: &mut [Self::Symbol]) {
        for (j, i) in errata.places(erasures).enumerate() {
            word[i] = self.subtract(word[i], errata.values[j]);
        }
    }

    fn check(&self, what: &'static str, expected: usize, symbols: &[Self::Symbol]) -> Result<()> {
        check_count(what, expected, symbols.len())?;
        match self.first_outside(symbols) {
            Some(at) => Err(outside(what, &symbols[at], at, &self.shape().alphabet)),
            None => Ok(()),
        }
    }
}
