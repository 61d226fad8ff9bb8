//! `pat check --all-answers`: runs a pattern with every pair of values of its yes-or-no and choice
//! questions.

use std::path::Path;

use serde_json::Value;

use super::pairs::Pairs;
use super::scratch::{Project, Trial};
use super::{Example, parsing};
use crate::answers::{self, Answers, Kind, Question, Supplied, alike};
use crate::catalog::Catalog;
use crate::context::Context;
use crate::error::{self, Error, Result};
use crate::format::{Pattern, full_outline};
use crate::glob::Glob;
use crate::plan::{self, Command};

/// Two long lists of choices need a run for each of their pairs.
const MOST_VALUES: usize = 300;
/// Further faults of one example are likely to have the same cause.
const MOST_ERRORS: usize = 5;

#[derive(Default)]
pub struct Tried {
    pub runs: usize,
    pub errors: Vec<Error>,
}

/// What varies: a question, or whether one choice of a multiselect is picked.
struct Factor<'a> {
    question: &'a Question,
    values: Vec<Value>,
}

/// The answers that do not vary, and the project to start with.
struct Start<'a> {
    example: Option<&'a Example<'a>>,
    supplied: Supplied,
    unparsed: Vec<Glob>,
}

struct Tester<'a> {
    cx: &'a Context,
    catalog: &'a Catalog<'a>,
    pattern: &'a Pattern,
    tried: Tried,
}

pub fn try_all_answers(cx: &Context, catalog: &Catalog, pattern: &Pattern) -> Result<Tried> {
    let (examples, mut starts) = (Example::all(pattern), Vec::new());
    for example in &examples {
        let expectation = example.expectation(cx)?;
        let first = example.answers(cx)?.into_iter().next();
        if let Some(supplied) = first.filter(|_| !expectation.has_to_fail()) {
            let (example, unparsed) = (Some(example), expectation.unparsed()?);
            starts.push(Start {
                example,
                supplied,
                unparsed,
            });
        }
    }
    if starts.is_empty() {
        starts.push(Start {
            example: None,
            supplied: Supplied::default(),
            unparsed: Vec::new(),
        });
    }
    let mut tester = Tester {
        cx,
        catalog,
        pattern,
        tried: Tried::default(),
    };
    starts
        .iter()
        .try_for_each(|start| tester.try_pairs(start))?;
    Ok(tester.tried)
}

impl Tester<'_> {
    fn try_pairs(&mut self, start: &Start) -> Result<()> {
        let before = self.project(start)?;
        let questions = full_outline(self.pattern, self.catalog, &before.cx)?.questions;
        let factors = Vec::from_iter(questions.iter().flat_map(factors));
        let sizes = Vec::from_iter(factors.iter().map(|factor| factor.values.len()));
        if sizes.iter().sum::<usize>() > MOST_VALUES {
            return Err(Error::failed(format!(
                "its questions have more values than the {MOST_VALUES} that --all-answers takes"
            )));
        }
        let (mut pairs, earlier_errors) = (Pairs::new(sizes), self.tried.errors.len());
        let (mut next, mut has_result) = (pairs.next_row().or(Some(Vec::new())), false);
        while let Some(row) =
            next.filter(|_| self.tried.errors.len() < earlier_errors + MOST_ERRORS)
        {
            let answers = answers_of(&factors, &row);
            let project = self.project(start)?;
            let trial = project.run(self.pattern, self.catalog, vec![start.with(&answers)])?;
            self.tried.runs += 1;
            if !is_refused(&trial, &questions, &answers) {
                has_result = true;
                let was_asked = |factor: usize| {
                    let mut asked = trial.answers.iter().flat_map(|it| it.plain.keys());
                    asked.any(|name| alike(name, &factors[factor].question.name))
                };
                pairs.cover(&row, |factor| trial.outcome.is_err() || was_asked(factor));
                for fault in faults(trial, start, project.root(), before.root())? {
                    self.report(fault, start, &answers);
                }
            }
            next = pairs.next_row();
        }
        if !has_result {
            let error =
                Error::failed("the pattern refuses every set of answers, so nothing is tested");
            self.report(error.with_kind(error::Kind::Usage), start, &Answers::new());
        }
        Ok(())
    }

    fn project(&self, start: &Start) -> Result<Project> {
        match start.example {
            Some(example) => example.before(self.cx),
            None => Project::with_files(self.cx, None, &self.pattern.source.access),
        }
    }

    /// A fault that many sets of answers show is reported for the first.
    fn report(&mut self, mut fault: Error, start: &Start, answers: &Answers) {
        let file = |error: &Error| error.place.as_ref().map(|place| place.file.clone());
        let is_same = |known: &Error| known.cause() == fault.cause() && file(known) == file(&fault);
        if self.tried.errors.iter().any(is_same) {
            return;
        }
        if !answers.is_empty() {
            let words = Vec::from_iter(answers.iter().map(|(name, value)| as_flag(name, value)));
            fault = fault.context(format!("with {}", Command::line(&words)));
        }
        self.tried.errors.push(match start.example {
            Some(example) => example.blame(fault),
            None if fault.kind == error::Kind::Usage => {
                fault.hint("--all-answers takes the other answers and the project from the pattern's examples; add one")
            }
            None => fault,
        });
    }
}

