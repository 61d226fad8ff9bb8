//! Updates of a run that had a password.

use crate::support::Sandbox;

const ASKS: &str = "prompts = [{ name = 'pw', type = 'password' }]\n";

fn with_password(file: &str, template: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .pattern("p", ASKS)
        .put(format!(".patterns/p/{file}"), template);
    sandbox.ok("--track p pw=hunter22");
    sandbox
}

#[test]
fn a_mistyped_password_is_refused() {
    for line in ["PW={{pw}}\n", "PW={{upperCase pw}}\n"] {
        let sandbox = with_password("e.env", line);
        let before = sandbox.read("e.env");
        sandbox.put(".patterns/p/e.env", format!("{line}URL=x:{{{{pw}}}}\n"));
        for wrong in ["wrongpw1", "hunter2"] {
            sandbox
                .exits(2, &format!("update pw={wrong}"))
                .says("does not agree with e.env");
        }
        sandbox.ok("update pw=hunter22");
        assert_eq!(sandbox.read("e.env"), before + "URL=x:hunter22\n");
    }
}

#[test]
fn a_password_whose_question_is_gone_is_asked_for_and_masked() {
    let sandbox = with_password("e.env", "PW={{pw}}\n");
    sandbox
        .pattern("p", "")
        .put(".patterns/p/e.env", "PW_FILE=/run/pw\n");
    sandbox
        .exits(2, "update --diff")
        .says("--pw")
        .never_says("hunter22");
    sandbox
        .ok("update --diff --pw hunter22")
        .never_says("hunter22");
    sandbox.ok("update --pw hunter22").never_says("not used");
    assert_eq!(sandbox.read("e.env"), "PW_FILE=/run/pw\n");
    sandbox.ok("update --check");
}

#[test]
fn a_file_whose_path_holds_a_password_is_never_left_behind() {
    let sandbox = with_password("{{pw}}.bin", "\0old");
    sandbox
        .put("hunter22.bin", "\0mine")
        .put(".patterns/p/{{pw}}.bin", "\0new");
    for line in [
        "update pw=hunter22",
        "--track p pw=hunter22 --skip-existing",
    ] {
        sandbox
            .exits(1, line)
            .says("cannot list it as owed")
            .never_says("hunter22");
    }
    sandbox.ok("update pw=hunter22 --conflict pattern");
    assert_eq!(sandbox.read("hunter22.bin"), "\0new");
}
