//! What a tree holds, and the digest of its content, which is the same on every machine.

use std::collections::BTreeMap;
use std::fs::{self, File, Metadata};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::text::hex;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ListedItem {
    Folder,
    File {
        executable: bool,
        sha256: String,
        /// The SHA-256 before `.gitattributes` converted the file, if they did.
        committed: Option<String>,
    },
    Link(PathBuf),
}

/// By path from the tree's root.
pub type Listing = BTreeMap<PathBuf, ListedItem>;

/// Lock files hold this hash, so its recipe cannot change within a version of their format.
pub fn committed_digest(listing: &Listing) -> String {
    digest_with(listing, true)
}

/// The same hash, of the files as they are on disk.
pub fn digest(listing: &Listing) -> String {
    digest_with(listing, false)
}

fn digest_with(listing: &Listing, as_committed: bool) -> String {
    let mut hash = Sha256::new();
    for (path, entry) in listing {
        let (kind, content) = match entry {
            ListedItem::Folder => (b'd', Vec::new()),
            ListedItem::File {
                executable,
                sha256,
                committed,
            } => {
                let sha256 = committed
                    .as_ref()
                    .filter(|_| as_committed)
                    .unwrap_or(sha256);
                (if *executable { b'x' } else { b'f' }, sha256.clone().into())
            }
            ListedItem::Link(target) => (b'l', portable(target)),
        };
        hash.update([&[kind][..], &portable(path), b"\0", &content, b"\0"].concat());
    }
    format!("sha256:{}", hex(&hash.finalize()))
}

pub fn portable(path: &Path) -> Vec<u8> {
    let separator = std::path::MAIN_SEPARATOR as u8;
    let bytes = path.as_os_str().as_encoded_bytes().iter();
    bytes
        .map(|&byte| if byte == separator { b'/' } else { byte })
        .collect()
}

/// Reads every file under `root`.
pub fn read(root: &Path) -> io::Result<Listing> {
    let mut listing = Listing::new();
    walk(root, &mut |path, metadata| {
        let entry = if metadata.is_dir() {
            ListedItem::Folder
        } else if metadata.is_symlink() {
            ListedItem::Link(fs::read_link(root.join(path))?)
        } else if metadata.is_file() {
            ListedItem::File {
                executable: mode(metadata) & 0o100 != 0,
                sha256: copy_hashing(&mut File::open(root.join(path))?, &mut io::sink())?,
                committed: None,
            }
        } else {
            return Err(io::ErrorKind::InvalidData.into());
        };
        listing.insert(path.to_owned(), entry);
        Ok(())
    })?;
    Ok(listing)
}

fn walk(root: &Path, visit: &mut dyn FnMut(&Path, &Metadata) -> io::Result<()>) -> io::Result<()> {
    let mut folders = vec![PathBuf::new()];
    while let Some(folder) = folders.pop() {
        let mut entries = fs::read_dir(root.join(&folder))?.collect::<io::Result<Vec<_>>>()?;
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        for entry in entries {
            let (path, metadata) = (folder.join(entry.file_name()), entry.metadata()?);
            visit(&path, &metadata)?;
            if metadata.is_dir() {
                folders.push(path);
            }
        }
    }
    Ok(())
}

#[cfg(unix)]
pub fn mode(metadata: &Metadata) -> u32 {
    std::os::unix::fs::MetadataExt::mode(metadata)
}

#[cfg(not(unix))]
pub fn mode(_: &Metadata) -> u32 {
    0
}

/// Copies a stream and gives its SHA-256.
pub fn copy_hashing(from: &mut dyn Read, to: &mut dyn Write) -> io::Result<String> {
    struct Tee<'a>(Sha256, &'a mut dyn Write);
    impl Write for Tee<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let written = self.1.write(bytes)?;
            self.0.update(&bytes[..written]);
            Ok(written)
        }

        fn flush(&mut self) -> io::Result<()> {
            self.1.flush()
        }
    }
    let mut tee = Tee(Sha256::new(), to);
    io::copy(from, &mut tee)?;
    Ok(hex(&tee.0.finalize()))
}

pub fn sha256(bytes: impl AsRef<[u8]>) -> String {
    hex(&Sha256::digest(bytes))
}
