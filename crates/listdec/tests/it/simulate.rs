use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use listdec::simulate::{Channel, Counts, Curves, Simulation, SimulationBuilder};
use listdec::{Code, CodeError, Error, Radius, Unmonitored};

use crate::common::{assert_says, fixture, rng};

fn builder(code: &str, channel: Channel, levels: &[f64]) -> SimulationBuilder {
    Simulation::builder(&code.parse().unwrap(), channel).levels(levels.iter().copied()).seed(7)
}

fn counts(builder: SimulationBuilder, trials: u64) -> Vec<Counts> {
    let curves = builder.build().unwrap().run(0..trials).unwrap();
    curves.points().iter().map(|point| *point.counts()).collect()
}

/// A small code at radii where every outcome is common.
fn lively() -> SimulationBuilder {
    builder("rs:7,3", Channel::Symmetric, &[0.1, 0.4]).radius(2).radius(3)
}

fn csv(curves: &Curves) -> String {
    let mut csv = Vec::new();
    curves.write_csv(&mut csv).unwrap();
    String::from_utf8(csv).unwrap()
}

/// The chance of more than `most` events in `n` tries.
fn binomial_tail(n: usize, p: f64, most: usize) -> f64 {
    let ways = |e: usize| (0..e).map(|i| (n - i) as f64 / (i + 1) as f64).product::<f64>();
    (most + 1..=n).map(|e| ways(e) * p.powi(e as i32) * (1.0 - p).powi((n - e) as i32)).sum()
}

/// The chance that a standard normal value exceeds `x`, by the midpoint rule.
fn normal_tail(x: f64) -> f64 {
    let density = |t: f64| (-t * t / 2.0).exp() / std::f64::consts::TAU.sqrt();
    (0..10_000).map(|i| density(x + (f64::from(i) + 0.5) * 1e-3) * 1e-3).sum()
}

#[track_caller]
fn assert_follows(events: u64, trials: u64, chance: f64) {
    let expected = trials as f64 * chance;
    let deviation = (expected * (1.0 - chance)).sqrt();
    assert!(expected > 30.0 && chance < 0.95, "{chance} is too extreme to be a test");
    assert!((events as f64 - expected).abs() < 4.0 * deviation, "{events}, expected {expected}");
}

#[test]
fn hard_decoding_follows_the_binomial_tail() {
    const TRIALS: u64 = 3000;
    let bpsk = |bits: i32, rate: f64, decibels: f64| {
        1.0 - (1.0 - normal_tail((2.0 * rate * 10f64.powf(decibels / 10.0)).sqrt())).powi(bits)
    };
    // At these radii a stray codeword is too rare to show.
    for (code, channel, level, radius, symbol_error) in [
        ("rs:20,9,m=8", Channel::Symmetric, 0.2, 5, 0.2),
        ("rs:20,9,m=8", Channel::Symmetric, 0.2, 6, 0.2),
        ("rs:20,9,m=8", Channel::Symmetric, 0.35, 6, 0.35),
        ("rs:12,6,p=929", Channel::Symmetric, 0.15, 3, 0.15),
        ("rs:20,9,m=8", Channel::Bpsk, 6.0, 5, bpsk(8, 0.45, 6.0)),
        ("rs:20,9,m=8", Channel::Bpsk, 5.0, 6, bpsk(8, 0.45, 5.0)),
        ("bch:31,16", Channel::Bpsk, 3.0, 3, bpsk(1, 16.0 / 31.0, 3.0)),
    ] {
        let n = code.parse::<Code>().unwrap().length();
        let found = counts(builder(code, channel, &[level]).radius(radius), TRIALS)[0];
        assert_follows(found.frame_errors(), TRIALS, binomial_tail(n, symbol_error, radius));
    }
    let erased = builder("rs:20,9,m=8", Channel::Erasures, &[0.5]).radius(Radius::Unique);
    let found = counts(erased, TRIALS)[0];
    assert_follows(found.failed(), TRIALS, binomial_tail(20, 0.5, 11));
    assert_eq!((found.untried(), found.frame_errors()), (found.failed(), found.failed()));
}

#[test]
fn fixed_errors_and_erasures_meet_the_distance_exactly() {
    let both = builder("rs:20,10,m=8", Channel::Errors, &[3.0, 4.0]).erasures(4);
    let found = counts(both.radius(Radius::Unique), 200);
    assert_eq!((found[0].correct(), found[1].correct()), (200, 0));
}

