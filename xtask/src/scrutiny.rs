//! Slow checks of the tests and the tuning, which CI leaves out.

use anyhow::{Result, bail, ensure};
use xshell::cmd;

use crate::{require, shell, target_dir};

/// Each example that measures crossovers, and its crate.
const CROSSOVERS: [(&str, &str); 3] = [
    ("product_crossovers", "listdec-poly"),
    ("poly_crossovers", "listdec-poly"),
    ("polymatrix_crossovers", "listdec-polymatrix"),
];

const MUTATED: [&str; 4] =
    ["listdec-keyeq", "listdec-ratinterp", "listdec-codes", "listdec-guided"];

pub(crate) fn crossovers() -> Result<()> {
    let sh = shell()?;
    for (example, package) in CROSSOVERS {
        cmd!(sh, "cargo run --release -p {package} --features tuning --example {example}").run()?;
    }
    Ok(())
}

/// Valgrind hides the instructions that it lacks, so the tests skip those back ends and say so.
pub(crate) fn memcheck() -> Result<()> {
    let sh = shell()?;
    require(cmd!(sh, "valgrind --version"), "apt-get install valgrind")?;
    let runner = "target.'cfg(all())'.runner='valgrind --error-exitcode=1 --partial-loads-ok=no'";
    Ok(cmd!(sh, "cargo test -p listdec-gf --tests --config {runner}").run()?)
}

#[derive(clap::Args)]
pub(crate) struct FaultsArgs {
    /// The seed of the first trial
    #[arg(long, default_value_t = 0)]
    first: u64,
    /// How many streams get a fault
    #[arg(long, default_value_t = 50_000)]
    trials: u64,
}

pub(crate) fn faults(&FaultsArgs { first, trials }: &FaultsArgs) -> Result<()> {
    let sh = shell()?;
    sh.set_var("LISTDEC_FAULTS", format!("{first}..{}", first.saturating_add(trials)));
    Ok(cmd!(sh, "cargo test --release -p listdec --test faults -- --nocapture --test-threads 1")
        .run()?)
}

#[derive(clap::Args)]
pub(crate) struct MutantsArgs {
    /// Stop after this long; mutants come in random order, so that any part is a fair sample
    #[arg(long, default_value_t = 30)]
    minutes: u32,
    /// The crates to mutate
    #[arg(short, long, default_values = MUTATED)]
    package: Vec<String>,
    /// Further arguments for cargo-mutants
    #[arg(last = true)]
    rest: Vec<String>,
}

pub(crate) fn mutants(MutantsArgs { minutes, package, rest }: &MutantsArgs) -> Result<()> {
    let sh = shell()?;
    require(cmd!(sh, "cargo mutants --version"), "cargo install --locked cargo-mutants")?;
    let (limit, output) = (format!("{minutes}m"), target_dir());
    let results = output.join("mutants.out");
    sh.remove_path(&results)?;
    let packages = package.iter().map(|name| format!("--package={name}"));
    let command = cmd!(
        sh,
        "timeout --foreground --signal=INT {limit}
         cargo mutants --shuffle --cargo-arg=--tests --output {output} {packages...} {rest...}"
    );
    // Mutants must not be built where the real code is.
    let status = std::process::Command::from(command).env_remove("CARGO_TARGET_DIR").status()?;
    // In order: all were caught, some were missed, some hung, and the time ran out.
    if !matches!(status.code(), Some(0 | 2 | 3 | 124)) {
        bail!("cargo-mutants failed with {status}");
    }
    let [caught, hung, missed] = ["caught.txt", "timeout.txt", "missed.txt"]
        .map(|name| sh.read_file(results.join(name)).map_or(0, |text| text.lines().count()));
    println!("{caught} caught, {hung} hung, {missed} missed; see {}", results.display());
    ensure!(caught + hung + missed > 0, "no mutant was tested in {minutes} minutes");
    ensure!(missed == 0, "{missed} mutants passed the tests");
    Ok(())
}
