//! A command's output: a stream, or a file that is replaced only on completion.

mod replacement;
mod target;

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use listdec::Error;

use self::replacement::Replacement;
use self::target::Target;
use crate::claims::{Access, claim};
use crate::identity::Identity;

/// Dropping it without [`Output::commit`] leaves a file that it would replace as it was.
#[derive(Debug)]
pub(crate) enum Output {
    Standard(io::Stdout),
    /// A device, a pipe or an open descriptor, which cannot be replaced.
    Stream(File),
    Replacement(Box<Replacement>),
}

impl Output {
    /// For a command's result, which may replace its input. No path, or `-`, is standard output.
    pub(crate) fn create(path: Option<&Path>) -> Result<Self> {
        let name = if path.is_some() { "--output" } else { "standard output" };
        Self::open(name, Access::ReplaceWithResult, path)
    }

    /// A further output beside this one, which the option `name` asks for.
    pub(crate) fn extra(&self, name: &'static str, path: &Path) -> Result<Dispensable> {
        // Claims let a terminal be shared, but `-` twice is a mistake there too.
        let both_standard = path == "-" && matches!(self, Self::Standard(_));
        ensure!(
            !both_standard,
            "standard output and {name} would go to the same place: they need different outputs"
        );
        Self::open(name, Access::Replace, Some(path)).map(Dispensable::new)
    }

    fn open(name: &'static str, replace: Access, path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != "-") else {
            claim(name, Access::Write, Identity::of_stdout())?;
            return Ok(Self::Standard(io::stdout()));
        };
        let target = Target::of(path).with_context(|| cannot_write(path))?;
        match &target {
            Target::File(file) => claim(name, replace, Identity::of_target(file))?,
            _ => claim(name, Access::Write, Identity::of(path))?,
        }
        let open = || -> Result<Self> {
            Ok(match target {
                Target::Descriptor(number) => Self::Stream(target::duplicate(number, path)?),
                Target::Other => Self::Stream(target::open_in_place(path)?),
                Target::File(file) => {
                    let replacement = Replacement::new(file)?;
                    // A `/dev/fd/N` that the shell did not open could be this very file.
                    claim(name, Access::Write, Identity::of(replacement.file.path()))?;
                    Self::Replacement(Box::new(replacement))
                }
            })
        };
        open().with_context(|| cannot_write(path))
    }

    /// The file that a commit would replace, if it exists and holds anything.
    pub(crate) fn replaces(&self) -> Option<&Path> {
        let Self::Replacement(new) = self else { return None };
        new.target.metadata().is_ok_and(|file| file.len() > 0).then_some(&new.target)
    }

    /// Leaves the target alone: a commit will write a new file beside it, whose path this returns.
    pub(crate) fn divert(&mut self) -> Option<PathBuf> {
        let Self::Replacement(new) = self else { return None };
        new.divert()
    }

    /// Finishes the output.
    pub(crate) fn commit(mut self) -> Result<()> {
        self.flush().map_err(Error::Write)?;
        let Self::Replacement(new) = self else { return Ok(()) };
        let failure = cannot_write(&new.target);
        new.commit().context(failure)
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Standard(out) => out,
            Self::Stream(file) => file,
            Self::Replacement(new) => new.file.as_file_mut(),
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}

/// An output whose reader may leave without ending the run. What it misses is dropped.
#[derive(Debug)]
pub(crate) struct Dispensable(Option<Output>);

impl Dispensable {
    pub(crate) fn new(output: Output) -> Self {
        Self(Some(output))
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn commit(mut self) -> Result<()> {
        self.flush().map_err(Error::Write)?;
        self.0.map_or(Ok(()), Output::commit)
    }

    fn unless_closed<T>(
        &mut self,
        dropped: T,
        action: impl FnOnce(&mut Output) -> io::Result<T>,
    ) -> io::Result<T> {
        match self.0.as_mut().map(action) {
            Some(Err(error)) if error.kind() == ErrorKind::BrokenPipe => self.0 = None,
            Some(result) => return result,
            None => {}
        }
        Ok(dropped)
    }
}

impl Write for Dispensable {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unless_closed(bytes.len(), |output| output.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_closed((), Output::flush)
    }
}

/// Whether a write failed because its reader has left.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    matches!(error.downcast_ref(), Some(Error::Write(cause)) if cause.kind() == ErrorKind::BrokenPipe)
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// Writes a command's whole result to standard output.
pub(crate) fn print(text: &str) -> Result<()> {
    let mut output = Output::create(None)?;
    output.write_all(text.as_bytes()).map_err(Error::Write)?;
    output.commit()
}