#[test]
fn outcomes_are_those_of_brute_force() {
    let code: Code = "rs:7,3".parse().unwrap();
    let encode = |i: u64| code.encode(&[i / 64, i / 8 % 8, i % 8]).unwrap();
    let codewords: Vec<_> = (0..512).map(encode).collect();
    let simulation = lively().build().unwrap();
    let curves = simulation.run(0..300).unwrap();
    for (point, radius) in curves.points()[2..].iter().zip([2, 3]) {
        let mut expected = [0; 4];
        for index in 0..300 {
            let trial = simulation.trial(0.4, index).unwrap();
            let word = trial.received().symbols();
            let distance = |c: &Vec<u64>| c.iter().zip(word).filter(|(a, b)| a != b).count();
            let least = codewords.iter().map(distance).min().unwrap();
            let nearest: Vec<_> = codewords.iter().filter(|c| distance(c) == least).collect();
            expected[match nearest[..] {
                _ if least > radius => 1,
                [only] if only == trial.codeword() => 0,
                [_] => 3,
                _ => 2,
            }] += 1;
        }
        let found = point.counts();
        assert_eq!([found.correct(), found.failed(), found.tied(), found.wrong()], expected);
    }
    let (unique, past) = (curves.points()[2].counts(), curves.points()[3].counts());
    assert!(unique.failed() > 0 && past.tied() > 0 && past.wrong() > 0);
}

#[test]
fn soft_decoding_gains_over_hard_decoding() {
    for (code, level, trials) in [("rs:63,31", 4.5, 100), ("rs:255,239", 6.0, 60)] {
        let budget = code.parse::<Code>().unwrap().default_soft_budget().unwrap();
        let hard = builder(code, Channel::Bpsk, &[level]).radius(Radius::Unique);
        let both = counts(hard.clone().soft(budget), trials);
        let [hard_rate, soft_rate] = [0, 1].map(|i| both[i].rate(both[i].frame_errors()).unwrap());
        assert!(soft_rate.high() < hard_rate.estimate(), "{code}: {both:?}");
        // Alone, hard decoding skips the noise that flips no bit. It must see the same words.
        assert_eq!(counts(hard, trials)[0], both[0]);
    }
}

#[test]
fn log_likelihood_ratios_are_calibrated() {
    let simulation = builder("rs:255,127", Channel::Bpsk, &[0.0]).erasures(3).build().unwrap();
    let (mut flips, mut foreseen, mut bits) = (0, 0.0, 0);
    for index in 0..20 {
        let trial = simulation.trial(0.0, index).unwrap();
        for (at, llrs) in trial.bit_llrs().unwrap().chunks(8).enumerate() {
            let decided = llrs.iter().fold(0, |symbol, &llr| symbol << 1 | u64::from(llr < 0.0));
            assert_eq!(decided, trial.received().symbols()[at]);
            if trial.received().erasures().contains(&at) {
                assert_eq!(llrs, [0.0; 8]);
                continue;
            }
            flips += u64::from((decided ^ trial.codeword()[at]).count_ones());
            foreseen += llrs.iter().map(|llr| 1.0 / (1.0 + llr.abs().exp())).sum::<f64>();
            bits += 8;
        }
    }
    assert_follows(flips, bits, foreseen / bits as f64);
}

/// The Python tests derive the same words from the description of the generator alone.
#[test]
fn trials_never_change() {
    let trial = |channel, level| {
        let simulation = builder("rs:7,3", channel, &[level]).erasures(1).build().unwrap();
        simulation.trial(level, 1 << 40).unwrap()
    };
    let received = |channel, level| {
        let word = trial(channel, level).received().clone();
        format!("{:?} {:?}", word.symbols(), word.erasures())
    };
    assert_eq!(trial(Channel::Errors, 2.0).codeword(), [7, 3, 5, 7, 1, 1, 3]);
    assert_eq!(received(Channel::Errors, 2.0), "[7, 3, 4, 7, 1, 3, 0] [6]");
    assert_eq!(received(Channel::Symmetric, 0.5), "[7, 2, 5, 7, 6, 1, 0] [6]");
    assert_eq!(received(Channel::Erasures, 0.5), "[7, 0, 5, 7, 0, 1, 0] [1, 4, 6]");
    assert_eq!(received(Channel::Bpsk, 1.0), "[7, 3, 7, 7, 1, 3, 0] [6]");
    assert_eq!(
        trial(Channel::Bpsk, 1.0).bit_llrs().unwrap()[..2],
        [-1.381613594878433, -5.586325824720537]
    );
}

