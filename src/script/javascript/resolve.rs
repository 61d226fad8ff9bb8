//! Finds the file that a specifier names, as the plan sees the disk.

use std::cell::OnceCell;
use std::io;
use std::path::{Path, PathBuf};

use oxc_resolver::{
    FileMetadata, FileSystem, ResolveError, ResolveOptions, ResolverGeneric, TsconfigDiscovery,
};
use send_wrapper::SendWrapper;

use super::paths::native::resolve_from;
use super::paths::{Style, file_url};
use super::source::is_typescript;
use crate::error::{Error, Result};
use crate::os::{Slashed, forward_slashes};
use crate::plan::{self, FileKind, View};
use crate::text;

const EXTENSIONS: [&str; 9] = [
    ".js", ".json", ".node", ".ts", ".mjs", ".cjs", ".mts", ".cts", ".tsx",
];
/// TypeScript names a file by what it would be compiled to.
const COMPILED: [(&str, &str); 3] = [(".js", ".ts"), (".mjs", ".mts"), (".cjs", ".cts")];

/// Chooses among a package's conditional exports.
#[derive(Clone, Copy)]
pub enum Request {
    Require,
    Import,
}

/// Gives the real path of the file.
pub fn resolve(
    packages: &OnceCell<Packages>,
    view: &View,
    importer: &Path,
    specifier: &str,
    request: Request,
) -> Result<PathBuf> {
    let from_url = specifier
        .starts_with("file:")
        .then(|| path_of_url(specifier))
        .transpose()?;
    let specifier = from_url.as_deref().unwrap_or(specifier);
    let is_path = Style::NATIVE.is_absolute(specifier) || specifier.starts_with('.');
    let names_folder = specifier.ends_with('.') || specifier.ends_with(Style::NATIVE.separators());
    if is_path && !names_folder {
        // The common case, which spares starting the resolver.
        let path = plan::normalize(&resolve_from(&importer.with_file_name(""), specifier));
        for extension in std::iter::once("").chain(EXTENSIONS) {
            let mut file = path.clone().into_os_string();
            file.push(extension);
            match view.stat(file.as_ref()) {
                Ok(Some(stat)) if matches!(stat.kind, FileKind::File) => {
                    return view.real_path(file.as_ref());
                }
                Err(error) if error.io == Some(io::ErrorKind::PermissionDenied) => {
                    return Err(error);
                }
                _ => {}
            }
        }
    }
    let packages = packages.get_or_init(|| Packages::new(view));
    let found = packages.resolve(importer, specifier, request);
    let specifier = forward_slashes(specifier);
    let error = match found {
        Ok(file) => return view.real_path(&file),
        Err(ResolveError::NotFound(_)) => {
            Error::failed(format!("Cannot find module '{specifier}'"))
        }
        Err(error) if is_about_tsconfig(&error) => {
            return Err(tsconfig_error(view, importer, &specifier, &error));
        }
        Err(other) => Error::failed(format!("Cannot find module '{specifier}': {other}")),
    };
    if is_path {
        return Err(error);
    }
    Err(error.hint(match view.access().trusted {
        true => {
            "if it is a package, install it in the project, or in a node_modules above the script"
        }
        false => {
            "if it is a package, install it in the project; only a trusted pattern can use those"
        }
    }))
}

fn path_of_url(url: &str) -> Result<String> {
    file_url::to_path(Style::NATIVE, url).map_err(|invalid| {
        let (_, reason) = invalid.describe();
        Error::failed(format!("Cannot find module '{url}': {reason}"))
    })
}

fn is_about_tsconfig(error: &ResolveError) -> bool {
    matches!(
        error,
        ResolveError::TsconfigNotFound(_)
            | ResolveError::TsconfigSelfReference(_)
            | ResolveError::TsconfigCircularExtend(_)
            | ResolveError::TsconfigLoadFailed { .. }
    )
}

