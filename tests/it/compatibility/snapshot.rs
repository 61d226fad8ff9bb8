//! A tree of files as one JSON file, so that git and editors change none of its bytes or modes.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::World;

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum Entry {
    File(String),
    Executable(String),
    Link(String),
}

/// Saves the files below `folders`, which are named from the sandbox's root.
pub fn save(world: &World, folders: &[&str], file: &Path) {
    let root = world.sandbox.cd(&world.sandbox.root);
    let mut entries = BTreeMap::new();
    for folder in folders {
        for below in root.cd(folder).state().into_keys() {
            let name = format!("{folder}/{}", below.display());
            let text = || world.with_placeholders(&root.read(&name));
            let entry = match root.path(&name).read_link() {
                Ok(target) => Entry::Link(target.display().to_string()),
                Err(_) if root.path(&name).is_dir() => continue,
                Err(_) if root.mode(&name) & 0o100 != 0 => Entry::Executable(text()),
                Err(_) => Entry::File(text()),
            };
            entries.insert(world.with_placeholders(&name), entry);
        }
    }
    fs::write(file, serde_json::to_string_pretty(&entries).unwrap() + "\n").unwrap();
}

pub fn restore(world: &World, file: &Path) {
    let root = world.sandbox.cd(&world.sandbox.root);
    let json = world.filled_in(&fs::read_to_string(file).unwrap());
    let entries: BTreeMap<String, Entry> = serde_json::from_str(&json).unwrap();
    for (name, entry) in entries {
        match entry {
            Entry::File(text) => root.put(name, text),
            Entry::Executable(text) => root.put(&name, text).chmod(&name, 0o755),
            Entry::Link(target) => root.symlink(name, target),
        };
    }
}

/// Saves the mode and time of all that is in a cached tree below `folder`, but for links.
pub fn save_metadata(world: &World, folder: &str, file: &Path) {
    let root = world.sandbox.cd(&world.sandbox.root);
    let mut entries = BTreeMap::new();
    for below in root.cd(folder).state().into_keys() {
        let name = format!("{folder}/{}", below.display());
        if name.contains("/tree") && !root.path(&name).is_symlink() {
            let time = root.path(&name).metadata().unwrap().modified().unwrap();
            entries.insert(world.with_placeholders(&name), (root.mode(&name), time));
        }
    }
    fs::write(file, serde_json::to_string(&entries).unwrap() + "\n").unwrap();
}

/// Does nothing for a release that has no such file.
pub fn restore_metadata(world: &World, file: &Path) {
    let Ok(json) = fs::read_to_string(file) else {
        return;
    };
    let root = world.sandbox.cd(&world.sandbox.root);
    let entries: BTreeMap<String, (u32, SystemTime)> =
        serde_json::from_str(&world.filled_in(&json)).unwrap();
    for (name, (mode, time)) in entries {
        let file = fs::File::open(root.chmod(&name, mode).path(&name)).unwrap();
        file.set_modified(time).unwrap();
    }
}
