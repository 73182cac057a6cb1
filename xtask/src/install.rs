//! Builds the C library, and installs it with its headers and its files for pkg-config.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use xshell::Shell;

use crate::headers::HEADERS;
use crate::{root, shell};

/// The shared library's name at run time. Its number rises only if a released function changes.
const SONAME: &str = "liblistdec.so.0";
const MACOS_NAME: &str = "liblistdec.0.dylib";

/// How the names of cargo's files end, and where each is installed. A DLL keeps cargo's name, since
/// that is written in its import library.
const LIBRARIES: [(&str, &str); 7] = [
    (".so", "lib/liblistdec.so.0"),
    (".dylib", "lib/liblistdec.0.dylib"),
    (".dll", "bin/listdec_c.dll"),
    (".dll.a", "lib/liblistdec.dll.a"),
    (".dll.lib", "lib/listdec.lib"),
    (".a", "lib/liblistdec.a"),
    (".lib", "lib/listdec_static.lib"),
];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The folder that gets include and lib
    #[arg(long, value_name = "DIR")]
    pub(crate) prefix: PathBuf,
}

/// What cargo tells of a build.
#[derive(Default)]
struct Build {
    files: Vec<String>,
    version: String,
    /// The linker's flags for the libraries that the static one needs.
    system_libraries: String,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let (sh, prefix) = (shell()?, std::path::absolute(&args.prefix)?);
    let prefix_text = prefix.to_str().context("the prefix is not UTF-8")?;
    ensure!(
        !prefix_text.contains(['$', '#', '"', '\'', ',', '\n']),
        "the flags of pkg-config cannot hold a prefix with a quote, a comma, $ or #"
    );
    // A prefix that cannot be written is found before the long build.
    sh.create_dir(prefix.join("lib/pkgconfig"))?;
    let build = build()?;
    for file in &build.files {
        if let Some((_, name)) = LIBRARIES.iter().find(|library| file.ends_with(library.0)) {
            install(&sh, file.as_ref(), &prefix.join(name))?;
        }
    }
    #[cfg(unix)]
    {
        let (link, target) = match cfg!(target_vendor = "apple") {
            true => (prefix.join("lib/liblistdec.dylib"), MACOS_NAME),
            false => (prefix.join("lib/liblistdec.so"), SONAME),
        };
        remove(&link)?;
        std::os::unix::fs::symlink(target, link)?;
    }
    for (name, ..) in HEADERS {
        install(
            &sh,
            &root().join("crates/c/include").join(name),
            &prefix.join("include").join(name),
        )?;
    }
    for (name, text) in packages(prefix_text, &build) {
        sh.write_file(prefix.join("lib/pkgconfig").join(name), text)?;
    }
    println!("The C library is in {prefix_text}. Its PKG_CONFIG_PATH is lib/pkgconfig there.");
    Ok(())
}

/// Builds this one package, so that no other can turn on the feature `rayon` for it.
fn build() -> Result<Build> {
    let mut cargo = Command::new("cargo");
    cargo.current_dir(root()).stdout(Stdio::piped());
    cargo.args(["rustc", "--release", "--package=listdec-c", "--lib", "--message-format=json"]);
    cargo.args(["--crate-type=cdylib,staticlib", "--", "--print=native-static-libs"]);
    if cfg!(target_vendor = "apple") {
        cargo.arg(format!("-Clink-arg=-Wl,-install_name,@rpath/{MACOS_NAME}"));
    } else if cfg!(unix) {
        cargo.arg(format!("-Clink-arg=-Wl,-soname,{SONAME}"));
    }
    let (mut cargo, mut build) = (cargo.spawn().context("cannot run cargo")?, Build::default());
    for line in BufReader::new(cargo.stdout.take().expect("it is piped")).lines() {
        build.hear(&serde_json::from_str(&line?)?);
    }
    ensure!(cargo.wait()?.success(), "the C library did not build");
    ensure!(
        build.files.len() >= 2 && !build.system_libraries.is_empty(),
        "cargo did not name the two libraries, and what the static one needs"
    );
    Ok(build)
}

impl Build {
    fn hear(&mut self, line: &Value) {
        let message = &line["message"];
        let text = message["message"].as_str().unwrap_or_default();
        if let Some(flags) = text.strip_prefix("native-static-libs:") {
            // The C compiler adds these two itself, and libgcc_s has no static form.
            let flags = flags.split_whitespace().filter(|it| !["-lgcc_s", "-lc"].contains(it));
            self.system_libraries = Vec::from_iter(flags).join(" ");
        } else if let Some(rendered) = message["rendered"].as_str()
            && message["level"] != "note"
        {
            eprint!("{rendered}");
        } else if let Some(files) = line["filenames"].as_array()
            && line["target"]["name"] == "listdec_c"
        {
            self.files = files.iter().filter_map(Value::as_str).map(String::from).collect();
            let id = line["package_id"].as_str().unwrap_or_default();
            self.version = id.rsplit('@').next().unwrap_or_default().into();
        }
    }
}

/// A running program keeps the old library only if the new one is a new file.
fn install(sh: &Shell, from: &Path, to: &Path) -> Result<()> {
    sh.create_dir(to.parent().expect("it is inside the prefix"))?;
    remove(to)?;
    Ok(sh.copy_file(from, to)?)
}

fn remove(file: &Path) -> Result<()> {
    match std::fs::remove_file(file) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(()),
        result => result.with_context(|| format!("cannot replace {}", file.display())),
    }
}

/// The names and texts of the files for pkg-config.
fn packages(
    prefix: &str,
    Build { version, system_libraries, .. }: &Build,
) -> [(&'static str, String); 2] {
    // Outside the system's own folder, a program finds the shared library only if it is told where.
    let has_rpath = cfg!(unix) && Path::new(prefix) != Path::new("/usr");
    let rpath = if has_rpath { " -Wl,-rpath,${libdir}" } else { "" };
    let prefix = prefix.replace('\\', "/").replace(' ', "\\ ");
    let folders =
        format!("prefix={prefix}\nincludedir=${{prefix}}/include\nlibdir=${{prefix}}/lib\n");
    let own = format!(
        "{folders}
Name: listdec
Description: Decode Reed-Solomon, BCH and Goppa codes past half their distance
Version: {version}
Cflags: -I${{includedir}}
Libs: -L${{libdir}}{rpath} -llistdec
Libs.private: {system_libraries}
"
    );
    let fec = format!(
        "{folders}
Name: listdec-fec
Description: The Reed-Solomon functions of libfec, done by listdec
Version: {version}
Requires: listdec = {version}
Cflags: -I${{includedir}}/listdec-fec
"
    );
    [("listdec.pc", own), ("listdec-fec.pc", fec)]
}
