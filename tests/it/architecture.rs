//! Holds the imports between the folders of `src/` to the diagram in `docs/architecture.md`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use regex::Regex;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Each module with the number of its line in the diagram.
fn layers() -> BTreeMap<String, usize> {
    let page = fs::read_to_string(format!("{ROOT}/docs/architecture.md")).unwrap();
    let diagram = page.split("```").nth(1).unwrap().lines().skip(1);
    let line = |(at, line): (usize, &str)| {
        Vec::from_iter(line.split_whitespace().map(|name| (name.to_owned(), at)))
    };
    diagram.enumerate().flat_map(line).collect()
}

/// Every file of the library outside `testing/`, with its module and without its tests.
fn sources() -> Vec<(String, PathBuf, String)> {
    let source = Path::new(ROOT).join("src");
    let files = ignore::Walk::new(&source).flatten();
    let read = |file: ignore::DirEntry| {
        let path = file.path().strip_prefix(&source).unwrap().to_owned();
        let module = path.iter().next()?.to_str()?.to_owned();
        let is_test = (path.with_extension("").iter()).any(|name| {
            ["bin", "lib", "testing", "tests", "fuzzing"]
                .iter()
                .any(|it| name == *it)
        });
        (!is_test && path.extension()? == "rs").then_some(())?;
        let text = fs::read_to_string(file.path()).unwrap().replace('\r', "");
        let code = text.split("#[cfg(test)]\nmod tests {").next()?.to_owned();
        Some((module, path, code))
    };
    files.filter_map(read).collect()
}

/// The first names of the paths in `code` that start with `prefix`, also of those in braces.
fn names_after(prefix: &str, code: &str) -> Vec<String> {
    let paths = Regex::new(&format!(r"\b{prefix}::(\w+|\{{[^;]*\}})")).unwrap();
    let inner = Regex::new(r"::(\w+|\{[^{}]*\})").unwrap();
    let names = paths.captures_iter(code).flat_map(|found| {
        let list = inner.replace_all(&found[1], "").into_owned();
        Vec::from_iter(list.split(['{', '}', ',']).map(|it| it.trim().to_owned()))
    });
    names.collect()
}

#[test]
fn a_module_imports_only_from_the_lines_below_its_own() {
    let (layers, mut wrong, mut imports) = (layers(), Vec::new(), 0);
    for (module, file, code) in sources() {
        let own = layers
            .get(&module)
            .unwrap_or_else(|| panic!("the diagram lacks {module}"));
        for name in names_after("crate", &code) {
            imports += 1;
            if name != module && layers.get(&name).is_some_and(|theirs| theirs <= own) {
                wrong.push(format!("{} imports {name}", file.display()));
            }
        }
    }
    assert!(imports > 1000, "only {imports} imports were found");
    assert_eq!(wrong, [""; 0]);
}

#[test]
fn nothing_outside_the_formats_names_one() {
    let table = fs::read_to_string(format!("{ROOT}/src/format/mod.rs")).unwrap();
    let rows = Regex::new(r"(?m)^    &(\w+)::").unwrap();
    let formats = Vec::from_iter(rows.captures_iter(&table).map(|row| row[1].to_owned()));
    assert!(formats.contains(&"copier".to_owned()));
    for (_, file, code) in sources().iter().filter(|(module, ..)| module != "format") {
        let mut names = names_after("format", code).into_iter();
        assert_eq!(names.find(|name| formats.contains(name)), None, "{file:?}");
    }
}
