//! The table of languages.

mod c_sharp;
mod css;
mod go;
mod hcl;
mod java;
mod javascript;
mod kotlin;
mod php;
mod python;
mod ruby;
mod rust;
mod xml;

pub use javascript::{JAVASCRIPT, TSX, TYPESCRIPT};

use super::language::Language;

pub static LANGUAGES: [&Language; 14] = [
    &JAVASCRIPT,
    &TYPESCRIPT,
    &TSX,
    &python::PYTHON,
    &rust::RUST,
    &go::GO,
    &java::JAVA,
    &kotlin::KOTLIN,
    &c_sharp::C_SHARP,
    &php::PHP,
    &ruby::RUBY,
    &css::CSS,
    &xml::XML,
    &hcl::HCL,
];
