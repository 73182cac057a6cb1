//! Keeps a run from writing over a file that it reads or writes, by whatever name.
//!
//! Each file is claimed before it is opened, and a claim that clashes with an earlier one is
//! refused. So a command must open all of its files before it writes to any.

use std::sync::{Mutex, PoisonError};

use anyhow::{Result, bail};

use crate::identity::{Identity, Kind};

static CLAIMS: Mutex<Vec<Claim>> = Mutex::new(Vec::new());

/// What a run does with a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    /// Reads the data that it works on.
    ReadData,
    /// Reads anything else, such as a code.
    Read,
    /// Replaces it on completion with its result, which may take the place of the data.
    ReplaceWithResult,
    /// Replaces it on completion with anything else, such as a report.
    Replace,
    /// Writes into it as it goes.
    Write,
}

impl Access {
    fn reads(self) -> bool {
        matches!(self, Self::ReadData | Self::Read)
    }
}

struct Claim {
    name: &'static str,
    access: Access,
    file: Identity,
}

/// Claims `file` for the rest of the run. Messages call it `name`.
///
/// A file without an identity cannot be opened either, and that error is left to the caller.
pub(crate) fn claim(name: &'static str, access: Access, file: Option<Identity>) -> Result<()> {
    let Some(file) = file else { return Ok(()) };
    if matches!(access, Access::Replace | Access::ReplaceWithResult)
        && Identity::of_stderr().as_ref() == Some(&file)
    {
        bail!("{name} would replace the file that standard error goes to; /dev/stderr adds to it");
    }
    let new = Claim { name, access, file };
    let mut claims = CLAIMS.lock().unwrap_or_else(PoisonError::into_inner);
    claims.iter().filter(|old| old.file == new.file).try_for_each(|old| share(old, &new))?;
    claims.push(new);
    Ok(())
}

/// Whether two claims on one file go together.
fn share(a: &Claim, b: &Claim) -> Result<()> {
    let kind = a.file.kind();
    match (a.access.reads(), b.access.reads()) {
        _ if kind == Kind::Device => Ok(()),
        (true, true) if kind == Kind::Stored => Ok(()),
        (true, true) => bail!("{} and {} cannot both come from one pipe", a.name, b.name),
        (false, false) => bail!(
            "{} and {} would go to the same place: they need different outputs",
            a.name,
            b.name
        ),
        (false, true) => share(b, a),
        (true, false) => match (a.access, b.access) {
            (Access::ReadData, Access::ReplaceWithResult) => Ok(()),
            _ if kind == Kind::Socket => Ok(()),
            _ => bail!("{} names {}, which it would spoil", b.name, a.name),
        },
    }
}
