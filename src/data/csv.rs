//! CSV and TSV as spreadsheets save them: a row of names, and then one row for each table.

use std::path::Path;

use serde_json::{Map, Value};

use crate::error::{Error, Place, Result};
use crate::text::without_lone_returns;

/// In the order of preference. A tab or a semicolon is rarely part of a name; a comma may be.
const DELIMITERS: [u8; 4] = [b'\t', b';', b',', b'|'];

/// Whether the file's name says that it is CSV or TSV.
pub fn is_named(file: &Path) -> bool {
    let extension = file.extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("csv") || extension.eq_ignore_ascii_case("tsv")
}

/// One table for each row, with every cell as text. Empty rows and columns are left out.
pub fn parse(text: &str, file: &Path) -> Result<Vec<Value>> {
    let text = without_lone_returns(text).replace("\r\n", "\n");
    let text = text.trim_end_matches('\u{1a}');
    if text.trim_start().starts_with("```") {
        let error = Error::failed("invalid CSV").at(Place::span(file, text, 0..3));
        return Err(super::lookalike::explain(error, text));
    }
    let (start, delimiter) = header_and_delimiter(text, file);
    let reader = Reader {
        text,
        file,
        delimiter,
    };
    let mut rows = reader.rows(start)?.into_iter();
    let Some(header) = rows.next() else {
        return Err(Error::failed("the file is empty")
            .at(Place::file(file))
            .hint("its first row has to name the columns"));
    };
    let names = reader.names(&header)?;
    // Someone who types `name, kind` means no space in the cells below either.
    let is_padded = header.cells.iter().any(|cell| cell.trim() != cell);
    rows.map(|row| reader.table(&names, row, is_padded))
        .collect()
}

/// Where the row of names starts, after Excel's `sep=;` and any comments, and what separates cells.
fn header_and_delimiter(text: &str, file: &Path) -> (usize, u8) {
    let mut declared = None;
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        match line.trim_end_matches('\n').trim_matches('"').as_bytes() {
            [b's', b'e', b'p', b'=', delimiter] => declared = Some(*delimiter),
            [b'#', b' ', ..] => {}
            _ if line.trim().is_empty() => {}
            _ => break,
        }
        start += line.len();
    }
    let header = text[start..].lines().next().unwrap_or_default();
    let unquoted: String = header.split('"').step_by(2).collect();
    let found = (DELIMITERS.into_iter()).find(|delimiter| unquoted.as_bytes().contains(delimiter));
    let is_tsv = (file.extension()).is_some_and(|extension| extension.eq_ignore_ascii_case("tsv"));
    let usual = if is_tsv { b'\t' } else { b',' };
    (start, declared.or(found).unwrap_or(usual))
}

struct Reader<'a> {
    text: &'a str,
    file: &'a Path,
    delimiter: u8,
}

struct Row {
    start: usize,
    cells: Vec<String>,
}

impl Reader<'_> {
    fn rows(&self, from: usize) -> Result<Vec<Row>> {
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(self.delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(&self.text.as_bytes()[from..]);
        let mut rows = Vec::new();
        let mut record = csv::StringRecord::new();
        let mut start = from;
        while (reader.read_record(&mut record))
            .map_err(|error| self.error(start, &error.to_string()))?
        {
            let end = from + reader.position().byte() as usize;
            start = end - self.text[start..end].trim_start_matches('\n').len();
            self.check_quotes(start, end)?;
            if record.iter().any(|cell| !cell.trim().is_empty()) {
                let cells = record.iter().map(str::to_owned).collect();
                rows.push(Row { start, cells });
            }
            start = end;
        }
        Ok(rows)
    }

    /// The csv crate accepts any quoting: a quote that is never closed would swallow later rows.
    fn check_quotes(&self, start: usize, end: usize) -> Result<()> {
        let ends_cell = |c: char| c == char::from(self.delimiter) || c == '\n';
        let mut rest = &self.text[start..end];
        loop {
            if let Some(mut inside) = rest.strip_prefix('"') {
                let at = end - rest.len();
                let refusal = |problem| {
                    (self.error(at, problem))
                        .hint(r#"write a quote inside a cell twice: "a ""b"" c""#)
                };
                rest = loop {
                    let Some((_, after)) = inside.split_once('"') else {
                        return Err(refusal("this quote is never closed"));
                    };
                    match after.strip_prefix('"') {
                        Some(after) => inside = after,
                        None => break after,
                    }
                };
                if rest.trim_start_matches(' ').starts_with(|c| !ends_cell(c)) {
                    return Err(refusal("this cell goes on after its closing quote"));
                }
            } else if rest.trim_start_matches(' ').starts_with('"') {
                let error = self.error(end - rest.len(), "a space comes before this cell's quote");
                return Err(error.hint("remove the space"));
            }
            match rest.split_once(ends_cell) {
                Some((_, after)) => rest = after,
                None => return Ok(()),
            }
        }
    }

    fn names<'r>(&self, header: &'r Row) -> Result<Vec<&'r str>> {
        let names: Vec<&str> = header.cells.iter().map(|cell| cell.trim()).collect();
        let mut seen = std::collections::HashSet::new();
        match (names.iter()).find(|name| !name.is_empty() && !seen.insert(**name)) {
            Some(name) => Err(self
                .error(header.start, &format!("two columns are named `{name}`"))
                .hint("the first row has to give each column a name of its own")),
            None => Ok(names),
        }
    }

    fn table(&self, names: &[&str], row: Row, is_padded: bool) -> Result<Value> {
        let needed = (names.iter().rposition(|name| !name.is_empty())).map_or(0, |last| last + 1);
        if row.cells.len() < needed {
            let problem = format!(
                "this row ends before the column `{}`",
                names[row.cells.len()]
            );
            let hint = "give every row a cell for each column, even an empty one";
            return Err(self.error(row.start, &problem).hint(hint));
        }
        let mut table = Map::new();
        for (column, cell) in row.cells.iter().enumerate() {
            let cell = if is_padded { cell.trim() } else { cell };
            match names.get(column).filter(|name| !name.is_empty()) {
                Some(name) => drop(table.insert((*name).to_owned(), cell.into())),
                None if cell.trim().is_empty() => {}
                None => {
                    let problem = format!("column {} has a value, but no name", column + 1);
                    let delimiter = char::from(self.delimiter).escape_default();
                    return Err(self
                        .error(row.start, &problem)
                        .hint("the first row has to name every column; remove any title above it")
                        .hint(format!("put quotes around a cell that holds `{delimiter}`")));
                }
            }
        }
        Ok(table.into())
    }

    fn error(&self, at: usize, problem: &str) -> Error {
        Error::failed(format!("invalid CSV: {problem}")).at(Place::span(
            self.file,
            self.text,
            at..at,
        ))
    }
}
