//! Where the path of an output leads.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

#[derive(Debug)]
pub(super) enum Target {
    /// A regular file, or a name that nothing has yet. The path has no symbolic links.
    File(PathBuf),
    /// An open file of this process, as `/dev/stdout` and `/dev/fd/3` name them.
    Descriptor(i32),
    /// A device, a pipe, or an open file of another process.
    Other,
}

impl Target {
    /// Follows links one by one: the last may dangle, and a descriptor's must not be followed.
    pub(super) fn of(path: &Path) -> Result<Self> {
        let existing = match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            found => Some(found?),
        };
        let mut path = path::absolute(path)?;
        for _ in 0..=MAX_LINKS {
            let names_folder = path.to_string_lossy().ends_with(path::is_separator);
            let parts = path.parent().zip(path.file_name()).filter(|_| !names_folder);
            let (folder, name) = parts.context("it names a folder")?;
            let folder = fs::canonicalize(folder).context("its folder does not exist")?;
            if let Some(own) = lists_descriptors(&folder) {
                ensure!(existing.is_some(), "that descriptor is not open");
                let number = name.to_str().and_then(|name| name.parse().ok());
                return Ok(number.filter(|_| own).map_or(Self::Other, Self::Descriptor));
            }
            let resolved = folder.join(name);
            match fs::read_link(&resolved) {
                Ok(link) => path = folder.join(link),
                Err(_) if existing.is_some_and(|file| !file.is_file()) => return Ok(Self::Other),
                Err(_) => return Ok(Self::File(resolved)),
            }
        }
        bail!("it leads through too many symbolic links")
    }
}

/// If `folder` lists the descriptors of a process, whether that is this one.
fn lists_descriptors(folder: &Path) -> Option<bool> {
    if folder == "/dev/fd" {
        return Some(true);
    }
    let is_own = || fs::canonicalize("/proc/self").is_ok_and(|own| folder.starts_with(own));
    (folder.starts_with("/proc") && folder.ends_with("fd")).then(is_own)
}

/// A copy of a descriptor. Unlike its file opened afresh, it writes where the shell left off.
#[cfg(unix)]
pub(super) fn duplicate(descriptor: i32, path: &Path) -> io::Result<File> {
    use std::os::fd::AsFd;
    let copy = match descriptor {
        1 => io::stdout().as_fd().try_clone_to_owned(),
        2 => io::stderr().as_fd().try_clone_to_owned(),
        #[cfg(target_os = "linux")]
        _ => {
            use rustix::process::{PidfdFlags, PidfdGetfdFlags, getpid, pidfd_getfd, pidfd_open};
            let this = pidfd_open(getpid(), PidfdFlags::empty());
            let copy =
                this.and_then(|this| pidfd_getfd(this, descriptor, PidfdGetfdFlags::empty()));
            copy.map_err(io::Error::from)
        }
        #[cfg(not(target_os = "linux"))]
        _ => Err(ErrorKind::Unsupported.into()),
    };
    // On other systems opening the path makes the copy. On Linux, in a sandbox, it appends.
    copy.map(File::from).or_else(|_| open_in_place(path))
}

#[cfg(not(unix))]
pub(super) fn duplicate(_: i32, _: &Path) -> io::Result<File> {
    Err(ErrorKind::Unsupported.into())
}

/// Opens what cannot be replaced, and keeps anything that it holds.
pub(super) fn open_in_place(path: &Path) -> io::Result<File> {
    File::options().write(true).append(path.is_file()).open(path)
}
