//! What a row of the table of languages holds. Kinds and fields are named as in the grammar.

use tree_sitter::Node;

use super::containers::Separator;
use super::import_style::ImportStyle;

pub struct Language {
    pub name: &'static str,
    /// Extensions, and whole names of files, in lower case.
    pub(super) files: Words,
    pub(super) grammar: fn() -> tree_sitter::Language,

    pub line_comments: &'static [&'static str],
    pub(super) strings: Words,
    /// Nodes of running text, such as the content of an element.
    pub(super) text: Words,
    /// The lines of a preprocessor.
    pub(super) directives: Words,

    /// The nodes that hold entries.
    pub(super) holders: &'static [Holder],
    /// Nodes whose children count as their parent's.
    pub(super) transparent: Words,
    /// What ends the entries of an [`Opener::After`], besides a closing bracket.
    pub(super) closers: Words,
    /// What describes the entry that follows it.
    pub(super) attributes: &'static [Pattern],
    /// Nodes that stand for their last child, as `export` does for its declaration.
    pub(super) wrappers: Words,

    /// Entries that define a name, and the way to it: fields or kinds of nodes to go down by, or a
    /// token that the name lies before.
    pub(super) names: &'static [(Pattern, &'static str)],
    /// Tokens before a name that let it be defined again, as `get` and `set` do.
    pub(super) qualifiers: Words,
    /// Whether functions may share a name if their parameters differ.
    pub(super) has_overloads: bool,
    /// Whether `"a"` and `a` are one key.
    pub(super) has_quoted_names: bool,

    /// What has to come first, in the order that it has to keep.
    pub(super) first: &'static [Pattern],
    pub(super) imports: &'static [Pattern],
    /// Whether imports have to come before all other code.
    pub has_imports_first: bool,
    /// What follows the ordinary entries, as named arguments do.
    pub(super) late: &'static [Pattern],
    pub(super) last: &'static [Pattern],
    /// What gives its block's value, or may, only as long as nothing follows it.
    pub(super) values: &'static [Pattern],
    /// Statements after which nothing runs.
    pub(super) jumps: Words,
    /// Statements that may jump in every branch.
    pub(super) branches: Words,
    /// Cases that run on into the next unless they end with a jump.
    pub(super) cases: Words,

    /// Nodes that the grammar takes in more places than the language does, with a test that
    /// gets the node and its parent.
    pub(super) misplaced: &'static [Misplaced],
    /// Whether indentation makes the blocks. The grammar does not check it.
    pub is_indented: bool,
    pub has_optional_semicolons: bool,
    /// The opening brackets of lists that are usually written with a comma after the last line.
    pub final_commas: &'static str,
    /// Whether a list on one line has spaces inside its braces.
    pub pads_braces: bool,
    /// Nothing if the language has no imports.
    pub import_style: Option<ImportStyle>,
    /// For a file that has no indented line.
    pub indent: &'static str,
}

/// Words with white space between them.
#[derive(Clone, Copy)]
pub struct Words(pub &'static str);

impl Words {
    pub fn has(self, word: &str) -> bool {
        self.0.split_ascii_whitespace().any(|own| own == word)
    }
}

pub type Misplaced = (Words, fn(Node, Node) -> bool);

pub struct Holder(pub Words, pub Opener, pub Separator);

/// Where the entries of a node start.
pub enum Opener {
    /// After its first opening bracket.
    Bracket,
    /// After its last child with one of these kinds or fields.
    After(Words),
    /// After its opening bracket if it starts with one, and otherwise at its start.
    Start,
}

/// A test of an entry.
pub enum Pattern {
    Kind(&'static str),
    /// Its code starts like this, whatever the spacing.
    Starts(&'static str),
    /// It has this token as a child.
    Has(&'static str),
    /// Its container is of one of these kinds.
    In(&'static str, &'static Pattern),
    /// No entry follows it.
    Final(&'static Pattern),
    Test(fn(&Subject) -> bool),
}

/// What a [`Pattern`] looks at.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub node: Node<'a>,
    pub container: Node<'a>,
    /// Without attributes, and with its separator.
    pub code: &'a str,
    pub is_final: bool,
    /// The whole file.
    pub text: &'a str,
}

impl Pattern {
    pub(super) fn matches(&self, subject: &Subject) -> bool {
        match self {
            Self::Kind(kinds) => Words(kinds).has(subject.node.kind()),
            Self::Starts(start) => starts_like(subject.code, start),
            Self::Has(token) => child_of_kind(subject.node, token).is_some(),
            Self::In(kinds, inner) => {
                Words(kinds).has(subject.container.kind()) && inner.matches(subject)
            }
            Self::Final(inner) => subject.is_final && inner.matches(subject),
            Self::Test(test) => test(subject),
        }
    }
}

pub(super) fn child_of_kind<'a>(node: Node<'a>, kind: &str) -> Option<Node<'a>> {
    node.children(&mut node.walk())
        .find(|child| child.kind() == kind)
}

/// Whether two children that follow each other, comments aside, pass `test`.
pub(super) fn has_neighbours(node: Node, test: fn(Node, Node) -> bool) -> bool {
    let mut cursor = node.walk();
    let children: Vec<Node> = node
        .children(&mut cursor)
        .filter(|it| !it.is_extra())
        .collect();
    children.windows(2).any(|pair| test(pair[0], pair[1]))
}

pub(super) fn share_a_line(above: Node, below: Node) -> bool {
    above.end_position().row == below.start_position().row
}

fn starts_like(code: &str, start: &str) -> bool {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut rest = code;
    start.split(' ').all(|part| {
        rest.trim_start().strip_prefix(part).is_some_and(|after| {
            rest = after;
            !(part.ends_with(is_word) && after.starts_with(is_word))
        })
    })
}

impl Language {
    /// A row with nothing in it, for the others to start from.
    pub(super) const fn new(
        name: &'static str,
        files: &'static str,
        grammar: fn() -> tree_sitter::Language,
    ) -> Self {
        Self {
            name,
            files: Words(files),
            grammar,
            line_comments: &["//"],
            strings: Words(""),
            text: Words(""),
            directives: Words(""),
            holders: &[],
            transparent: Words(""),
            closers: Words(""),
            attributes: &[],
            wrappers: Words(""),
            names: &[],
            qualifiers: Words(""),
            has_overloads: false,
            has_quoted_names: false,
            first: &[],
            imports: &[],
            has_imports_first: false,
            late: &[],
            last: &[],
            values: &[],
            jumps: Words(""),
            branches: Words(""),
            cases: Words(""),
            misplaced: &[],
            is_indented: false,
            has_optional_semicolons: false,
            final_commas: "([{",
            pads_braces: true,
            import_style: None,
            indent: "    ",
        }
    }

    /// Whether the grammar spells out this word, so that it may not parse as a name does.
    pub fn has_keyword(&self, word: &str) -> bool {
        (self.grammar)().id_for_node_kind(word, false) != 0
    }
}
