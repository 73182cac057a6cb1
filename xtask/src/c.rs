//! `cargo xtask c`: installs the C library, and tests it as its users meet it, through pkg-config.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use xshell::{Cmd, Shell, cmd};

use crate::headers::{self, HEADERS};
use crate::{install, require, root, shell, target_dir};

/// Each test that prints nothing unless it fails, with its package of pkg-config.
const TESTS: [(&[&str], &str); 5] = [
    (&["tests/words.c"], "listdec"),
    (&["tests/repairer.c"], "listdec"),
    (&["tests/stream.c"], "listdec"),
    (&["tests/fec.c"], "listdec-fec"),
    (&["tests/satdump.cpp", "examples/satdump.cpp"], "listdec-fec"),
];

/// What `examples/frames.c` says of `frames.bin`.
const SAMPLE_COUNTS: &str = "corrected 0 0 0 0\ncorrected 0 3 0 16\ncorrected 17 17 18 18\n";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Print the times of docs/c.md in place of testing
    #[arg(long)]
    time: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Linking {
    Dynamic,
    Static,
}

struct Installed {
    sh: Shell,
    prefix: PathBuf,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "the tests of the C library run only on Linux");
    let (sh, prefix) = (shell()?, target_dir().join("c"));
    require(cmd!(sh, "pkg-config --version"), "apt install pkg-config")?;
    require(cmd!(sh, "valgrind --version"), "apt install valgrind")?;
    headers::run(&headers::Args { update: false })?;
    sh.remove_path(&prefix)?;
    install::run(&install::Args { prefix: prefix.clone() })?;
    sh.change_dir("crates/c");
    sh.set_var("PKG_CONFIG_PATH", prefix.join("lib/pkgconfig"));
    // Cargo sets it, and a user's program must run without.
    sh.set_var("LD_LIBRARY_PATH", "");
    let installed = Installed { sh, prefix };
    if args.time {
        return installed.time();
    }
    installed.check_symbols()?;
    installed.check_tests()?;
    installed.check_libfec()?;
    installed.check_examples()?;
    println!("The C library passed its tests.");
    Ok(())
}

impl Installed {
    /// Builds a program with the flags that pkg-config gives for `package`, and the `extra` ones.
    fn build(
        &self,
        sources: &[&str],
        package: &str,
        linking: Linking,
        extra: &[&str],
    ) -> Result<PathBuf> {
        let (sh, source) = (&self.sh, Path::new(sources[0]));
        let (compiler, standard) = match sources[0].ends_with(".cpp") {
            true => ("c++", "-std=c++11"),
            false => ("cc", "-std=gnu99"),
        };
        let is_static = linking == Linking::Static;
        let (ask, tell) = (is_static.then_some("--static"), is_static.then_some("-static"));
        let flags = cmd!(sh, "pkg-config {ask...} --cflags --libs {package}").read()?;
        let flags = flags.split_whitespace();
        let program = self.prefix.join(source.file_stem().expect("a source has a name"));
        let warnings = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"];
        println!("{linking:?} build of {}", source.display());
        let build = cmd!(
            sh,
            "{compiler} {standard} -O1 -g {warnings...} {tell...} {sources...} {flags...} {extra...} -o {program}"
        );
        printed(build)?;
        Ok(program)
    }

