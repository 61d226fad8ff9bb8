//! Checks the overlay against the real file system: the same operations give the same tree, and
//! undo or a failure gives the first one back.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};

use proptest::prelude::{Just, Strategy, any, prop, prop_oneof, proptest};

use super::{Access, Command, Content, Exists, Plan, Settings, View, Write};
use crate::console::Silent;
use crate::context::{Context, Folders};
use crate::error::{Error, Result};

#[derive(Clone, Debug)]
enum Operation {
    Write(String, u8),
    Copy(String, String),
    Mkdir(String),
    Link(String, String),
    Remove(String),
    Rename(String, String),
    Chmod(String),
    Command,
}

fn operation() -> impl Strategy<Value = Operation> {
    let path = || "[abc](/[ab]){0,2}|[abc]";
    prop_oneof![
        4 => (path(), 0..3_u8).prop_map(|(path, byte)| Operation::Write(path, byte)),
        2 => (path(), path()).prop_map(|(from, to)| Operation::Copy(from, to)),
        5 => path().prop_map(Operation::Mkdir),
        2 => (path(), path()).prop_map(|(link, target)| Operation::Link(link, target)),
        3 => path().prop_map(Operation::Remove),
        4 => (path(), path()).prop_map(|(from, to)| Operation::Rename(from, to)),
        1 => path().prop_map(Operation::Chmod),
        1 => Just(Operation::Command),
    ]
}

impl Operation {
    fn on_disk(&self, root: &Path) -> std::io::Result<()> {
        let at = |path| root.join(path);
        match self {
            Self::Write(path, byte) => fs::write(at(path), [*byte]),
            Self::Copy(from, to) => fs::write(at(to), fs::read(at(from))?),
            Self::Mkdir(path) => fs::create_dir(at(path)),
            Self::Link(link, target) => symlink(target, at(link)),
            Self::Remove(path) => match at(path).symlink_metadata()?.is_dir() {
                true => fs::remove_dir_all(at(path)),
                false => fs::remove_file(at(path)),
            },
            Self::Rename(from, to) => fs::rename(at(from), at(to)),
            Self::Chmod(path) => fs::set_permissions(at(path), fs::Permissions::from_mode(0o710)),
            Self::Command => Ok(()),
        }
    }

    fn in_plan(&self, view: &View) -> Result<()> {
        let at = |path| view.workspace().join(path);
        let write = |path, content| view.write(&at(path), content, Write::default());
        match self {
            Self::Write(path, byte) => write(path, Content::Bytes(vec![*byte])),
            Self::Copy(from, to) => write(to, Content::Copy(at(from))),
            Self::Mkdir(path) => view.mkdir(&at(path)),
            Self::Link(link, target) => view.symlink(&at(link), Path::new(target), Exists::Ask),
            Self::Remove(path) => view.remove(&at(path)),
            Self::Rename(from, to) => view.rename(&at(from), &at(to)),
            Self::Chmod(path) => view.chmod(&at(path), 0o710),
            Self::Command => view.run(Command::shell(":", view.workspace())).map(drop),
        }
    }
}

fn tree(folder: &Path) -> BTreeMap<PathBuf, String> {
    let describe = |entry: std::io::Result<fs::DirEntry>| {
        let entry = entry.unwrap();
        let (path, metadata) = (entry.path(), entry.metadata().unwrap());
        let mode = metadata.permissions().mode();
        let what = match () {
            () if metadata.is_symlink() => format!("-> {:?}", path.read_link().unwrap()),
            () if metadata.is_dir() => format!("{mode:o} {:?}", tree(&path)),
            () => format!("{mode:o} {:?}", fs::read(&path).unwrap()),
        };
        (entry.file_name().into(), what)
    };
    fs::read_dir(folder).unwrap().map(describe).collect()
}

fn check(setup: &[Operation], operations: &[Operation], succeeds: bool) {
    let scratch = tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir());
    let scratch = scratch.unwrap();
    let root = scratch.path().canonicalize().unwrap();
    let [real, planned] = ["real", "planned"].map(|name| root.join(name));
    for folder in [&real, &planned] {
        fs::create_dir(folder).unwrap();
        setup.iter().for_each(|step| drop(step.on_disk(folder)));
    }
    let before = tree(&planned);
    let cx = Context {
        format_files: Default::default(),
        cwd: planned.clone(),
        folders: Folders {
            home: Some(root.clone()),
            config: root.join("config"),
            cache: root.join("cache"),
            state: root.join("state"),
        },
        console: &Silent,
        secrets: Default::default(),
        tree_names: Default::default(),
        interactive: false,
    };
    let settings = Settings {
        dest: planned.clone(),
        existing: Exists::Overwrite,
        commands: true,
        journal: true,
        ..Settings::default()
    };
    let plan = Plan::open(&cx, settings, None).unwrap();
    let view = plan.view(Access {
        trusted: true,
        source_root: root,
        source: String::new(),
        trusts_all: false,
        how_to_trust: String::new(),
        remote: None,
    });
    for operation in operations.iter().filter(|step| step.on_disk(&real).is_ok()) {
        operation.in_plan(&view).unwrap();
        for path in ["a", "b", "c", "a/a", "a/b", "b/a"] {
            let content = view.peek(&planned.join(path)).ok();
            assert_eq!(content, fs::read(real.join(path)).ok(), "{path}");
        }
    }
    if succeeds {
        plan.finish(Ok(())).1.unwrap();
        assert_eq!(tree(&planned), tree(&real));
        let undone = super::undo(&cx, false, false);
        assert!(undone.is_ok() || tree(&real) == before, "{undone:?}");
    } else {
        plan.finish(Err(Error::failed("stop"))).1.unwrap_err();
    }
    assert_eq!(tree(&planned), before);
}

proptest! {
    #![proptest_config(crate::testing::seeded::seeded(256))]

    #[test]
    fn the_plan_acts_as_the_file_system_does(
        setup in prop::collection::vec(operation(), 0..20),
        operations in prop::collection::vec(operation(), 0..30),
        succeeds in any::<bool>(),
    ) {
        check(&setup, &operations, succeeds);
    }
}
