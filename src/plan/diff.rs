//! Writes steps as a patch in git's format, with modes, links and binary files.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use similar::{Algorithm, DiffTag};

use super::{overlay, paths};
use crate::apply::{Node, Step};
use crate::console::secrets::{Channel, Secrets};
use crate::error::{Error, IoContext, Result};
use crate::os::Slashed;

const CONTEXT_LINES: usize = 3;
/// After this long on one file, a longer diff that is just as correct will do.
const PATIENCE: Duration = Duration::from_secs(2);

/// One side of a change, in git's terms.
struct Blob {
    mode: u32,
    bytes: Vec<u8>,
}

impl Blob {
    const LINK: u32 = 0o120_000;

    /// Git has no place for a folder.
    fn of(node: &Node, path: &Path) -> Result<Option<Self>> {
        Ok(match node {
            Node::File { body, mode } => Some(Self {
                mode: if mode & 0o100 == 0 {
                    0o100_644
                } else {
                    0o100_755
                },
                bytes: (body.bytes(path))
                    .map_err(|error| error.hint("--dry-run lists changes without their content"))?,
            }),
            Node::Link(target) => Some(Self {
                mode: Self::LINK,
                bytes: match cfg!(windows) {
                    true => target.slashed().as_bytes().to_owned(),
                    false => target.as_os_str().as_encoded_bytes().to_owned(),
                },
            }),
            Node::Folder { .. } | Node::Absent => None,
        })
    }
}

/// Paths start at `top`. Secrets are masked.
pub fn patch(steps: &[Step], top: &Path, secrets: &Secrets) -> Result<Vec<u8>> {
    let mut patch = Patch {
        out: Vec::new(),
        secrets,
    };
    for Step {
        path, found, node, ..
    } in steps
    {
        patch.change(path, top, &overlay::node_on_disk(path, *found)?, node)?;
    }
    Ok(patch.out)
}

/// The same for paths that come with their old and their new side.
pub fn patch_between<'a>(
    sides: impl IntoIterator<Item = (&'a PathBuf, &'a [Node; 2])>,
    top: &Path,
    secrets: &Secrets,
) -> Result<Vec<u8>> {
    let mut patch = Patch {
        out: Vec::new(),
        secrets,
    };
    for (path, [old, new]) in sides {
        patch.change(path, top, old, new)?;
    }
    Ok(patch.out)
}

struct Patch<'a> {
    out: Vec<u8>,
    secrets: &'a Secrets,
}

