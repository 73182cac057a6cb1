//! `decode --joint` and `--transposed`, and primes past 64 bits.

use serde_json::json;

use crate::common::{data, output, run};

const CODE: &str = "--code rs:60,20,p=65537";

/// Words that should be zero, and are wrong in their first 30 positions.
fn words(count: usize) -> String {
    let lie = |byte: &u8| format!("{} ", u32::from(*byte) + 1);
    let word = |lies: &[u8]| String::from_iter(lies.iter().map(lie)) + &"0 ".repeat(30) + "\n";
    data(30 * count).chunks(30).map(word).collect()
}

#[test]
fn groups_are_decoded_in_turn_and_the_last_may_be_short() {
    let run = run(&format!("decode {CODE} --joint 3 --json"), words(7)).ends(1, "1 of 7");
    let lines = run.json();
    for (index, line) in lines[..6].iter().enumerate() {
        assert_eq!((&line["word"], &line["group"]), (&json!(index), &json!(index / 3)));
        assert_eq!(
            (&line["radius"], &line["bad_positions"]),
            (&json!(30), &json!(Vec::from_iter(0..30)))
        );
        let answer = &line["candidates"][0];
        assert_eq!((&answer["message"], &answer["method"]), (&json!(vec![0; 20]), &json!("joint")));
        assert!(answer["stray_chance"].as_f64().unwrap() < 1e-20);
    }
    assert_eq!((&lines[6]["word"], &lines[6]["candidates"]), (&json!(6), &json!([])));
    output(&format!("decode {CODE} --joint all"), words(7));
}

#[test]
fn the_radius_and_the_stray_chance_are_limits() {
    let decode = |options: &str| run(&format!("decode {CODE} {options}"), words(3));
    decode("--joint 3 --radius 30").ends(0, "");
    decode("--joint 3 --radius 29").ends(1, "3 of 3");
    decode("--joint 3 --max-stray 1e-200").ends(1, "3 of 3");
    decode("--joint 3 --radius 31").ends(2, "in groups of 3: the largest is 30");
    decode("--joint all --radius 31").ends(2, "in groups of 3: the largest is 30");
    decode("--joint all --radius 40").ends(2, "out of reach");
    decode("--joint 3 --max-stray -1").ends(2, "stray chance is -1");
    decode("--joint 0").ends(2, "positive number");
    decode("--joint 3 --nearest").ends(2, "cannot be used");
    decode("--max-stray 1").ends(2, "--joint");

    let erased = words(3) + &"? ".repeat(41) + &"0 ".repeat(19);
    let lines = run(&format!("decode {CODE} --joint all --json"), erased).ends(1, "1 of 4").json();
    assert!(lines[3]["error"].as_str().unwrap().starts_with("41 erasures are too many"));
}

#[test]
fn a_group_says_which_words_its_bad_positions_cover() {
    let (clean, wrong, lost) = ("0 0 0 0 0\n", "0 9 0 0 0\n", "5 80 31 0 0\n");
    let (bare, short) = ("? 9 ? 0 0\n", "? ? ? 0 0\n");
    let check = |options: &str, words: &[&str], expected: &[&str]| {
        let run = run(&format!("decode --code {options}"), words.concat());
        let lines = run.text().lines().filter(|line| line.starts_with("# words"));
        assert_eq!(Vec::from_iter(lines.map(|it| it.split_once(": ").unwrap().1)), expected);
    };
    let few = "bad positions unknown; 2 words have too few symbols to be checked";
    let failed = "bad positions unknown; 1 word has errors that could not be located";
    let all = "rs:5,3,p=65537 --joint all";
    check(all, &[clean, clean], &["0 bad positions found"]);
    check(all, &[bare, short], &[few]);
    check("rs:5,5,p=65537 --joint all", &[clean, wrong], &[few]);
    check(all, &[lost], &[failed]);
    check("rs:5,3,p=65537 --joint 1", &[wrong, lost], &["1 bad position found: 1", failed]);
    let mixed = "1 bad position in 1 of 3 words: 1; 1 word has errors that could not be located; \
                 1 word has too few symbols to be checked";
    check(all, &[wrong, lost, bare], &[mixed]);

    let lines = run(&format!("decode --code {all} --json"), [clean, lost, bare].concat()).json();
    assert!(lines.iter().all(|line| line["unchecked_words"] == 2));
    let checked = Vec::from_iter(lines.iter().map(|it| it["candidates"][0]["checked"].as_bool()));
    assert_eq!(checked, [Some(true), None, Some(false)]);
}

#[test]
fn transposed_input_gives_the_same_lists() {
    let by_rows = output("decode --code rs:5,1,m=3", "0 0 0 ? 5\n0 0 7 ? 0\n");
    let by_columns = output("decode --code rs:5,1,m=3 --transposed", "0 0\n0 0\n0 7\n?\n5 0\n");
    assert_eq!(by_columns, by_rows);
    run("decode --code rs:5,1,m=3 --transposed", "0 0\n0\n").ends(2, "line 2");
}

#[test]
fn wide_numbers_lose_no_digit() {
    let code = r#"--code {"type":"grs","field":{"p":"2^127-1"},"k":1,"points":[1,2,3,4]}"#;
    let secret = "170141183460469231731687303715884105726";
    let sent = output(&format!("encode {code}"), secret);
    let received = output(&format!("corrupt {code} --errors 1 --erasures 1"), &sent);
    let decoded = run(&format!("decode {code} --json"), &received).ends(0, "");
    assert!(decoded.text().contains(&format!(r#""message":[{secret}]"#)), "{}", decoded.text());
    let info = run(&format!("info {code} --json"), "").ends(0, "");
    assert_eq!(info.text().matches(":170141183460469231731687303715884105727").count(), 2);
    for command in ["decode --soft", "protect", "simulate --channel symmetric --levels 0.1"] {
        run(&format!("{command} {code}"), "").ends(2, "needs a");
    }
}
