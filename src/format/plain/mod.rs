//! A repository with no patterns, which is copied as it is.

use std::path::{Path, PathBuf};

use super::tree::{self, Item, Listing, Renderer, Skip, Threads};
use super::{Format, Outline, Pattern, Run};
use crate::context::{Context, FormatFiles};
use crate::error::Result;
use crate::os::Slashed;

pub struct Plain;

impl Format for Plain {
    fn name(&self) -> &'static str {
        "plain"
    }

    fn title(&self) -> &'static str {
        "plain repository"
    }

    fn files(&self) -> FormatFiles {
        FormatFiles::NONE
    }

    fn claims_root(&self, _: &Path) -> bool {
        true
    }

    fn description(&self, _: &Pattern, _: &Context) -> Result<String> {
        Ok("A copy of the repository".into())
    }

    fn outline(&self, pattern: &Pattern, _: &Context) -> Result<Outline> {
        let listing = Listing::of(&pattern.path, Skip::default())?;
        let paths = listing
            .entries
            .iter()
            .map(|entry| entry.relative.slashed().into_owned());
        Ok(Outline {
            files: paths.collect(),
            ..Outline::default()
        })
    }

    fn generate(&self, pattern: &Pattern, run: &Run) -> Result<()> {
        let listing = Listing::of(&pattern.path, Skip::default())?;
        if run.callers.is_empty() {
            let advice = advise_templates(&listing, run.cx);
            match (run.asker.refuse_leftovers(), advice) {
                (Err(error), Some(advice)) => return Err(error.hint(advice)),
                (Ok(()), Some(advice)) if run.update.is_none() => run.cx.console.note(&advice),
                (result, _) => result?,
            }
        }
        let items = listing.entries.iter().map(|entry| Item {
            entry,
            is_raw: true,
        });
        let copy = CopyTo(&run.dest);
        tree::render(
            run,
            &Vec::from_iter(items),
            &pattern.path,
            Threads::Many(&copy),
        )
    }
}

/// Someone who names a repository with project templates in its folders may have meant one of them.
fn advise_templates(listing: &Listing, cx: &Context) -> Option<String> {
    let formats = cx.format_files.0.iter();
    let markers = formats.filter(|files| files.is_project_template);
    let markers = Vec::from_iter(markers.flat_map(|files| files.markers));
    let paths = listing.entries.iter().map(|entry| &entry.relative);
    let configs = paths.filter(|path| markers.iter().any(|marker| path.ends_with(marker)));
    let folders = configs.filter_map(|path| path.parent()?.to_str());
    let folders = Vec::from_iter(folders.take(8));
    (!folders.is_empty()).then(|| {
        let folders = folders.join(", ");
        format!("the repository as a whole is only copied; to run a template in it, add its folder: {folders}")
    })
}

struct CopyTo<'a>(&'a Path);

impl Renderer for CopyTo<'_> {
    fn path(&self, item: Item) -> Result<Option<PathBuf>> {
        Ok(Some(self.0.join(&item.entry.relative)))
    }

    fn text(&self, _: Item, text: &str) -> Result<String> {
        Ok(text.to_owned())
    }
}
