//! A temporary file that takes its target's place in one step, once it is complete.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

use crate::interrupt::Unfinished;
use crate::say;

#[derive(Debug)]
pub(crate) struct Replacement {
    pub(super) file: NamedTempFile,
    pub(super) target: PathBuf,
    /// The file that was at the target.
    old: Option<Metadata>,
    diverted: bool,
}

impl Replacement {
    /// For a `target` without symbolic links.
    pub(super) fn new(target: PathBuf) -> Result<Self> {
        let old = target.metadata().ok();
        if let Some(old) = &old {
            ensure!(!old.permissions().readonly(), "the file is read-only");
            // Renaming asks only for the right to write the folder.
            match File::options().write(true).open(&target) {
                Err(error) if error.kind() != ErrorKind::ExecutableFileBusy => Err(error)?,
                _ => {}
            }
        }
        let mut builder = tempfile::Builder::new();
        builder.prefix(".listdec-").suffix(".unfinished");
        // A new file gets the usual mode. Any other stays private until it has its owner.
        #[cfg(unix)]
        if old.is_none() {
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        }
        let mut unfinished = Unfinished::hold()?;
        let file = builder.tempfile_in(target.parent().context("it names a folder")?)?;
        unfinished.add(file.path());
        Ok(Self { file, target, old, diverted: false })
    }

    /// Aims at an unused name beside the target, and returns it.
    pub(super) fn divert(&mut self) -> Option<PathBuf> {
        let beside = |attempt: u32| match attempt {
            1 => self.target.with_added_extension("partial"),
            _ => self.target.with_added_extension(format!("partial{attempt}")),
        };
        self.target = (1..).map(beside).find(|path| path.symlink_metadata().is_err())?;
        self.diverted = true;
        Some(self.target.clone())
    }

    /// The file is on the disk before it takes the name, and the name is before this returns.
    pub(super) fn commit(self) -> Result<()> {
        let Self { file, target, old, diverted } = self;
        let losses = old.map(|old| inherit(file.as_file(), &old, diverted));
        file.as_file().sync_all()?;
        let mut unfinished = Unfinished::hold()?;
        unfinished.remove(file.path());
        file.persist(&target).map_err(|failure| failure.error)?;
        drop(unfinished);
        for loss in losses.into_iter().flatten() {
            say(format_args!("{}: {loss}", target.display()));
        }
        target.parent().map_or(Ok(()), sync_folder).context("its folder cannot be synced")
    }
}

/// Gives `file` the owner, group and mode of `old`, and says what could not be kept.
#[cfg(unix)]
fn inherit(file: &File, old: &Metadata, diverted: bool) -> Vec<&'static str> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    const SET_IDS: u32 = 0o6000;
    const GROUP: u32 = 0o070;

    // One by one, as a user may choose among their groups, but only root may give a file away.
    let _ = fchown(file, None, Some(old.gid()));
    let _ = fchown(file, Some(old.uid()), None);
    let new = file.metadata().ok();
    let same_group = new.as_ref().is_some_and(|new| new.gid() == old.gid());
    let same_owners = same_group && new.is_some_and(|new| new.uid() == old.uid());
    let mut mode = old.mode() & 0o7777;
    if diverted || !same_owners {
        mode &= !SET_IDS;
    }
    if !same_group {
        // The members of the new group get no more than they had as others.
        mode &= !GROUP | mode << 3;
    }
    // This comes last, as a change of owner clears setuid. Some file systems have no modes to set.
    let _ = file.set_permissions(PermissionsExt::from_mode(mode));

    let mut losses = Vec::new();
    if !diverted && !same_owners {
        losses.push("its owner or group could not be kept, and so neither is setuid or setgid");
    }
    if !diverted && old.nlink() > 1 {
        losses.push("it was a hard link, and the file's other names keep the old contents");
    }
    losses
}

#[cfg(not(unix))]
fn inherit(_: &File, _: &Metadata, _: bool) -> Vec<&'static str> {
    Vec::new()
}

fn sync_folder(folder: &Path) -> io::Result<()> {
    use ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        // Not every folder may be opened, and not every system syncs one.
        Err(error) if matches!(error.kind(), PermissionDenied | InvalidInput | Unsupported) => {
            Ok(())
        }
        result => result,
    }
}
