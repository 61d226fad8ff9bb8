//! The ways that names are made of words.

use super::words::words;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Camel,
    Pascal,
    Snake,
    Kebab,
    Constant,
    Dot,
    Path,
    Title,
    Sentence,
    Train,
    No,
    PascalSnake,
    /// Unlike the others, this and `Upper` leave the separators as they are.
    Lower,
    Upper,
}

impl Case {
    pub const ALL: [Self; 14] = [
        Self::Camel,
        Self::Pascal,
        Self::Snake,
        Self::Kebab,
        Self::Constant,
        Self::Dot,
        Self::Path,
        Self::Title,
        Self::Sentence,
        Self::Train,
        Self::No,
        Self::PascalSnake,
        Self::Lower,
        Self::Upper,
    ];

    pub fn helper_name(self) -> &'static str {
        match self {
            Self::Camel => "camelCase",
            Self::Pascal => "pascalCase",
            Self::Snake => "snakeCase",
            Self::Kebab => "kebabCase",
            Self::Constant => "constantCase",
            Self::Dot => "dotCase",
            Self::Path => "pathCase",
            Self::Title => "titleCase",
            Self::Sentence => "sentenceCase",
            Self::Train => "trainCase",
            Self::No => "noCase",
            Self::PascalSnake => "pascalSnakeCase",
            Self::Lower => "lowerCase",
            Self::Upper => "upperCase",
        }
    }

    pub fn apply(self, text: &str) -> String {
        match self {
            Self::Lower => text.to_lowercase(),
            Self::Upper => text.to_uppercase(),
            _ => self.join(&words(text)),
        }
    }

    /// Makes a name of words that are already split.
    pub fn join(self, words: &[impl AsRef<str>]) -> String {
        let separator = match self {
            Self::Camel | Self::Pascal => "",
            Self::Snake | Self::Constant | Self::PascalSnake => "_",
            Self::Kebab | Self::Train => "-",
            Self::Dot => ".",
            Self::Path => "/",
            Self::Title | Self::Sentence | Self::No | Self::Lower | Self::Upper => " ",
        };
        let mut name = String::new();
        for (index, word) in words.iter().map(AsRef::as_ref).enumerate() {
            let capitals = match (self, index) {
                (Self::Constant | Self::Upper, _) => word.len(),
                (Self::Pascal | Self::Title | Self::Train | Self::PascalSnake, _)
                | (Self::Camel, 1..)
                | (Self::Sentence, 0) => word.ceil_char_boundary(1),
                _ => 0,
            };
            name.push_str(if index > 0 { separator } else { "" });
            name.extend(word[..capitals].chars().flat_map(char::to_uppercase));
            name.push_str(&word[capitals..].to_lowercase());
        }
        name
    }
}
