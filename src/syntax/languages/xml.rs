//! XML, and the project files that are written in it.

use crate::syntax::containers::Separator::{Space, Terminator};
use crate::syntax::language::Opener::{After, Start};
use crate::syntax::language::Pattern::Kind;
use crate::syntax::language::{Holder, Language, Words};

pub const XML: Language = Language {
    line_comments: &[],
    strings: Words("AttValue CDSect"),
    text: Words("CharData"),
    holders: &[
        Holder(Words("document"), Start, Terminator("")),
        Holder(Words("element"), After(Words("STag")), Terminator("")),
        Holder(Words("STag EmptyElemTag"), After(Words("Name")), Space),
    ],
    transparent: Words("prolog content"),
    closers: Words("ETag > />"),
    names: &[(Kind("Attribute"), "Name")],
    first: &[Kind("XMLDecl"), Kind("doctypedecl StyleSheetPI XmlModelPI")],
    indent: "  ",
    ..Language::new(
        "XML",
        "xml svg xaml xsd xsl xslt plist csproj fsproj vbproj props targets resx nuspec slnx",
        || tree_sitter_xml::LANGUAGE_XML.into(),
    )
};
