//! Batches and streams, whose words are decoded in lockstep, against the same words one by one.

use listdec::frames::{Frames, Marker, Randomizer};
use listdec::{Code, DecoderOptions, Layout, Radius, Symbol};
use rand::RngExt;

use crate::common::{Trickle, bytes, code, codeword, repair, rng};

fn check_batch<S: Symbol + TryFrom<u64>>(code: &Code, options: DecoderOptions, words: &[Vec<u64>]) {
    let narrow =
        |word: &Vec<u64>| word.iter().map(|&it| S::try_from(it).ok()).collect::<Option<Vec<_>>>();
    let (words, decoder) =
        (Vec::from_iter(words.iter().filter_map(narrow)), code.decoder_for::<S>(options).unwrap());
    for (at, (list, word)) in decoder.decode_batch(&words).into_iter().zip(&words).enumerate() {
        let [together, alone] =
            [list, decoder.decode(word)].map(|it| it.map_err(|error| error.to_string()));
        assert_eq!(together, alone, "{code}, {options:?}, word {at}");
    }
    let (mut together, mut alone) = (words.clone(), words);
    let corrections = Vec::from_iter(alone.iter_mut().map(|word| decoder.correct(word)));
    assert_eq!(format!("{:?}", decoder.correct_batch(&mut together)), format!("{corrections:?}"));
    assert_eq!(together, alone);
}

#[test]
fn a_batch_has_the_lists_of_its_words() {
    // With two checks, a word with two errors is often within one of another codeword.
    let with_zero = format!(
        r#"{{"type":"grs","field":{{"p":2,"m":5}},"k":14,"points":{:?}}}"#,
        Vec::from_iter(0..20)
    );
    for (name, radii) in [
        ("ccsds:60,28", [3, 16]),
        ("rs:200,198,m=8", [0, 1]),
        ("rs:24,17,modulus=0x187,basis=dual,order=lowest-first", [3, 4]),
        ("rs:16,6,m=5,fill=after-data", [5, 6]),
        (&with_zero, [3, 4]),
    ] {
        let (code, rng) = (code(name), &mut rng(1));
        let damaged = |at: usize| {
            let sent = codeword(&code, at as u64).into();
            code.corrupt(&sent, at % (radii[1] + 3), 0, rng).unwrap().symbols().to_vec()
        };
        let mut words = Vec::from_iter((0..90).map(damaged));
        words[5].pop();
        (words[7][1], words[9][2]) = (code.alphabet_size(), words[9][2] + 256);
        for (radius, is_nearest) in [(radii[0], false), (radii[1], false), (radii[1], true)] {
            let options = DecoderOptions::from(radius).nearest(is_nearest);
            check_batch::<u8>(&code, options, &words);
            check_batch::<u64>(&code, options, &words);
        }
    }
}

#[test]
fn sectors_in_lockstep_have_the_errors_that_they_have_alone() {
    use listdec::codes::{BchCode, Code as _};
    let code = BchCode::new(listdec::gf::Binary16::new(11).unwrap(), 2000, 23).unwrap();
    let (decoder, rng, workspace) =
        (code.decoder(11).unwrap(), &mut rng(4), &mut listdec::Workspace::new());
    let errors = |count| {
        let mut ones = Vec::from_iter((0..count).map(|_| rng.random_range(0..2000)));
        ones.sort_unstable();
        ones.dedup();
        ones
    };
    let words = Vec::from_iter((0..260).map(|at| 1 + at % 13).map(errors));
    let mut found = vec![None; words.len()];
    decoder.locate_all(&Vec::from_iter(words.iter().map(Vec::as_slice)), &mut |at, flips| {
        found[at] = Some(flips.to_vec())
    });
    let alone = Vec::from_iter(words.iter().map(|word| decoder.locate(word, workspace)));
    assert!(found.iter().zip(&alone).all(|(found, alone)| found.is_none() || found == alone));
    assert!(found.iter().flatten().count() + 4 >= alone.iter().flatten().count().max(220));
}

#[test]
fn a_stream_is_repaired_as_if_its_frames_came_one_by_one() {
    let layout = r#"{"frame":70,"code":"rs:40,32,modulus=0x187,basis=dual,order=lowest-first","blocks":[
        {"data":"69:9:-2","parity":"0:8"},{"data":"10:44:2","parity":"44:60:2"}]}"#;
    let marked = |frames: Frames| frames.marker(Marker::CCSDS).randomizer(Randomizer::ccsds());
    for frames in [
        marked(code("rs:40,32,m=8").frames(3).unwrap()),
        code("bch:k=240,t=3,m=10").frames(2).unwrap(),
        code("reedsolo:30,22").frames(1).unwrap(),
        Layout::open(layout).unwrap().frames(None).unwrap(),
    ] {
        let (mut received, rng) = (Vec::new(), &mut rng(2));
        frames.protect(&bytes(200 * frames.data_length(), 3)[..], &mut received).unwrap();
        let hit =
            Vec::from_iter((0..received.len() / 20).map(|_| rng.random_range(0..received.len())));
        hit.iter().for_each(|&at| received[at] ^= 1 << (at % 8));
        let erasures = hit[..30].iter().map(|&at| at as u64).collect();
        let repairer = frames.repairer(Radius::Unique).unwrap().erasures(erasures);
        let (data, blocks, summary) = repair(&repairer, &received);
        assert!(
            summary.clean() > 0 && summary.repaired() > 100 && summary.failed() > 0,
            "{summary}"
        );

        let (mut alone, mut reports) = (Vec::new(), Vec::new());
        let report = |block: &listdec::frames::Block| {
            reports.push(block.clone());
            Ok(())
        };
        repairer
            .repair_with(Trickle(&received), &mut alone, report, &listdec::Unmonitored)
            .unwrap();
        assert_eq!((data, format!("{blocks:?}")), (alone, format!("{reports:?}")));
    }
}
