//! Joint decoding against enumeration, on independent, dependent and hostile errors.

use std::ops::ControlFlow;

use listdec_codes::{
    AlternantCode, BchCode, Code, CodeError, GoppaCode, GrsCode, JointDecoding, JointOptions,
    ReedSolomon, Unmonitored,
};
use listdec_gf::{Binary8, Binary32, Field, Prime32};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::oracle::{
    Oracle, Random, elements, non_zero, points_and_multipliers, positions, random_grs, seeded,
};

type Words<S> = Vec<Vec<S>>;

fn decode<C: Code>(
    code: &C,
    options: JointOptions,
    words: &Words<C::Symbol>,
    erasures: &[Vec<usize>],
) -> JointDecoding<C::Symbol> {
    let words = Vec::from_iter(words.iter().map(Vec::as_slice));
    let erasures = Vec::from_iter(erasures.iter().map(Vec::as_slice));
    code.joint_decoder(options).unwrap().decode_with(&words, &erasures, &Unmonitored).unwrap()
}

fn codewords<S: Clone>(decoding: &JointDecoding<S>) -> Vec<Option<Vec<S>>> {
    decoding.answers().iter().map(|it| Some(it.as_ref()?.codeword().to_vec())).collect()
}

fn all<S: Clone>(words: &Words<S>) -> Vec<Option<Vec<S>>> {
    words.iter().cloned().map(Some).collect()
}

/// Codewords, and the same with errors at `bad` that are combinations of `rank` random ones.
fn damaged<F: Field, C: Code<Symbol = F::Elem>>(
    (field, code): (&F, &C),
    (count, rank): (usize, usize),
    bad: &[usize],
    rng: &mut Random,
) -> (Words<F::Elem>, Words<F::Elem>) {
    let mut random = |len| Vec::from_iter((0..len).map(|_| non_zero(field, rng)));
    let basis = Vec::from_iter((0..rank).map(|_| random(bad.len())));
    let sent = Vec::from_iter((0..count).map(|_| code.encode(&random(code.dimension())).unwrap()));
    let mut words = sent.clone();
    for (index, word) in words.iter_mut().enumerate() {
        let mut error = basis.get(index).cloned().unwrap_or(vec![field.zero(); bad.len()]);
        if index >= rank {
            basis.iter().for_each(|row| field.axpy(&mut error, random(1)[0], row));
        }
        bad.iter().zip(error).for_each(|(&at, value)| word[at] = field.add(word[at], value));
    }
    (sent, words)
}

/// Every smallest set of positions, as a mask, outside which each word agrees with a codeword.
fn smallest_sets<C: Code>(
    oracle: &Oracle<C>,
    words: &Words<C::Symbol>,
    erasures: &[Vec<usize>],
) -> Vec<u32> {
    let n = oracle.code.length();
    let mask = |positions: &[usize]| positions.iter().map(|at| 1u32 << at).sum();
    let errors = |(word, erased): (&Vec<_>, &Vec<_>)| -> Vec<u32> {
        oracle.list(word, erased, n).iter().map(|entry| mask(&entry.2)).collect()
    };
    let errors: Vec<_> = words.iter().zip(erasures).map(errors).collect();
    let fits = |set: &u32| errors.iter().all(|list| list.iter().any(|error| error & !set == 0));
    let sets: Vec<u32> = (0..1 << n).filter(fits).collect();
    let least = sets.iter().map(|set| set.count_ones()).min();
    sets.into_iter().filter(|set| Some(set.count_ones()) == least).collect()
}

#[test]
fn answers_agree_with_enumeration() {
    fn check<F: Field>(field: &F, n: usize, k: usize) {
        let (rng, mut past_half) = (&mut seeded(n as u64), 0);
        let oracle = Oracle::new(random_grs(field, n, k, rng), elements(field));
        let (code, bold) = (&oracle.code, JointOptions::new().max_stray(f64::INFINITY));
        for round in 0..250 {
            let count = rng.random_range(1..7);
            let size = (count, if round % 2 == 0 { count } else { rng.random_range(0..=count) });
            let bad = positions(n, rng.random_range(0..=n - k), rng);
            let (sent, mut words) = damaged((field, code), size, &bad, rng);
            match round % 5 {
                0 => words[0] = sent[0].clone(),
                1 => words[0] = words[count - 1].clone(),
                2 => words[0] = oracle.word_between(code.unique_radius() + 1, rng),
                _ => {}
            }
            let most = if round % 3 == 0 { 2 } else { 0 };
            let erasures =
                Vec::from_iter((0..count).map(|_| positions(n, rng.random_range(0..=most), rng)));

            let (decoding, careful) = (
                decode(code, bold, &words, &erasures),
                decode(code, JointOptions::new(), &words, &erasures),
            );
            for (index, (word, erased)) in words.iter().zip(&erasures).enumerate() {
                let list = oracle.list(word, erased, n);
                let is_near = 2 * list[0].0 + erased.len() < code.designed_distance();
                for answer in [&decoding.answers()[index], &careful.answers()[index]] {
                    let Some(answer) = answer else {
                        assert!(!is_near, "round {round} lost a word that decodes alone");
                        continue;
                    };
                    let entry = (
                        answer.distance(),
                        answer.codeword().to_vec(),
                        answer.positions().to_vec(),
                    );
                    assert!(list.contains(&entry), "round {round}");
                    assert!(answer.is_joint() || entry == list[0], "round {round}");
                }
            }
            let answers = decoding.answers().iter();
            if answers.clone().all(|it| it.as_ref().is_some_and(|it| it.is_joint())) {
                let found = decoding.bad_positions().iter().map(|at| 1 << at).sum::<u32>();
                assert_eq!(smallest_sets(&oracle, &words, &erasures), [found], "round {round}");
                past_half += usize::from(found.count_ones() as usize > code.unique_radius());
            }
        }
        assert!(past_half >= 10, "only {past_half} groups were past half the distance");
    }
    check(&Binary8::new(3).unwrap(), 8, 2);
    check(&Prime32::new(11).unwrap(), 9, 2);
}

