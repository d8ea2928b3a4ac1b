//! Files that appear whole or not at all.

use crate::{Error, ErrorKind, Result};
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// Writes a file through a temporary one beside it, so that a failure leaves what was there before.
///
/// A symbolic link is followed, and a file that is replaced keeps its permissions. A pipe or device is
/// written directly.
pub fn write_atomically(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    Staged::write(path.as_ref(), write)?.commit()
}

/// A file that has been written but not yet put in its place. Dropping it removes it.
pub(super) struct Staged {
    temporary: Option<TempPath>,
    destination: PathBuf,
}

impl Staged {
    pub fn write(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<Self> {
        let fill = || {
            let (staged, file) = Self::create(path)?;
            let mut out = BufWriter::with_capacity(1 << 16, &file);
            write(&mut out)?;
            out.flush()?;
            if staged.temporary.is_some() {
                file.sync_all()?;
            }
            Ok(staged)
        };
        fill().map_err(|error: Error| error.in_file(path))
    }

    fn create(path: &Path) -> Result<(Self, File)> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            let file = File::options().write(true).open(path)?;
            return Ok((Self { temporary: None, destination: path.to_owned() }, file));
        }
        if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
            return Err(Error::new(ErrorKind::Io, "the file is read-only"));
        }
        let destination = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = destination.parent().unwrap_or(Path::new("."));
        // Created like any new file, since the default of a temporary one is to be private.
        let create = |path: &Path| File::create_new(path);
        let (file, temporary) = tempfile::Builder::new().make_in(folder, create)?.into_parts();
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok((Self { temporary: Some(temporary), destination }, file))
    }

    pub fn commit(self) -> Result<()> {
        let Some(temporary) = self.temporary else { return Ok(()) };
        temporary
            .persist(&self.destination)
            .map_err(|failure| Error::from(failure.error).in_file(&self.destination))
    }
}
