//! The subproduct tree of a list of conditions.
//!
//! A node holds a modulus for each column, with one factor X − x for each of its conditions there.

use listdec_gf::{Element, Field};
use listdec_poly::Poly;

use super::blocks::Block;
use crate::error::Result;
use crate::lists::{largest, list};
use crate::monitor::Progress;

/// One condition: the point and the column of its block.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Single {
    pub(super) point: usize,
    pub(super) column: usize,
}

pub(super) fn singles(blocks: &[Block]) -> Vec<Single> {
    let repeat =
        |&Block { point, column, size, .. }| std::iter::repeat_n(Single { point, column }, size);
    blocks.iter().flat_map(repeat).collect()
}

pub(super) struct Node<'a, E> {
    pub(super) conditions: &'a [Single],
    /// One for each column, up to the last that has a condition here.
    pub(super) moduli: Vec<Poly<E>>,
    /// `None` at a leaf.
    pub(super) children: Option<Box<[Self; 2]>>,
}

impl<'a, E: Element> Node<'a, E> {
    /// The tree with at most `leaf` conditions in a leaf. A block may span several leaves.
    pub(super) fn build<F: Field<Elem = E>>(
        f: &F,
        points: &[E],
        conditions: &'a [Single],
        leaf: usize,
        progress: &mut Progress<'_>,
    ) -> Result<Self> {
        let count = conditions.len();
        progress.count(count * 64, || 0.0)?;
        if count <= leaf {
            let mut roots = list(largest(count, &|i| conditions[i].column + 1), &|_| Vec::new());
            for single in conditions {
                roots[single.column].push(points[single.point]);
            }
            let moduli = list(roots.len(), &|c| Poly::from_roots(f, &roots[c]));
            return Ok(Self { conditions, moduli, children: None });
        }
        let (first, second) = conditions.split_at(crate::tuning::split(count, leaf));
        let first = Self::build(f, points, first, leaf, progress)?;
        let second = Self::build(f, points, second, leaf, progress)?;
        let (a, b, one) = (&first.moduli, &second.moduli, &Poly::constant(f.one()));
        let modulus = |c: usize| a.get(c).unwrap_or(one).mul(f, b.get(c).unwrap_or(one));
        let moduli = list(a.len().max(b.len()), &modulus);
        Ok(Self { conditions, moduli, children: Some(Box::new([first, second])) })
    }
}
