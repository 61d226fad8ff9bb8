//! Files as people save them give the same result as the clean form, in their own encoding.

use crate::support::Sandbox;

type Save = fn(&str) -> Vec<u8>;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(bytes)
        .collect()
}

const FORMS: [(&str, Save); 6] = [
    ("clean", |text| text.into()),
    ("mark", |text| format!("\u{feff}{text}").into()),
    ("crlf", |text| text.replace('\n', "\r\n").into()),
    ("utf-16le", |text| {
        utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes)
    }),
    ("utf-16be", |text| utf16(text, u16::to_be_bytes)),
    ("no final newline", |text| text.trim_end().into()),
];

#[test]
fn edit_targets_keep_their_form() {
    let steps = r#"steps = [
        { inject = "é 名.txt", at = "start", text = "début" },
        { inject = "é 名.txt", after = "café", text = "crème" },
        { edit = "é 名.txt", find = "thé", with = "maté" },
        { merge = "a.json", value = { b = "é" } },
    ]"#;
    for (name, save) in FORMS {
        let sandbox = Sandbox::new();
        sandbox
            .put("é 名.txt", save("café\nthé\n"))
            .put("a.json", save("{\n  \"à\": 1\n}\n"));
        let before = sandbox.pattern("p", steps).state();
        sandbox.ok("p");
        assert_eq!(
            sandbox.bytes("é 名.txt"),
            save("début\ncafé\ncrème\nmaté\n"),
            "{name}"
        );
        assert_eq!(
            sandbox.bytes("a.json"),
            save("{\n  \"à\": 1,\n  \"b\": \"é\"\n}\n"),
            "{name}"
        );
        sandbox.ok("undo");
        assert_eq!(sandbox.state(), before, "{name}");
    }
}

#[test]
fn manifests_configs_answers_and_templates_read_alike() {
    for (name, save) in FORMS {
        let sandbox = Sandbox::new();
        sandbox
            .put(".patterns/p/pattern.toml", save("[values]\na = \"été\"\n"))
            .put(".patterns/p/out", save("déjà {{a}}\n{{b}} {{c}}\n"))
            .put(".patterns/config.toml", save("[defaults]\nb = \"café\"\n"))
            .put("answers.yaml", save("c: crème\n"))
            .ok("p --answers answers.yaml");
        assert_eq!(
            sandbox.bytes("out"),
            save("déjà été\ncafé crème\n"),
            "{name}"
        );
    }
}

#[test]
fn plain_text_goes_into_any_code_page_without_harm() {
    let steps = r#"steps = [{ inject = "a", at = "end", text = "plain" }]"#;
    for (encoding, text) in [
        (encoding_rs::SHIFT_JIS, "表示ソフト\n"),
        (encoding_rs::WINDOWS_1251, "Привет, мир\n"),
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .put("a", encoding.encode(text).0)
            .pattern("p", steps)
            .ok("p");
        assert_eq!(
            sandbox.bytes("a"),
            *encoding.encode(&format!("{text}plain\n")).0
        );
    }
}

#[test]
fn what_cannot_be_edited_faithfully_is_refused() {
    let steps = r#"steps = [{ inject = "a", at = "end", text = "名前" }]"#;
    for (bytes, cause) in [
        (&b"caf\xe9\n"[..], "UTF-8"),
        (b"\x89PNG\0", "not a text file"),
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .put("a", bytes)
            .pattern("p", steps)
            .exits(1, "p")
            .says(cause);
        assert_eq!(sandbox.bytes("a"), bytes);
    }
}

