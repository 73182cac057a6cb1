//! The order of the search of a dump, and what each part of it may cost.

use super::geometry::Kind::{self, Bare, CutShort, Evident, Plausible};

/// A part of the search. It sees blocks with fewer errors than its depth.
#[derive(Clone, Copy)]
pub(crate) struct Pass {
    pub(super) has_usual_moduli: bool,
    pub(super) has_likely_splices: bool,
    pub(super) depth: usize,
}

const CLEAN: Pass = Pass { has_usual_moduli: true, has_likely_splices: true, depth: 1 };
const FLIPPED: Pass = Pass { depth: 3, ..CLEAN };
pub(super) const DAMAGED: Pass = Pass { depth: 6, ..CLEAN };
const WORN: Pass = Pass { depth: 20, ..CLEAN };

impl Pass {
    const fn any_modulus(self) -> Self {
        Self { has_usual_moduli: false, ..self }
    }

    const fn other_splices(self) -> Self {
        Self { has_likely_splices: false, ..self }
    }
}

/// Passes that run in a row, each over one kind of geometry.
pub(crate) type Round = &'static [(Kind, Pass)];

/// These find most dumps, and cost little on an input that does not look like one.
pub(crate) const FIRST: Round = &[
    (Evident, CLEAN),
    (Evident, CLEAN.other_splices()),
    (Evident, DAMAGED),
    (Plausible, CLEAN),
    (Evident, CLEAN.any_modulus()),
    (Evident, DAMAGED.other_splices()),
];

pub(crate) const SECOND: Round = &[
    (Bare, WORN),
    (Plausible, CLEAN.other_splices()),
    (Evident, WORN),
    (Plausible, DAMAGED),
    (Plausible, CLEAN.any_modulus()),
    (Bare, FLIPPED.any_modulus()),
];

pub(crate) const LAST: Round = &[
    (Plausible, DAMAGED.other_splices()),
    (Plausible, WORN),
    (Evident, FLIPPED.any_modulus()),
    (Evident, CLEAN.any_modulus().other_splices()),
    (CutShort, WORN),
    (CutShort, FLIPPED.any_modulus()),
];

/// The [cost](super::scan::Scan::cost) that all passes may spend together. Sectors that are cut
/// short come last, and their list is fixed, so they are not counted.
pub(super) const TOTAL: u64 = 3_500_000_000;

/// What the search for a better answer under the same code may spend.
pub(super) const RIVALS: u64 = 2_000_000_000;

/// The cost of following up a scan, for each element of the field.
pub(super) const FOLLOWING: u64 = 4000;

/// An unlikely guess uses up a pass's budget so many times as fast, which spares the total for the
/// likely ones of later passes.
pub(super) const UNLIKELY: u64 = 4;

/// What one pass may spend. Bare sectors are few, and have no such limit.
pub(super) fn budget(kind: Kind) -> u64 {
    match kind {
        Evident => 1_500_000_000,
        Plausible => 100_000_000,
        Bare | CutShort => u64::MAX,
    }
}
