//! Questions on a real pseudo-terminal.

use serde_json::json;

use super::{asking, written};
use crate::support::terminal::{CTRL_C, DOWN, ENTER, Terminal};

#[test]
fn every_type_can_be_answered() {
    let sandbox = asking(
        "{ name = 'text', message = 'Text?', help = 'Any will do' }, { name = 'key', type = 'password', message = 'Key?' },
         { name = 'n', type = 'number', message = 'Number?' }, { name = 'ok', type = 'confirm', message = 'Sure?' },
         { name = 'one', choices = ['a', { name = 'Bee', value = 2 }], message = 'One?' },
         { name = 'some', type = 'multiselect', choices = ['x', 'y', 'zed'], default = ['zed'], message = 'Some?' },
         { name = 'list', type = 'list', message = 'List?' }, { name = 'long', type = 'editor', message = 'Long?' }",
    );
    sandbox
        .put(
            "../editor",
            "#!/bin/sh\nprintf 'two\\nlines' >\"$1\"; echo saved",
        )
        .chmod("../editor", 0o755);
    let mut terminal = Terminal::spawn(
        sandbox
            .env("EDITOR", sandbox.path("../editor"))
            .command("p"),
    );
    terminal
        .expect("Any will do")
        .send("é 1\r")
        .expect("Key?")
        .send("hunter2\r");
    terminal
        .expect("Number?")
        .send("4.5\r")
        .expect("Sure?")
        .send("n\r");
    terminal
        .expect("Bee")
        .send(DOWN)
        .send(ENTER)
        .expect("zed")
        .send(" \r");
    terminal
        .expect("List?")
        .send("a, b\r")
        .expect("Long?")
        .send("e")
        .expect("saved")
        .send(ENTER)
        .exits(0);
    assert_eq!(
        written(&sandbox),
        json!([
            "é 1",
            "hunter2",
            4.5,
            false,
            2,
            ["x", "zed"],
            ["a", "b"],
            "two\nlines"
        ])
    );
    assert!(!terminal.raw().contains("hunter2"));
}

#[test]
fn a_bad_answer_is_asked_for_again_and_enter_takes_the_default() {
    let sandbox = asking(
        "{ name = 'a', message = 'First?', pattern = '^[a-z]+$', error = 'small letters' }, { name = 'b', default = '{{a}}!' }",
    );
    let mut terminal = Terminal::spawn(sandbox.command("p"));
    terminal
        .expect("First?")
        .send("X\r")
        .expect("small letters")
        .expect("First?")
        .send("x\r");
    terminal.expect("x!").send(ENTER).exits(0);
    assert_eq!(written(&sandbox), json!(["x", "x!"]));
}

#[test]
fn yes_asks_only_what_has_no_default() {
    let sandbox = asking(
        "{ name = 'a', message = 'First?', default = 'd' }, { name = 'b', message = 'Second?' }",
    );
    let mut terminal = Terminal::spawn(sandbox.command("p --yes"));
    terminal.expect("Second?").send("x\r").exits(0);
    assert!(!terminal.text().contains("First?"));
    assert_eq!(written(&sandbox), json!(["d", "x"]));
}

#[test]
fn ctrl_c_at_a_question_writes_nothing() {
    let sandbox = asking("{ name = 'a', message = 'First?' }");
    Terminal::spawn(sandbox.command("p"))
        .expect("First?")
        .send(CTRL_C)
        .exits(130);
    assert!(!sandbox.exists("out"));
}

#[test]
fn a_terminal_gets_colours_unless_told_not_to() {
    let sandbox = asking("{ name = 'a' }");
    let mut coloured = sandbox.command("p x -n");
    coloured.env_remove("NO_COLOR");
    assert!(
        Terminal::spawn(coloured)
            .exits(0)
            .raw()
            .contains("\x1b[32mcreate")
    );
    assert!(
        !Terminal::spawn(sandbox.command("p x -n"))
            .exits(0)
            .raw()
            .contains('\x1b')
    );
}
