//! What holds for every merge, in every syntax.

use std::path::Path;

use proptest::prelude::{Strategy, any, prop_assert, prop_assert_eq, prop_oneof, proptest};
use proptest::{collection::vec, sample::select};
use serde_json::{Value, json};

use super::tests::{merge, merge_by};
use super::{Merge, MergeRules};
use crate::data::document::Syntax;
use crate::testing::seeded::seeded;

/// Hand-laid files whose `t` is a table, whose `l` is an array, and whose `s` is neither.
const FILES: [(&str, &str); 8] = [
    (
        "f.json",
        "// c\n{\n\t\"t\": {\"l\": [1.50]}, // c\n\t\"l\": [\n\t\t1e2,\n\t],\n\t\"s\": 1 /* c */\n}",
    ),
    ("f.json", "{\"t\":{},\"l\":[]}\n"),
    (
        "f.toml",
        "# c\nl = [\n  1_0 # c\n]\n\n[t.t] # c\ns = 'x'\nt.l = []\n",
    ),
    ("f.toml", "t = { t.s = 1, l = [0x1] } # c\n"),
    ("f.toml", ""),
    (
        "f.yaml",
        "# c\nt:\n    l:\n    - 0x1 # c\n    - k: |\n        é\n    s: # c\n\ns: 'x' # c",
    ),
    (
        "f.yaml",
        "---\nt: {l: [1,], t: {}} # c\nl: [\n  a # c\n ]\ns: >-\n  folded\n...\n",
    ),
    ("f.yaml", ""),
];

fn string() -> impl Strategy<Value = String> {
    let pieces = [
        "a", "é", " ", "\n", "\t", "\"", "'", "\\", "#", ":", "- ", ",", "[", "}", "*", "1", ".",
        "e", "no", "null", "\u{7f}", "\u{85}",
    ];
    vec(select(pieces.to_vec()), 0..5).prop_map(|pieces| pieces.concat())
}

fn scalar() -> impl Strategy<Value = Value> {
    prop_oneof![
        4 => string().prop_map(Value::from),
        1 => any::<bool>().prop_map(Value::from),
        1 => (-9..9).prop_map(|n| json!(n)),
        1 => (-9..9).prop_map(|n| json!(f64::from(n) + 0.5)),
    ]
}

fn table(depth: u32) -> proptest::strategy::BoxedStrategy<Value> {
    let keyed = |key: &'static str| move |value| (key.to_owned(), value);
    let flat = prop_oneof![scalar().prop_map(keyed("s")), (string(), scalar())];
    let entry = match depth {
        0 => flat.boxed(),
        _ => prop_oneof![
            flat,
            table(depth - 1).prop_map(keyed("t")),
            vec(scalar(), 0..3)
                .prop_map(Value::from)
                .prop_map(keyed("l")),
            vec(table(depth - 1), 1..3)
                .prop_map(Value::from)
                .prop_map(keyed("tables")),
        ]
        .boxed(),
    };
    vec(entry, 0..4).prop_map(Value::from_iter).boxed()
}

/// The meaning of a merge, said without any text.
fn merged(mut data: Value, value: &Value) -> Value {
    match (&mut data, value) {
        (Value::Object(table), Value::Object(new)) => {
            for (key, value) in new {
                let old = table.get(key).cloned().unwrap_or_default();
                table.insert(key.clone(), merged(old, value));
            }
        }
        (Value::Array(items), Value::Array(new)) => {
            let mut unmatched = items.clone();
            for item in new {
                match unmatched.iter().position(|old| old == item) {
                    Some(index) => drop(unmatched.remove(index)),
                    None => items.push(item.clone()),
                }
            }
        }
        _ => return value.clone(),
    }
    data
}

