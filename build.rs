//! Compiles `registry/patterns` into the binary, and chooses how it is linked.
#![allow(clippy::disallowed_methods, reason = "this is not pat itself")]

use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

const PATTERNS: &str = "registry/patterns";

fn main() -> io::Result<()> {
    let is_native = env::var_os("HOST") == env::var_os("TARGET");
    if is_native && cfg!(all(target_os = "linux", target_env = "gnu")) {
        link_for_a_quick_start();
    }
    // Wine can then map the program instead of reading all of it, which each test would wait for.
    if env::var("TARGET").is_ok_and(|target| target.ends_with("windows-gnu")) {
        println!("cargo::rustc-link-arg=-Wl,--file-alignment=4096");
    }
    embed_patterns()
}

/// Loading the program is most of a small run.
fn link_for_a_quick_start() {
    let glibc = output_of("getconf", "GNU_LIBC_VERSION");
    let minor = glibc.strip_prefix("glibc 2.").unwrap_or_default();
    // Packed relocations take a fiftieth of the space, and an older glibc cannot read them.
    if minor.parse::<u32>().is_ok_and(|minor| minor >= 36) {
        println!("cargo::rustc-link-arg-bins=-Wl,-z,pack-relative-relocs");
    }
    // With its own copy of the unwinder, the program loads one library less.
    if Path::new(&output_of("cc", "-print-file-name=libgcc_eh.a")).is_absolute() {
        println!("cargo::rustc-link-lib=static:-bundle=gcc_eh");
    }
}

/// Empty if the program fails.
fn output_of(program: &str, argument: &str) -> String {
    let output = Command::new(program).arg(argument).output();
    let printed = output.map(|output| output.stdout).unwrap_or_default();
    String::from_utf8_lossy(&printed).trim().to_owned()
}

/// Writes a table of paths and contents.
fn embed_patterns() -> io::Result<()> {
    println!("cargo::rerun-if-changed={PATTERNS}");
    let mut files = Vec::new();
    collect(Path::new(PATTERNS), &mut files)?;
    files.sort();
    let (mut table, mut digest) = (String::new(), DefaultHasher::new());
    for file in files {
        let name = file.to_string_lossy().replace('\\', "/");
        let name = &name[PATTERNS.len() + 1..];
        (name, fs::read(&file)?).hash(&mut digest);
        let whole = std::path::absolute(&file)?;
        let _ = writeln!(table, "({name:?}, include_bytes!({whole:?})),");
    }
    let code = format!(
        "const DIGEST: &str = \"{:016x}\";\nconst FILES: &[(&str, &[u8])] = &[\n{table}];\n",
        digest.finish()
    );
    let out = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    fs::write(Path::new(&out).join("builtin.rs"), code)
}

/// Examples serve the checkout's tests, and would only make the binary larger.
fn collect(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if !path.is_dir() {
            files.push(path);
        } else if !path.ends_with("_pattern/examples") {
            collect(&path, files)?;
        }
    }
    Ok(())
}
