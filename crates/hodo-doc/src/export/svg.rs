//! SVG at true size. One user unit is one unit of the document, with y negated.

use std::fmt::{self, Display, Formatter, Write};

use hodo_core::Complex;

use super::decimal::Grid;
use super::job::Job;
use super::picture::{CURVE, ENVELOPE, ENVELOPE_OPACITY, Ink, ORIGINAL, Picture, Stroke};
use crate::{FileError, Units};

pub(crate) const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
/// Where the page's lower left corner is in the document, so that an import can put it back.
pub(crate) const ORIGIN_ATTRIBUTE: &str = "data-hodo-origin";

/// The share of the tolerance that is set aside for rounding.
const ROUNDING: f64 = 1e-3;
/// However wide the tolerance, numbers are written to this share of the page.
const COARSEST: f64 = 1e-8;

pub(super) fn write(job: &mut Job) -> Result<String, FileError> {
    let tolerance = job.tolerance()?;
    let picture = Picture::new(job, tolerance * (1.0 - ROUNDING))?;
    let grid = Grid::finer_than((ROUNDING * tolerance).min(COARSEST * picture.page.size()));
    let (units, scale) = job.output_units();
    Ok(Svg { picture, grid, units, scale }.to_string())
}

struct Svg<'a> {
    picture: Picture<'a>,
    grid: Grid,
    units: Units,
    scale: f64,
}

impl Display for Svg<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Picture { curves, original, envelope, page } = &self.picture;
        let [left, bottom, right, top] =
            [page.low.re, page.low.im, page.high.re, page.high.im].map(|x| self.grid.round(x));
        let [width, height] = [right - left, top - bottom].map(|side| self.grid.round(side));
        let unit = if self.units == Units::Pixels { "" } else { self.units.symbol() };
        writeln!(f, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="{INKSCAPE}""#)?;
        write!(
            f,
            r#"     width="{}{unit}" height="{}{unit}""#,
            width * self.scale,
            height * self.scale
        )?;
        writeln!(f, r#" viewBox="{left} {} {width} {height}""#, 0.0 - top)?;
        // An import turns inches into millimetres.
        let imported = self.scale * self.units.millimetres().unwrap_or(1.0);
        writeln!(f, r#"     {ORIGIN_ATTRIBUTE}="{} {}">"#, left * imported, bottom * imported)?;
        if !envelope.is_empty() {
            self.open_layer(f, "envelope", ENVELOPE)?;
            write!(
                f,
                r#"    <path fill="{}" fill-opacity="{ENVELOPE_OPACITY}""#,
                Colour(ENVELOPE)
            )?;
            f.write_str(r#" fill-rule="evenodd" d=""#)?;
            for ring in envelope {
                for (i, point) in ring.iter().enumerate() {
                    self.command(f, if i == 0 { 'M' } else { 'L' }, &[*point])?;
                }
                f.write_char('Z')?;
            }
            f.write_str("\"/>\n  </g>\n")?;
        }
        if let Some(stroke) = original {
            self.open_layer(f, "original", ORIGINAL)?;
            self.path(f, stroke)?;
            f.write_str("  </g>\n")?;
        }
        self.open_layer(f, "curves", CURVE)?;
        curves.iter().try_for_each(|stroke| self.path(f, stroke))?;
        f.write_str("  </g>\n</svg>\n")
    }
}

impl Svg<'_> {
    fn open_layer(&self, f: &mut Formatter<'_>, name: &str, ink: Ink) -> fmt::Result {
        let width = ink.width * self.picture.page.size();
        let width = Grid::finer_than(width / 10.0).round(width);
        writeln!(f, r#"  <g id="{name}" inkscape:groupmode="layer" inkscape:label="{name}""#)?;
        write!(f, r#"     fill="none" stroke="{}" stroke-width="{width}""#, Colour(ink))?;
        writeln!(f, r#" stroke-linecap="round" stroke-linejoin="round">"#)
    }

    fn path(&self, f: &mut Formatter<'_>, stroke: &Stroke) -> fmt::Result {
        f.write_str("    <path d=\"")?;
        self.command(f, 'M', &stroke.cubics[0].points[..1])?;
        for cubic in &stroke.cubics {
            let (letter, first) = if cubic.is_line { ('L', 3) } else { ('C', 1) };
            f.write_char(' ')?;
            self.command(f, letter, &cubic.points[first..])?;
        }
        f.write_str(if stroke.closed { " Z\"" } else { "\"" })?;
        match stroke.name.map(Escaped) {
            Some(name) => writeln!(f, r#" inkscape:label="{name}"><title>{name}</title></path>"#),
            None => writeln!(f, "/>"),
        }
    }

    fn command(&self, f: &mut Formatter<'_>, letter: char, points: &[Complex]) -> fmt::Result {
        f.write_char(letter)?;
        let round = |x| self.grid.round(x);
        points.iter().try_for_each(|point| write!(f, " {},{}", round(point.re), round(-point.im)))
    }
}

struct Colour(Ink);

impl Display for Colour {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0.colour;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// Text for an attribute or an element. What XML cannot hold becomes U+FFFD.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\t' | '\n' | '\r' => write!(f, "&#{};", u32::from(c)),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => f.write_char(char::REPLACEMENT_CHARACTER),
            _ => f.write_char(c),
        })
    }
}
