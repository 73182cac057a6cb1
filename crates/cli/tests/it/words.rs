//! `info`, `encode`, `corrupt`, `decode` and `new`.

use serde_json::json;

use crate::common::{output, run, run_in};

fn messages(count: usize, k: usize, q: usize) -> String {
    let line = |word: usize| (0..k).map(|i| format!("{} ", (word + i * i) % q)).collect::<String>();
    (0..count).map(|word| line(word) + "\n").collect()
}

/// The synchronisation and idle words of POCSAG, and four others.
const PAGER_WORDS: &str = "7CD215D8\n7A89C197\nA81F9FCC\nC29E96B4\n6FF8DBCB\n7A751AA4\n";

#[test]
fn every_method_decodes_what_was_encoded_and_corrupted() {
    let sent = output("encode --code qr:26,9", messages(3, 9, 256));
    let received = output("corrupt --code qr:26,9 --errors 10 --seed 1", sent);
    let decode =
        |flags| run(&format!("decode --code qr:26,9 -r 10 --json {flags}"), &received).ends(0, "");
    let lists = decode("--threads 1").json();
    assert_eq!(lists[2]["candidates"][0]["message"], json!([2, 3, 6, 11, 18, 27, 38, 51, 66]));
    assert_eq!((&lists[2]["word"], &lists[2]["radius"]), (&json!(2), &json!(10)));
    for flags in [
        "--method wu",
        "--method wu-row-reduction",
        "--method search",
        "--method guruswami-sudan --reencode",
        "--method guruswami-sudan --reencode=false",
        "--nearest",
    ] {
        assert_eq!(decode(flags).json(), lists, "{flags}");
    }
}

#[test]
fn many_words_keep_their_order_on_any_number_of_threads() {
    let sent = output("encode --code rs:15,5 --format hex", "0123f\nabcde\n77777\n".repeat(1000));
    let corrupt = |threads| {
        output(
            &format!("corrupt -c rs:15,5 -f hex -e 4 --erasures 2 --seed 9 --threads {threads}"),
            &sent,
        )
    };
    assert!(corrupt(1) == corrupt(5));
    let decoded = output("decode -c rs:15,5 -f hex --threads 5", corrupt(2));
    assert!(output("corrupt -c rs:15,5 -f hex -e 0", decoded) == sent);
}

