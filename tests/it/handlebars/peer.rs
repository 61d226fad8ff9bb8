//! The same generated templates through handlebars.js and through pat.

use proptest::prelude::{BoxedStrategy, Just, Strategy, prop_oneof};
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use proptest::{collection::vec, sample::select};
use serde_json::{Value, json};

use crate::support::{Sandbox, peers, seeded};

/// Gives each case's output, null where it is refused, or false where the engine itself trips.
const RENDER: &str = r#"
const fs = require('fs'), H = require('handlebars')
H.registerHelper({
  show: (...all) => JSON.stringify([all.pop().hash, all]),
  safe: text => new H.SafeString(`<${text}>`),
  raw: options => options.fn(),
  twice(value, o) { return value ? o.fn(value, { blockParams: [1, 2] }) + o.fn(this, { blockParams: [3, 4] }) : o.inverse(this) },
  loop(...all) { return H.helpers.each.apply(this, all) },
})
const partials = { p: '{{a}}\n\n{{n}} {{../a}}{{@index}}\n', 'x/y': '({{> p}})', frame: '[\n {{> @partial-block}}\n]', slot: '<{{> inner}}>' }
const data = () => ({
  a: '<A>', n: 1.5, zero: 0, blank: '', yes: true, no: false, nil: null, none: [], 'a b': 'AB', 'ok?': 'Q',
  xs: ['x', 'y'], o: { a: 'inner', xs: [{ a: 1 }, { n: 2 }], 2: 'two' }, f() { return this.a },
})
// handlebars.js keeps a partial as compiled with the options of its first use, so each case gets new ones.
const output = ([text, options]) => { try { H.registerPartial(partials); return H.compile(text, options)(data()) } catch (error) { return error instanceof TypeError && !options.strict ? false : null } }
module.exports = () => fs.writeFileSync('out.json', JSON.stringify(JSON.parse(fs.readFileSync('cases.json', 'utf8')).map(output)))
"#;

fn one_of(words: &'static str) -> BoxedStrategy<String> {
    select(Vec::from_iter(words.split(';')))
        .prop_map(String::from)
        .boxed()
}

fn path() -> BoxedStrategy<String> {
    one_of(
        "a;n;zero;blank;yes;no;nil;none;xs;o;f;absent;o.a;o/xs;xs.length;xs.[1];a.length;this;.;./a;this.a;\
         ../a;../../n;@root.xs;@index;@key;@first;@last;@../index;item;i;[a b];ok?;o.[2];absent.deep;toString",
    )
}

