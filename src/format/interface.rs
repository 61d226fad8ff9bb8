//! What a format has to say about itself: how it is recognised, listed, outlined, checked and run.

use std::path::{Path, PathBuf};

use super::{Finder, Migrated, Migrating, Migration, Pattern, PatternSource, RecordFormat, Run};
use crate::answers::{Answers, Question};
use crate::context::{Context, FormatFiles};
use crate::error::{Error, Result};

pub trait Format: Sync {
    /// Its name in JSON output.
    fn name(&self) -> &'static str;

    /// What `pat show` calls it.
    fn title(&self) -> &'static str;

    /// The names that mark its patterns, and those that make pat run code.
    fn files(&self) -> FormatFiles;

    /// Whether the root of a source is one of its patterns although it has no marker. This is
    /// asked only of a source that holds no patterns but project templates.
    fn claims_root(&self, _root: &Path) -> bool {
        false
    }

    /// Whether its patterns write a whole project straight into the destination, rather than into
    /// a new folder there.
    fn fills_destination(&self) -> bool {
        false
    }

    /// For a format that keeps many patterns in a file or folder of its own.
    fn collection(&self) -> Option<&dyn Collection> {
        None
    }

    /// The format's own spellings of `--dry-run`.
    fn dry_run_options(&self) -> &'static [&'static str] {
        &[]
    }

    /// Why `pat update` cannot render its patterns again, if it cannot.
    fn why_untrackable(&self) -> Option<&'static str> {
        None
    }

    /// For a format whose original tools keep records of their own.
    fn records(&self) -> Option<&dyn RecordFormat> {
        None
    }

    /// Whether its flags may stand before the pattern's name.
    fn takes_flags_first(&self) -> bool {
        false
    }

    /// Whether the pattern reads a flag that is spelt like this option of pat's. After the
    /// pattern's name, and with a value, that flag is then the pattern's.
    fn reads_option(&self, _pattern: &Pattern, _option: &str, _cx: &Context) -> bool {
        false
    }

    /// The folders and hidden files of its source that a run may read, if that can be told
    /// beforehand. Only these need to be checked in a cached remote.
    fn paths_read(&self, _pattern: &Pattern) -> Option<Vec<PathBuf>> {
        None
    }

    /// The line that a list shows. It should be quick, and so read no template.
    fn description(&self, pattern: &Pattern, cx: &Context) -> Result<String> {
        Ok(self.outline(pattern, cx)?.description)
    }

    /// Whether lists and the picker leave it out.
    fn is_hidden(&self, _pattern: &Pattern) -> bool {
        false
    }

    /// What a pattern would ask and do, found without writing or running anything.
    fn outline(&self, pattern: &Pattern, cx: &Context) -> Result<Outline>;

    /// Adds what `pat check` should report. An error ends the check, and is reported too.
    fn check(
        &self,
        pattern: &Pattern,
        cx: &Context,
        _finder: &dyn Finder,
        _findings: &mut Findings,
    ) -> Result<()> {
        self.outline(pattern, cx).map(drop)
    }

    /// Turns the content of an `--answers` file that is in the format's own layout into answers.
    fn adapt_answers(&self, _answers: &mut Answers) {}

    /// The names of the answers that can shape what a used pattern does. `None` if it may be any.
    fn answers_read(&self, _pattern: &Pattern, _run: &Run) -> Option<Vec<String>> {
        None
    }

    /// Goes through a used pattern's questions ahead of the run, and changes nothing.
    fn rehearse(&self, pattern: &Pattern, run: &Run) -> Result<()> {
        run.pass_over(pattern)
    }

    /// The names that it had in earlier versions of its source.
    fn former_names(&self, _pattern: &Pattern) -> Vec<String> {
        Vec::new()
    }

    fn migration_names(&self, _pattern: &Pattern) -> Vec<String> {
        Vec::new()
    }

    /// Runs the steps of a migration that [`Self::generate`] has put into the receipt.
    fn migrate(&self, _migration: &Migration, _how: &Migrating, _run: &Run) -> Result<Migrated> {
        Ok(Migrated::default())
    }

    /// Asks the pattern's questions, and adds its changes to the plan.
    fn generate(&self, pattern: &Pattern, run: &Run) -> Result<()>;
}

/// Makes the [`PatternSource`] for a file or folder, with the name and trust that go with its place.
pub type Sources<'a> = &'a dyn Fn(&Path) -> PatternSource;

/// How a format finds its own files or folders of patterns, and the patterns in them.
pub trait Collection {
    /// The collections in `folder`, which is the current folder or one above it.
    fn in_project(
        &self,
        folder: &Path,
        source: Sources,
        cx: &Context,
    ) -> Result<Vec<PatternSource>>;

    /// The collections at the root of a repository.
    fn in_repository(
        &self,
        root: &Path,
        source: Sources,
        cx: &Context,
    ) -> Result<Vec<PatternSource>>;

    /// The collection at a path that `--source` names, if it is one of this format.
    fn at_path(&self, path: &Path, source: Sources) -> Option<PatternSource>;

    /// The collection that a repository with no other patterns is as a whole, if it is one.
    fn at_root(&self, _root: &Path, _source: Sources) -> Option<PatternSource> {
        None
    }

    /// Whether a project's only pattern runs without its name if it is in such a collection.
    fn implies_only_pattern(&self) -> bool {
        false
    }

    fn list(&self, source: &PatternSource, cx: &Context) -> Result<Vec<Listed>>;

    /// The pattern called `name`, and how many of the `more` words after it belong to its name.
    /// `list` gives the result of [`Self::list`], which is computed only once.
    fn find<'a>(
        &self,
        source: &PatternSource,
        name: &str,
        more: &[String],
        list: &dyn Fn() -> Result<&'a [Listed]>,
    ) -> Result<Option<(Listed, usize)>>;
}

/// A pattern in a collection.
#[derive(Clone, Debug)]
pub struct Listed {
    pub name: String,
    pub description: String,
    /// Becomes [`Pattern::path`].
    pub path: PathBuf,
}

/// As much as can be told of a pattern without running it.
#[derive(Clone, Default)]
pub struct Outline {
    pub description: String,
    pub questions: Vec<Question>,
    /// The paths that it writes or changes, with their tags still in them.
    pub files: Vec<String>,
    pub commands: Vec<Vec<String>>,
    /// The patterns that it runs.
    pub uses: Vec<Used>,
    /// Whether a script decides as it runs, so that these lists may be incomplete.
    pub is_partial: bool,
    /// Whether a script may use answers that `questions` does not name.
    pub takes_other_answers: bool,
    /// Whether a run may come to more questions, in templates or patterns that the answers pick.
    pub hides_questions: bool,
}

/// A pattern that another one runs.
#[derive(Clone)]
pub struct Used {
    pub name: String,
    /// Whether the name has tags, so that only a run can tell the pattern.
    pub is_computed: bool,
    /// The names of the answers that it is given.
    pub answers: Vec<String>,
    pub to: Option<String>,
    /// When it is run, if not always. Only for showing.
    pub condition: Option<String>,
}

/// What `pat check` found in one pattern.
#[derive(Default)]
pub struct Findings {
    pub errors: Vec<Error>,
    pub warnings: Vec<Error>,
}