fn large() -> (Prime32, GrsCode<Prime32>) {
    let field = Prime32::new(16_777_213).unwrap();
    (field.clone(), random_grs(&field, 60, 20, &mut seeded(1)))
}

#[test]
fn the_reach_is_that_of_the_rank() {
    let ((field, code), rng) = (large(), &mut seeded(2));
    let options = JointOptions::new().max_stray(f64::INFINITY);
    for (count, rank, reach) in [(2, 2, 26), (9, 9, 36), (9, 3, 30), (100, 100, 39)] {
        let bad = positions(60, reach, rng);
        let (sent, words) = damaged((&field, &code), (count, rank), &bad, rng);
        let decoding = decode(&code, JointOptions::new(), &words, &[]);
        assert_eq!((codewords(&decoding), decoding.bad_positions()), (all(&sent), &bad[..]));
        assert!(rank < count || decoding.radius() == reach);

        let bad = positions(60, reach + 1, rng);
        let words = damaged((&field, &code), (count, rank), &bad, rng).1;
        assert_eq!(codewords(&decode(&code, options, &words, &[])), vec![None; count]);
    }
}

#[test]
fn the_stated_radius_is_the_largest_that_is_accepted() {
    let (field, rng) = (Binary8::new(5).unwrap(), &mut seeded(9));
    let code = random_grs(&field, 24, 8, rng);
    for (count, max_stray) in [(6, 1e-6), (6, 3e-3), (6, 1e-2), (4, 1e-9), (9, 1e-30)] {
        let options = JointOptions::new().max_stray(max_stray);
        let radius = code.joint_decoder(options).unwrap().radius(count);
        for errors in [radius, radius + 1] {
            let (sent, words) =
                damaged((&field, &code), (count, count), &positions(24, errors, rng), rng);
            let is_found = codewords(&decode(&code, options, &words, &[])) == all(&sent);
            assert_eq!(is_found, errors == radius, "{count} words, {errors} errors, {max_stray}");
        }
    }
    let strictest = code.joint_decoder(JointOptions::new().max_stray(0.0)).unwrap();
    assert_eq!(strictest.radius(2), code.unique_radius());
}

#[test]
fn multiples_and_scattered_errors_do_as_well_as_each_word_alone() {
    let ((field, code), rng) = (large(), &mut seeded(3));
    let radius = code.decoder(listdec_codes::Radius::Auto).unwrap().radius().min(23);
    assert!(radius > code.unique_radius());
    let options = JointOptions::new().radius(radius);
    let multiples = damaged((&field, &code), (4, 1), &positions(60, radius, rng), rng);
    let mut scattered = (Vec::new(), Vec::new());
    for errors in [radius, 0, 20, 7] {
        let (sent, words) = damaged((&field, &code), (1, 1), &positions(60, errors, rng), rng);
        scattered.0.extend(sent);
        scattered.1.extend(words);
    }
    for (sent, words) in [multiples, scattered] {
        assert_eq!(codewords(&decode(&code, options, &words, &[])), all(&sent));
    }
}

#[test]
fn each_word_has_its_own_erasures() {
    let ((field, code), rng) = (large(), &mut seeded(4));
    let (sent, mut words) = damaged((&field, &code), (12, 12), &positions(60, 30, rng), rng);
    // Together they cover nearly every position, and the last word has too many.
    let mut erasures = Vec::from_iter((0..11).map(|_| positions(60, 6, rng)));
    erasures.push(positions(60, 41, rng));
    words[0][erasures[0][0]] = u32::MAX;
    let mut expected = all(&sent);
    expected[11] = None;
    assert_eq!(codewords(&decode(&code, JointOptions::new(), &words, &erasures)), expected);
}

