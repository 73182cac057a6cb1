//! Builds and runs the benchmark programs, here or at another revision.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::PathBuf;

use anyhow::{Context, Result};
use serde_json::Value;
use xshell::{Shell, cmd};

use crate::{shell, target_dir};

/// Runs on an idle machine differ by a few percent.
const REGRESSION: f64 = 1.1;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Time each row briefly, and leave out those that take seconds
    #[arg(long)]
    quick: bool,
    /// Print JSON in place of tables
    #[arg(long, conflicts_with = "against")]
    json: bool,
    /// Also run this git revision, and flag the rows that are now over 10% slower
    #[arg(long, value_name = "REVISION")]
    against: Option<String>,
    /// Only the rows whose table or name contains one of these
    filters: Vec<String>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let here = shell()?;
    here.set_var("LISTDEC_PEERS", build_peers(&here, args.quick)?);
    if let Some(backend) = fgf_backend(&here) {
        here.set_var("SIMD_BACKEND", backend);
    }
    let Some(revision) = &args.against else {
        return Ok(speed(&here, args, args.json)?.run()?);
    };
    let there = checkout(&here, revision)?;
    let before: Value = serde_json::from_str(&speed(&there, args, true)?.read()?)?;
    let after: Value = serde_json::from_str(&speed(&here, args, true)?.read()?)?;
    print!("{}", comparison(&before, &after).context("the benchmark printed no rows")?);
    Ok(())
}

/// The back end that holds the crate `fgf` to our instructions, if ours are held to fewer than it takes.
fn fgf_backend(shell: &Shell) -> Option<&'static str> {
    match shell.var("LISTDEC_BACKEND").ok()?.as_str() {
        "portable" => Some("scalar"),
        "avx-128" => Some("v2"),
        "avx2" | "avx512" => Some("v3"),
        _ => None,
    }
}

pub(crate) fn plots() -> Result<()> {
    let shell = shell()?;
    Ok(cmd!(shell, "cargo run --release -p listdec-benches --bin plots -- docs/plots").run()?)
}

/// Builds the peers that are loaded at run time, once, and returns their folder. Their code is
/// fetched for this alone: Linux's BCH library is under the GPL.
fn build_peers(shell: &Shell, quick: bool) -> Result<PathBuf> {
    let folder = target_dir().join("peers");
    let libraries = shell.create_dir(folder.join("release"))?;
    let bch = libraries.join(format!("{DLL_PREFIX}bch{DLL_SUFFIX}"));
    let build_bch = || {
        let only_source = ["--no-deps", "--no-binary", "bchlib"];
        cmd!(shell, "python3 -m pip download -q {only_source...} -d {folder} bchlib==2.1.3")
            .run()?;
        cmd!(shell, "tar -xf {folder}/bchlib-2.1.3.tar.gz -C {folder}").run()?;
        cmd!(shell, "cc -O3 -shared -fPIC -fno-semantic-interposition -o {bch} {folder}/bchlib-2.1.3/src/bch.c").run()
    };
    if !bch.exists()
        && let Err(error) = build_bch()
    {
        eprintln!("Linux's BCH library is NOT timed: {error}");
    }
    let manifest = "benches/mceliece/Cargo.toml";
    let build =
        cmd!(shell, "cargo build --release --manifest-path {manifest} --target-dir {folder}");
    if !quick && let Err(error) = build.run() {
        eprintln!("Classic McEliece is NOT timed: {error}");
    }
    Ok(libraries)
}

fn speed<'a>(shell: &'a Shell, args: &Args, json: bool) -> Result<xshell::Cmd<'a>> {
    cmd!(shell, "cargo build --release -p listdec-benches --bin speed --bin memory")
        .quiet()
        .run()?;
    let (quick, json, filters) =
        (args.quick.then_some("--quick"), json.then_some("--json"), &args.filters);
    Ok(cmd!(
        shell,
        "cargo run -q --release -p listdec-benches --bin speed -- {quick...} {json...} {filters...}"
    )
    .quiet())
}

/// A shell in a clone at `revision`, with a build folder of its own.
fn checkout(here: &Shell, revision: &str) -> Result<Shell> {
    let name = format!("{revision}^{{commit}}");
    let commit = cmd!(here, "git rev-parse --verify --end-of-options {name}").read()?;
    let folder = target_dir().join("against");
    let source = folder.join("source");
    here.remove_path(&source)?;
    cmd!(here, "git clone -q --shared --no-checkout . {source}").quiet().run()?;
    let there = Shell::new()?;
    there.change_dir(source);
    there.set_var("CARGO_TARGET_DIR", folder.join("target"));
    cmd!(there, "git checkout -q --detach {commit}").quiet().run()?;
    Ok(there)
}

fn comparison(before: &Value, after: &Value) -> Option<String> {
    let mut table = String::from("| work | before | now | ratio | |\n|---|--:|--:|--:|---|\n");
    for row in after["rows"].as_array()? {
        let is_same = |old: &&Value| old["name"] == row["name"];
        let Some(old) = before["rows"].as_array()?.iter().find(is_same) else { continue };
        let (name, old, new) =
            (row["name"].as_str()?, old["seconds"].as_f64()?, row["seconds"].as_f64()?);
        let flag = if new > REGRESSION * old { "REGRESSION" } else { "" };
        table += &format!(
            "| {name} | {:.2} µs | {:.2} µs | {:.2} | {flag} |\n",
            old * 1e6,
            new * 1e6,
            new / old
        );
    }
    Some(table)
}

#[test]
fn only_rows_that_slowed_past_the_margin_are_flagged() {
    let run = |times: [f64; 2]| {
        serde_json::json!({"rows": [
            {"table": "t", "name": "a", "seconds": times[0]},
            {"table": "t", "name": "b", "seconds": times[1]},
        ]})
    };
    let table = comparison(&run([1e-6, 1e-6]), &run([1.05e-6, 2e-6])).unwrap();
    assert!(
        table.ends_with("| 1.05 |  |\n| b | 1.00 µs | 2.00 µs | 2.00 | REGRESSION |\n"),
        "{table}"
    );
}
