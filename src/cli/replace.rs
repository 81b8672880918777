//! Writes a file so that nothing of the user's is lost.
//!
//! The new contents go to a temporary file, which is renamed over the old one: a failure or a kill
//! leaves the old file whole. Where a renamed file could not pass for the old one, the old one is
//! overwritten instead, once the temporary file has shown that the contents fit.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// Linux's own limit on a chain of symbolic links.
const MOST_LINKS: usize = 40;

/// Makes `contents` the contents of the file at `path`, or adds them to the stream that it names.
pub(super) fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let path = match follow_links(path)? {
        Destination::File(path) => path,
        Destination::Descriptor(path) => return append_to_descriptor(&path, contents),
    };
    let metadata = match fs::metadata(&path) {
        Ok(metadata) => metadata,
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return Temporary::beside(&path, contents, None)?.rename_to(&path);
        }
        Err(error) => return Err(error),
    };
    if !metadata.is_file() {
        // A device or a pipe must be written to, never renamed over.
        return fs::write(path, contents);
    }
    // A rename needs no permission on the file, and the superuser needs none to open it.
    if metadata.permissions().readonly() {
        let reason = "the file is read-only";
        return Err(io::Error::new(ErrorKind::PermissionDenied, reason));
    }
    let old = OpenOptions::new().write(true).open(&path)?;
    let stand_in = Temporary::beside(&path, contents, Some(&metadata))
        .map(|new| take_identity(&new.file, &old, &metadata).then_some(new));
    // Windows renames nothing over a file that is open.
    drop(old);
    match stand_in.map(|new| new.is_some_and(|new| new.rename_to(&path).is_ok())) {
        Ok(true) => Ok(()),
        // A file may be writable in a folder that is not.
        Err(error) if error.kind() != ErrorKind::PermissionDenied => Err(error),
        _ => overwrite(&path, contents),
    }
}

/// Whether two paths name one regular file, by any kind of link.
pub(super) fn is_same_file(first: &Path, second: &Path) -> bool {
    // The comparison opens both, which would wait on a pipe.
    first.is_file() && second.is_file() && same_file::is_same_file(first, second).unwrap_or(false)
}

enum Destination {
    /// No symbolic link, and perhaps nothing yet.
    File(PathBuf),
    /// A file that is open already, such as `/dev/fd/2`. Others may be writing to it as well.
    Descriptor(PathBuf),
}

/// Follows links one at a time, since the last may dangle or lead to a descriptor.
fn follow_links(path: &Path) -> io::Result<Destination> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = fs::canonicalize(folder_of(&path))?;
        if folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev")) {
            return Ok(Destination::Descriptor(path));
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(Destination::File(path)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn folder_of(path: &Path) -> &Path {
    let parent = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

fn append_to_descriptor(path: &Path, contents: &[u8]) -> io::Result<()> {
    // Our own descriptors keep the position that they share with whoever writes next.
    let is_ours = fs::canonicalize(folder_of(path))? == fs::canonicalize("/dev/fd")?;
    let mut stream: Box<dyn Write> = match path.file_name().and_then(|name| name.to_str()) {
        Some("1") if is_ours => Box::new(io::stdout()),
        Some("2") if is_ours => Box::new(io::stderr()),
        _ => Box::new(OpenOptions::new().append(true).open(path)?),
    };
    stream.write_all(contents)?;
    stream.flush()
}

/// Writes over the old bytes before cutting any off, so that their room on the disk is kept.
fn overwrite(path: &Path, contents: &[u8]) -> io::Result<()> {
    let mut file = OpenOptions::new().write(true).open(path)?;
    file.write_all(contents)?;
    file.set_len(contents.len() as u64)?;
    file.sync_data()
}

/// Gives `new` the owner and permissions of `old`. False if it still could not stand in for it.
#[cfg(unix)]
fn take_identity(new: &File, old: &File, metadata: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    // Changing the owner clears some permissions, so it comes first.
    metadata.nlink() == 1
        && fchown(new, Some(metadata.uid()), Some(metadata.gid())).is_ok()
        && new.set_permissions(metadata.permissions()).is_ok()
        && extended_attributes(new) == extended_attributes(old)
}

#[cfg(not(unix))]
fn take_identity(new: &File, _old: &File, metadata: &Metadata) -> bool {
    new.set_permissions(metadata.permissions()).is_ok()
}

/// The names and values of a file's extended attributes, which hold its access control list.
#[cfg(unix)]
fn extended_attributes(file: &File) -> Vec<(std::ffi::OsString, Option<Vec<u8>>)> {
    use xattr::FileExt;
    let names = file.list_xattr().into_iter().flatten();
    let values = names.map(|name| (name.clone(), file.get_xattr(name).ok().flatten()));
    values.collect()
}

/// A file that vanishes unless it is renamed.
struct Temporary {
    file: File,
    /// `None` where the system has files without a name, which not even a kill leaves behind.
    name: Option<tempfile::TempPath>,
}

impl Temporary {
    /// A file with `contents` in the folder of `path`, no more readable than the `old` one there.
    fn beside(path: &Path, contents: &[u8], old: Option<&Metadata>) -> io::Result<Temporary> {
        let folder = folder_of(path);
        let (mut file, name) = match unnamed::create(folder) {
            Some(file) => (file, None),
            None => {
                // `File::create_new` gives the usual permissions, and not private ones.
                let named = tempfile::Builder::new().make_in(folder, |at| File::create_new(at))?;
                let (file, name) = named.into_parts();
                (file, Some(name))
            }
        };
        if let Some(old) = old {
            // Some file systems have no permissions to set.
            let _ = file.set_permissions(old.permissions());
        }
        file.write_all(contents)?;
        file.sync_data()?;
        Ok(Temporary { file, name })
    }

    fn rename_to(self, path: &Path) -> io::Result<()> {
        let name = match self.name {
            Some(name) => name,
            None => tempfile::Builder::new()
                .make_in(folder_of(path), |name| unnamed::link(&self.file, name))?
                .into_temp_path(),
        };
        drop(self.file);
        name.persist(path).map_err(|failure| failure.error)
    }
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    /// A new file in `folder`, if its file system allows one that can be named later.
    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(open(folder, flags, Mode::from(0o666)).ok()?);
        handle(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(linkat(
            CWD,
            handle(file),
            CWD,
            name,
            AtFlags::SYMLINK_FOLLOW,
        )?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub(super) fn create(_folder: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
