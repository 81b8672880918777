//! Included files, from the file system.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use crate::source::{Loader, SIZE_LIMIT, normalize};

/// Reads included files from disk.
pub(crate) struct FileLoader;

impl Loader for FileLoader {
    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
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
