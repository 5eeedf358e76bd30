//! An airfoil in Selig's order: a title, and points from the tail over the nose and back.

use std::f64::consts::FRAC_PI_4;
use std::fmt::Write;

use hodo_core::Airfoil;

use crate::FileError;
use crate::output::Output;
use crate::output::flatten::flattened;

const USUAL_POINTS: usize = 241;
const POINTS: std::ops::RangeInclusive<usize> = 9..=5000;
const MOST_FOR_XFOIL: usize = 365;
/// In radians: a chord that is turned further than this is worth a warning.
const TURNED: f64 = 0.09;
/// A nose within this share of the chord of y = 0 keeps its height, so that a section which was
/// read goes back with its own numbers.
const NEAR_THE_AXIS: f64 = 0.1;
/// XFOIL keeps so many characters of a title.
const LONGEST_TITLE: usize = 48;

pub(super) fn write(output: &mut Output) -> Result<String, FileError> {
    let count = output.options.points.unwrap_or(USUAL_POINTS);
    if !POINTS.contains(&count) {
        let (least, most) = POINTS.into_inner();
        return Err(FileError::because(format!(
            "an airfoil has {least} to {most} points, not {count}"
        )));
    }
    let (name, foil) = only_airfoil(output)?;
    let ([nose, tail], chord) = (foil.chord(), foil.measures().chord);
    let turn = (tail - nose).arg();
    if turn.abs() > FRAC_PI_4 {
        return Err(FileError::because(
            "the airfoil's nose does not point to the left; turn or flip it first",
        ));
    } else if turn.abs() > TURNED {
        output.warn(format!(
            "The chord is at {:.1}° to the x axis, and is written so.",
            turn.to_degrees()
        ));
    }
    if count > MOST_FOR_XFOIL {
        output.warn(format!("XFOIL takes at most {MOST_FOR_XFOIL} points."));
    }
    output.points = foil.points(count);
    let left = output.points.iter().map(|point| point.re).fold(f64::INFINITY, f64::min);
    let level = if nose.im.abs() <= NEAR_THE_AXIS * chord { 0.0 } else { nose.im };
    let mut text = title(name.as_deref().unwrap_or_default()) + "\n";
    for point in &output.points {
        let [x, y] = [point.re - left, point.im - level]
            .map(|part| (part / chord * 1e8).round() / 1e8 + 0.0);
        writeln!(text, "{x:11.8} {y:11.8}").map_err(FileError::because)?;
    }
    Ok(text)
}

/// The file has room for one section. Stored offsets and signs are no candidates.
fn only_airfoil(output: &mut Output) -> Result<(Option<String>, Airfoil), FileError> {
    let moved = output.options.moves_paths().then(|| flattened(output, output.options.tolerance));
    let moved = moved.transpose()?;
    let paths = &moved.as_ref().unwrap_or(output.document).paths;
    let mut found = paths.iter().filter_map(|named| Some((named, Airfoil::new(&named.path).ok()?)));
    match (found.next(), found.count()) {
        (Some((named, foil)), 0) => {
            if paths.len() > 1 {
                output.warn(format!("Left out paths that are not airfoils: {}.", paths.len() - 1));
            }
            Ok((named.given_name().map(str::to_owned), foil))
        }
        (Some(_), more) => Err(FileError::because(format!(
            "the drawing has {} airfoils, and this kind of file holds one; choose a path or a layer",
            more + 1
        ))),
        (None, _) => Err(match &paths[..] {
            [only] if let Err(cause) = Airfoil::new(&only.path) => FileError::because(cause),
            _ => FileError::because("no path of the drawing is an airfoil"),
        }),
    }
}

/// Readers take a first line that starts with a number for a point, and one with `#` for a comment.
fn title(name: &str) -> String {
    let name = name.replace(|c: char| !c.is_ascii_graphic(), " ");
    let first = name.split([' ', ',']).find(|word| !word.is_empty());
    let is_misread =
        first.is_none_or(|word| word.parse::<f64>().is_ok() || word.starts_with(['#', '!', '/']));
    let title = if is_misread { format!("Airfoil {}", name.trim()) } else { name };
    title.trim().chars().take(LONGEST_TITLE).collect()
}
