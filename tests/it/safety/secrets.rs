//! Whatever would differ if a secret were another stays out of records, and is masked.

use crate::support::Sandbox;

/// JSON has to escape it, and so has a shell.
const SECRET: &str = r#"Tulip4711"\vase"#;

/// Parts of the secret, in each form that the patterns below give it.
const TRACES: [&str; 5] = ["tulip", "4711", "vase", "1174pilut", "vhvsaxa0"];

/// Each has a derived default, and puts the secret in a file, a path, a command and a message.
const FORMATS: [(&str, &[(&str, &str)]); 5] = [
    (
        "p",
        &[(
            ".patterns/p/pattern.toml",
            r#"prompts = [{ name = "pw", type = "password" }, { name = "url", default = "db://{{upperCase pw}}@host" }]
            steps = [
                { write = "env", text = "open\nkey={{json pw}}\nurl={{url}}\n" },
                { write = "keys/{{kebabCase pw}}", text = "{{snakeCase pw}}" },
                { merge = "c.json", value.pw = "{{pw}}" },
                { run = ["git", "-c", "a.b={{upperCase pw}}", "--version"] },
                { say = "done {{constantCase pw}}" },
            ]"#,
        )],
    ),
    (
        "p",
        &[(
            ".patterns/p/pattern.js",
            r"const fs = require('fs')
            module.exports = async () => {
                const { pw, url } = await require('inquirer').prompt([
                    { name: 'pw', type: 'password' },
                    { name: 'url', default: it => `db://${it.pw.toUpperCase()}@host` },
                ])
                fs.writeFileSync('env', `open\nkey=${btoa(pw)}\nurl=${url}\n`)
                fs.writeFileSync('random', btoa(pw + Math.random()))
                fs.writeFileSync('wide', Buffer.from(`\ufeff${btoa(pw)}\n`, 'utf16le'))
                fs.writeFileSync(pw.slice(0, 5).toLowerCase(), '')
                console.log('done', [...pw].reverse().join(''), Math.random())
                require('child_process').spawnSync('git', ['-c', `a.b=${btoa(pw)}`, '--version'], { stdio: 'inherit' })
            }",
        )],
    ),
    (
        "p",
        &[(
            "plopfile.js",
            r"module.exports = plop => plop.setGenerator('p', {
                prompts: [
                    { name: 'pw', type: 'password', validate: it => it.startsWith('Tu') || 'no' },
                    { name: 'url', default: it => `db://${it.pw.toUpperCase()}@host` },
                ],
                actions: [
                    { type: 'add', path: 'env', template: 'open\nkey={{pw}}\nurl={{url}}\n' },
                    { type: 'add', path: 'keys/{{kebabCase pw}}', template: '{{snakeCase pw}}' },
                    it => `done ${btoa(it.pw)}`,
                ],
            })",
        )],
    ),
    (
        "p new",
        &[
            (
                "_templates/p/new/prompt.js",
                "module.exports = [{ name: 'pw', type: 'password', message: 'pw' }]",
            ),
            (
                "_templates/p/new/env.t",
                "---\nto: env\nmessage: done <%= btoa(pw) %>\n---\nopen\nkey=<%= pw %>\nurl=<%- pw.toUpperCase() %>\n",
            ),
            (
                "_templates/p/new/run.t",
                "---\nsh: git -c a.b=<%= btoa(pw) %> --version\n---\n",
            ),
        ],
    ),
    (
        "./t",
        &[
            (
                "t/copier.yml",
                "pw: { type: str, secret: true, default: '' }\nurl: 'db://{{ pw | upper }}@host'\n\
                 _tasks: ['git -c a.b={{ pw | b64encode }} --version']\n\
                 _message_after_copy: 'done {{ pw | reverse }}'",
            ),
            (
                "t/env.jinja",
                "open\nkey={{ pw | to_json }}\nurl={{ url }}\n",
            ),
            ("t/{{ pw[:5] | lower }}.jinja", "{{ pw | quote }}"),
            (
                "t/.copier-answers.yml.jinja",
                "{{ _copier_answers | to_nice_yaml }}",
            ),
        ],
    ),
];

#[track_caller]
fn assert_clean(text: &str) {
    // The names of temporary folders, records and commits are random.
    let words = text.split(|sign: char| !sign.is_alphanumeric());
    let is_hash = |word: &&str| word.len() > 9 && word.chars().all(|it| it.is_ascii_hexdigit());
    let words = Vec::from_iter(words.filter(|word| !is_hash(word))).join(" ");
    let found = TRACES.iter().find(|it| words.to_lowercase().contains(**it));
    assert_eq!(found, None, "{text}");
}

