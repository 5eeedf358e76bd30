//! From bytes to text, in whatever encoding the file was saved.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::FileError;
use crate::error::quoted;

/// How much of the start of a file is searched for signs of its encoding.
const HEAD: usize = 256;

/// The text of a file.
pub(crate) struct Text<'a> {
    pub content: Cow<'a, str>,
    /// The first line that is not UTF-8, if the encoding had to be guessed.
    pub guessed_from_line: Option<usize>,
}

/// Goes by a byte-order mark, then the zero bytes of UTF-16, then an XML declaration.
pub(crate) fn decode(bytes: &[u8]) -> Result<Text<'_>, FileError> {
    if bytes.starts_with(&[0xff, 0xfe, 0, 0]) || bytes.starts_with(&[0, 0, 0xfe, 0xff]) {
        return Err(FileError::because("the file is in UTF-32; save it as UTF-8"));
    }
    let head = &bytes[..bytes.len().min(HEAD)];
    let marked = Encoding::for_bom(head).map(|(encoding, _)| encoding);
    let named = match marked.or_else(|| unmarked_utf16(head)) {
        None => declared(head)?,
        known => known,
    };
    let (content, has_errors) = named.unwrap_or(UTF_8).decode_with_bom_removal(bytes);
    if !has_errors {
        return Ok(Text { content, guessed_from_line: None });
    }
    let line = content.split('\u{fffd}').next().unwrap_or_default().split('\n').count();
    match named {
        Some(encoding) if marked.is_some() || encoding != UTF_8 => {
            Err(FileError::because(format!("the text is not valid {}", encoding.name()))
                .at(format!("line {line}")))
        }
        _ => {
            // Other encodings seldom form valid UTF-8 by chance, so a few faults are stray bytes.
            let faults = content.matches(char::REPLACEMENT_CHARACTER).count();
            let is_utf8 = 2 * faults <= content.chars().filter(|c| !c.is_ascii()).count();
            let content = if is_utf8 { content } else { WINDOWS_1252.decode(bytes).0 };
            Ok(Text { content, guessed_from_line: Some(line) })
        }
    }
}

/// Our formats are mostly ASCII, in which every other byte of UTF-16 is zero.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |first: usize| head.iter().skip(first).step_by(2).filter(|&&b| b == 0).count();
    let mostly = |first| zeros(first) > head.len() / 4 && zeros(1 - first) <= head.len() / 16;
    [(0, UTF_16BE), (1, UTF_16LE)].into_iter().find(|(first, _)| mostly(*first)).map(|it| it.1)
}

fn declared(head: &[u8]) -> Result<Option<&'static Encoding>, FileError> {
    let head = String::from_utf8_lossy(head);
    let declaration = head.trim_start().strip_prefix("<?xml").and_then(|s| s.split("?>").next());
    let label = declaration.and_then(|s| s.split_once("encoding")?.1.split(['"', '\'']).nth(1));
    let Some(label) = label else { return Ok(None) };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        // The declaration was readable as ASCII, so a claim to be UTF-16 is out of date.
        Some(encoding) => Ok(Some(encoding.output_encoding())),
        None => Err(FileError::because(format!(
            "the encoding {} is unknown; save the file as UTF-8",
            quoted(label)
        ))
        .at("line 1")),
    }
}
