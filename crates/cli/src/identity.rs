//! Which file a path or a standard stream stands for, however it is spelled or linked.

use std::ffi::OsString;
use std::io;
use std::path::Path;

/// What two users of one file do to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(unix), allow(dead_code, reason = "only stored files are told apart there"))]
pub(crate) enum Kind {
    /// A regular file or a disk: it keeps what is written, and can be read twice.
    Stored,
    /// What one reader takes, the other misses, and what is written comes back.
    Pipe,
    /// A pipe for each direction.
    Socket,
    /// A terminal or `/dev/null`, which may be shared.
    Device,
}

/// Equal for all names of one file.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Identity {
    Existing(system::Id, Kind),
    /// A name in a folder, which nothing has yet.
    Planned(system::Id, OsString),
}

impl Identity {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        system::of_path(path)
    }

    /// That of a file to be written, whose path has no symbolic links.
    pub(crate) fn of_target(path: &Path) -> Option<Self> {
        Self::of(path).or_else(|| match Self::of(path.parent()?)? {
            Self::Existing(folder, _) => Some(Self::Planned(folder, path.file_name()?.into())),
            Self::Planned(..) => None,
        })
    }

    pub(crate) fn of_stdin() -> Option<Self> {
        system::of_stream(io::stdin())
    }

    pub(crate) fn of_stdout() -> Option<Self> {
        system::of_stream(io::stdout())
    }

    pub(crate) fn of_stderr() -> Option<Self> {
        system::of_stream(io::stderr())
    }

    pub(crate) fn kind(&self) -> Kind {
        match self {
            Self::Existing(_, kind) => *kind,
            Self::Planned(..) => Kind::Stored,
        }
    }
}

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::os::fd::AsFd;
    use std::os::unix::fs::{FileTypeExt, MetadataExt};

    use super::{Identity, Kind, Path};

    /// The device and the inode, which are known without opening: that could block on a pipe.
    pub(crate) type Id = (u64, u64);

    pub(super) fn of_path(path: &Path) -> Option<Identity> {
        path.metadata().ok().map(identify)
    }

    pub(super) fn of_stream(stream: impl AsFd) -> Option<Identity> {
        File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok().map(identify)
    }

    fn identify(file: Metadata) -> Identity {
        let kind = match file.file_type() {
            kind if kind.is_fifo() => Kind::Pipe,
            kind if kind.is_socket() => Kind::Socket,
            kind if kind.is_char_device() => Kind::Device,
            _ => Kind::Stored,
        };
        Identity::Existing((file.dev(), file.ino()), kind)
    }
}

#[cfg(windows)]
mod system {
    use std::os::windows::io::AsHandle;

    pub(crate) use same_file::Handle as Id;

    use super::{Identity, Kind, Path};

    pub(super) fn of_path(path: &Path) -> Option<Identity> {
        let stored = path.is_file() || path.is_dir();
        Some(Identity::Existing(stored.then(|| Id::from_path(path).ok())??, Kind::Stored))
    }

    pub(super) fn of_stream(stream: impl AsHandle) -> Option<Identity> {
        let file = std::fs::File::from(stream.as_handle().try_clone_to_owned().ok()?);
        Some(Identity::Existing(Id::from_file(file).ok()?, Kind::Stored))
    }
}