/// All that pat printed.
#[track_caller]
fn shown(sandbox: &Sandbox, code: i32, line: &str) -> String {
    let outcome = sandbox.env("PAT_ANSWER_PW", SECRET).exits(code, line);
    let text = format!("{}{}", outcome.stdout, outcome.stderr);
    assert_clean(&text);
    text
}

fn records(sandbox: &Sandbox) -> String {
    let files = std::fs::read_dir(sandbox.path(".patterns/_applied")).unwrap();
    files
        .map(|file| sandbox.read(file.unwrap().path()))
        .collect()
}

fn project(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.put("c.json", "{}\n");
    for (path, content) in files {
        sandbox.put(path, content);
    }
    sandbox
}

#[cfg_attr(windows, ignore = "needs git, which Wine lacks")]
#[test]
fn no_format_shows_a_secret_in_any_channel() {
    for (name, files) in FORMATS {
        let sandbox = project(files);
        let diff = shown(&sandbox, 0, &format!("{name} --dest . --diff"));
        assert!(
            diff.contains("+open\n+key=") && diff.contains("+url="),
            "{diff}"
        );
        assert!(!diff.contains("GIT binary patch"), "{diff}");
        for options in ["--diff --json", "--dry-run"] {
            shown(&sandbox, 0, &format!("{name} --dest . {options}"));
        }
        let run = shown(&sandbox, 0, &format!("{name} --dest ."));
        assert!(
            run.contains("create") && run.contains("done ********"),
            "{run}"
        );
        assert!(sandbox.read("env").contains("TULIP4711"), "{name}");
    }
}

#[test]
fn a_secret_in_an_argument_that_skips_its_question_is_masked() {
    let script = [(
        ".patterns/p/pattern.js",
        r"module.exports = async ({ argv }) => {
            const { pw } = await require('inquirer').prompt([{ name: 'pw', type: 'password' }], argv)
            require('fs').writeFileSync('env', `open\nkey=${btoa(pw)}\n`)
        }",
    )];
    for (files, line) in [
        (&script[..], "p --pw Tulip4711"),
        (FORMATS[2].1, "p Tulip4711"),
        (FORMATS[3].1, "p new --pw Tulip4711"),
        (FORMATS[3].1, "p new --pw=Tulip4711"),
    ] {
        let diff = project(files).ok(&format!("{line} --diff"));
        assert_clean(&diff.says("+open\n+key=********\n").to_string());
    }
}

#[test]
fn a_strict_check_of_the_secret_hides_no_other_error() {
    let sandbox = Sandbox::new();
    sandbox.pattern(
        "p",
        "prompts = [{ name = 'pw', type = 'password', pattern = '^Tu' }, { name = 'n', type = 'number' }]",
    );
    assert!(shown(&sandbox, 2, "p").contains("no answer for `n`"));
    assert!(shown(&sandbox, 2, "p n=x").contains("`x` for `n`: it is not a number"));
    sandbox.exits(2, "p pw=vase n=1").says("it must match ^Tu");
    let refused = project(FORMATS[2].1).exits(2, "p zq");
    refused.says("invalid answer for `pw`: no");
}

#[cfg_attr(windows, ignore = "needs git, which Wine lacks")]
#[test]
fn records_hold_nothing_derived_and_an_update_derives_it_again() {
    let (_, files) = FORMATS[0];
    let sandbox = project(files);
    shown(&sandbox, 0, "--track p");
    assert_clean(&records(&sandbox));
    let newer = files[0].1.replace("open", "open\\nnew={{url}}");
    sandbox.pattern(
        "p",
        &newer.replace("value.pw", "value.again = '{{pw}}', value.pw"),
    );
    sandbox.exits(2, "update").says("no answer for `pw`");
    assert!(shown(&sandbox, 0, "update --diff").contains("+new=db://********@host"));
    shown(&sandbox, 1, "update --check --json");
    shown(&sandbox, 0, "update");
    assert!(sandbox.read("env").contains("new=db://TULIP4711"));
    assert_clean(&records(&sandbox));
}

#[cfg_attr(windows, ignore = "needs git, which Wine lacks")]
#[test]
fn copiers_answers_file_holds_nothing_derived_and_no_default_stands_in() {
    let sandbox = project(FORMATS[4].1);
    sandbox.commit("t");
    sandbox.tag("t", "v1");
    shown(&sandbox, 0, "./t --dest out");
    assert_clean(&sandbox.read("out/.copier-answers.yml"));
    sandbox.put("t/new.jinja", "{{ url }}").commit("t");
    sandbox.tag("t", "v2");
    let out = sandbox.cd("out");
    out.exits(2, "update --trust --yes")
        .says("no answer for `pw`");
    shown(&out, 0, "update --trust --diff");
    shown(&out, 0, "update --trust");
    assert!(out.read("new").contains("db://TULIP4711"));
    assert_clean(&out.read(".copier-answers.yml"));
}