/// The `paths` of a tsconfig might have led to the module, had the file been readable.
fn tsconfig_error(view: &View, importer: &Path, specifier: &str, cause: &ResolveError) -> Error {
    let nearest = || {
        let mut files = importer
            .ancestors()
            .skip(1)
            .map(|folder| folder.join("tsconfig.json"));
        files
            .find(|file| matches!(view.stat(file), Ok(Some(_))))
            .unwrap_or_else(|| "tsconfig.json".into())
    };
    let (file, reason) = match cause {
        ResolveError::TsconfigNotFound(missing) => (
            nearest(),
            format!("it refers to {}, which is not there", missing.slashed()),
        ),
        ResolveError::TsconfigLoadFailed { path, source } => match &**source {
            ResolveError::Json(json) => (path.clone(), json.message.clone()),
            other => (path.clone(), other.to_string()),
        },
        other => (nearest(), other.to_string()),
    };
    let file = file.slashed();
    Error::failed(format!(
        "Cannot find module '{specifier}', and {file} cannot be read: {reason}"
    ))
    .hint("if the module is one of its `paths`, mend the file or install what it extends")
}

pub struct Packages {
    require: ResolverGeneric<Planned>,
    import: ResolverGeneric<Planned>,
}

impl Packages {
    fn new(view: &View) -> Self {
        let files = Planned(Some(SendWrapper::new(view.clone())));
        let require = ResolverGeneric::new_with_file_system(files, options("require"));
        Self {
            import: require.clone_with_options(options("import")),
            require,
        }
    }

    fn resolve(
        &self,
        importer: &Path,
        specifier: &str,
        request: Request,
    ) -> Result<PathBuf, ResolveError> {
        let (asked, other) = match request {
            Request::Require => (&self.require, &self.import),
            Request::Import => (&self.import, &self.require),
        };
        let folder = importer.parent().unwrap_or(importer);
        let found = asked.resolve(folder, specifier).or_else(|_| {
            // The script or a command may have made the file since the cache saw its folder.
            asked.clear_cache();
            asked.resolve(folder, specifier)
        });
        // Either kind of module loads here, so a package need not offer both.
        let found = found.or_else(|error| other.resolve(folder, specifier).map_err(|_| error));
        let found = found.or_else(|error| {
            if !is_typescript(importer) {
                return Err(error);
            }
            let with_paths = asked.clone_with_options(ResolveOptions {
                tsconfig: Some(TsconfigDiscovery::Auto),
                ..asked.options().clone()
            });
            with_paths
                .resolve_file(importer, specifier)
                .map_err(|other| {
                    if is_about_tsconfig(&other) {
                        other
                    } else {
                        error
                    }
                })
        });
        found.map(|resolution| resolution.into_path_buf())
    }
}

fn options(condition: &str) -> ResolveOptions {
    let alias = |(js, ts): (&str, &str)| (js.to_owned(), vec![js.to_owned(), ts.to_owned()]);
    ResolveOptions {
        condition_names: ["node", "module-sync", condition].map(str::to_owned).into(),
        extensions: EXTENSIONS.map(str::to_owned).into(),
        extension_alias: COMPILED.map(alias).into(),
        symlinks: false,
        node_path: false,
        ..ResolveOptions::default()
    }
}

/// Shows the resolver the plan, with symlinks already followed. The resolver wants a file system
/// that is `Send`, but uses it only on its caller's thread.
struct Planned(Option<SendWrapper<View>>);

impl Planned {
    fn viewed<T>(&self, look: impl FnOnce(&View) -> Result<T>) -> io::Result<T> {
        let view = self.0.as_ref().ok_or(io::ErrorKind::Unsupported)?;
        look(view).map_err(|error| io::Error::new(error.io.unwrap_or(io::ErrorKind::Other), error))
    }
}

impl FileSystem for Planned {
    fn new() -> Self {
        Self(None)
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.viewed(|view| view.peek(path))
    }

    fn read_to_string(&self, path: &Path) -> io::Result<String> {
        text::decode_certain(self.read(path)?, path).map_err(io::Error::other)
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        let stat = self
            .viewed(|view| view.stat(path))?
            .ok_or(io::ErrorKind::NotFound)?;
        let is_folder = matches!(stat.kind, FileKind::Folder);
        Ok(FileMetadata::new(!is_folder, is_folder, false))
    }

    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        self.metadata(path)
    }

    fn read_link(&self, path: &Path) -> Result<PathBuf, ResolveError> {
        Ok(self.viewed(|view| view.read_link(path))?)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        self.viewed(|view| view.real_path(path))
    }
}
