//! The `.hodo` format.
//!
//! The stored types are apart from those in memory, which can so change without changing files.

mod drawing;
mod fold;
mod identity;
mod label;
mod layout;
mod live;
mod live_span;
mod mark;
mod method;
mod motion;
mod offset;
mod operation;
mod optional;
mod pair;
mod piece;
mod rule;
mod segment;
mod sheet;
mod source;
mod span;
mod style;
mod surplus;
mod underlay;
mod view;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use self::drawing::{FORMAT, StoredDocument, StoredPath, VERSION};
use self::live::StoredLive;
use self::live_span::StoredLiveSpan;
use self::optional::{Reader, Stored, or_unread};
use crate::document::attached::{Listed, each_kind};
use crate::error::quoted;
use crate::limits::{LARGEST_NATIVE_FILE, check_segment_count, check_size};
use crate::model::Unknown;
use crate::{Document, FileError, Fold, Label, Loaded, MOST_SEGMENTS, Mark, PathOffset};

/// More JSON values than a septic that is a path of its own needs.
const VALUES_PER_SEGMENT: usize = 20;
/// The most values besides. Each takes some fifty times more room in memory than in the file.
const MOST_OTHER_VALUES: usize = 2_000_000;

impl Document {
    /// Reads the text of a `.hodo` file.
    ///
    /// A live modification or a view that cannot be used is left out, and costs nothing else.
    /// [`read`](crate::read) also says so in its notes.
    pub fn from_json(text: &str) -> Result<Self, FileError> {
        parse(text).map(|loaded| loaded.document)
    }

    /// The text of a `.hodo` file: a segment to a line, every number exact.
    pub fn to_json(&self) -> String {
        let mut unknown = self.unknown.clone();
        let mut key = |key, ours| or_unread(self.with_unread(key, ours), key, &mut unknown);
        let names_paths = !self.rules.is_empty() || each_kind!(follows_paths(self)).contains(&true);
        let stored = StoredDocument {
            format: FORMAT.to_owned(),
            version: VERSION.into(),
            units: self.units.into(),
            paths: self.paths.iter().map(|named| StoredPath::new(named, names_paths)).collect(),
            pixel_size: key("pixel_size", self.pixel_size.map(Value::from)),
            page: key("page", self.page.map(|corners| serde_json::json!(corners.map(pair::pair)))),
            garment: key("garment", piece::store_garment(&self.garment)),
            layers: key("layers", optional::list(&self.layers, sheet::store_layer)),
            labels: key(Label::KEY, optional::list(&self.labels, Stored::store)),
            rules: key("rules", optional::list(&self.rules, rule::store)),
            offsets: key(PathOffset::KEY, optional::list(&self.offsets, Stored::store)),
            marks: key(Mark::KEY, optional::list(&self.marks, Stored::store)),
            folds: key(Fold::KEY, optional::list(&self.folds, Stored::store)),
            operations: key("operations", optional::list(&self.operations, operation::store)),
            underlay: key("underlay", self.underlay.as_ref().map(underlay::store)),
            live: key("live", self.live.as_ref().and_then(|live| live::store(live, self))),
            live_span: key(
                "live_span",
                self.live_span.as_ref().and_then(|live| live_span::store(live, self)),
            ),
            view: key("view", self.view.as_ref().map(view::store)),
            unknown,
        };
        let mut json = serde_json::Serializer::with_formatter(vec![], layout::Layout::default());
        stored.serialize(&mut json).expect("every key is text, and memory takes any write");
        String::from_utf8(json.into_inner()).expect("JSON is UTF-8") + "\n"
    }
}

pub(crate) fn readable_json(document: &Document) -> Result<String, FileError> {
    // Checked before the text is made, in which a number that is not finite is only a `null`.
    document.check()?;
    let text = document.to_json();
    parse(&text)?;
    Ok(text)
}

/// What every version of the format has.
#[derive(Deserialize)]
#[serde(expecting = "a Hodo document")]
struct Header {
    format: Option<String>,
    version: Option<f64>,
}