fn in_any_order(value: &Value) -> String {
    let mut parts = match value {
        Value::Array(items) => Vec::from_iter(items.iter().map(in_any_order)),
        Value::Object(table) => Vec::from_iter(
            table
                .iter()
                .map(|(key, it)| format!("{key}: {}", in_any_order(it))),
        ),
        _ => return value.to_string(),
    };
    parts.sort();
    format!("({})", parts.join(", "))
}

fn is_subsequence(before: &str, after: &str) -> bool {
    let mut after = after.chars();
    before.chars().all(|c| after.any(|other| other == c))
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn merges_mean_what_they_say_and_keep_the_rest(
        (file, text) in select(FILES.to_vec()),
        crlf in any::<bool>(),
        values in vec(table(2), 1..3),
    ) {
        let (file, syntax) = (Path::new(file), Syntax::of(Path::new(file)).unwrap());
        let crlf = crlf && text.contains('\n');
        let mut text = text.replace('\n', if crlf { "\r\n" } else { "\n" });
        let comments = |text: &str| ["# c", "// c", "/* c"].map(|mark| text.matches(mark).count());
        for value in &values {
            let data = syntax.parse(&text, file).unwrap();
            let once = merge(&text, file, value).unwrap();
            prop_assert_eq!(syntax.parse(&once, file).unwrap(), merged(data.clone(), value));
            prop_assert_eq!(&merge(&once, file, value).unwrap(), &once);
            prop_assert_eq!(comments(&once), comments(&text));
            prop_assert!(!crlf || !once.replace("\r\n", "").contains('\n'));
            let only_adds = merged(merged(data.clone(), value), &data) == merged(data, value);
            prop_assert!(!only_adds || is_subsequence(&text, &once), "{once}");
            text = once;
        }
    }

    #[test]
    fn sorting_changes_only_where_the_new_entries_go(
        (file, text) in select(FILES.to_vec()),
        values in vec(table(2), 1..4),
    ) {
        let (file, syntax) = (Path::new(file), Syntax::of(Path::new(file)).unwrap());
        let rules = MergeRules { sorted: true, ..MergeRules::default() };
        let (mut sorted, mut plain) = (text.to_owned(), text.to_owned());
        for value in &values {
            sorted = merge_by(&rules, &sorted, file, value).unwrap();
            plain = merge(&plain, file, value).unwrap();
            prop_assert_eq!(&merge_by(&rules, &sorted, file, value).unwrap(), &sorted);
        }
        let [sorted, plain] = [sorted, plain].map(|text| in_any_order(&syntax.parse(&text, file).unwrap()));
        prop_assert_eq!(sorted, plain);
    }

    #[test]
    fn any_text_comes_back_from_a_file_of_settings(
        file in select(vec![".env", "f.properties", ".npmrc"]),
        texts in vec(string(), 1..4),
    ) {
        let (path, mut text) = (Path::new(file), "# c\nA=1\n".to_owned());
        for value in texts.iter().filter(|value| file != ".npmrc" || !value.contains('\n')) {
            let value = json!({"A": value, "B": format!("${value}")});
            text = merge(&text, path, &value).unwrap();
            let merged = Merge::open(&text, path).unwrap();
            prop_assert_eq!(merged.data(), &value.into());
            prop_assert!(text.starts_with("# c\nA="));
        }
    }

    #[test]
    fn values_merged_together_read_like_values_merged_in_turn(
        (file, text) in select(FILES.to_vec()),
        values in vec(table(2), 2..5),
    ) {
        let (file, syntax) = (Path::new(file), Syntax::of(Path::new(file)).unwrap());
        let mut together = Merge::open(text, file).unwrap();
        let mut in_turn = text.to_owned();
        for value in &values {
            together.add(value.clone().into(), &MergeRules::default()).unwrap();
            in_turn = merge(&in_turn, file, value).unwrap();
        }
        let together = together.finish().unwrap();
        prop_assert_eq!(syntax.parse(&together, file).unwrap(), syntax.parse(&in_turn, file).unwrap());
    }
}
