//! What is known to be secret, so that whatever is printed can leave it out.
//!
//! A secret is an answer such as a password, and all that would differ if that answer were
//! another. `format/twins` finds the latter, and tells it to [`Secrets::learn`].

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::frame::{self, Frame};

pub const MASK: &str = "********";

/// A letter or two turns up in ordinary words; masking those would spell the secret out.
const SHORTEST_SEARCHED: usize = 3;

/// Where a text is shown.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Channel {
    /// pat's own lines, which may quote a pattern's: notes, warnings, errors and paths.
    Messages,
    /// What a pattern says, asks and runs.
    Output,
    /// The content of the files with this name. An update renders them in another folder.
    File(String),
}

impl Channel {
    pub fn file(path: &Path) -> Self {
        Self::File(path.file_name().unwrap_or_default().display().to_string())
    }
}

#[derive(Default)]
pub struct Secrets(Mutex<Known>);

#[derive(Default)]
struct Known {
    /// What to search for. The longest comes first, so that a secret inside another cannot leave
    /// the rest of that showing.
    searched: BTreeMap<(Reverse<usize>, String), Searched>,
    /// The lines that hold a secret, each as it may be shown.
    lines: HashMap<String, String>,
    /// The lines that are the same whatever the secrets are.
    public: HashSet<String>,
    /// These also fit lines that no twin had: those with a random value, or an earlier password.
    frames: HashMap<Channel, BTreeSet<Frame>>,
    /// Whether the run may go on past the point where its twins stopped.
    is_unforeseen: bool,
}

struct Searched {
    shown: String,
    /// An answer is masked even in a public line.
    is_answer: bool,
}

impl Secrets {
    /// Notes the text of a secret answer.
    pub fn keep(&self, secret: &str) {
        let mut known = self.known();
        for line in secret.lines().filter(|line| !line.trim().is_empty()) {
            known.lines.insert(line.to_owned(), MASK.to_owned());
            known.search_for(line.trim(), MASK, true);
        }
    }

    /// Notes as secret what `text` does not share with each of `others`, which is the same text as
    /// other secrets give it. With no others, that is all of it.
    pub fn learn(&self, channel: &Channel, text: &str, others: &[&str]) {
        let mut known = self.known();
        for (line, frame) in frame::compare(text, others) {
            let Some(frame) = frame else {
                known.public.insert(line.to_owned());
                continue;
            };
            let shown = frame.around(MASK);
            known.search_for(frame.inside(line).trim(), MASK, false);
            known.search_for(line.trim(), shown.trim(), false);
            known.lines.insert(line.to_owned(), shown);
            if *channel != Channel::Messages {
                (known.frames.entry(channel.clone()).or_default()).insert(frame);
            }
        }
    }

    /// From here on, `channel` shows only the lines that are known to be public.
    pub fn distrust(&self, channel: Channel) {
        (self.known().frames.entry(channel).or_default()).insert(Frame::default());
    }

    /// Like [`Self::distrust`], for a pattern's output and for every file.
    pub fn set_unforeseen(&self, is_unforeseen: bool) {
        self.known().is_unforeseen = is_unforeseen;
    }

    /// For one of pat's own messages.
    pub fn mask<'a>(&self, text: &'a str) -> Cow<'a, str> {
        self.mask_in(&Channel::Messages, text)
    }

    pub fn mask_output(&self, text: &str) -> String {
        self.mask_in(&Channel::Output, text).into_owned()
    }

    /// For a path with forward slashes.
    pub fn mask_path(&self, path: String) -> String {
        if self.known().is_empty() {
            return path;
        }
        let shown = |name: &str| match name {
            "" | "." | ".." => name.to_owned(),
            _ if self.is_unforeseen(name) && self.mask(name) == name => MASK.into(),
            _ => self.mask(name).into_owned(),
        };
        Vec::from_iter(self.mask(&path).split('/').map(shown)).join("/")
    }

    /// Whether the run has gone past its twins, and `text` has a line that none of them had.
    pub fn is_unforeseen(&self, text: &str) -> bool {
        let known = self.known();
        let is_known = |line: &str| known.public.contains(line) || known.lines.contains_key(line);
        known.is_unforeseen
            && !text
                .lines()
                .all(|line| line.trim().is_empty() || is_known(line))
    }

    pub fn mask_in<'a>(&self, channel: &Channel, text: &'a str) -> Cow<'a, str> {
        let known = self.known();
        if known.is_empty() {
            return text.into();
        }
        let mut masked = String::with_capacity(text.len());
        for whole in text.split_inclusive('\n') {
            let line = whole.lines().next().unwrap_or_default();
            masked += &known.mask_line(channel, line);
            masked += &whole[line.len()..];
        }
        masked.into()
    }

    /// For a line that is taken out of a file. If the file holds a secret, the line may be one that
    /// an earlier version of the pattern derived from it.
    pub fn mask_removed<'a>(&self, channel: &Channel, whole: &'a str) -> Cow<'a, str> {
        let (masked, line) = (
            self.mask_in(channel, whole),
            whole.lines().next().unwrap_or_default(),
        );
        let known = self.known();
        let is_harmless = line.trim().is_empty() || known.public.contains(line);
        match masked == whole && known.is_doubtful(channel) && !is_harmless {
            true => whole.replacen(line, MASK, 1).into(),
            false => masked,
        }
    }

    /// For content that cannot be masked line by line.
    pub fn may_be_in(&self, channel: &Channel, bytes: &[u8]) -> bool {
        let known = self.known();
        if known.is_empty() {
            return false;
        }
        // Without its zeros, UTF-16 can be searched for ASCII.
        let text = String::from_utf8_lossy(bytes).replace('\0', "");
        known.is_doubtful(channel) || known.searched.keys().any(|(_, it)| text.contains(it))
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Known {
    fn is_empty(&self) -> bool {
        self.lines.is_empty() && self.frames.is_empty() && !self.is_unforeseen
    }

    fn is_doubtful(&self, channel: &Channel) -> bool {
        *channel != Channel::Messages && (self.is_unforeseen || self.frames.contains_key(channel))
    }

    fn search_for(&mut self, text: &str, shown: &str, is_answer: bool) {
        let key = (Reverse(text.len()), text.to_owned());
        if text.chars().count() >= SHORTEST_SEARCHED
            && (is_answer || !self.searched.contains_key(&key))
        {
            let shown = shown.to_owned();
            self.searched.insert(key, Searched { shown, is_answer });
        }
    }

    fn mask_line(&self, channel: &Channel, line: &str) -> String {
        if line.trim().is_empty() {
            return line.to_owned();
        }
        let (is_public, is_doubtful) = (self.public.contains(line), self.is_doubtful(channel));
        let learnt = self.lines.get(line).filter(|_| is_doubtful || !is_public);
        let mut shown = match learnt {
            Some(shown) => shown.clone(),
            None if is_doubtful && !is_public => self.mask_unknown(channel, line),
            None => line.to_owned(),
        };
        let only_answers = is_public || learnt.is_some();
        for ((_, text), searched) in &self.searched {
            if (searched.is_answer || !only_answers) && shown.contains(text) {
                shown = shown.replace(text, &searched.shown);
            }
        }
        shown
    }

    fn mask_unknown(&self, channel: &Channel, line: &str) -> String {
        let frames = self.frames.get(channel).into_iter().flatten();
        let masked = frames.filter_map(|frame| frame.fit(line));
        match masked
            .map(|frame| frame.around(MASK))
            .max_by_key(String::len)
        {
            Some(masked) => masked,
            None if self.is_unforeseen => MASK.to_owned(),
            None => line.to_owned(),
        }
    }
}
