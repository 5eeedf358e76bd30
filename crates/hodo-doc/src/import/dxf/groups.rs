//! Finds the groups of a file. Their values stay bytes until they are asked for.

use encoding_rs::{Encoding, UTF_8};

use crate::error::quoted;
use crate::{FileError, Progress};

const SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
const COMMENT: u16 = 999;
/// The work can be cancelled after so many groups.
const BATCH: usize = 1 << 16;

/// A code, and where its value is in the file.
#[derive(Clone, Copy)]
pub(super) struct Group {
    pub code: u16,
    start: u32,
    end: u32,
}

pub(super) struct Groups<'a> {
    pub bytes: &'a [u8],
    pub all: Vec<Group>,
    is_binary: bool,
    pub encoding: &'static Encoding,
}

/// How a binary file writes a value.
#[derive(PartialEq)]
enum Kind {
    Text,
    Real,
    /// Of so many bytes.
    Integer(usize),
    /// After a byte that counts them.
    Bytes,
}

fn kind(code: u16) -> Kind {
    match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => Kind::Real,
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => Kind::Integer(2),
        90..=99 | 420..=429 | 440..=459 | 1071 => Kind::Integer(4),
        160..=169 => Kind::Integer(8),
        290..=299 => Kind::Integer(1),
        310..=319 | 1004 => Kind::Bytes,
        _ => Kind::Text,
    }
}

impl<'a> Groups<'a> {
    /// Reads up to the record `EOF`. The limit on a file's size keeps every place within 32 bits.
    pub fn new(bytes: &'a [u8], progress: &Progress) -> Result<Self, FileError> {
        if bytes.trim_ascii().is_empty() {
            return Err(FileError::empty());
        }
        if bytes.starts_with(b"AC1") {
            return Err(FileError::because("it is a DWG file; save it as DXF in the CAD program"));
        }
        let is_binary = bytes.starts_with(SENTINEL);
        let mut groups = Self { bytes, all: Vec::new(), is_binary, encoding: UTF_8 };
        let mut at =
            if is_binary { SENTINEL.len() } else { bytes.len() - bytes.trim_ascii_start().len() };
        // Up to R12 a code is one byte, so the first record's name follows at once.
        let code_size = if bytes.get(at + 1) == Some(&0) { 2 } else { 1 };
        while bytes.get(at..).is_some_and(|rest| !is_padding(rest)) {
            let group = if is_binary {
                groups.binary(&mut at, code_size)
            } else {
                groups.textual(&mut at)?
            };
            let Some(group) = group else { return Err(FileError::cut_off()) };
            if group.code == 0 && groups.value(group).trim_ascii() == b"EOF" {
                break;
            }
            groups.all.extend((group.code != COMMENT).then_some(group));
            if groups.all.len().is_multiple_of(BATCH) {
                progress.check()?;
            }
        }
        Ok(groups)
    }

    fn textual(&self, at: &mut usize) -> Result<Option<Group>, FileError> {
        let code = self.line(at, 0);
        let text = String::from_utf8_lossy(self.value(code));
        let Ok(number) = text.trim().parse::<i16>() else {
            let start = if self.all.is_empty() { "not a DXF drawing: " } else { "" };
            let cause = format!("{start}a group code was expected, not {}", quoted(&text));
            return Err(FileError::because(cause).at(self.place(code)));
        };
        Ok((*at < self.bytes.len()).then(|| self.line(at, number.cast_unsigned())))
    }

    /// A line ends with a line feed and any returns before it, or else with a return.
    fn line(&self, at: &mut usize, code: u16) -> Group {
        let (start, rest) = (*at, &self.bytes[*at..]);
        let length = rest.iter().position(|b| matches!(b, b'\r' | b'\n')).unwrap_or(rest.len());
        let ending =
            [&b"\r\r\n"[..], b"\r\n"].into_iter().find(|end| rest[length..].starts_with(end));
        *at = (start + length + ending.map_or(1, <[u8]>::len)).min(self.bytes.len());
        Group { code, start: start as u32, end: (start + length) as u32 }
    }

    fn binary(&self, at: &mut usize, mut code_size: usize) -> Option<Group> {
        if code_size == 1 && self.bytes[*at] == u8::MAX {
            (*at, code_size) = (*at + 1, 2);
        }
        let code = self.bytes.get(*at..*at + code_size)?;
        let code = code.iter().rev().fold(0, |code, &byte| code << 8 | u16::from(byte));
        let rest = &self.bytes[*at + code_size..];
        let (before, length, after) = match kind(code) {
            Kind::Text => (0, rest.iter().position(|&byte| byte == 0)?, 1),
            Kind::Real => (0, 8, 0),
            Kind::Integer(size) => (0, size, 0),
            Kind::Bytes => (1, usize::from(*rest.first()?), 0),
        };
        let start = *at + code_size + before;
        *at = start + length + after;
        (*at <= self.bytes.len()).then_some(Group {
            code,
            start: start as u32,
            end: (start + length) as u32,
        })
    }

    pub fn value(&self, group: Group) -> &'a [u8] {
        &self.bytes[group.start as usize..group.end as usize]
    }

    /// Whole numbers too, which some programs write as `0.000000`.
    pub fn number(&self, group: Group) -> Result<f64, FileError> {
        let bytes = self.value(group);
        let number = match kind(group.code) {
            Kind::Real if self.is_binary => bytes.try_into().ok().map(f64::from_le_bytes),
            Kind::Integer(size) if self.is_binary => {
                let mut word = [0; 8];
                word[8 - size..].copy_from_slice(bytes);
                Some((i64::from_le_bytes(word) >> (64 - 8 * size)) as f64)
            }
            // Programs that follow their locale write a decimal comma.
            _ => str::from_utf8(bytes)
                .ok()
                .map(str::trim)
                .and_then(|text| text.parse().or_else(|_| text.replace(',', ".").parse()).ok()),
        };
        number.filter(|number| number.is_finite()).ok_or_else(|| {
            let text = quoted(String::from_utf8_lossy(bytes).trim());
            let cause = format!("group {} needs a finite number, not {text}", group.code);
            FileError::because(cause).at(self.place(group))
        })
    }

    /// Finding the line takes a pass over the file, so this is for messages only.
    pub fn place(&self, group: Group) -> String {
        if self.is_binary {
            return format!("byte {}", group.start);
        }
        let count = |end| self.bytes[..group.start as usize].iter().filter(|&&b| b == end).count();
        format!("line {}", 1 + if count(b'\n') > 0 { count(b'\n') } else { count(b'\r') })
    }
}

/// Old editors end a file with Ctrl+Z, and some programs with a zero.
fn is_padding(rest: &[u8]) -> bool {
    rest.iter().all(|byte| byte.is_ascii_whitespace() || matches!(byte, 0 | 0x1a))
}
