//! Where a template is from, as its answers file records it.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::context::Context;
use crate::context::git::newest_release;
use crate::error::Error;
use crate::format::{Pattern, Revision};
use crate::os::Slashed;

pub struct TemplateOrigin {
    /// A URL, or the absolute path of a folder.
    pub location: String,
    /// Only for a template that is a whole repository, since copier can use no other.
    pub revision: Option<Revision>,
    pub reference: Option<String>,
}

impl TemplateOrigin {
    pub fn of(pattern: &Pattern, cx: &Context) -> Self {
        let (source, folder) = (&pattern.source, &pattern.path);
        match &source.access.remote {
            Some(remote) => Self {
                location: remote.url_as_given(),
                revision: (source.revision.clone())
                    .filter(|_| *folder == source.access.source_root),
                reference: remote.reference().map(str::to_owned),
            },
            None => Self {
                location: folder.slashed().into_owned(),
                revision: (source.access.trusted.then(|| checked_out(folder, cx))).flatten(),
                reference: None,
            },
        }
    }
}

/// The commit of a folder that is a repository. pat uses the folder as it is, whereas copier takes
/// the newest release, so it warns if those differ.
fn checked_out(folder: &Path, cx: &Context) -> Option<Revision> {
    if !folder.join(".git").exists() {
        return None;
    }
    let commit = git(folder, &["rev-parse", "HEAD"])?;
    let description = git(folder, &["describe", "--tags", "--always"])?;
    let tags = git(folder, &["tag"])?;
    if let Some(newest) = newest_release(tags.lines()) {
        let release = git(
            folder,
            &["rev-parse", &format!("refs/tags/{newest}^{{commit}}")],
        );
        if release.as_ref() != Some(&commit) {
            let message = format!("the template's folder is not at its newest release, {newest}");
            let hint =
                format!("pat uses the folder as it is; for what copier uses, pass --ref {newest}");
            cx.console.warn(&Error::failed(message).hint(hint));
        }
    }
    Some(Revision {
        commit,
        description: Some(description),
    })
}

/// What git prints. `None` if it fails or is not installed.
fn git(folder: &Path, arguments: &[&str]) -> Option<String> {
    let mut command = Command::new("git");
    command.arg("--git-dir=.git");
    command.args(arguments).current_dir(folder);
    let output = command.stdin(Stdio::null()).output().ok()?;
    let text = String::from_utf8_lossy(&output.stdout);
    output.status.success().then(|| text.trim().to_owned())
}
