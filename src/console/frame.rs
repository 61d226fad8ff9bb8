//! Finds the part of each line that changes with a secret.

use std::time::{Duration, Instant};

use similar::{Algorithm, DiffTag};

/// After this long on one text, more lines count as changed than have to.
const PATIENCE: Duration = Duration::from_secs(1);

/// The start and the end of a line whose middle is secret.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Frame {
    start: String,
    end: String,
}

impl Frame {
    pub fn around(&self, middle: &str) -> String {
        format!("{}{middle}{}", self.start, self.end)
    }

    /// The middle of the line that this is the frame of.
    pub fn inside<'a>(&self, line: &'a str) -> &'a str {
        &line[self.start.len()..line.len() - self.end.len()]
    }

    /// The frame of another line, if that is of the same form. A telling start is enough.
    pub fn fit(&self, line: &str) -> Option<Self> {
        if line.strip_prefix(&self.start)?.ends_with(&self.end) {
            return Some(self.clone());
        }
        self.start.contains(char::is_alphanumeric).then(|| Self {
            start: self.start.clone(),
            end: String::new(),
        })
    }
}

/// Each line of `text`, with its frame unless all of `others` have it too or it is blank.
pub fn compare<'a>(text: &'a str, others: &[&str]) -> Vec<(&'a str, Option<Frame>)> {
    let lines = Vec::from_iter(text.lines());
    let mut shared = vec![others.is_empty().then_some((0, 0)); lines.len()];
    for other in others {
        let other = Vec::from_iter(other.lines());
        let deadline = Some(Instant::now() + PATIENCE);
        let changes =
            similar::capture_diff_slices_deadline(Algorithm::Myers, &lines, &other, deadline);
        for change in changes.iter().filter(|it| it.tag() != DiffTag::Equal) {
            let (ours, theirs) = (change.old_range(), &other[change.new_range()]);
            for (index, at) in ours.clone().enumerate() {
                let (start, end) = match theirs.len() == ours.len() {
                    true => shared_ends(lines[at], theirs[index]),
                    false => (0, 0),
                };
                let before = shared[at].unwrap_or((start, end));
                shared[at] = Some((start.min(before.0), end.min(before.1)));
            }
        }
    }
    let framed = lines.into_iter().zip(shared).map(|(line, shared)| {
        let frame = |(start, end): (usize, usize)| Frame {
            start: line[..start].to_owned(),
            end: line[line.len() - end..].to_owned(),
        };
        (line, shared.filter(|_| !line.trim().is_empty()).map(frame))
    });
    framed.collect()
}

/// How many bytes the two share at the start and at the end. Only whole words count, since two
/// hashes may begin alike by chance.
fn shared_ends(line: &str, other: &str) -> (usize, usize) {
    let length = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        let same = pairs.take_while(|(one, other)| one == other);
        same.map(|(sign, _)| sign.len_utf8()).sum()
    };
    let start = length(&mut line.chars().zip(other.chars()));
    let start = line[..start].trim_end_matches(char::is_alphanumeric).len();
    let (rest, other) = (&line[start..], &other[start..]);
    let end = length(&mut rest.chars().rev().zip(other.chars().rev()));
    let end = rest[rest.len() - end..].trim_start_matches(char::is_alphanumeric);
    (start, end.len())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::compare;

    fn masked(text: &str, others: &[&str]) -> String {
        let lines = compare(text, others).into_iter();
        let lines = lines.map(|(line, frame)| frame.map_or(line.into(), |it| it.around("*")));
        Vec::from_iter(lines).join("\n")
    }

    #[test]
    fn whole_words_that_differ_in_any_other_text_are_secret() {
        assert_eq!(
            masked("a\nk = ab1;\nz", &["a\nk = ab2;\nz"]),
            "a\nk = *;\nz"
        );
        assert_eq!(masked("k=a-!", &["k=b-!", "k=cxx7"]), "k=*");
        assert_eq!(masked("a\nonly\nz", &["a\nz"]), "a\n*\nz");
        assert_eq!(masked("a\n\nb", &[]), "*\n\n*");
    }

    proptest! {
        #![proptest_config(crate::testing::seeded::seeded(256))]

        #[test]
        fn a_frame_and_its_middle_make_the_line(texts in ["[aé =\n]{0,9}"; 3]) {
            for (line, frame) in compare(&texts[0], &[&texts[1], &texts[2]]) {
                if let Some(frame) = frame {
                    prop_assert_eq!(frame.around(frame.inside(line)), line);
                }
            }
        }
    }
}