#[test]
fn only_what_depends_on_a_secret_is_left_out_of_a_record() {
    let sandbox = Sandbox::new();
    sandbox.pattern(
        "p",
        "prompts = [
            { name = 'pw', type = 'password', pattern = '^T' },
            { name = 'port', default = 'eighty' },
            { name = 'dbs', prompts = [{ name = 'db' }, { name = 'url', default = '{{db}}:{{upperCase pw}}' }] },
         ]
         steps = [{ write = 'a', text = '{{#each dbs}}{{url}}{{/each}}' }, { write = 'b', text = '{{port}}' }]",
    );
    shown(&sandbox, 0, "--track p dbs=main");
    let record = records(&sandbox);
    assert_clean(&record);
    for kept in ["eighty", "\"main\"", "a = \"\"", "b = \"sha256:"] {
        assert!(record.contains(kept), "{record}");
    }
}

#[test]
fn a_secret_of_any_kind_is_secret() {
    for (question, answer) in [
        ("default: none, choices: [none, Tulip4711]", "Tulip4711"),
        ("default: Tulip4711, choices: [Tulip4711]", "Tulip4711"),
        (
            "default: [], multiselect: true, choices: [a, Tulip4711]",
            "Tulip4711",
        ),
        ("default: '', multiline: true", "Tulip\n4711\nvase"),
        ("default: 0, type: int", "4711"),
        ("default: {}, type: json", r#"{"user": "Tulip4711"}"#),
    ] {
        let sandbox = Sandbox::new().env("PAT_ANSWER_KEY", answer);
        sandbox.put("t/copier.yml", format!("key: {{ secret: true, {question} }}\nnext: {{ type: str, default: '-{{{{ key }}}}' }}"));
        sandbox.put("t/f.jinja", "open\n{{ key | string | upper }}\n");
        let diff = sandbox.ok("./t --dest out --diff").says("+open");
        assert_clean(&diff.stdout);
        sandbox.ok("--track ./t --dest out");
        assert_clean(&records(&sandbox));
    }
}

#[test]
fn a_short_secret_a_length_and_the_password_that_is_replaced_are_masked() {
    let sandbox = Sandbox::new();
    sandbox.put(
        "t/copier.yml",
        "pw: { type: str, secret: true, default: '' }",
    );
    sandbox.put("t/f.jinja", "pw={{ pw }};\nlength={{ pw | length }}\n");
    sandbox.put("out/f", "pw=Tulip4711;\n");
    let diff = sandbox.ok("./t --dest out --diff --force pw=zq");
    diff.says("-pw=********;\n+pw=********;\n+length=********\n");
}

#[test]
fn errors_quote_no_secret() {
    let asks = "prompts = [{ name = 'pw', type = 'password' }";
    for (code, rest) in [
        (1, "]\nsteps = [{ fail = 'bad {{upperCase pw}}' }]"),
        (
            1,
            "]\nsteps = [{ fail = 'bad {{upperCase pw}}', when = 'eq (snakeCase pw) \"tulip4711_vase\"' }]",
        ),
        (1, "]\nsteps = [{ run = ['no-{{kebabCase pw}}'] }]"),
        (
            1,
            "]\nsteps = [{ inject = '{{kebabCase pw}}', after = 'a', text = 'b' }]",
        ),
        (
            2,
            ", { name = 'url', default = '{{upperCase pw}}', max = 2 }]",
        ),
    ] {
        let sandbox = Sandbox::new();
        sandbox.pattern("p", &format!("{asks}{rest}"));
        assert!(shown(&sandbox, code, "p").contains("********"), "{rest}");
    }
    let sandbox = Sandbox::new();
    sandbox.pattern("p", &format!("{asks}]"));
    shown(&sandbox, 2, "p red Tulip4711");
    shown(&sandbox, 2, "p Tulip=4711");
    for (file, text) in [
        ("a.json", r#"{"pw": Tulip4711}"#),
        ("a.toml", "pw = Tulip4711"),
        ("a.yml", "pw: 'Tulip4711"),
        ("b.yml", "pw: *Tulip4711"),
        ("c.yml", "pw: !Tulip4711 {"),
        ("a.csv", "pw\nred,Tulip4711"),
    ] {
        sandbox.put(file, text);
        assert!(shown(&sandbox, 2, &format!("p --answers {file}")).contains(file));
    }
}

#[cfg_attr(windows, ignore = "needs git, which Wine lacks")]
#[test]
fn what_a_script_makes_of_a_commands_output_is_masked() {
    let sandbox = project(&[(
        ".patterns/p/pattern.js",
        "module.exports = async () => {
            const { pw } = await require('inquirer').prompt([{ name: 'pw', type: 'password' }])
            const version = require('child_process').execFileSync('git', ['--version']).toString()
            if (version.includes('git')) console.log(btoa(pw))
        }",
    )]);
    assert!(shown(&sandbox, 0, "p").contains("********"));
}

#[test]
fn a_used_pattern_and_a_later_row_keep_their_secrets() {
    let sandbox = Sandbox::new();
    sandbox.pattern("p", "prompts = [{ name = 'pw', type = 'password' }]\nsteps = [{ use = 'q', answers.token = '{{upperCase pw}}' }]");
    sandbox.pattern("q", "prompts = [{ name = 'token' }]\nsteps = [{ inject = 'list', at = 'end', text = 'k {{token}}' }]");
    sandbox
        .put("list", "open\n")
        .put("rows.csv", "pw\nvase\nTulip4711\n");
    let diff = sandbox.ok("p --answers rows.csv --diff");
    diff.says(" open\n+k ********\n+k ********\n");
}

#[cfg(unix)]
#[test]
fn the_journal_has_only_the_programs_name() {
    let sandbox = Sandbox::new();
    sandbox.put(
        "t/copier.yml",
        "pw: { type: str, secret: true, default: '' }\n_tasks: [\"A='x y' B='{{ pw }}' true\"]",
    );
    sandbox
        .put("t/f", "")
        .env("PAT_ANSWER_PW", "red Tulip4711 vase")
        .ok("./t --dest out");
    assert_clean(&sandbox.ok("undo").says("true").stderr);
}

#[cfg(unix)]
#[test]
fn a_derived_default_is_not_shown_at_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox.pattern(
        "p",
        "prompts = [
            { name = 'pw', type = 'password', message = 'Key?' },
            { name = 'port', default = 'eighty', message = 'Port?' },
            { name = 'url', default = '{{upperCase pw}}:{{port}}', message = 'Url for {{snakeCase pw}}?' },
         ]
         steps = [{ write = 'a', text = '{{url}}' }, { say = 'at {{url}}' }]",
    );
    let mut terminal = crate::support::terminal::Terminal::spawn(sandbox.command("--track p"));
    terminal.expect("Key?").send("Tulip4711\r");
    terminal.expect("(eighty)").send("ninety\r");
    terminal.expect("Url for ********?").send("\t\r").exits(0);
    assert_clean(&terminal.text());
    assert_eq!(sandbox.read("a"), "TULIP4711:ninety");
    assert!(records(&sandbox).contains("ninety"));
    assert_clean(&records(&sandbox));
}