pub(crate) fn parse(text: &str) -> Result<Loaded, FileError> {
    check_size(text.len() as u64, LARGEST_NATIVE_FILE)?;
    let text = text.trim_start_matches('\u{feff}');
    check_header(deserialize(text)?)?;
    check_census(text)?;
    let stored: StoredDocument = deserialize(text)?;
    let mut notes = Vec::new();
    let paths = stored.paths.into_iter().enumerate().map(|(i, path)| path.restore(i, &mut notes));
    let (units, paths) = (stored.units.into(), paths.collect::<Result<_, _>>()?);
    let mut document = Document { units, paths, unknown: stored.unknown, ..Document::default() };
    let mut keys = Reader { unknown: &mut document.unknown, notes: &mut notes };
    document.pixel_size = keys.read("pixel_size", stored.pixel_size, sheet::restore_pixel_size);
    document.page = keys.read("page", stored.page, sheet::restore_page);
    document.garment =
        keys.read("garment", stored.garment, piece::restore_garment).unwrap_or_default();
    let unread = &mut document.unread;
    document.layers = keys.each("layers", stored.layers, unread, sheet::restore_layer);
    document.labels = keys.each(Label::KEY, stored.labels, unread, Stored::restore);
    document.rules = keys.each("rules", stored.rules, unread, rule::restore);
    document.offsets = keys.each(PathOffset::KEY, stored.offsets, unread, Stored::restore);
    document.marks = keys.each(Mark::KEY, stored.marks, unread, Stored::restore);
    document.folds = keys.each(Fold::KEY, stored.folds, unread, Stored::restore);
    document.operations = keys.each("operations", stored.operations, unread, operation::restore);
    document.underlay = keys.read("underlay", stored.underlay, underlay::restore);
    if !document.unknown.contains_key("layers")
        && document.unread.keys().all(|(key, _)| *key != "layers")
    {
        document.complete_layers();
    }
    document.check()?;
    rule::remove_lost(&mut document, &mut notes);
    each_kind!(review(&mut document, &mut notes));
    document.enrol(&mut Default::default());
    let failures = [
        stored.live.and_then(|raw| attach_live(raw, &mut document).err()),
        stored.live_span.and_then(|raw| attach_live_span(raw, &mut document).err()),
        stored.view.and_then(|raw| attach_view(raw, &mut document).err()),
    ];
    notes.extend(failures.into_iter().flatten());
    Ok(Loaded::new(document, notes))
}

fn follows_paths<T: Listed>(document: &Document) -> bool {
    T::of(document).iter().any(|thing| !thing.paths().is_empty())
}

/// Takes out of the attached things whatever another program has removed, with a note.
fn review<T: Stored>(document: &mut Document, notes: &mut Vec<String>) {
    let ids: std::collections::HashSet<_> = document.paths.iter().map(|named| named.id()).collect();
    for (k, thing) in std::mem::take(T::of_mut(document)).into_iter().enumerate() {
        let mut left = thing.on_copies(&|id| ids.get(&id).copied().filter(|id| id.0 != 0));
        let doubt = left.as_mut().and_then(|left| left.review(document));
        let loss = match &left {
            None => Some("was left out: its paths are gone"),
            Some(left) => (*left != thing).then_some("has lost a path or a span"),
        };
        notes.extend(
            loss.into_iter().chain(doubt).map(|text| format!("The file's {}[{k}] {text}.", T::KEY)),
        );
        T::of_mut(document).extend(left);
    }
    document.close_up_unread(T::KEY, T::of(document).len());
}

fn attach_live(raw: Value, document: &mut Document) -> Result<(), String> {
    document.live = Some(read_live("live", raw, document, StoredLive::restore)?);
    Ok(())
}

fn attach_live_span(raw: Value, document: &mut Document) -> Result<(), String> {
    let live = read_live("live_span", raw, document, StoredLiveSpan::restore)?;
    // Release 1 keeps this key unread, and may since have begun a modification of its own.
    document.live_span = document.live.is_none().then_some(live);
    Ok(())
}

fn read_live<S: Serialize + DeserializeOwned, T>(
    key: &str,
    raw: Value,
    document: &mut Document,
    restore: fn(S, Unknown, &Document) -> Result<T, FileError>,
) -> Result<T, String> {
    let note = |cause| format!("The curve is as saved, but its modification is not live: {cause}.");
    let (stored, unknown) = surplus::split::<S>(&raw).map_err(|cause| {
        // A later Hodo may have written it, and will want it back.
        document.unknown.insert(key.to_owned(), raw);
        note(cause)
    })?;
    restore(stored, unknown, document).map_err(|error| note(error.to_string()))
}