impl Patch<'_> {
    fn line(&mut self, line: &str) {
        self.out.extend_from_slice(line.as_bytes());
        self.out.push(b'\n');
    }

    fn change(&mut self, path: &Path, top: &Path, old: &Node, new: &Node) -> Result<()> {
        let name = paths::relative(path, top);
        match (&Blob::of(old, path)?, &Blob::of(new, path)?) {
            (Some(old), Some(new)) if (old.mode == Blob::LINK) != (new.mode == Blob::LINK) => {
                self.file(&name, Some(old), None)?;
                self.file(&name, None, Some(new))
            }
            (old, new) => self.file(&name, old.as_ref(), new.as_ref()),
        }
    }

    fn file(&mut self, name: &Path, old: Option<&Blob>, new: Option<&Blob>) -> Result<()> {
        let [before, after] = [old, new].map(|side| side.map_or(&[][..], |blob| &blob.bytes));
        let modes = match (old.map(|blob| blob.mode), new.map(|blob| blob.mode)) {
            (None, Some(mode)) => format!("\nnew file mode {mode:o}"),
            (Some(mode), None) => format!("\ndeleted file mode {mode:o}"),
            (Some(old), Some(new)) if old != new => format!("\nold mode {old:o}\nnew mode {new:o}"),
            _ if before == after => return Ok(()),
            _ => String::new(),
        };
        let channel = Channel::file(name);
        let masked = self.secrets.mask_path(name.slashed().into_owned());
        let name = match masked == name.slashed() {
            true => name,
            false => Path::new(&masked),
        };
        let (a, b) = (quote("a", name), quote("b", name));
        self.line(&format!("diff --git {a} {b}{modes}"));
        if before == after {
            return Ok(());
        } else if before.contains(&0) || after.contains(&0) {
            if [before, after]
                .iter()
                .any(|bytes| self.secrets.may_be_in(&channel, bytes))
            {
                let [a, b] = [(old, a), (new, b)].map(|(side, name)| match side {
                    Some(_) => name,
                    None => "/dev/null".into(),
                });
                self.line(&format!("Binary files {a} and {b} differ"));
                return Ok(());
            }
            self.line(&format!("index {}..{}", blob_id(old)?, blob_id(new)?));
            self.line("GIT binary patch");
            // The second part lets the patch be applied in reverse.
            return [after, before]
                .into_iter()
                .try_for_each(|bytes| self.binary(bytes, name));
        }
        for (marker, side, name) in [("---", old, a), ("+++", new, b)] {
            match side {
                None => self.line(&format!("{marker} /dev/null")),
                Some(_) if name.contains(' ') => self.line(&format!("{marker} {name}\t")),
                Some(_) => self.line(&format!("{marker} {name}")),
            }
        }
        self.hunks(&channel, before, after);
        Ok(())
    }

    fn hunks(&mut self, channel: &Channel, before: &[u8], after: &[u8]) {
        let [old, new] = [before, after].map(|bytes| {
            bytes
                .split_inclusive(|byte| *byte == b'\n')
                .collect::<Vec<_>>()
        });
        let deadline = Some(Instant::now() + PATIENCE);
        let changes = similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, deadline);
        // Counted here, as the place that a deletion claims in the new text is not reliable.
        let mut growth = 0_isize;
        for hunk in similar::group_diff_ops(changes, CONTEXT_LINES) {
            let old_len: usize = hunk.iter().map(|change| change.old_range().len()).sum();
            let new_len: usize = hunk.iter().map(|change| change.new_range().len()).sum();
            let first = hunk.iter().find(|change| !change.old_range().is_empty());
            let start = first.map_or(0, |change| change.old_range().start);
            let range = |start: usize, len: usize| match len {
                0 => format!("{start},0"),
                1 => format!("{}", start + 1),
                _ => format!("{},{len}", start + 1),
            };
            let to = range(start.saturating_add_signed(growth), new_len);
            self.line(&format!("@@ -{} +{to} @@", range(start, old_len)));
            growth += new_len as isize - old_len as isize;
            for change in hunk {
                if change.tag() == DiffTag::Equal {
                    self.lines(channel, b' ', &old[change.old_range()]);
                } else {
                    self.lines(channel, b'-', &old[change.old_range()]);
                    self.lines(channel, b'+', &new[change.new_range()]);
                }
            }
        }
    }

    fn lines(&mut self, channel: &Channel, marker: u8, lines: &[&[u8]]) {
        for line in lines {
            self.out.push(marker);
            let text = String::from_utf8_lossy(line);
            let masked = match marker {
                b'-' => self.secrets.mask_removed(channel, &text),
                _ => self.secrets.mask_in(channel, &text),
            };
            let shown = if masked == text {
                line
            } else {
                masked.as_bytes()
            };
            self.out.extend_from_slice(shown);
            if !line.ends_with(b"\n") {
                self.line("\n\\ No newline at end of file");
            }
        }
    }

    /// Deflated, in lines of base 85 that each start with a letter for their length.
    fn binary(&mut self, bytes: &[u8], name: &Path) -> Result<()> {
        const DIGITS: &[u8; 85] =
            b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~";
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
        let deflated = encoder.write_all(bytes).and_then(|()| encoder.finish());
        self.line(&format!("literal {}", bytes.len()));
        for line in deflated.cannot("compress", name)?.chunks(52) {
            self.out.push(DIGITS[9 + line.len()]);
            for group in line.chunks(4) {
                let mut padded = [0; 4];
                padded[..group.len()].copy_from_slice(group);
                let number = u32::from_be_bytes(padded);
                let digit = |place| DIGITS[(number / 85_u32.pow(place) % 85) as usize];
                self.out.extend([4, 3, 2, 1, 0].map(digit));
            }
            self.out.push(b'\n');
        }
        self.out.push(b'\n');
        Ok(())
    }
}

fn blob_id(blob: Option<&Blob>) -> Result<String> {
    let hash = gix::hash::Kind::Sha1;
    let Some(blob) = blob else {
        return Ok(hash.null().to_string());
    };
    match gix::objs::compute_hash(hash, gix::objs::Kind::Blob, &blob.bytes) {
        Ok(id) => Ok(id.to_string()),
        Err(error) => Err(Error::failed(format!("cannot hash a binary file: {error}"))),
    }
}

/// `side/name`, in C's quotes if it holds a character that would break the line up.
fn quote(side: &str, name: &Path) -> String {
    let parts: Vec<_> = name.iter().map(|part| part.as_encoded_bytes()).collect();
    let bytes = parts.join(&b'/');
    let is_awkward = |c: char| c.is_control() || c == '"' || c == '\\';
    match std::str::from_utf8(&bytes) {
        Ok(name) if !name.contains(is_awkward) && !name.ends_with(' ') => format!("{side}/{name}"),
        _ => {
            let escape = |byte: &u8| match byte {
                b'"' | b'\\' => format!("\\{}", char::from(*byte)),
                b' '..=b'~' => char::from(*byte).to_string(),
                _ => format!("\\{byte:03o}"),
            };
            let escaped: String = bytes.iter().map(escape).collect();
            format!("\"{side}/{escaped}\"")
        }
    }
}
