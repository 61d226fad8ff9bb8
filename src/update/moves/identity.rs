//! Tells a run's own file from a sibling: the same template's text, made for another name.

use std::path::Path;

use heck::ToSnakeCase;

use crate::text;
use crate::update::record::Record;
use crate::update::snapshot::Output;

/// Whether `file` has each answer and item that names `output`, in its path or in most of the
/// lines where the output has it.
pub fn is_kept(record: &Record, (path, output): (&Path, &Output), file: &Path) -> bool {
    let words = |text: &str| format!("_{}_", text.to_snake_case());
    let [from, to] = [record.place_of(path).as_path(), file].map(|it| words(&record.key(it)));
    let answers = record.run.answers.values().filter_map(|it| it.as_str());
    let names = answers.chain(output.items.iter().map(String::as_str));
    let mut lost = names
        .map(words)
        .filter(|it| from.contains(it) && !to.contains(it));
    lost.all(|name| {
        let count = |text: Option<String>| {
            let text = text.unwrap_or_default();
            text.lines().filter(|it| words(it).contains(&name)).count()
        };
        let (had, has) = (count(output.text()), count(text::read(file).ok()));
        had > 0 && 2 * has > had
    })
}
