//! The fuzz target for the paths and file URLs of scripts, under the rules of POSIX and of Windows.

use super::fields;
use crate::script::paths::{Style, file_url};

/// Two paths. The first is read as a URL too.
pub fn paths(input: &[u8]) {
    let [first, second] = fields(input);
    for (style, cwd) in [(Style::Posix, "/a/b"), (Style::Win32, r"C:\a\b")] {
        style.normalize(&first);
        style.join(&[&first, &second]);
        style.relative(cwd, &first, &second);
        style.namespaced(cwd, &first);
        style.basename(&first, &second);
        style.dirname(&first);
        let parsed = style.parse(&first);
        assert!(first.starts_with(parsed.root) && first.starts_with(parsed.dir));
        style.format(&parsed);

        let resolved = style.resolve(cwd, &[&first, &second]);
        let below_root = &resolved[style.root(&resolved).len()..];
        assert!(style.is_absolute(&resolved), "{resolved}");
        assert!(
            below_root
                .split(style.separators())
                .all(|name| name != "..")
        );

        let _ = file_url::to_path(style, &first);
        if let Ok(url) = file_url::from_path(style, cwd, &first) {
            let _ = file_url::to_path(style, &url);
        }
    }
}