#[test]
fn a_forged_locator_does_not_override_what_each_word_says() {
    let ((field, code), rng) = (large(), &mut seeded(5));
    // A codeword of least weight covers positions 0 to 24 and 16 more. Put those 16 into a word,
    // and it is as well explained by the 25, which are fewer than the words' errors together.
    let (sent, mut words) = damaged((&field, &code), (6, 0), &[], rng);
    let filler = code.decoder(0).unwrap();
    for word in &mut words {
        let own = Vec::from_iter(positions(35, 16, rng).into_iter().map(|at| at + 25));
        let mut seed = vec![0; 60];
        seed[own[0]] = non_zero(&field, rng);
        let free = Vec::from_iter((0..25).chain(own[1..].iter().copied()));
        let light = filler.decode_with_erasures(&seed, &free).unwrap().into_candidates().remove(0);
        own.iter().for_each(|&at| word[at] = field.add(word[at], light.codeword()[at]));
        let forged = filler.decode_with_erasures(word, &Vec::from_iter(0..25)).unwrap();
        assert_eq!(forged.candidates().len(), 1);
    }
    for options in [JointOptions::new(), JointOptions::new().radius(30)] {
        assert_eq!(codewords(&decode(&code, options, &words, &[])), all(&sent));
    }
}

#[test]
fn accidents_of_single_words_do_not_override_many_words() {
    let (field, rng) = (Binary8::new(8).unwrap(), &mut seeded(6));
    let code = random_grs(&field, 7, 3, rng);
    let (sent, words) = damaged((&field, &code), (12_000, 12_000), &[1, 2, 5], rng);
    let classical = code.decoder(2).unwrap();
    assert!(words.iter().any(|word| !classical.decode(word).unwrap().is_empty()));
    assert_eq!(codewords(&decode(&code, JointOptions::new(), &words, &[])), all(&sent));
}

#[test]
fn a_word_of_noise_cannot_borrow_the_evidence_of_good_words() {
    let (field, rng) = (Binary8::new(8).unwrap(), &mut seeded(7));
    let code = ReedSolomon::new(field.clone(), 255, 239).unwrap();
    let (bold, mut fooled) = (JointOptions::new().radius(15), 0);
    for _ in 0..20 {
        let mut words = damaged((&field, &code), (8, 8), &positions(255, 12, rng), rng).1;
        words[0].fill_with(|| field.random(rng));
        let is_joint = |options| {
            let decoding = decode(&code, options, &words, &[]);
            decoding.answers()[0].as_ref().filter(|it| it.is_joint()).map(|it| it.stray_chance())
        };
        assert_eq!(is_joint(JointOptions::new()), None);
        fooled += usize::from(is_joint(bold).inspect(|&chance| assert!(chance > 0.1)).is_some());
    }
    assert!(fooled > 0, "without a limit on the stray chance, some noise should pass");
}

#[test]
fn dependent_words_are_evidence_only_as_far_as_their_rank() {
    let (field, rng) = (Binary8::new(8).unwrap(), &mut seeded(12));
    let (code, bad) = (random_grs(&field, 60, 20, rng), positions(60, 26, rng));
    let chance = |size, rng: &mut Random| {
        let words = damaged((&field, &code), size, &bad, rng).1;
        let decoding = decode(&code, JointOptions::new(), &words, &[]);
        decoding.answers()[0].as_ref().unwrap().stray_chance()
    };
    let ratio = chance((8, 2), rng) / chance((2, 2), rng);
    assert!((ratio - 1.0).abs() < 1e-9, "{ratio}");
}

#[test]
fn words_that_share_their_noise_are_one_witness_to_it() {
    let (field, rng) = (Binary8::new(8).unwrap(), &mut seeded(13));
    let code = ReedSolomon::new(field.clone(), 204, 188).unwrap();
    for _ in 0..400 {
        let noise = Vec::from_iter((0..204).map(|_| rng.random::<u8>()));
        let mut words = vec![noise; 8];
        for (word, at) in words.iter_mut().zip(positions(204, 8, rng)) {
            word[at] ^= rng.random_range(1..=255u8);
        }
        let decoding = decode(&code, JointOptions::new(), &words, &[]);
        assert!(decoding.answers().iter().flatten().all(|it| !it.is_joint()));
    }
}

