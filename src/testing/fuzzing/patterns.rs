//! Fuzz targets that check and preview a whole pattern, which is not trusted.
//!
//! Unless a target says otherwise, its input is the pattern's main file, a template, and arguments
//! on a line each.

use std::sync::Arc;

use super::sandbox::clock;
use super::{Sandbox, accepted, fields, words};
use crate::answers::Supplied;
use crate::authoring::lint;
use crate::catalog::find_in_folder;
use crate::context::Seed;
use crate::error::{Error, Result};
use crate::format::{Finder, Job, Pattern, PatternSource, Receipt};
use crate::plan::{Access, Plan, Settings};

pub fn manifest(input: &[u8]) {
    let [manifest, template, arguments] = fields(input);
    let files = [
        ("source/p/pattern.toml", &*manifest),
        ("source/p/t.hbs", &template),
        ("project/f.ts", "import a from 'a';\nlist = [a];\n"),
        ("project/f.json", "{ \"a\": [1] }\n"),
    ];
    preview(&files, &arguments);
}

pub fn cookiecutter(input: &[u8]) {
    let [config, template, arguments] = fields(input);
    let files = [
        ("source/p/cookiecutter.json", &*config),
        ("source/p/{{cookiecutter.a}}/t.txt", &template),
    ];
    preview(&files, &arguments);
}

pub fn copier(input: &[u8]) {
    let [config, template, arguments] = fields(input);
    let files = [
        ("source/p/copier.yml", &*config),
        ("source/p/t/{{a}}.txt.jinja", &template),
    ];
    preview(&files, &arguments);
}

pub fn cargo_generate(input: &[u8]) {
    let [config, template, arguments] = fields(input);
    let files = [
        ("source/p/cargo-generate.toml", &*config),
        ("source/p/Cargo.toml", &template),
        ("project/Cargo.toml", "[workspace]\nmembers = []\n"),
    ];
    preview(&files, &format!("--name\nn\n{arguments}"));
}

/// A hook, and a script that it can import as `other`.
pub fn rhai(input: &[u8]) {
    let [hook, other] = fields(input);
    let files = [
        ("source/p/cargo-generate.toml", "hooks.pre = ['h.rhai']"),
        ("source/p/h.rhai", &*hook),
        ("source/p/other.rhai", &other),
        ("source/p/d/t.txt", "{{ a }}"),
    ];
    preview(&files, "--name\nn");
}

/// `a.ts`, whose types are read as data, and `b.ts` beside it.
pub fn typescript(input: &[u8]) {
    let [first, second] = fields(input);
    let manifest = "data.all.types = 'a.ts'\nsteps = [{ write = 'o', text = '{{json all}}' }]";
    let files = [
        ("source/p/pattern.toml", manifest),
        ("project/a.ts", &*first),
        ("project/b.ts", &second),
    ];
    preview(&files, "");
}

/// A preview plans files only inside the project, and writes none.
fn preview(files: &[(&str, &str)], arguments: &str) {
    let sandbox = Sandbox::new();
    for (path, content) in files {
        sandbox.put(path, content);
    }
    let (cx, folder) = (sandbox.context(), sandbox.root.join("source"));
    let access = Access {
        trusted: false,
        ..Access::own(&folder)
    };
    let source = Arc::new(PatternSource::new("source", folder, access));
    let pattern = find_in_folder(&source, "p").unwrap();
    let findings = lint(&pattern, &NoOthers, &cx);
    for finding in findings.errors.into_iter().chain(findings.warnings) {
        accepted::<()>(Err(finding));
    }

    let count = || cx.cwd.read_dir().unwrap().count();
    let before = count();
    let settings = Settings {
        dest: cx.cwd.clone(),
        dry_run: true,
        keep_diff: true,
        ..Settings::default()
    };
    let plan = Plan::open(&cx, settings, None).unwrap();
    let job = Job {
        cx: &cx,
        pattern: &pattern,
        finder: &NoOthers,
        dest: None,
        argv: vec![pattern.name.clone()],
        update: None,
    };
    let answers = Supplied {
        arguments: words(arguments),
        yes: true,
        ..Supplied::default()
    };
    let receipt = Receipt::default();
    let outcome = job.generate(answers, &clock(), &Seed::default(), &plan, &receipt);
    let (report, outcome) = plan.finish(outcome);
    accepted(outcome);
    for change in report.changes {
        assert!(change.path.starts_with(&cx.cwd), "{:?}", change.path);
    }
    assert_eq!(count(), before);
}

struct NoOthers;

impl Finder for NoOthers {
    fn find(&self, name: &str) -> Result<Pattern> {
        Err(Error::usage(format!("there is no pattern `{name}`")))
    }

    fn find_in_source(&self, source: &Arc<PatternSource>, name: &str) -> Option<Pattern> {
        find_in_folder(source, name)
    }

    fn detached(&self) -> Box<dyn Finder> {
        Box::new(Self)
    }
}