#[test]
fn ranges_add_up_in_any_order() {
    let simulation = lively().build().unwrap();
    let parts = [90..300, 0..1, 40..40, 1..90].map(|trials| simulation.run(trials).unwrap());
    assert_eq!(Curves::merge(&parts).unwrap(), simulation.run(0..300).unwrap());

    let refusal = |other: Curves| Curves::merge([&parts[0], &other]).unwrap_err().to_string();
    assert!(
        refusal(simulation.run(299..301).unwrap()).contains("trial 299 of radius 2 at level 0.1")
    );
    assert!(refusal(lively().seed(8).build().unwrap().start(0)).contains("seed is 7, and then 8"));
    assert!(Curves::merge([]).is_err());
}

#[test]
fn a_level_ends_at_the_exact_trial_on_any_number_of_threads() {
    let simulation = lively().failures(25).build().unwrap();
    let curves = simulation.run(5..100_000).unwrap();
    for (level, points) in curves.points().chunks(2).enumerate() {
        let fewest = |end| {
            let plain = lively().build().unwrap().run(5..end).unwrap();
            plain.points()[2 * level..][..2].iter().map(|it| it.counts().frame_errors()).min()
        };
        let end = points[0].span().end;
        assert_eq!((fewest(end - 1), fewest(end)), (Some(24), Some(25)));
    }
    #[cfg(feature = "rayon")]
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert_eq!(pool.install(|| simulation.run(5..100_000)).unwrap(), curves);
    }
}