#[test]
fn a_diff_masks_what_an_earlier_version_derived() {
    let sandbox = Sandbox::new();
    let manifest = "prompts = [{ name = 'pw', type = 'password' }]
        steps = [{ write = 'env', text = 'A={{pw}}' }]";
    sandbox.pattern("p", manifest).put("env", "B=TULIP4711\n");
    let outcome = sandbox.ok("p --force --diff pw=tulip4711");
    outcome.says("-********").never_says("4711");
}

#[test]
fn paths_and_errors_after_a_commands_output_hold_no_encoded_secret() {
    let sandbox = Sandbox::new();
    let script = "module.exports = async ({ prompt, argv, writeFile }) => {
        const { pw } = await prompt([{ name: 'pw', type: 'password' }])
        require('child_process').execSync('pat --version').toString()
        if (argv.fail) throw Error('bad ' + pw.toUpperCase())
        writeFile(pw.toUpperCase(), '')
    }";
    sandbox.put(".patterns/j/pattern.js", script);
    let failure = sandbox.exits(1, "j --pw tulip4711 --fail");
    failure.says("pattern.js").never_says("TULIP");
    sandbox.ok("j --pw tulip4711").never_says("TULIP");
    assert!(sandbox.exists("TULIP4711"));
}

#[test]
fn a_password_that_is_read_as_a_name_is_not_quoted() {
    let sandbox = Sandbox::new();
    let manifest = "prompts = [{ name = 'pw', type = 'password', default = 'x' }]";
    sandbox
        .pattern("p", manifest)
        .put("a.yaml", "{pw:Tulip4711}");
    let refusal = sandbox.exits(2, "p -y --answers a.yaml");
    refusal.says("unknown answer").never_says("Tulip");
}

#[test]
fn the_keys_of_secret_data_are_secret() {
    let sandbox = Sandbox::new();
    sandbox.put(
        "t/copier.yml",
        "keys: {type: json, secret: true, default: '{}'}",
    );
    sandbox.put("t/o.jinja", "{% for key in keys %}{{ key }}\n{% endfor %}");
    let outcome = sandbox.ok(r#"./t --dest out --diff 'keys={"Tulip4711": "a"}'"#);
    outcome.says("+********").never_says("Tulip");
}
