//! Python, and Bazel's dialect of it.

use tree_sitter::Node;

use crate::syntax::containers::Separator::{Comma, Terminator};
use crate::syntax::import_style::{ImportForm, ImportStyle};
use crate::syntax::language::Opener::{After, Bracket, Start};
use crate::syntax::language::Pattern::{Final, In, Kind, Starts, Test};
use crate::syntax::language::{Holder, Language, Subject, Words};

pub const PYTHON: Language = Language {
    line_comments: &["#"],
    strings: Words("string"),
    holders: &[
        Holder(Words("module"), Start, Terminator("")),
        Holder(
            Words(
                "class_definition function_definition if_statement elif_clause else_clause
                for_statement while_statement with_statement try_statement except_clause
                finally_clause match_statement case_clause",
            ),
            After(Words(":")),
            Terminator(""),
        ),
        Holder(
            Words(
                "list tuple set dictionary argument_list parameters type_parameter subscript with_clause",
            ),
            Bracket,
            Comma,
        ),
        Holder(Words("expression_list"), Start, Comma),
        Holder(
            Words("import_from_statement future_import_statement"),
            After(Words("import (")),
            Comma,
        ),
    ],
    transparent: Words("block"),
    closers: Words("elif_clause else_clause except_clause finally_clause"),
    attributes: &[Kind("decorator")],
    wrappers: Words("decorated_definition expression_statement"),
    names: &[
        (Kind("pair"), "key"),
        (
            Kind(
                "keyword_argument default_parameter typed_default_parameter function_definition
                class_definition",
            ),
            "name",
        ),
        (Kind("typed_parameter"), "identifier"),
        (In("parameters", &Kind("identifier")), ""),
        (
            In("import_from_statement", &Kind("dotted_name aliased_import")),
            "",
        ),
        (Kind("case_clause"), ":"),
        (Test(is_setting), "left"),
    ],
    qualifiers: Words("setter deleter overload register"),
    first: &[
        In(
            "module class_definition function_definition",
            &Kind("string"),
        ),
        Kind("future_import_statement"),
        In("parameters", &Starts("self")),
        In("parameters", &Starts("cls")),
    ],
    imports: &[Kind("import_statement import_from_statement")],
    late: &[
        Kind("keyword_argument default_parameter typed_default_parameter"),
        In(
            "parameters",
            &Test(|it| it.code.starts_with('*') && !it.code.starts_with("**")),
        ),
        In("module", &Starts("if __name__ ==")),
        Final(&Starts("while True :")),
    ],
    last: &[
        In("parameters argument_list", &Starts("**")),
        In("match_statement", &Test(matches_all)),
    ],
    jumps: Words("return_statement raise_statement break_statement continue_statement"),
    branches: Words("if_statement try_statement with_statement match_statement"),
    misplaced: &[(Words("argument_list parameters"), |list, _| {
        is_out_of_order(list)
    })],
    is_indented: true,
    pads_braces: false,
    import_style: Some(IMPORTS),
    ..Language::new("Python", "py pyi bzl bazel", || {
        tree_sitter_python::LANGUAGE.into()
    })
};

/// An attribute of a class or a constant of a module, unless it builds on its earlier value.
fn is_setting(it: &Subject) -> bool {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut words = it.code.split(|c| !is_word(c));
    let name = words.next().unwrap_or_default();
    let is_constant = !name.contains(char::is_lowercase) || name == "__all__";
    it.node.kind() == "assignment"
        && (it.container.kind() == "class_definition"
            || (it.container.kind() == "module" && is_constant))
        && !(it.code.contains(['+', '*', '|', '(']) && words.any(|word| word == name))
}

/// `case _:` or `case name:`.
fn matches_all(it: &Subject) -> bool {
    let heading = it.code.split(':').next().unwrap_or_default();
    let pattern = heading.trim_start_matches("case").trim();
    pattern.starts_with(|c: char| c.is_lowercase() || c == '_')
        && pattern.chars().all(|c| c.is_alphanumeric() || c == '_')
}

const IMPORTS: ImportStyle = ImportStyle {
    reserved: Words(
        "False None True and as assert async await break class continue def del elif else
        except finally for from global if import in is lambda nonlocal not or pass raise
        return try while with yield",
    ),
    declarations: &[
        (Words("as_pattern"), "alias"),
        (Words("function_definition class_definition"), "name"),
        (
            Words("assignment for_statement type_alias_statement"),
            "left",
        ),
    ],
    open_scopes: Words(
        "block if_statement elif_clause else_clause try_statement except_clause
        finally_clause with_statement for_statement while_statement decorated_definition
        expression_statement assignment with_clause with_item",
    ),
    header_ends: Words("function_definition class_definition"),
    standard: Words(
        "_thread abc aifc annotationlib argparse array ast asynchat asyncio asyncore atexit
        audioop base64 bdb binascii bisect builtins bz2 calendar cgi cgitb chunk cmath cmd
        code codecs codeop collections colorsys compileall compression concurrent
        configparser contextlib contextvars copy copyreg cProfile crypt csv ctypes curses
        dataclasses datetime dbm decimal difflib dis distutils doctest email encodings
        ensurepip enum errno faulthandler fcntl filecmp fileinput fnmatch fractions ftplib
        functools gc getopt getpass gettext glob graphlib grp gzip hashlib heapq hmac html
        http imaplib imghdr imp importlib inspect io ipaddress itertools json keyword
        lib2to3 linecache locale logging lzma mailbox mailcap marshal math mimetypes mmap
        modulefinder msilib msvcrt multiprocessing netrc nis nntplib ntpath numbers operator
        optparse os ossaudiodev pathlib pdb pickle pickletools pipes pkgutil platform
        plistlib poplib posix posixpath pprint profile pstats pty pwd py_compile pyclbr
        pydoc pyexpat queue quopri random re readline reprlib resource rlcompleter runpy
        sched secrets select selectors shelve shlex shutil signal site smtpd smtplib sndhdr
        socket socketserver spwd sqlite3 ssl stat statistics string stringprep struct
        subprocess sunau symtable sys sysconfig syslog tabnanny tarfile telnetlib tempfile
        termios textwrap threading time timeit tkinter token tokenize tomllib trace
        traceback tracemalloc tty turtle types typing unicodedata unittest urllib uu uuid
        venv warnings wave weakref webbrowser winreg winsound wsgiref xdrlib xml xmlrpc
        zipapp zipfile zipimport zlib zoneinfo",
    ),
    sorts_by_origin: true,
    parts_origins: true,
    width: 88,
    ..ImportStyle::new(ImportForm::Python, "import", ".", "")
};

/// Whether an argument with no name, or a parameter with no default, follows one that has.
fn is_out_of_order(list: Node) -> bool {
    let is_named = |kind: &str| {
        kind == "keyword_argument" || kind.contains("default") || kind == "dictionary_splat"
    };
    let is_starred = |node: Node| {
        let inner = node
            .child(0)
            .filter(|_| node.kind() == "typed_parameter")
            .unwrap_or(node);
        inner.kind().contains("splat") || inner.kind() == "keyword_separator"
    };
    let mut cursor = list.walk();
    let entries = list
        .named_children(&mut cursor)
        .filter(|it| !it.is_extra() && it.kind() != "positional_separator");
    // Parameters after a star are passed by name, in any order.
    let entries = entries.take_while(|it| list.kind() != "parameters" || !is_starred(*it));
    entries
        .skip_while(|it| !is_named(it.kind()))
        .any(|it| !is_named(it.kind()) && !is_starred(it))
}