fn argument() -> BoxedStrategy<String> {
    let literal = one_of(r#""s}}";'it\'s';"a\n";-1;2.50;true;null;undefined"#);
    prop_oneof![4 => path(), 1 => literal]
        .prop_recursive(2, 4, 2, |inner| {
            prop_oneof![
                inner.clone().prop_map(|value| format!("(safe {value})")),
                (inner, path()).prop_map(|(one, key)| format!("(show {one} z={key} b=1)")),
            ]
        })
        .boxed()
}

fn tag(inside: impl Strategy<Value = String> + 'static) -> BoxedStrategy<String> {
    let (space, tilde) = (
        || one_of(";;;\n;\n;\n  ;\r\n; ;\t\n\n"),
        || one_of(";;;;;~"),
    );
    let parts = (space(), tilde(), inside, tilde(), space());
    parts
        .prop_map(|(a, b, inside, c, d)| format!("{a}{{{{{b}{inside}{c}}}}}{d}"))
        .boxed()
}

fn template() -> BoxedStrategy<String> {
    let leaf = prop_oneof![
        one_of(r"t;é ; u;\{{a}};\\{{a}};{{{{raw}}}} {{a}} {{{{/raw}}}}"),
        tag(path()),
        // The dot keeps handlebars.js from adding up two numbers.
        tag(path().prop_map(|path| format!("{{{path}}}"))).prop_map(|tag| format!(".{tag}")),
        tag(argument().prop_map(|value| format!("show {value}"))),
        tag(one_of(
            "! c ;!-- }} --;> p;> x/y o;> p a=n;> (lookup xs 9);lookup o 'a';\"a b\""
        )),
    ];
    let row = |item: BoxedStrategy<String>| vec(item, 0..3).prop_map(|parts| parts.concat());
    row(leaf.boxed()).prop_recursive(3, 12, 2, move |inner| {
        let call = || {
            let parameters = |name: &str| matches!(name, "each" | "loop" | "twice");
            (one_of("if;if;unless;each;with;twice;loop"), argument()).prop_map(move |(name, value)| {
                format!("{name} {value}{}", if parameters(&name) { " as |item i|" } else { "" })
            })
        };
        let branch = |head: BoxedStrategy<String>| (tag(head), inner.clone()).prop_map(|(a, b)| a + &b);
        let chain = vec(branch(call().prop_map(|call| format!("else {call}")).boxed()), 0..4);
        let otherwise = vec(branch(one_of("else;^")), 0..2);
        let rest = prop_oneof![2 => Just(Vec::new()), 1 => chain];
        let opening = prop_oneof![
            4 => (call().prop_map(|call| format!("#{call}")), rest, otherwise.clone()),
            2 => ((one_of("#;^"), path()).prop_map(|(a, b)| a + &b), Just(Vec::new()), otherwise),
            1 => (one_of("#> frame;#> absent o"), Just(Vec::new()), Just(Vec::new())),
        ];
        let body = inner.clone();
        let block = opening.prop_flat_map(move |(open, chain, otherwise)| {
            let name = open.trim_start_matches(['#', '^', '>', ' ']);
            let name = if name.starts_with('[') { name } else { name.split(' ').next().unwrap() };
            let parts = (tag(Just(open.clone())), body.clone(), tag(Just(format!("/{name}"))));
            parts.prop_map(move |(a, b, c)| [a, b, chain.concat(), otherwise.concat(), c].concat())
        });
        let slot = inner.clone().prop_map(|body| {
            format!("{{{{#> slot}}}}{{{{#*inline 'inner'}}}}{}{{{{/inline}}}}{{{{/slot}}}}", body.replace("../", ""))
        });
        row(prop_oneof![6 => block, 3 => inner, 1 => slot].boxed())
    }).boxed()
}

#[test]
#[ignore = "needs Node and the packages in tests/peers"]
fn generated_templates_render_as_in_handlebars_js() {
    let options =
        one_of(";;;;;compat;strict;noEscape;preventIndent;ignoreStandalone;explicitPartialContext");
    let (strategy, mut runner) = ((template(), options), TestRunner::new(seeded(0)));
    let cases = Vec::from_iter((0..4000).map(|_| {
        let (text, option) = strategy.new_tree(&mut runner).unwrap().current();
        json!([text, { option: true }])
    }));
    let sandbox = Sandbox::new().env("NODE_PATH", peers());
    sandbox
        .put("cases.json", json!(cases).to_string())
        .put(".patterns/p/pattern.js", RENDER);
    let outputs = || serde_json::from_str::<Vec<Value>>(&sandbox.read("out.json")).unwrap();
    sandbox
        .run(
            sandbox
                .program("node")
                .args(["-e", "require('./.patterns/p/pattern.js')()"]),
        )
        .exits(0);
    let expected = outputs();
    std::fs::remove_file(sandbox.path("out.json")).unwrap();
    sandbox.ok("p");
    assert!(expected.iter().filter(|output| output.is_string()).count() > 3000);
    let all = cases.iter().zip(expected).zip(outputs());
    // Inside a block, handlebars.js turns a missing context into an empty object.
    let lacks_context = |case: &Value, expected: &Value| {
        case[1]["explicitPartialContext"] == true && expected.to_string().contains("[object")
    };
    let differing = all.filter(|((case, expected), got)| {
        expected != got && *expected != false && !lacks_context(case, expected)
    });
    let mut differing =
        Vec::from_iter(differing.map(|((case, a), b)| format!("{case}\n  js:  {a}\n  pat: {b}")));
    differing.sort_by_key(String::len);
    assert!(
        differing.is_empty(),
        "{} differ:\n{}",
        differing.len(),
        differing[..differing.len().min(12)].join("\n")
    );
}