    /// Valgrind sees the allocations only of a program that is linked dynamically.
    fn command(&self, program: &Path, linking: Linking) -> Cmd<'_> {
        match linking {
            Linking::Static => self.sh.cmd(program),
            Linking::Dynamic => {
                cmd!(self.sh, "valgrind --quiet --error-exitcode=99 --leak-check=full {program}")
            }
        }
    }

    /// The shared library has its soname, exports just what the headers declare, and cannot start a thread.
    fn check_symbols(&self) -> Result<()> {
        let (sh, library) = (&self.sh, self.prefix.join("lib/liblistdec.so"));
        ensure!(
            cmd!(sh, "readelf --dynamic {library}").read()?.contains("[liblistdec.so.0]"),
            "it has no soname"
        );
        let mut declared = BTreeSet::new();
        for (name, ..) in HEADERS {
            let header = sh.read_file(self.prefix.join("include").join(name))?;
            let heads = header.lines().filter(|line| line.starts_with(char::is_alphabetic));
            let names = heads.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
            declared.extend(names.map(String::from));
        }
        let exported = cmd!(sh, "nm --dynamic --defined-only --just-symbols {library}").read()?;
        let exported = BTreeSet::from_iter(exported.lines().map(String::from));
        let odd = Vec::from_iter(exported.symmetric_difference(&declared));
        ensure!(odd.is_empty(), "these are only exported, or only declared: {odd:?}");
        let imported = cmd!(sh, "nm --dynamic --undefined-only {library}").read()?;
        ensure!(!imported.contains("pthread_create"), "the library can start a thread");
        Ok(())
    }

    fn check_tests(&self) -> Result<()> {
        for (sources, package) in TESTS {
            for linking in [Linking::Dynamic, Linking::Static] {
                let program = self.build(sources, package, linking, &[])?;
                expect(self.command(&program, linking), ["", ""])?;
            }
        }
        let wrap = "-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=posix_memalign";
        let program = self.build(&["tests/allocations.c"], "listdec", Linking::Static, &[wrap])?;
        expect(self.sh.cmd(program), ["", ""])
    }

    fn check_libfec(&self) -> Result<()> {
        let source = &["tests/for_libfec.c"];
        for linking in [Linking::Dynamic, Linking::Static] {
            let program = self.build(source, "listdec-fec", linking, &[])?;
            expect(self.command(&program, linking), ["17 17 17 17 ", ""])?;
        }
        // The flags of the package listdec must leave a program with libfec's own header.
        let program = self.build(source, "listdec", Linking::Dynamic, &["-lfec"])?;
        expect(self.sh.cmd(program), ["16 16 16 16 ", ""])?;

        let source = &["tests/against_libfec.c"];
        let program = self.build(source, "listdec-fec", Linking::Dynamic, &["-lfec"])?;
        expect(self.command(&program, Linking::Dynamic), ["", ""])?;
        let program = self.build(source, "listdec-fec", Linking::Static, &["-lfec", "-lm"])?;
        expect(self.sh.cmd(program).arg("4000"), ["", ""])
    }

    /// Both examples get the damaged frames of the README, whose data is text.
    fn check_examples(&self) -> Result<()> {
        let frames = self.sh.read_binary_file(root().join("crates/cli/samples/frames.bin"))?;
        let program = self.build(&["examples/frames.c"], "listdec", Linking::Dynamic, &[])?;
        let [text, counts] = printed(self.command(&program, Linking::Dynamic).stdin(&frames))?;
        ensure!(counts == SAMPLE_COUNTS, "the example on frames reported:\n{counts}");
        ensure!(text.len() == 3 * 892 && text.is_ascii(), "the example on frames wrote:\n{text}");

        let program = self.build(&["examples/symbols.c"], "listdec", Linking::Dynamic, &[])?;
        let format = ["--code", "ccsds", "--interleave", "4", "--marker", "ccsds"];
        let command = self.command(&program, Linking::Dynamic).args(format);
        // The last frame is left out. No trellis helps with errors that were there before its code.
        expect(command.stdin(symbols(&frames[..2 * 1020])), [&text[..2 * 892], ""])
    }

    fn time(&self) -> Result<()> {
        let program =
            self.build(&["benches/timing.c"], "listdec-fec", Linking::Dynamic, &["-lfec"])?;
        cmd!(self.sh, "cargo bench --quiet --package listdec-c --bench clean_frame").run()?;
        Ok(self.sh.cmd(program).run()?)
    }
}

/// What a command that must succeed prints to standard output and to standard error.
fn printed(command: Cmd<'_>) -> Result<[String; 2]> {
    let name = command.to_string();
    let output = command.ignore_status().output()?;
    let texts = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it).into_owned());
    ensure!(output.status.success(), "`{name}` ended with {}:\n{}", output.status, texts[1]);
    Ok(texts)
}

fn expect(command: Cmd<'_>, expected: [&str; 2]) -> Result<()> {
    let (name, texts) = (command.to_string(), printed(command)?);
    ensure!(texts == expected, "`{name}` printed {texts:?}, and not {expected:?}");
    Ok(())
}

/// The signed bytes of the CCSDS convolutional code for frames of depth 4, each after its marker.
fn symbols(frames: &[u8]) -> Vec<u8> {
    let (mut register, mut symbols) = (0u8, Vec::new());
    for byte in frames.chunks(1020).flat_map(|frame| [0x1a, 0xcf, 0xfc, 0x1d].iter().chain(frame)) {
        for bit in (0..8).rev() {
            register = register >> 1 | (byte >> bit & 1) << 6;
            symbols.extend(
                [0o171, 0o133]
                    .map(|taps: u8| [192, 64][(register & taps).count_ones() as usize % 2]),
            );
        }
    }
    symbols
}