#[test]
fn a_suspect_word_answers_for_its_own_checks_too() {
    let (field, rng) = (Binary8::new(8).unwrap(), &mut seeded(10));
    let code = ReedSolomon::new(field.clone(), 40, 24).unwrap();
    let words = damaged((&field, &code), (8, 8), &positions(40, 12, rng), rng).1;
    let words = Vec::from_iter(words.iter().map(Vec::as_slice));
    let decoder = code.joint_decoder(JointOptions::new()).unwrap();
    let chance = |it: JointDecoding<u8>| it.answers()[0].as_ref().unwrap().stray_chance();
    let shared = chance(decoder.decode(&words).unwrap());
    let own = chance(decoder.decode_suspects(&words, &[], &Unmonitored).unwrap());
    assert_eq!(own, shared + 256f64.powi(-4));
}

#[test]
fn progress_rises_and_stays_within_one() {
    let ((field, code), rng) = (large(), &mut seeded(11));
    let mut words = damaged((&field, &code), (12, 12), &positions(60, 25, rng), rng).1;
    words[7] = damaged((&field, &code), (1, 1), &positions(60, 50, rng), rng).1.remove(0);
    let decoder = code.joint_decoder(JointOptions::new()).unwrap();
    for group in [&words[..7], &words] {
        let heard = std::sync::Mutex::new(Vec::new());
        let monitor = |done| {
            heard.lock().unwrap().push(done);
            ControlFlow::Continue(())
        };
        let group = Vec::from_iter(group.iter().map(Vec::as_slice));
        decoder.decode_with(&group, &[], &monitor).unwrap();
        let heard: Vec<f64> = heard.into_inner().unwrap();
        assert!(heard.is_sorted() && (0.7..=1.0).contains(heard.last().unwrap()), "{heard:?}");
    }
}

#[test]
fn subfield_subcodes_go_past_their_johnson_radius() {
    fn check<C: Code>(code: &C, alphabet: &[C::Symbol], count: usize, rng: &mut Random) {
        assert!(count > code.johnson_radius());
        let bad = positions(code.length(), count, rng);
        let mut random = |len| Vec::from_iter((0..len).map(|_| *alphabet.choose(rng).unwrap()));
        let sent = Vec::from_iter((0..40).map(|_| code.encode(&random(code.dimension())).unwrap()));
        let mut words = sent.clone();
        for word in &mut words {
            bad.iter().zip(random(count)).for_each(|(&at, symbol)| word[at] = symbol);
        }
        let decoding = decode(code, JointOptions::new(), &words, &[]);
        assert_eq!((codewords(&decoding), decoding.bad_positions()), (all(&sent), &bad[..]));
    }
    let (field, rng) = (Binary8::new(6).unwrap(), &mut seeded(8));
    check(&BchCode::new(field.clone(), 63, 11).unwrap(), &[0, 1], 9, rng);
    for first_root in [1, 2] {
        let extended =
            BchCode::builder(field.clone(), 64, 11).first_root(first_root).extended(true);
        check(&extended.build().unwrap(), &[0, 1], 9, rng);
    }
    check(&GoppaCode::random(field.clone(), 60, 5, rng).unwrap(), &[0, 1], 9, rng);
    let (points, multipliers) = points_and_multipliers(&field, 60, rng);
    check(&AlternantCode::new(field, 4, 50, points, multipliers).unwrap(), &[0, 1, 2, 3], 9, rng);
    // Here the symbols have the type of the elements, but other values.
    let field = Binary32::new(6).unwrap();
    let (points, multipliers) = points_and_multipliers(&field, 60, rng);
    check(&AlternantCode::new(field, 4, 50, points, multipliers).unwrap(), &[0, 1, 2, 3], 9, rng);
}

#[test]
fn bad_input_is_refused() {
    let ((_, code), options) = (large(), JointOptions::new());
    let refusal = |options| code.joint_decoder(options).unwrap_err().to_string();
    assert!(refusal(options.radius(41)).contains("the largest is 39"));
    assert!(refusal(options.max_stray(f64::NAN)).contains("stray chance"));
    let decoder = code.joint_decoder(options.radius(37)).unwrap();
    assert!(decoder.check_reach(9).unwrap_err().to_string().ends_with("of 9: the largest is 36"));

    let (zeros, outside) = (&[0; 60][..], &[u32::MAX; 60][..]);
    let error = |words, erasures| decoder.decode_with(words, erasures, &Unmonitored).unwrap_err();
    assert!(matches!(error(&[&[0; 59]], &[]), CodeError::WrongLength { .. }));
    let (one, two) = ([outside], [zeros, zeros]);
    assert!(matches!(error(&one, &[]), CodeError::SymbolOutsideField { .. }));
    assert!(matches!(error(&two, &[&[]]), CodeError::ErasureLists { .. }));
    assert!(matches!(error(&two, &[&[], &[60]]), CodeError::ErasureOutOfRange { .. }));
    let cancelled = decoder.decode_with(&two, &[], &|_| ControlFlow::Break(()));
    assert_eq!(cancelled, Err(CodeError::Cancelled));
    assert_eq!(decoder.decode_with(&[], &[], &Unmonitored).unwrap().answers(), []);
}
