//! Included files, from the file system.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs::{self, File, Metadata};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use super::replace::is_same_file;
use crate::source::{Loader, SIZE_LIMIT, normalize, without_verbatim_prefix};

/// Reads included files from disk, and remembers which it was asked for.
#[derive(Default)]
pub(super) struct FileLoader(Mutex<Requests>);

#[derive(Default)]
struct Requests {
    read: BTreeSet<PathBuf>,
    /// What was read, and the paths that led there, any of which may pass through a link.
    watched: Snapshot,
    /// The first name of each file that may have others, by its length and time of modification.
    first_names: HashMap<(u64, Option<SystemTime>), Vec<String>>,
}

impl FileLoader {
    /// The files asked for since the last call, each as it was before it was first read.
    pub(super) fn take_snapshot(&self) -> Snapshot {
        std::mem::take(&mut self.requests().watched)
    }

    /// The files that have been asked for.
    pub(super) fn paths(&self) -> Vec<PathBuf> {
        self.requests().read.iter().cloned().collect()
    }

    fn requests(&self) -> MutexGuard<'_, Requests> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn watch(&self, path: &str) {
        let watched = &mut self.requests().watched.0;
        watched
            .entry(path.into())
            .or_insert_with_key(|path| stamp(path));
    }
}

/// Enough about some files to tell when one changes. A missing file has no stamp.
#[derive(Default)]
pub(super) struct Snapshot(BTreeMap<PathBuf, Option<Stamp>>);

#[derive(PartialEq)]
struct Stamp {
    /// Where the path leads, through any links.
    target: Option<PathBuf>,
    length: u64,
    modified: Option<SystemTime>,
    created: Option<SystemTime>,
}

fn stamp(path: &Path) -> Option<Stamp> {
    // The times of a pipe or a device change as it is used.
    let metadata = fs::metadata(path).ok().filter(Metadata::is_file)?;
    Some(Stamp {
        target: fs::canonicalize(path).ok(),
        length: metadata.len(),
        modified: metadata.modified().ok(),
        created: metadata.created().ok(),
    })
}

#[cfg(unix)]
fn may_have_hard_links(metadata: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(metadata) > 1
}

#[cfg(not(unix))]
fn may_have_hard_links(_metadata: &Metadata) -> bool {
    true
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
        self.watch(path);
        self.requests().read.insert(path.into());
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
        self.watch(path);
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
            .map_or_else(|| normalize(path), without_verbatim_prefix)
    }

    fn identity(&self, resolved: &str) -> String {
        let Some(metadata) = fs::metadata(resolved).ok().filter(may_have_hard_links) else {
            return resolved.to_owned();
        };
        let mut requests = self.requests();
        let key = (metadata.len(), metadata.modified().ok());
        let names = requests.first_names.entry(key).or_default();
        let is_this =
            |name: &&String| *name == resolved || is_same_file(name.as_ref(), resolved.as_ref());
        names.iter().find(is_this).cloned().unwrap_or_else(|| {
            names.push(resolved.to_owned());
            resolved.to_owned()
        })
    }
}
