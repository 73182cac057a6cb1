//! Everything that a contributor runs, as `cargo xtask <task>`.

mod api;
mod bench;
mod c;
mod fuzz;
mod headers;
mod install;
mod packages;
mod python;
mod scrutiny;
mod workspace;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Parser;
use xshell::{Cmd, Shell};

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Compare the public interface with its listings in docs/api
    Api(api::Args),
    /// Package every crate, and use the packages outside the checkout
    Packages,
    /// Fuzz the readers, the parsers and the decoders (needs cargo-fuzz)
    Fuzz(fuzz::Args),
    /// Inject faults into many streams, and check that no wrong frame passes as good
    Faults(scrutiny::FaultsArgs),
    /// Run the tests of the field kernels under a memory checker (needs valgrind)
    Memcheck,
    /// Break the decoders on purpose, and list what the tests miss (needs cargo-mutants)
    Mutants(scrutiny::MutantsArgs),
    /// Measure where one algorithm overtakes another
    Crossovers,
    /// Time every workload beside its peers and its target (needs libfec)
    Bench(bench::Args),
    /// Measure and redraw the plots of docs/performance.md
    Plots,
    /// Build the Python wheel, install it in a virtual environment, and test it (needs Python)
    Python,
    /// Build the C library, and install it with its headers and its files for pkg-config
    InstallC(install::Args),
    /// Compare the C headers with the code that they are generated from
    Headers(headers::Args),
    /// Install the C library in the target folder, and test it (needs valgrind, pkg-config and libfec)
    C(c::Args),
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Api(args) => api::run(&args),
        Task::Packages => packages::run(),
        Task::Fuzz(args) => fuzz::run(&args),
        Task::Faults(args) => scrutiny::faults(&args),
        Task::Memcheck => scrutiny::memcheck(),
        Task::Mutants(args) => scrutiny::mutants(&args),
        Task::Crossovers => scrutiny::crossovers(),
        Task::Bench(args) => bench::run(&args),
        Task::Plots => bench::plots(),
        Task::Python => python::run(),
        Task::InstallC(args) => install::run(&args),
        Task::Headers(args) => headers::run(&args),
        Task::C(args) => c::run(&args),
    }
}

/// The top of the checkout.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is a folder of the workspace")
}

/// Where cargo builds, which is also where tasks keep their scratch files.
fn target_dir() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// A shell at the top of the checkout.
fn shell() -> Result<Shell> {
    let shell = Shell::new()?;
    shell.change_dir(root());
    Ok(shell)
}

/// Fails with the command that installs a tool, unless `probe` finds it.
fn require(probe: Cmd<'_>, install: &str) -> Result<()> {
    let found = probe.ignore_stderr().read().map(drop);
    found.with_context(|| format!("a tool is missing: `{install}` installs it"))
}
