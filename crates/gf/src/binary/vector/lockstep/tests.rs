//! The decoder against the errors that were put in, on every token.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::super::tests::cpus;
use crate::{Binary8, Field, Lanes};

/// The checks of a word that is zero but for these symbols.
fn syndrome(field: &Binary8, code: [&[u8]; 2], r: u64, symbols: &[(u8, u8)]) -> Vec<u8> {
    let term = |j, &(at, value): &(u8, u8)| {
        field
            .mul(field.mul(value, code[1][usize::from(at)]), field.pow(code[0][usize::from(at)], j))
    };
    (0..r).map(|j| symbols.iter().fold(0, |sum, it| sum ^ term(j, it))).collect()
}

#[test]
fn words_within_reach_give_their_errors_and_no_other_gives_wrong_ones() {
    let mut decoders = 0;
    for cpu in cpus() {
        let (rng, lanes) = (&mut Xoshiro256PlusPlus::seed_from_u64(1), &mut Lanes::default());
        for (m, n, r, most) in [
            (8, 256, 9, 4),
            (8, 41, 32, 16),
            (8, 70, 20, 7),
            (4, 16, 2, 1),
            (6, 35, 6, 3),
            (5, 17, 4, 0),
        ] {
            let field = Binary8 { cpu, ..Binary8::new(m).unwrap() };
            let mut points = Vec::from_iter((0..1u16 << m).map(|it| it as u8));
            points.shuffle(rng);
            points.truncate(n);
            let weights = Vec::from_iter((0..n).map(|_| field.random(rng).max(1)));
            let Some(decoder) = field.accelerator().unwrap().lockstep(&points, &weights, r) else {
                continue;
            };
            decoders += 1;
            // Each word is the zero codeword with errors. It stands backwards in its row, with its
            // bits rotated if they fill the byte.
            let (count, turn) = (decoder.lanes() - n % 3, if m == 8 { 3 } else { 0 });
            let errors = Vec::from_iter((0..count).map(|row| {
                let mut positions = Vec::from_iter((0..n).map(|it| it as u8));
                positions.shuffle(rng);
                positions.truncate(if row % 2 == 0 { most } else { rng.random_range(0..r) });
                positions.sort_unstable();
                Vec::from_iter(positions.into_iter().map(|at| (at, field.random(rng).max(1))))
            }));
            let offsets = Vec::from_iter((0..n as u32).rev().map(|at| at + 2));
            let mut rows = vec![vec![0; n + 5]; count];
            for (row, errors) in rows.iter_mut().zip(&errors) {
                errors.iter().for_each(|&(at, it)| {
                    row[offsets[usize::from(at)] as usize] = it.rotate_right(turn)
                });
            }
            let basis =
                (turn > 0).then(|| std::array::from_fn(|bit| (1u8 << bit).rotate_left(turn)));
            decoder.load(&Vec::from_iter(rows.iter().map(Vec::as_slice)), basis, lanes);
            decoder.decode(&offsets, most, lanes);
            for (row, errors) in errors.iter().enumerate() {
                let (found, context) = (lanes.errors(row), format!("{cpu:?}, n = {n}, row {row}"));
                if errors.len() <= most && errors.iter().all(|it| points[usize::from(it.0)] != 0) {
                    assert_eq!(found, Some(&errors[..]), "{context}");
                } else if let Some(found) = found {
                    let [own, sent] = [found, errors]
                        .map(|it| syndrome(&field, [&points, &weights], r as u64, it));
                    assert!(found.len() <= most && own == sent, "{context}");
                }
            }
        }
    }
    assert!(decoders > 0 || cfg!(not(any(target_arch = "x86_64", target_arch = "aarch64"))));
}
