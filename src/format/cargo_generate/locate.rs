//! Finds the folder to render, in a source that may hold several templates.

use std::fs;
use std::path::{Path, PathBuf};

use super::config::{Config, FILE};
use crate::answers::{Choice, Kind, Question};
use crate::data::document;
use crate::engine::liquid;
use crate::error::{Error, IoContext, Place, Result};
use crate::os::{self, Slashed};
use crate::resources::limits;

pub enum Found {
    Template(PathBuf),
    Several(Vec<SubTemplate>),
}

pub struct SubTemplate {
    name: String,
    pub folder: PathBuf,
    /// Where it is listed.
    place: Place,
}

/// Whether a `Cargo.toml` has Liquid tags. Those in the comments and the `metadata` tables of a
/// valid manifest do not count: real crates keep the tags of release tools there.
pub fn is_template(manifest: &str) -> bool {
    if !liquid::has_tags(manifest) {
        return false;
    }
    let Ok(mut table) = document::toml::<toml::Table>(manifest, Path::new("")) else {
        return true;
    };
    for section in ["package", "workspace"] {
        if let Some(section) = table.get_mut(section).and_then(toml::Value::as_table_mut) {
            section.remove("metadata");
        }
    }
    liquid::has_tags(&document::from_toml(table.into()).to_string())
}

/// Follows sub-templates from `top` down. `choose` gets each question, and gives its answer.
pub fn template(top: &Path, choose: impl Fn(&Question) -> Result<String>) -> Result<PathBuf> {
    let mut folder = top.to_owned();
    for depth in 0..limits::NESTING {
        let mut folders = match look_in(&folder)? {
            Found::Template(folder) => return Ok(folder),
            Found::Several(folders) => folders,
        };
        let answer = choose(&question(&folders, depth))?;
        let index = folders.iter().position(|it| it.name == answer);
        let SubTemplate {
            folder: chosen,
            place,
            ..
        } = folders.swap_remove(index.unwrap_or(0));
        if chosen == folder {
            return Ok(folder);
        }
        if !chosen.is_dir() {
            let error = Error::failed(format!("the template has no folder `{answer}`"));
            return Err(error.at(place));
        }
        folder = chosen;
    }
    Err(Error::failed("the sub-templates are nested too deeply"))
}

pub fn look_in(folder: &Path) -> Result<Found> {
    let mut configured = Vec::new();
    add_configured(folder, &mut configured)?;
    configured.sort();
    let only = match configured.as_slice() {
        [] => return Ok(Found::Template(folder.to_owned())),
        [only] => only,
        _ => {
            let named = configured.into_iter().map(|path| {
                let name = path.strip_prefix(folder).unwrap_or(&path).slashed();
                SubTemplate {
                    name: name.into_owned(),
                    place: Place::file(&path),
                    folder: path.clone(),
                }
            });
            return Ok(Found::Several(named.collect()));
        }
    };
    let config = Config::find(only, only)?;
    let mut folders = Vec::new();
    for name in &config.template.sub_templates {
        let path = crate::plan::normalize(&only.join(name.get_ref()));
        if !os::is_inside(&path, only) {
            let message = format!(
                "the sub-template `{}` lies outside the template",
                name.get_ref()
            );
            return Err(Error::failed(message).at(config.place(name)));
        }
        folders.push(SubTemplate {
            name: name.get_ref().clone(),
            folder: path,
            place: config.place(name),
        });
    }
    Ok(match folders.is_empty() {
        true => Found::Template(only.clone()),
        false => Found::Several(folders),
    })
}

pub fn question(folders: &[SubTemplate], depth: usize) -> Question {
    let name = match depth {
        0 => "sub-template".to_owned(),
        _ => format!("sub-template-{}", depth + 1),
    };
    Question {
        message: "Which template?".into(),
        default: folders.first().map(|it| it.name.as_str().into()),
        choices: folders.iter().map(|it| Choice::plain(&it.name)).collect(),
        ..Question::new(name, Kind::Select)
    }
}

/// Adds the topmost folders that have a config.
fn add_configured(folder: &Path, found: &mut Vec<PathBuf>) -> Result<()> {
    if folder.join(FILE).is_file() {
        found.push(folder.to_owned());
        return Ok(());
    }
    for entry in fs::read_dir(folder).cannot("open the template", folder)? {
        let entry = entry.cannot("read", folder)?;
        if entry.file_name() != ".git" && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            add_configured(&entry.path(), found)?;
        }
    }
    Ok(())
}
