//! Reading within a limit, and writing so that a failure leaves the old file whole.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;
use flate2::read::MultiGzDecoder;

use crate::FileError;
use crate::limits::{LARGEST_IMPORT, MEGABYTE, check_size};

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

pub(crate) fn read(file: &Path, limit: usize) -> Result<Vec<u8>, FileError> {
    let failed = |error| FileError::from_io("read", &error);
    let source = File::open(file).map_err(failed)?;
    let size = source.metadata().map_err(failed)?.len();
    check_size(size, limit)?;
    // A pipe or a device has no size to go by.
    let mut bytes = Vec::with_capacity(size as usize);
    source.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    check_size(bytes.len() as u64, limit)?;
    Ok(bytes)
}

/// The content of gzip data; `None` for any other.
pub(crate) fn unpack(bytes: &[u8]) -> Result<Option<Vec<u8>>, FileError> {
    if !bytes.starts_with(&GZIP_MAGIC) {
        return Ok(None);
    }
    let damaged = |error| FileError::because(format!("the compressed data is damaged: {error}"));
    let content = || MultiGzDecoder::new(bytes).take(LARGEST_IMPORT as u64 + 1);
    // Measured first, so that a file past the limit takes no memory.
    let size = io::copy(&mut content(), &mut io::sink()).map_err(damaged)? as usize;
    if size > LARGEST_IMPORT {
        return Err(FileError::because(format!(
            "the file is too large when unpacked: the limit is {} MB",
            LARGEST_IMPORT / MEGABYTE
        )));
    }
    let mut unpacked = Vec::with_capacity(size);
    content().read_to_end(&mut unpacked).map_err(damaged)?;
    Ok(Some(unpacked))
}

/// Replaces the file, or the file that it links to, in one step.
pub(crate) fn write(file: &Path, bytes: &[u8]) -> Result<(), FileError> {
    replace(file, bytes).map_err(|error| FileError::from_io("write", &error))
}

fn replace(file: &Path, bytes: &[u8]) -> io::Result<()> {
    if let Ok(existing) = fs::metadata(file) {
        if existing.is_file() && existing.permissions().readonly() {
            return Err(io::Error::other("permission denied: the file is read-only"));
        }
        // Renaming asks only the folder for permission, so ask the file too.
        let mut opened = File::options().write(true).open(file)?;
        if !existing.is_file() {
            // A device or a pipe must not be replaced by a file.
            return opened.write_all(bytes);
        }
    }
    let target = follow_links(file)?;
    if let Some(folder) = target.parent().filter(|folder| *folder != Path::new(""))
        && !folder.try_exists()?
    {
        return Err(io::Error::other(format!("the folder {} does not exist", folder.display())));
    }
    let mut replacement = AtomicWriteFile::open(target)?;
    replacement.write_all(bytes)?;
    replacement.commit()
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(file: &Path) -> io::Result<PathBuf> {
    let mut file = file.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&file) else { return Ok(file) };
        file.pop();
        file.push(target);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}