impl Start<'_> {
    fn with(&self, answers: &Answers) -> Supplied {
        let mut supplied = self.supplied.clone();
        supplied.file.replace(answers);
        supplied
    }
}

fn factors(question: &Question) -> Vec<Factor<'_>> {
    // Which choices with tags a run has depends on its other answers.
    let choices = question
        .without_tags()
        .choices
        .into_iter()
        .map(|choice| choice.value);
    let of = |values| Factor { question, values };
    let all = match question.kind {
        _ if question.is_secret() => Vec::new(),
        Kind::Confirm => vec![of(vec![true.into(), false.into()])],
        Kind::Select => vec![of(choices.collect())],
        Kind::Multiselect => choices
            .map(|it| of(vec![vec![it].into(), question.kind.empty()]))
            .collect(),
        _ => Vec::new(),
    };
    all.into_iter().filter(|it| !it.values.is_empty()).collect()
}

fn answers_of(factors: &[Factor], row: &[usize]) -> Answers {
    let mut answers = Answers::new();
    for (Factor { question, values }, value) in factors.iter().zip(row) {
        match (answers.get_mut(&question.name), &values[*value]) {
            (Some(Value::Array(picked)), Value::Array(more)) => picked.extend_from_slice(more),
            (_, value) => drop(answers.insert(question.name.clone(), value.clone())),
        }
    }
    answers
}

/// Whether the pattern has said on purpose that it does not take these answers.
fn is_refused(trial: &Trial, questions: &[Question], answers: &Answers) -> bool {
    let has_wrong_count = |question: &Question| {
        let picked = answers.get(&question.name).and_then(Value::as_array);
        picked.is_some_and(|picked| {
            let (count, least) = (picked.len() as f64, f64::from(u8::from(question.required)));
            count < question.min.unwrap_or(least) || question.max.is_some_and(|most| count > most)
        })
    };
    let is_bad_answer = (trial.outcome.as_ref()).is_err_and(|it| it.kind == error::Kind::Usage);
    trial.met_fail_step || (is_bad_answer && questions.iter().any(has_wrong_count))
}

/// The run's error, or else one for each of its files that does not parse and did `before`.
fn faults(trial: Trial, start: &Start, root: &Path, before: &Path) -> Result<Vec<Error>> {
    match trial.outcome {
        Err(error) if error.kind == error::Kind::Interrupted => return Err(error),
        Err(error) => return Ok(vec![error]),
        Ok(()) => {}
    }
    let paths = trial
        .report
        .changes
        .iter()
        .map(|it| plan::relative(&it.path, root));
    let paths = paths.filter(|path| !start.unparsed.iter().any(|glob| glob.covers(path)));
    let faults = paths.filter_map(|path| {
        let fault = parsing::check(root, &path).err()?;
        let hint = "if the file is right, list it under `unparsed` in the example's test.toml";
        parsing::check(before, &path)
            .is_ok()
            .then(|| fault.hint(hint))
    });
    Ok(faults.collect())
}

fn as_flag(name: &str, value: &Value) -> String {
    let flag = answers::flag(name);
    let word = |value: &Value| {
        value
            .as_str()
            .map_or_else(|| value.to_string(), str::to_owned)
    };
    match value {
        Value::Bool(true) => format!("--{flag}"),
        Value::Bool(false) => format!("--no-{flag}"),
        Value::Array(items) => format!(
            "--{flag}={}",
            Vec::from_iter(items.iter().map(word)).join(",")
        ),
        value => format!("--{flag}={}", word(value)),
    }
}
