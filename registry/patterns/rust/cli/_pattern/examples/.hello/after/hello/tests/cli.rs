use std::process::{Command, Output};

fn run(args: &[&str]) -> Output {
    let program = env!("CARGO_BIN_EXE_hello");
    Command::new(program).args(args).output().unwrap()
}

#[test]
fn greets_as_often_as_asked() {
    let output = run(&["Rust", "--count", "2"]);
    assert!(output.status.success());
    assert_eq!(output.stdout, b"Hello, Rust!\nHello, Rust!\n");
}

#[test]
fn refuses_a_count_that_is_no_number() {
    let output = run(&["--count", "many"]);
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("--count"));
}
