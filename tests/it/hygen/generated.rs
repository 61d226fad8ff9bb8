//! Helpers and injection against hygen, on generated input.

use serde_json::json;

use super::{agree, project};
use crate::support::texts;

/// A file for each helper, with a line for each word.
fn agree_on_helpers(holder: &str, names: &str, words: &[String]) {
    let templates = names.split(' ').map(|name| {
        format!("---\nto: {name}\n---\n<% for (const word of {}) {{ -%>\n<%- word %>: <%- h.{holder}.{name}(word) %>\n<% }} %>", json!(words))
    });
    let templates = Vec::from_iter(templates);
    agree(
        || project(&Vec::from_iter(templates.iter().map(String::as_str))),
        "g new",
    );
}

#[test]
#[ignore = "needs Node and the packages in tests/peers"]
fn casing_helpers_agree() {
    let words = texts(
        "user¦Card¦XML¦i¦A¦2¦10¦v¦ ¦ ¦-¦_¦.¦/¦'¦é¦É¦ß¦файл¦用",
        5,
        800,
    );
    let names = "camel pascal snake param constant dot path title sentence header no swap upper lower ucFirst lcFirst isUpper isLower camelCase paramCase";
    agree_on_helpers("changeCase", names, &words);
}

#[test]
#[ignore = "needs Node and the packages in tests/peers"]
fn inflection_helpers_agree() {
    let scraps = "user¦Person¦people¦child¦men¦categor¦y¦ies¦s¦es¦status¦box¦qui¦z¦wi¦fe¦ves¦dat¦um¦a¦ind¦ex¦ices¦sheep¦news¦ox¦mouse¦analys¦is¦o¦_¦_id¦ ¦-¦::¦/¦of¦1¦22";
    let names = "pluralize singularize camelize underscore humanize capitalize dasherize titleize demodulize tableize classify foreign_key ordinalize";
    agree_on_helpers("inflection", names, &texts(scraps, 3, 1200));
}

#[test]
#[ignore = "needs Node and the packages in tests/peers"]
fn injections_agree() {
    let places = [
        "after: b",
        "before: b",
        "after: 'a\\s+b'",
        "before: ^$",
        "after: (a)(b)?",
        "at_line: 2",
        "prepend: true",
        "append: true",
    ];
    let (targets, bodies) = (
        texts("a¦b¦ab¦\n¦\n¦\r\n", 7, 240),
        ["x", "x\n", "x\r\ny\n\n"],
    );
    let make = || {
        let sandbox = project(&[]);
        for (n, target) in targets.iter().enumerate() {
            let more = [
                "",
                "eof_last: true\n",
                "eof_last: false\n",
                "skip_if: ab\n",
                "",
            ][n % 5];
            let template = format!(
                "---\nto: t{n}\ninject: true\n{}\n{more}---\n{}",
                places[n % 8],
                bodies[n % 3]
            );
            sandbox
                .put(format!("t{n}"), target)
                .put(format!("_templates/g/new/{n}"), template);
        }
        sandbox
    };
    agree(make, "g new");
}
