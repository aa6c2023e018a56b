//! Where output goes. A file appears whole or not at all.

use crate::messages::Result;
use signal_hook::consts::{SIGINT, SIGTERM};
use std::fs::{File, Permissions};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use tempfile::TempPath;

pub struct Destination {
    writer: BufWriter<Box<dyn Write>>,
    /// The temporary file, which is removed unless it is committed, and the name that it gets.
    pending: Option<(TempPath, PathBuf)>,
    interrupted: Arc<AtomicBool>,
}

impl Destination {
    fn stream(writer: impl Write + 'static) -> Self {
        Self { writer: BufWriter::with_capacity(1 << 16, Box::new(writer)), pending: None, interrupted: Arc::default() }
    }

    pub fn stdout() -> Self {
        Self::stream(io::stdout())
    }

    pub fn file(path: &Path) -> Result<Self> {
        Ok(Self::open(path)
            .map_err(|error| format!("cannot write {}: {error}; choose another path", path.display()))?)
    }

    fn open(path: &Path) -> io::Result<Self> {
        // A device or a pipe cannot be replaced, and a link should stay a link.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return File::create(path).map(Self::stream);
        }
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let interrupted = Arc::default();
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, Arc::clone(&interrupted))?;
        }
        let mode = path.metadata().map_or(Permissions::from_mode(0o666), |metadata| metadata.permissions());
        let temporary = tempfile::Builder::new().permissions(mode).tempfile_in(path.parent().unwrap_or(&path))?;
        let (file, temporary) = temporary.into_parts();
        Ok(Self { pending: Some((temporary, path)), interrupted, ..Self::stream(file) })
    }

    pub fn commit(mut self) -> Result<()> {
        self.flush()?;
        Ok(self.pending.map_or(Ok(()), |(temporary, path)| temporary.persist(path))?)
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.interrupted.load(Ordering::Relaxed) {
            return Err(io::Error::other("interrupted; no file was written"));
        }
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
