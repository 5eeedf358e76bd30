//! Text entities as labels, one for each line.

use hodo_core::Complex;
use nalgebra::Vector3;

use super::record::Record;
use super::space::{Space, normal};
use crate::attached::label::CAPITAL_HEIGHT;
use crate::limits::LONGEST_LABEL;
use crate::{FileError, Label, TextAnchor};

/// The distance between the lines of an MTEXT, and the depth of a descender, in capitals.
const LINE_PITCH: f64 = 5.0 / 3.0;
const DESCENDER: f64 = 0.3;
/// The width of a usual letter, in capitals, by which lines are wrapped.
const LETTER_WIDTH: f64 = 0.7;
const ANCHORS: [TextAnchor; 3] = [TextAnchor::Start, TextAnchor::Middle, TextAnchor::End];

/// Lines of text in a space whose x runs along them.
struct Paragraph {
    lines: Vec<String>,
    /// Its origin is the point of the entity.
    space: Space,
    /// That of a capital.
    height: f64,
    anchor: TextAnchor,
    /// How far the first baseline is below the origin, and the next below that, in capitals.
    drop: f64,
    pitch: f64,
}

/// For a `TEXT`, an `ATTRIB`, an `ATTDEF` or an `MTEXT`.
pub(super) fn labels(record: &Record, space: &Space) -> Result<Vec<Label>, FileError> {
    let read = if record.kind() == "MTEXT" { paragraph } else { single_line };
    let Paragraph { lines, space, height, mut anchor, drop, pitch } = read(record, space)?;
    let (mut along, up) = (space.vector(Vector3::x()), space.vector(Vector3::y()));
    // Mirrored text takes the same room, but reads forwards.
    if (along.conj() * up).im < 0.0 {
        (along, anchor) = (-along, ANCHORS[2 - (2.0 * anchor.share()) as usize]);
    }
    let size = height * (along.conj() * up).im / along.norm() / CAPITAL_HEIGHT;
    let label = |(row, line): (usize, &String)| {
        let at: Complex = space.point(-Vector3::y() * height * (drop + pitch * row as f64));
        let text = line.trim().replace(char::is_control, " ").chars().take(LONGEST_LABEL).collect();
        Label { anchor, angle: along.arg() + 0.0, ..Label::new(text, at, size) }
    };
    Ok(lines
        .iter()
        .enumerate()
        .map(label)
        .filter(|label| size > 0.0 && !label.text.is_empty())
        .collect())
}

fn single_line(record: &Record, space: &Space) -> Result<Paragraph, FileError> {
    let across = record.integer(72, 0)?;
    let upward = record.integer(if record.kind() == "TEXT" { 73 } else { 74 }, 0)?;
    let (first, second) = (record.point(10)?, record.point(11)?);
    let is_aligned = (across, upward) != (0, 0) && record.number(11)?.is_some();
    let (at, anchor) = match across {
        _ if !is_aligned => (first, TextAnchor::Start),
        // Fitted between the two points.
        3 | 5 => ((first + second) / 2.0, TextAnchor::Middle),
        1 | 4 => (second, TextAnchor::Middle),
        2 => (second, TextAnchor::End),
        _ => (second, TextAnchor::Start),
    };
    let drop = match (across, upward) {
        _ if !is_aligned => 0.0,
        (4, _) | (_, 2) => 0.5,
        (_, 1) => -DESCENDER,
        (_, 3) => 1.0,
        _ => 0.0,
    };
    Ok(Paragraph {
        lines: vec![symbols(&record.texts(1).next().unwrap_or_default())],
        space: space.plane_of(record)?.moved(at).turned(record.real(50, 0.0)?),
        // Garment files give their notes no height.
        height: record.number(40)?.filter(|height| *height > 0.0).unwrap_or(1.0),
        anchor,
        drop,
        pitch: 0.0,
    })
}

