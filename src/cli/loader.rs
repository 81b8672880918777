//! Included files, from the file system.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use crate::source::{Loader, SIZE_LIMIT, normalize};

/// Reads included files from disk, and remembers which it was asked for.
#[derive(Default)]
pub(super) struct FileLoader {
    requested: Mutex<Snapshot>,
}

impl FileLoader {
    /// The files asked for since the last call, each as it was before it was first read.
    pub(super) fn take_snapshot(&self) -> Snapshot {
        std::mem::take(&mut self.requested())
    }

    /// The files that have been asked for.
    pub(super) fn paths(&self) -> Vec<PathBuf> {
        self.requested().0.keys().cloned().collect()
    }

    fn requested(&self) -> MutexGuard<'_, Snapshot> {
        self.requested
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

/// Enough about some files to tell when one changes. A missing file has no stamp.
#[derive(Default)]
pub(super) struct Snapshot(BTreeMap<PathBuf, Option<Stamp>>);

/// A file's length, and the times at which it was modified and created.
type Stamp = (u64, Option<SystemTime>, Option<SystemTime>);

fn stamp(path: &Path) -> Option<Stamp> {
    // The times of a pipe or a device change as it is used.
    let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    Some((
        metadata.len(),
        metadata.modified().ok(),
        metadata.created().ok(),
    ))
}

impl Snapshot {
    pub(super) fn of(paths: Vec<PathBuf>) -> Snapshot {
        let stamped = paths.into_iter().map(|path| (path.clone(), stamp(&path)));
        Snapshot(stamped.collect())
    }

    /// A file that is not the same in `other`, or is in only one of the two.
    pub(super) fn first_difference(&self, other: &Snapshot) -> Option<PathBuf> {
        let mut paths = self.0.keys().chain(other.0.keys());
        paths
            .find(|&path| self.0.get(path) != other.0.get(path))
            .cloned()
    }

    /// A file that is no longer as it was.
    pub(super) fn first_change(&self) -> Option<PathBuf> {
        self.first_difference(&Snapshot::of(self.0.keys().cloned().collect()))
    }
}

impl Loader for FileLoader {
    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        self.requested()
            .0
            .entry(path.into())
            .or_insert_with_key(|path| stamp(path));
        // Opening a pipe or a device could wait for ever.
        if !fs::metadata(path)?.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let mut bytes = Vec::new();
        File::open(path)?
            .take(SIZE_LIMIT as u64)
            .read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn resolve(&self, path: &str) -> String {
        // A file that does not exist may still lie in a folder that does.
        let in_real_folder = || {
            let path = std::path::absolute(path).ok()?;
            Some(
                fs::canonicalize(path.parent()?)
                    .ok()?
                    .join(path.file_name()?),
            )
        };
        let real = fs::canonicalize(path).ok().or_else(in_real_folder);
        real.as_deref()
            .and_then(Path::to_str)
            .map_or_else(|| normalize(path), str::to_owned)
    }
}
