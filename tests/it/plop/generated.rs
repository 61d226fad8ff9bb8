//! Casing and globs against plop, on generated input.

use serde_json::json;

use super::{agree, project};
use crate::support::texts;

#[test]
#[ignore = "needs Node and the packages in tests/peers"]
fn casing_helpers_agree() {
    let words = texts(
        "user¦Card¦XML¦i¦A¦2¦10¦v¦of¦the¦a¦ ¦ ¦ ¦-¦_¦.¦/¦'¦\"¦:¦#¦(¦)¦!¦\n¦e.g.¦iOS¦é¦É¦e\u{301}¦ΟΔΟΣ¦файл¦用¦ǅ¦ª¦٣¦Ⅷ¦İ¦—¦😀",
        6,
        2000,
    );
    let helpers =
        "camel snake dot path lower upper sentence constant title dash kabob kebab proper pascal";
    let template = String::from_iter(
        helpers
            .split(' ')
            .map(|name| format!("{{{{{{{name}Case word}}}}}}|")),
    );
    let actions = format!(
        "require('./words.json').map((word, n) => ({{ type: 'add', path: 'out/' + n, data: {{ word }}, template: '{{{{{{word}}}}}}|{template}' }}))"
    );
    agree(
        || {
            project("", "[]", &actions)
                .put("words.json", json!(words).to_string())
                .clone()
        },
        "g",
    );
}

#[test]
#[ignore = "needs Node and the packages in tests/peers"]
fn globs_take_the_same_files() {
    let folders = texts("**/¦*/¦a/¦b/¦.h/¦?/¦@(a|b)/¦!(a)/¦./", 2, 30);
    let names = "*¦**¦*.hbs¦*.*¦.*¦x.hbs¦a¦[xy].*¦[!x].*¦*.(js|hbs)¦+(x|y).*¦!(x)*¦!(x)¦{x.hbs,a/y.js}¦!(*.hbs)¦!(x|z).hbs¦!(*.b).hbs¦?(a.)b.hbs¦[id].js¦*.{js,hbs}";
    let globs = folders.iter().map(String::as_str).chain([""]);
    let globs = Vec::from_iter(globs.flat_map(|folder| {
        names
            .split('¦')
            .map(move |name| format!("t/{folder}{name}"))
    }));
    let actions = "require('./globs.json').flatMap(glob => [{}, { dot: true, braceExpansion: true, ignore: ['**/y.*'] }].map((globOptions, n) => (
        { type: 'addMany', destination: `out/${n}/${glob.replaceAll('/', '_').replaceAll('.', ':')}`, base: 't/', templateFiles: glob, globOptions, force: true })))";
    let make = || {
        let sandbox = project("", "[]", actions);
        for folder in ["", "a/", "b/a/", ".h/"] {
            for name in ["x.hbs", "y.js", ".dot", "a.b.hbs", "[id].js"] {
                sandbox.put(format!("t/{folder}{name}"), name);
            }
        }
        sandbox.put("globs.json", json!(globs).to_string()).clone()
    };
    agree(make, "g");
}
