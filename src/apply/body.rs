//! The content of a planned file: in memory, in another file, or in part of a journal.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sha2::{Digest as _, Sha256};

use super::signals;
use crate::error::{Error, IoContext, Result};
use crate::os::{self, Slashed, environment};
use crate::resources::limits;

/// The SHA-256 of a file's content.
pub type Digest = [u8; 32];

const CHUNK_BYTES: u64 = 256 << 10;

#[derive(Clone, Debug)]
pub enum Body {
    Memory(Arc<Vec<u8>>),
    /// A file on disk, which had this length when it was looked at.
    File {
        path: PathBuf,
        len: u64,
    },
    /// A part of a journal or of a [`Spill`].
    Part {
        file: Arc<File>,
        offset: u64,
        len: u64,
    },
}

impl Body {
    pub fn file(path: &Path, len: u64) -> Self {
        Self::File {
            path: path.to_owned(),
            len,
        }
    }

    pub fn digest_of(bytes: &[u8]) -> Digest {
        Sha256::digest(bytes).into()
    }

    pub fn len(&self) -> u64 {
        match self {
            Self::Memory(bytes) => bytes.len() as u64,
            Self::File { len, .. } | Self::Part { len, .. } => *len,
        }
    }

    /// Whether this is just what the file at `path` holds already.
    pub fn lies_at(&self, path: &Path) -> bool {
        matches!(self, Self::File { path: source, .. } if source == path)
    }

    /// Passes the content in chunks, so that a file of any size takes little memory.
    pub fn stream(&self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let opened;
        let (file, name, mut at) = match self {
            Self::Memory(bytes) => return take(bytes),
            Self::File { path, .. } => {
                opened = os::retry_read(|| File::open(path)).cannot("read", path)?;
                (&opened, path.as_path(), 0)
            }
            Self::Part { file, offset, .. } => (&**file, Path::new("pat's own copy"), *offset),
        };
        let end = at.saturating_add(self.len());
        let mut buffer = vec![0; self.len().min(CHUNK_BYTES) as usize];
        while at < end {
            let wanted = (end - at).min(CHUNK_BYTES) as usize;
            let count = read_at(file, &mut buffer[..wanted], at).cannot("read", name)?;
            if count == 0 {
                let message = format!("{} shrank while it was being read", name.slashed());
                return Err(Error::failed(message).hint("run pat again"));
            }
            take(&buffer[..count])?;
            at += count as u64;
        }
        Ok(())
    }

    /// Like [`Self::stream`], and returns the digest of the content.
    pub fn stream_digest(&self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<Digest> {
        let mut hasher = Sha256::new();
        self.stream(|piece| {
            hasher.update(piece);
            take(piece)
        })?;
        Ok(hasher.finalize().into())
    }

    pub fn digest(&self) -> Result<Digest> {
        self.stream_digest(|_| Ok(()))
    }

    pub fn equals(&self, other: &Self) -> Result<bool> {
        Ok(self.len() == other.len() && self.digest()? == other.digest()?)
    }

    /// All of the content at once, if it is within the limit for text. Errors name `path`.
    pub fn bytes(&self, path: &Path) -> Result<Vec<u8>> {
        let within_limit = |len| {
            limits::check_text_size(len)
                .map_err(|error| error.context(format_args!("cannot read {}", path.slashed())))
        };
        within_limit(self.len())?;
        let mut bytes = Vec::with_capacity(self.len() as usize);
        if let Self::File { path, len: 0 } = self {
            // Files in /proc and /sys report a length of 0.
            let file = File::open(path).cannot("read", path)?;
            let mut file = file.take(limits::TEXT_BYTES + 1);
            within_limit(file.read_to_end(&mut bytes).cannot("read", path)? as u64)?;
        } else {
            self.stream(|piece| {
                bytes.extend_from_slice(piece);
                Ok(())
            })?;
        }
        Ok(bytes)
    }
}

fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    #[cfg(unix)]
    return std::os::unix::fs::FileExt::read_at(file, buffer, offset);
    #[cfg(windows)]
    return std::os::windows::fs::FileExt::seek_read(file, buffer, offset);
}

/// Keeps a plan small: past a budget, content goes to a temporary file that has no name.
#[derive(Default)]
pub struct Spill {
    in_memory: Vec<Arc<Vec<u8>>>,
    held: usize,
    file: Option<Arc<File>>,
}

impl Spill {
    const BUDGET: usize = 32 << 20;
    const RECENT: usize = 16;

    pub fn keep(&mut self, mut bytes: Vec<u8>) -> Result<Body> {
        // In a batch of edits to a few files, the latest versions are the ones that fall out of use.
        let recent = self.in_memory.len().saturating_sub(Self::RECENT)..;
        for unused in self
            .in_memory
            .extract_if(recent, |bytes| Arc::strong_count(bytes) == 1)
        {
            self.held -= unused.len();
        }
        if self.held + bytes.len() > Self::BUDGET && self.file.is_none() {
            // Many edits of one file leave only the last version in use.
            self.in_memory.retain(|bytes| Arc::strong_count(bytes) > 1);
            self.held = self.in_memory.iter().map(|bytes| bytes.len()).sum();
            if self.held + bytes.len() > Self::BUDGET / 4 * 3 {
                signals::survive_file_size_limit();
                self.file = Some(Arc::new(tempfile::tempfile().map_err(spill_error)?));
            }
        }
        let Some(file) = &self.file else {
            bytes.shrink_to_fit();
            self.held += bytes.len();
            let bytes = Arc::new(bytes);
            self.in_memory.push(Arc::clone(&bytes));
            return Ok(Body::Memory(bytes));
        };
        let offset = io::Seek::seek(&mut &**file, io::SeekFrom::End(0)).map_err(spill_error)?;
        (&**file).write_all(&bytes).map_err(spill_error)?;
        Ok(Body::Part {
            file: Arc::clone(file),
            offset,
            len: bytes.len() as u64,
        })
    }
}

fn spill_error(error: io::Error) -> Error {
    let variable = if cfg!(windows) { "TMP" } else { "TMPDIR" };
    Error::io(
        "keep a large plan in",
        &environment::temporary_folder(),
        &error,
    )
    .hint(format!("set {variable} to a folder with room for it"))
}