fn attach_view(raw: Value, document: &mut Document) -> Result<(), String> {
    document.view = Some(view::restore(&raw).map_err(|cause| {
        document.unknown.insert("view".to_owned(), raw);
        format!("The saved view was not used: {cause}.")
    })?);
    Ok(())
}

fn check_header(header: Header) -> Result<(), FileError> {
    let cause = match (header.format.as_deref(), header.version) {
        (Some(FORMAT), Some(version)) if version == f64::from(VERSION) => return Ok(()),
        (Some(FORMAT), Some(version)) if version > f64::from(VERSION) => format!(
            "the file has format version {version}, which is newer than this program reads \
             ({VERSION}); update Hodo to open it"
        ),
        (Some(FORMAT), _) => format!("\"version\" is missing or wrong; it should be {VERSION}"),
        (Some(other), _) => format!("not a Hodo document: its \"format\" is {}", quoted(other)),
        (None, _) => format!("not a Hodo document: it lacks \"format\": \"{FORMAT}\""),
    };
    Err(FileError::because(cause))
}

/// Refuses a file that is past the limits before any of it is built in memory.
fn check_census(text: &str) -> Result<(), FileError> {
    let segments = text.matches("\"preimage\"").count();
    // The live modification has up to three of its own.
    check_segment_count(segments.saturating_sub(3))?;
    let values = text.bytes().filter(|byte| matches!(byte, b',' | b']' | b'}')).count();
    // Each of these keys stands for about as much as a segment, but they cannot be without end.
    let others =
        ["\"colour\"", "\"cubic\"", "\"arc\"", "\"text\""].map(|key| text.matches(key).count());
    let items = segments + others.iter().sum::<usize>().min(3 * MOST_SEGMENTS);
    // A value is followed by a comma or a bracket, and a list or object adds one more.
    if values > 2 * VALUES_PER_SEGMENT * items + MOST_OTHER_VALUES {
        return Err(FileError::because(format!(
            "too much data besides the curves: the limit is {MOST_OTHER_VALUES} values"
        )));
    }
    Ok(())
}

fn deserialize<T: DeserializeOwned>(text: &str) -> Result<T, FileError> {
    serde_json::from_str(text).map_err(|error| {
        let (line, column) = (error.line(), error.column());
        let message = error.to_string();
        let cause = message.trim_end_matches(&format!(" at line {line} column {column}"));
        let cause = match cause {
            _ if text.trim().is_empty() => return FileError::empty(),
            _ if error.is_eof() => FileError::cut_off().to_string(),
            "number out of range" => "a number is too large".to_owned(),
            "recursion limit exceeded" => "nested too deeply: the limit is 128 levels".to_owned(),
            "expected value" | "invalid number" if is_not_finite(text, line, column) => {
                "a number is not finite".to_owned()
            }
            _ if error.is_syntax() => format!("not valid JSON: {cause}"),
            _ => cause.replace("f64", "a number"),
        };
        // Tracking the keys is slow, so it is done only now that something is wrong.
        let mut json = serde_json::Deserializer::from_str(text);
        let keys = match serde_path_to_error::deserialize::<_, T>(&mut json) {
            Err(tracked) if error.is_data() && tracked.path().iter().len() > 0 => {
                format!(" ({})", tracked.path())
            }
            _ => String::new(),
        };
        FileError::because(cause).at(format!("line {line}, column {column}{keys}"))
    })
}

/// Whether the place, counted from 1, has what Python and JavaScript print for such a number.
fn is_not_finite(text: &str, line: usize, column: usize) -> bool {
    let rest = text
        .lines()
        .nth(line.saturating_sub(1))
        .and_then(|line| line.get(column.saturating_sub(1)..));
    rest.is_some_and(|rest| rest.starts_with("NaN") || rest.starts_with("Infinity"))
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    #[test]
    fn the_published_schema_is_current() {
        let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/hodo.schema.json");
        let schema = serde_json::to_value(schemars::schema_for!(StoredDocument)).unwrap();
        if std::env::var_os("UPDATE_SCHEMA").is_some() {
            std::fs::write(&file, format!("{schema:#}\n")).unwrap();
        }
        let published: Value = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
        assert!(published == schema, "run this test with UPDATE_SCHEMA=1 to publish the change");
    }
}