#[test]
fn a_new_goppa_code_decodes_past_t_in_one_run_or_two() {
    let folder = tempfile::tempdir().unwrap();
    let description = output("new goppa --m 6 --n 64 --t 6 --seed 1", "");
    assert_eq!(description, output("new goppa --m 6 --n 64 --t 6 --seed 1", ""));
    assert!(description.starts_with(br#"{"version":1,"type":"goppa""#));
    std::fs::write(folder.path().join("code.json"), description).unwrap();
    let word = "1".repeat(7) + &"0".repeat(57);
    for flags in ["--method wu", "--method wu --single-run"] {
        let found =
            run_in(folder.path(), &format!("decode -c code.json -r 7 {flags}"), &word).ends(0, "");
        assert!(found.text().contains("errors at 0 1 2 3 4 5 6\n"), "{}", found.text());
    }
}

#[test]
fn a_word_that_cannot_be_tried_gets_an_error_and_the_run_goes_on() {
    let lists = run("decode --code rs:7,3 --json", "? ? ? ? ? 0 0\n0 0 0 ? ? 0 1\n")
        .ends(1, "1 of 2")
        .json();
    assert!(lists[0]["error"].is_string() && lists[0]["candidates"] == json!([]));
    assert_eq!(
        (&lists[1]["radius"], &lists[1]["candidates"][0]["positions"]),
        (&json!(1), &json!([6]))
    );
}

#[test]
fn when_nothing_decodes_the_convention_is_blamed() {
    let sent = output("encode --code datamatrix:30,10", messages(3, 10, 256));
    run("decode --code qr:30,10", &sent).ends(1, "listdec identify");
    assert_eq!(output("identify", &sent), b"--code datamatrix:30,10\n");
    assert_eq!(output("identify", PAGER_WORDS), b"--code pocsag --format packed\n");
    run("corrupt --code pocsag -f packed -e 0 --erasures 1", PAGER_WORDS).ends(2, "format text");
    run("identify", messages(3, 30, 251)).ends(1, "No Reed-Solomon code");
}

#[test]
fn results_before_bad_input_are_printed() {
    let run = run("decode --code rs:7,3 --json", "0 0 0 0 0 0 0\n0 0 8 0 0 0 0\n0 0 0 0 0 0 0\n");
    assert_eq!(run.ends(2, "line 2, column 5: the symbol 8 is outside the field").json().len(), 1);
}

#[test]
fn bad_codes_and_radii_end_with_status_2_and_the_numbers() {
    for (arguments, part) in [
        ("--code rs:15,9,modulus=0x15", "21"),
        ("--code rs:10,4,p=91", "91"),
        (r#"--code {"type":"grs","field":{"p":13},"k":2,"points":[1,11,3,11]}"#, "11"),
        (
            r#"--code {"type":"grs","field":{"p":13},"k":1,"points":[4,5,6],"multipliers":[1,1,0]}"#,
            "2",
        ),
        (
            r#"--code {"type":"goppa","field":{"m":3},"polynomial":[5,1],"support":[0,1,2,3,4,5]}"#,
            "5",
        ),
        ("--code rs:255,223 --radius 18 --method wu", "17"),
        ("--code rs:255,223 --radius 22", "--max-work"),
        ("--code rs:255,223 --radius 18 --max-work 0.00001", "--max-work"),
        ("--code rs:7,3 --radius many", "many"),
        ("--code rs:7,3 --max-work=-1", "positive"),
        ("--code rs:7,3 --threads 0", "--threads"),
        ("--code rs:7,3 --format mceliece", "Goppa"),
        ("--code rs:7,3 missing.txt", "cannot open missing.txt"),
    ] {
        assert!(run(&format!("decode {arguments}"), "").ends(2, part).out.is_empty());
    }
}

#[test]
fn info_lists_the_plans() {
    let info = &run("info --code ccsds --json", "").ends(0, "").json()[0];
    assert_eq!((&info["n"], &info["k"], &info["distance"]), (&json!(255), &json!(223), &json!(33)));
    assert_eq!((&info["unique_radius"], &info["johnson_radius"]), (&json!(16), &json!(17)));
    assert_eq!(
        (&info["field"]["modulus"], &info["radii"][0]["method"]),
        (&json!(0x187), &json!("classical"))
    );
    let wu =
        &run("info --code rs:255,127 --method wu --radius 72 --json", "").json()[0]["radii"][0];
    assert_eq!((&wu["s"], &wu["l"]), (&json!(3), &json!(10)));
}

#[test]
fn soft_input_decodes_where_hard_decisions_do_not() {
    let llrs = "-0.1 5 5\n".repeat(3) + &"5 5 5\n".repeat(4);
    let found = &run("decode --code rs:7,3 --soft --budget 60 --json", llrs).ends(0, "").json()[0];
    assert_eq!(found["candidates"][0]["codeword"], json!([0, 0, 0, 0, 0, 0, 0]));
    assert_eq!(found["candidates"][0]["positions"], json!([0, 1, 2]));
    assert!(found["candidates"][0]["stray_chance"].as_f64() > Some(1e-6));
    run("decode --code rs:7,3 --soft", "5 ".repeat(21)).ends(0, "may be wrong: 1 of 1");
    run("decode --code rs:7,3 --soft", "0 ".repeat(21)).ends(1, "without a candidate");
    let bits = "-0.1 ".repeat(3) + &"5 ".repeat(12);
    run("decode --code bch:15,7 --soft", &bits).ends(1, "larger --max-stray");
    let found =
        &run("decode --code bch:15,7 --soft --max-stray inf --json", &bits).ends(0, "").json()[0];
    assert_eq!(found["candidates"][0]["positions"], json!([0, 1, 2]));
    run("decode --code bch:15,7 --effort 2", "").ends(2, "need --soft");
    run("decode --code rs:7,3 --soft", "1 nan 1").ends(2, "NaN");
}

#[test]
fn ratios_without_a_negative_value_get_one_notice() {
    let notices = |input: &str| {
        run("decode --code rs:7,3 --soft", input).err.matches("No soft value is negative").count()
    };
    let (unsigned, signed) = ("200 13 0\n".repeat(7), "5 5 5\n".repeat(6) + "5 5 -1\n");
    assert_eq!(notices(&unsigned.repeat(3)), 1);
    assert_eq!(notices(&"0.9 0.1 -0 ".repeat(7)), 1);
    assert_eq!(notices(&[&*unsigned, &signed, &unsigned].concat()), 0);
    assert_eq!(notices(&"9 1 1 1 1 1 1 1\n".repeat(7)), 0);
    assert_eq!(notices(""), 0);
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    for command in ["info", "encode", "corrupt", "decode", "protect", "repair", "identify", "new"] {
        let help = run(&format!("{command} --help"), "").ends(0, "");
        assert!(help.text().contains("Example"), "{command}");
    }
    assert!(run("completions bash", "").text().contains("--keep-parity"));
}

#[test]
fn skipped_titles_and_empty_input_get_a_notice() {
    let titled =
        run("encode --code rs:7,3", "sep=;\nMy messages\n1;2;3\n").ends(0, "line 1 is skipped");
    assert_eq!(
        titled.ends(0, "line 2 is skipped as a title or header: \"My messages\"").text(),
        "1 2 3 0 0 1 3\n"
    );
    run("decode --code rs:7,3 --soft", "Ratios\n".to_owned() + &"5 5 5\n".repeat(7))
        .ends(0, "line 1 is skipped");
    run("decode --code rs:7,3", "Only a title\n").ends(0, "line 1 is skipped").ends(0, "no words");
    for command in ["protect", "repair"] {
        run(&format!("{command} --code dvb"), "").ends(0, "The input is empty.");
    }
}

#[test]
fn a_word_without_a_candidate_suggests_a_larger_radius() {
    let far = "1 1 1 0 0 0 0\n";
    run("decode -c rs:7,3 -r 1", far).ends(1, "larger --radius").ends(1, "--nearest");
    let some =
        run("decode -c rs:7,3 -r 1", format!("{far}0 0 0 0 0 0 0")).ends(1, "larger --radius");
    assert!(!some.err.contains("convention"));
    let untried = run("decode -c rs:7,3", "? ? ? ? ? 0 0");
    assert_eq!(untried.err, "Words without a candidate: 1 of 1.\n");
}
