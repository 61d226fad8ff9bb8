//! The file names that mean something to a format. Layers below `format` get them as data.

use std::path::{Path, PathBuf};

use super::Context;

/// One format's names.
#[derive(Clone, Copy)]
pub struct FormatFiles {
    /// The files that make a folder of a source a pattern.
    pub markers: &'static [&'static str],
    /// Whether its patterns are templates of whole projects. These are not looked for inside
    /// another pattern's folder, where their markers are ordinary files.
    pub is_project_template: bool,
    /// Whether a repository with one of its markers at the root is used at its newest release tag,
    /// unless a ref is given. Such a tree also has a `description`.
    pub follows_releases: bool,
    /// How the names start of the scripts that pat runs wherever a project has them.
    pub script_prefixes: &'static [&'static str],
    /// The folders whose content pat runs wherever a project has them.
    pub code_folders: &'static [CodeFolder],
    /// Environment variables that name one more such folder.
    pub folder_variables: &'static [&'static str],
    /// The files in which the user keeps settings for the format's own tool.
    pub user_files: fn(&Context) -> Vec<PathBuf>,
    pub records: Option<&'static RecordFiles>,
}

/// How to tell the records of a format's own tool. The names are in lower case.
pub struct RecordFiles {
    /// Whether pat looks for records of this name.
    pub is_usual_name: fn(&str) -> bool,
    /// Whether pat reads a record of this name if a template says to.
    pub is_possible_name: fn(&str) -> bool,
    /// The template that a file's text is a record of.
    pub source: fn(&Path, &str) -> Option<String>,
    /// Whether, under a usual name, the text would stop every update of its project.
    pub is_damaged: fn(&Path, &str) -> bool,
}

pub struct CodeFolder {
    /// Its path from any folder of a project, in lower case.
    pub path: &'static [&'static str],
    /// Whether pat never runs the path with these names inside it. The flag is set for a folder.
    pub is_harmless: fn(&[&str], bool) -> bool,
}

impl FormatFiles {
    pub const NONE: Self = Self {
        markers: &[],
        is_project_template: false,
        follows_releases: false,
        script_prefixes: &[],
        code_folders: &[],
        folder_variables: &[],
        user_files: |_| Vec::new(),
        records: None,
    };
}

/// The names of every format, in the order of precedence.
#[derive(Clone, Copy, Default)]
pub struct AllFormatFiles(pub &'static [FormatFiles]);

impl AllFormatFiles {
    /// The files that make a folder a pattern even inside another pattern's folder.
    pub fn nested_markers(self) -> impl Iterator<Item = &'static str> {
        let formats = self.0.iter().filter(|files| !files.is_project_template);
        formats.flat_map(|files| files.markers.iter().copied())
    }

    pub fn is_script(self, name: &str) -> bool {
        let mut prefixes = self.0.iter().flat_map(|files| files.script_prefixes);
        prefixes.any(|prefix| name.starts_with(prefix))
    }

    pub fn code_folders(self) -> impl Iterator<Item = &'static CodeFolder> {
        self.0.iter().flat_map(|files| files.code_folders)
    }

    /// Whether a folder of this name holds a format's generators.
    pub fn is_code_folder(self, name: &str) -> bool {
        self.code_folders().any(|folder| folder.path == [name])
    }

    pub fn folder_variables(self) -> impl Iterator<Item = &'static str> {
        (self.0.iter()).flat_map(|files| files.folder_variables.iter().copied())
    }

    pub fn user_files(self, cx: &Context) -> impl Iterator<Item = PathBuf> {
        self.0.iter().flat_map(|files| (files.user_files)(cx))
    }

    pub fn records(self) -> impl Iterator<Item = &'static RecordFiles> {
        self.0.iter().filter_map(|files| files.records)
    }

    /// Whether a source with these names at its root belongs to a format that follows releases.
    pub fn follows_releases(self, names: &[String]) -> bool {
        let has_marker =
            |files: &&FormatFiles| names.iter().any(|it| files.markers.contains(&&**it));
        let format = self.0.iter().find(has_marker);
        format.is_some_and(|files| files.follows_releases)
            && !names.iter().any(|name| self.marks_patterns(name))
    }

    /// Whether a file or folder of this name shows that the folder above it holds patterns.
    pub fn marks_patterns(self, name: &str) -> bool {
        self.nested_markers().any(|marker| marker == name)
            || self.is_script(name)
            || self.is_code_folder(name)
    }
}