#[test]
fn a_file_that_has_to_be_understood_is_refused_at_its_first_stray_byte() {
    let (toml, answers) = (".patterns/p/pattern.toml", "p --answers a.yaml");
    let plain = "steps = [{ write = 'out', text = '{{name}}' }]";
    let injects = "steps = [{ inject = 'a', at = 'end', template = 't' }]";
    for (manifest, file, line) in [
        (plain, "a.yaml", answers),
        (plain, "a.csv", "p --answers a.csv"),
        (plain, toml, "p Ada"),
        (plain, ".patterns/config.toml", "p Ada"),
        (plain, ".patterns/p/_pattern/partials/a.hbs", "p Ada"),
        (plain, ".patterns/p/_pattern/helpers.js", "p Ada"),
        (injects, ".patterns/p/t", "p"),
        (plain, "_templates/page/new/a.ejs.t", "page/new"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.pattern("p", manifest).put("a", "plain\n");
        let before = sandbox.put(file, b"# Zo\xc3\xab\n# caf\xe9\n").state();
        let outcome = sandbox.pat(line).says(&format!("{file}:2"));
        assert_ne!(outcome.says("save it as UTF-8").code, 0, "{file}");
        assert_eq!(sandbox.state(), before, "{file}");
    }
}

fn japanese(text: &str) -> Vec<u8> {
    encoding_rs::SHIFT_JIS.encode(text).0.into()
}

fn western(text: &str) -> Vec<u8> {
    encoding_rs::WINDOWS_1252.encode(text).0.into()
}

#[test]
fn a_template_in_another_encoding_keeps_its_bytes_and_takes_only_ascii() {
    let cases: [(Save, &str); 2] = [
        (western, "«{{name}}» créé{{name}} à {{name}}\n"),
        (japanese, "これは{{name}}の表示ソフト {{name}}\n"),
    ];
    for (save, template) in cases {
        let sandbox = Sandbox::new();
        sandbox
            .pattern("p", "")
            .put(".patterns/p/out", save(template));
        sandbox.exits(1, "p é").says("save it as UTF-8");
        sandbox.ok("p Ada");
        let expected = save(&template.replace("{{name}}", "Ada"));
        assert_eq!(sandbox.bytes("out"), expected);
    }
}

#[test]
fn conditions_and_loops_drop_and_repeat_text_in_another_encoding() {
    let sandbox = Sandbox::new();
    let template = "{{! © }}{{#if no}}été{{/if}}{{#each all}}«{{this}}» créé {{/each}}";
    sandbox
        .pattern("p", "[values]\nno = false\nall = ['a', '{{last}}']")
        .put(".patterns/p/out", western(template));
    sandbox.exits(1, "p last=é").says("save it as UTF-8");
    sandbox.ok("p last=b");
    assert_eq!(sandbox.bytes("out"), western("«a» créé «b» créé "));
}

#[test]
fn a_template_that_would_change_text_in_another_encoding_is_refused() {
    for (file, template) in [
        ("a.hbs", western("{{upperCase 'café'}}")),
        ("a.hbs", japanese("{{upperCase 'テスト'}}")),
        ("a.hbs", japanese("一覧表{{upperCase 'a'}}")),
        ("a.hbs", western("{{#if (eq 'a' 'é')}}b{{/if}}")),
        ("a.jinja", western("{% if 'a' == \"é ü\" %}b{% endif %}")),
        (
            "a.jinja",
            western("{% set a %}é{% endset %}{{ a | tojson }}"),
        ),
        (
            "a.jinja",
            western("{% set a %}é{% endset %}{{ a | length }}"),
        ),
        ("a.jinja", western("{{ 'café' | tojson }} café")),
        ("a.jinja", japanese("{{ 'テスト' | length }}")),
        ("a.jinja", japanese("{% filter upper %}テ{% endfilter %}")),
        ("a.hbs", b"{\0{\0a\0}\0}\0".to_vec()),
        ("a.jinja", b"{\0{\0a\0}\0}\0".to_vec()),
    ] {
        let sandbox = Sandbox::new();
        let marker = if file == "a.hbs" {
            "pattern.toml"
        } else {
            "copier.yml"
        };
        sandbox
            .put(format!("t/{marker}"), "")
            .put(format!("t/{file}"), template);
        sandbox.exits(1, "./t --dest out").says("save it as UTF-8");
        assert!(!sandbox.exists("out"));
    }
}

#[test]
fn an_edit_does_not_take_bytes_of_another_encoding_for_what_they_look_like() {
    let cyrillic = encoding_rs::WINDOWS_1251.encode("1-й день\n").0.to_vec();
    for (bytes, step) in [
        (cyrillic.clone(), "inject = 'a', at = 'end', text = 'é'"),
        (cyrillic, "edit = 'a', find = 'é', with = 'e'"),
        (japanese("表 a\\b\n"), r"edit = 'a', find = '\', with = '/'"),
        (japanese("本\n{\n"), "edit = 'a', find = '{', with = '('"),
        (japanese("本\n{\n"), "inject = 'a', after = '{', text = 'b'"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.pattern("p", &format!("steps = [{{ {step} }}]"));
        sandbox.put("a", &bytes).exits(1, "p").says("UTF-8");
        assert_eq!(sandbox.bytes("a"), bytes, "{step}");
    }
}

#[test]
fn a_batch_of_ascii_edits_and_merges_goes_into_another_encoding() {
    let steps = r#"steps = [
        { inject = "a", after = "one", text = "two" },
        { inject = "a", after = "two", text = "three" },
        { edit = "a", find = "one", with = "1" },
        { merge = "a.json", value = { b = 2 } },
        { merge = "a.json", value = { c = 3 } },
    ]"#;
    let sandbox = Sandbox::new();
    sandbox
        .put("a", japanese("表示ソフト one\n本\n"))
        .put("a.json", western("{ \"créé\": 1 }\n"))
        .pattern("p", steps)
        .ok("p");
    assert_eq!(
        sandbox.bytes("a"),
        japanese("表示ソフト 1\ntwo\nthree\n本\n")
    );
    let merged = western("{ \"créé\": 1, \"b\": 2, \"c\": 3 }\n");
    assert_eq!(sandbox.bytes("a.json"), merged);
}

#[test]
fn an_update_merges_bytes_with_their_like_and_never_with_utf8() {
    let template = ".patterns/p/out";
    let tracked = || {
        let sandbox = Sandbox::new();
        sandbox.pattern("p", "").put(template, western("à\n\nb\n"));
        sandbox.ok("--track p");
        sandbox.put(template, western("à\n\nbé\n"));
        sandbox
    };
    let sandbox = tracked();
    sandbox.put("out", western("àü\n\nb\n")).ok("update");
    assert_eq!(sandbox.bytes("out"), western("àü\n\nbé\n"));

    let sandbox = tracked();
    sandbox.put("out", "àü\n\nb\n").exits(3, "update");
    assert_eq!(sandbox.read("out"), "àü\n\nb\n");
}

#[test]
fn a_script_cannot_write_back_what_it_misread() {
    let sandbox = Sandbox::new();
    let script = "module.exports = c => c.writeFile('f', c.readFile('f') + 'z')";
    sandbox
        .put(".patterns/p/pattern.js", script)
        .put("f", b"caf\xe9");
    sandbox.exits(1, "p").says("save it as UTF-8");
    assert_eq!(sandbox.bytes("f"), b"caf\xe9");
}
