//! A question that is answered in the user's editor.

use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};

use serde_json::Value;

use super::screen::{self, DIM, Frame, Key, PLAIN, Widget};
use super::wait;
use crate::answers::{Keys, Question};
use crate::console::{printable, printable_line};
use crate::error::{Error, IoContext, Result};
use crate::os::{self, environment};
use crate::text;

/// Tried in order when neither `VISUAL` nor `EDITOR` is set.
const FALLBACKS: &[&str] = if cfg!(windows) {
    &["notepad"]
} else {
    &["nano", "vi"]
};

pub struct Editor {
    text: String,
    /// As in Inquirer: Enter opens the editor, and closing it submits the text as it is.
    opens_on_enter: bool,
    hides_text: bool,
    problem: Option<String>,
}

impl Editor {
    pub fn new(question: &Question, default: Option<&Value>) -> Self {
        Self {
            text: default.and_then(Value::as_str).unwrap_or_default().into(),
            opens_on_enter: question.keys == Keys::Inquirer,
            hides_text: question.hides_default,
            problem: None,
        }
    }

    fn edit(&mut self) -> Result<()> {
        let folder =
            tempfile::tempdir().cannot("create a folder in", &environment::temporary_folder())?;
        let file = folder.path().join("answer.txt");
        // The text may come from a remote, and an editor may pass control characters on.
        let start = printable(&self.text);
        std::fs::write(&file, &start).cannot("write", &file)?;
        let status = screen::with_terminal_restored(|| wait_for(open(&file)?))??;
        self.problem = (!status.success()).then(|| format!("the editor failed ({status})"));
        let bytes = std::fs::read(&file).cannot("read", &file)?;
        let mut edited = text::decode_certain(bytes, &file)?;
        // Editors end the last line whether or not the user did.
        if !self.opens_on_enter && !start.ends_with('\n') && edited.ends_with('\n') {
            edited.pop();
            edited.truncate(edited.trim_end_matches('\r').len());
        }
        if status.success() && edited != start {
            self.text = edited;
        }
        Ok(())
    }
}

impl Widget for Editor {
    fn frame(&self, _: usize) -> Frame {
        let keys = match self.opens_on_enter {
            true => "[(enter) to open your editor] ",
            false => "[(e) to open your editor, (enter) to submit] ",
        };
        let mut lines = self.text.lines();
        let first = lines.next().filter(|_| !self.hides_text).map(|line| {
            let more = if lines.next().is_some() { " …" } else { "" };
            vec![(DIM, format!("  {}{more}", printable_line(line)))]
        });
        let problem = self.problem.clone().map(|problem| vec![(PLAIN, problem)]);
        Frame {
            before_cursor: vec![(DIM, keys.into())],
            rows: first.into_iter().chain(problem).collect(),
            ..Frame::default()
        }
    }

    fn press(&mut self, key: Key) -> Result<Option<(Value, String)>> {
        let is_done = match key {
            Key::Enter if !self.opens_on_enter => true,
            Key::Enter | Key::Char('e' | 'E') => {
                self.edit()?;
                self.opens_on_enter && self.problem.is_none()
            }
            _ => false,
        };
        Ok(is_done.then(|| (self.text.as_str().into(), "<received>".into())))
    }
}

fn open(file: &Path) -> Result<Child> {
    // Standard output may be a pipe that someone reads JSON from.
    let start = |program: &str, arguments: &[String]| {
        // On Windows `code` is a batch file, which the system would not look for.
        let folders = environment::search_path();
        let found = os::find_program(program, &folders).filter(|_| cfg!(windows));
        let mut command = Command::new(found.unwrap_or_else(|| program.into()));
        command
            .args(arguments)
            .arg(file)
            .stdout(io::stderr())
            .spawn()
    };
    let configured = ["VISUAL", "EDITOR"].into_iter().find_map(|variable| {
        let value = environment::text(variable)?;
        (!value.trim().is_empty()).then_some((variable, value))
    });
    let example = "such as `nano` or `code --wait`";
    let Some((variable, value)) = configured else {
        let started = FALLBACKS
            .iter()
            .find_map(|program| start(program, &[]).ok());
        return started.ok_or_else(|| {
            Error::usage("no editor was found").hint(format!("set EDITOR to one, {example}"))
        });
    };
    let words = command_words(&value);
    start(&words[0], &words[1..]).map_err(|error| {
        let editor = format!("`{}`, which {variable} names", words[0]);
        Error::io("start the editor", Path::new(&editor), &error)
            .with_kind(crate::error::Kind::Usage)
            .hint(format!(
                "set {variable} to an editor that is installed, {example}"
            ))
    })
}

/// The program and its arguments. A path with spaces needs no quotes.
fn command_words(value: &str) -> Vec<String> {
    let escaped = match cfg!(windows) {
        true => value.replace('\\', r"\\"),
        false => value.to_owned(),
    };
    shlex::split(&escaped)
        .filter(|words| !words.is_empty() && !Path::new(value).is_file())
        .unwrap_or_else(|| vec![value.to_owned()])
}

fn wait_for(mut editor: Child) -> Result<ExitStatus> {
    loop {
        if let Err(stop) = wait::check() {
            let _ = editor.kill();
            let _ = editor.wait();
            return Err(stop);
        }
        if let Some(status) = editor.try_wait().map_err(wait::failure)? {
            return Ok(status);
        }
        std::thread::sleep(wait::POLL);
    }
}