#[test]
fn a_cancelled_run_keeps_its_counts_and_resumes() {
    let (simulation, calls) = (lively().build().unwrap(), AtomicUsize::new(0));
    let monitor = |_| match calls.fetch_add(1, Ordering::Relaxed) {
        200 => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    let mut curves = simulation.start(0);
    let ended = simulation.resume(&mut curves, 400, |_| {}, &monitor);
    assert!(matches!(ended, Err(Error::Code(CodeError::Cancelled))));
    assert!(curves.points().iter().all(|point| (1..400).contains(&point.counts().trials())));

    let mut curves = Curves::read_csv(csv(&curves).as_bytes()).unwrap();
    simulation.resume(&mut curves, 400, |_| {}, &Unmonitored).unwrap();
    assert_eq!(curves, simulation.run(0..400).unwrap());
    let other = lively().radius(1).build().unwrap();
    assert!(other.resume(&mut curves, 500, |_| {}, &Unmonitored).is_err());
}

const SAVED: &str = "\
code,channel,erasures,seed,level,decoder,first_trial,end_trial,trials,correct,failed,tied,wrong,untried
\"RS(7,3) <&>\",bpsk,0,7,2.5,soft 70,0,263,263,182,60,0,21,2
";

#[test]
fn intervals_are_wilsons() {
    let counts = *Curves::read_csv(SAVED.as_bytes()).unwrap().points()[0].counts();
    for events in [0, 1, 81, 263] {
        let rate = counts.rate(events).unwrap();
        // Each end is the chance from which the estimate lies 1.96 standard errors away.
        for (end, side) in [(rate.low(), 1.0), (rate.high(), -1.0)] {
            let reach = 1.959964 * (end * (1.0 - end) / 263.0).sqrt();
            assert!((end + side * reach - events as f64 / 263.0).abs() < 1e-8, "{rate:?}");
        }
        assert!(rate.high() - rate.low() > 0.01);
    }
    assert_eq!((counts.rate(264), Counts::default().rate(0)), (None, None));
}

#[test]
fn csv_is_read_as_people_save_it_or_refused_by_line() {
    let simulation = lively().build().unwrap();
    let [first, second] = [0..20, 20..50].map(|trials| csv(&simulation.run(trials).unwrap()));
    let joined = format!("\u{feff}{first},,\n\n\u{feff}{second}").replace('\n', "\r\n");
    assert_eq!(Curves::read_csv(joined.as_bytes()).unwrap(), simulation.run(0..50).unwrap());

    for (from, to, message) in [
        ("182", "183", "line 2 of the results: the counts do not add up"),
        ("182", "18446744073709551615", "do not add up"),
        ("untried\n", "untried\r\n\r\nx\r\n", "line 3 of the results"),
        ("21,2", "21,61", "do not add up"),
        ("0,263,263", "1,263,263", "263 trials do not fit in 1..263"),
        ("2.5", "NaN", "the level NaN"),
        ("soft 70", "fast", "\"fast\" is no value for decoder"),
        ("<&>", "\u{1}", "no value for code"),
        ("seed", "germ", "the column seed is missing"),
        (SAVED, "", "no results"),
    ] {
        let error = Curves::read_csv(SAVED.replace(from, to).as_bytes()).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[cfg(feature = "plot")]
#[test]
fn plots_name_their_curves_and_keep_text_as_text() {
    let svg = Curves::read_csv(SAVED.as_bytes()).unwrap().to_svg().unwrap();
    assert!(svg.contains("RS(7,3) &lt;&amp;&gt;") && svg.contains("soft, budget 70"));
    assert!(svg.contains("Eb/N0 (dB)") && !svg.contains("no error seen"));

    for levels in [&[0.0][..], &[1e-300], &[0.0, 5e-324], &[1e-9, 1e-9 + 1e-24]] {
        let quiet = builder("rs:7,3", Channel::Symmetric, levels).build().unwrap();
        assert!(quiet.run(0..3).unwrap().to_svg().unwrap().contains("no error seen"));
        assert!(quiet.start(0).to_svg().unwrap().contains("radius unique"));
    }
}

#[test]
fn bad_settings_are_refused_by_name() {
    let bpsk = |code| builder(code, Channel::Bpsk, &[3.0]);
    for (builder, message) in [
        (builder("rs:7,3", Channel::Errors, &[2.5]), "a whole number from 0 to 7"),
        (builder("rs:7,3", Channel::Errors, &[7.0]).erasures(1), "from 0 to 6"),
        (builder("rs:7,3", Channel::Erasures, &[-0.1]), "a probability"),
        (builder("rs:7,3", Channel::Bpsk, &[f64::NAN]), "the level NaN"),
        (builder("rs:7,3", Channel::Bpsk, &[]), "levels, and has none"),
        (lively().levels(std::iter::repeat(0.5)), "1024 levels, and has more"),
        (lively().erasures(8), "8 erasures do not fit"),
        (lively().failures(0), "at least 1"),
        (lively().soft(70), "needs the channel bpsk"),
        (bpsk("rs:12,6,p=13"), "made of bits"),
        (bpsk("bch:31,16").soft(70), "Reed-Solomon"),
        (bpsk("ccsds").radius(22), "the largest radius that fits"),
    ] {
        let error = builder.build().unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    assert!(lively().build().unwrap().trial(1.5, 0).is_err());
}

#[test]
fn different_codes_of_one_size_are_not_merged() {
    let goppa = |seed| Code::random_goppa(5, 32, 2, &mut rng(seed)).unwrap();
    for codes in
        [[goppa(1), goppa(2)], ["rs:7,3", "rs:7,3,first_root=0"].map(|it| it.parse().unwrap())]
    {
        let [a, b] = codes
            .map(|code| Simulation::builder(&code, Channel::Errors).levels([1.0]).build().unwrap());
        let (mut first, second) = (a.run(0..2).unwrap(), b.run(2..4).unwrap());
        assert_eq!(first.code(), second.code());
        assert_says(Curves::merge([&first, &second]).unwrap_err(), "fingerprint");
        assert_says(
            Curves::read_csv((csv(&first) + &csv(&second)).as_bytes()).unwrap_err(),
            "fingerprint",
        );
        assert_says(b.resume(&mut first, 4, |_| {}, &Unmonitored).unwrap_err(), "fingerprint");
    }
}

#[test]
fn a_file_without_a_fingerprint_still_opens_and_merges() {
    let saved =
        Curves::read_csv(std::fs::File::open(fixture("v1/simulation.csv")).unwrap()).unwrap();
    let simulation = lively().build().unwrap();
    assert_eq!((saved.code_fingerprint(), &saved), (None, &simulation.run(0..20).unwrap()));
    assert_eq!(Curves::read_csv(csv(&saved).as_bytes()).unwrap().code_fingerprint(), None);
    let later = simulation.run(20..50).unwrap();
    let sum = Curves::merge([&saved, &later]).unwrap();
    assert_eq!(sum, simulation.run(0..50).unwrap());
    // Stored files hold this value, so no release may change it.
    assert_eq!(sum.code_fingerprint(), Some("hfdffa9fab5930cb2"));

    let other = builder("rs:7,3,first_root=0", Channel::Symmetric, &[0.1]).build().unwrap();
    let other = other.run(50..51).unwrap();
    assert_says(Curves::merge([&saved, &later, &other]).unwrap_err(), "fingerprint");
}