fn paragraph(record: &Record, space: &Space) -> Result<Paragraph, FileError> {
    let text: String = record.texts(3).chain(record.texts(1)).collect();
    let height = record.number(40)?.filter(|height| *height > 0.0).unwrap_or(1.0);
    let letters = record.real(41, 0.0)? / (LETTER_WIDTH * height);
    let room = if letters >= 1.0 { letters.ceil() as usize } else { usize::MAX };
    let lines: Vec<_> =
        symbols(&unformatted(&text)).split('\n').flat_map(|l| wrapped(l, room)).collect();
    let pitch = LINE_PITCH * record.real(44, 1.0)?;
    let corner = (record.integer(71, 1)?.clamp(1, 9) - 1) as usize;
    let whole = 1.0 + pitch * (lines.len() - 1) as f64;
    // Its point and direction are in the world, but its angle is in its own plane.
    let plane = space.moved(record.point(10)?).plane_of(record)?;
    let degrees = match record.point(11)? {
        direction if direction == Vector3::zeros() => record.real(50, 0.0)?,
        direction => direction.y.atan2(direction.x * normal(record)?.z.signum()).to_degrees(),
    };
    let (anchor, drop) = (ANCHORS[corner % 3], 1.0 - whole * (corner / 3) as f64 / 2.0);
    Ok(Paragraph { lines, space: plane.turned(degrees), height, anchor, drop, pitch })
}

/// At least one line, of at most `room` letters unless it is one word.
fn wrapped(text: &str, room: usize) -> Vec<String> {
    let (mut lines, mut used) = (vec![String::new()], 0);
    for word in text.split_inclusive(' ') {
        let letters = word.trim_end().chars().count();
        if used > 0 && used + letters > room {
            lines.push(String::new());
            used = 0;
        }
        used += word.chars().count();
        lines.last_mut().into_iter().for_each(|line| *line += word);
    }
    lines
}

/// Without the codes for fonts, sizes and colours. A fraction is written with a slash.
fn unformatted(text: &str) -> String {
    let (mut plain, mut chars) = (String::new(), text.chars());
    while let Some(c) = chars.next() {
        match (c, if c == '\\' { chars.next() } else { None }) {
            ('{' | '}', _) | (_, Some('L' | 'l' | 'O' | 'o' | 'K' | 'k')) => {}
            (_, Some('P' | 'N' | 'X')) => plain.push('\n'),
            (_, Some('~')) => plain.push('\u{a0}'),
            (_, Some('S')) => {
                let stack: String = chars.by_ref().take_while(|&c| c != ';').collect();
                plain += stack.replace("^ ", "^").replace(['^', '#'], "/").trim_matches('/');
            }
            (_, Some('A' | 'C' | 'c' | 'F' | 'f' | 'H' | 'Q' | 'T' | 'W' | 'p')) => {
                chars.by_ref().find(|&c| c == ';');
            }
            (c, escaped) => plain.push(escaped.unwrap_or(c)),
        }
    }
    plain
}

/// Spells out `%%c` and its like, and the carets that stand for control characters.
fn symbols(text: &str) -> String {
    let text = text.replace("^J", "\n").replace("^I", " ").replace("^M", "").replace("^ ", "^");
    let (mut plain, mut rest) = (String::new(), text.as_str());
    while let Some((before, after)) = rest.split_once("%%") {
        let numbered = after.get(..3).and_then(|digits| digits.parse::<u8>().ok());
        let (symbol, length) = match after.bytes().next().map(|byte| byte.to_ascii_lowercase()) {
            Some(b'c') => ("Ø".to_owned(), 1),
            Some(b'd') => ("°".to_owned(), 1),
            Some(b'p') => ("±".to_owned(), 1),
            Some(b'%') => ("%".to_owned(), 1),
            Some(b'u' | b'o' | b'k') => (String::new(), 1),
            _ => numbered.map_or(("%%".to_owned(), 0), |code| (char::from(code).to_string(), 3)),
        };
        plain.extend([before, &symbol]);
        rest = &after[length..];
    }
    plain + rest
}
