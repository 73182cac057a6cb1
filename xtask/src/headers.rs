//! Compares the C headers with what cbindgen makes of the code, or rewrites them.

use anyhow::{Result, anyhow, ensure};
use cbindgen::{Builder, Config};

use crate::{root, shell};

/// Each header in `crates/c/include`, with its module and its settings.
pub(crate) const HEADERS: [(&str, &str, &str); 2] = [
    ("listdec.h", "src/lib.rs", "listdec.h.toml"),
    ("listdec-fec/fec.h", "src/fec/mod.rs", "fec.h.toml"),
];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Rewrite the headers
    #[arg(long)]
    pub(crate) update: bool,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let (sh, folder) = (shell()?, root().join("crates/c"));
    for (name, module, settings) in HEADERS {
        let config = Config::from_file(folder.join(settings)).map_err(|error| anyhow!(error))?;
        let mut generated = Vec::new();
        let builder = Builder::new().with_config(config).with_src(folder.join(module));
        builder.generate()?.write(&mut generated);
        let path = folder.join("include").join(name);
        if args.update {
            sh.write_file(&path, &generated)?;
        }
        ensure!(
            sh.read_binary_file(&path)? == generated,
            "{name} is stale: run `cargo xtask headers --update`, and check that nothing released breaks"
        );
    }
    println!("The {} C headers are up to date.", HEADERS.len());
    Ok(())
}
