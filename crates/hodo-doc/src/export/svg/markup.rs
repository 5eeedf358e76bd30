//! Geometry, paint and text as SVG writes them.

use std::fmt::{self, Display, Formatter, Write};

use hodo_core::Complex;

use crate::approximate::{Outline, Piece};
use crate::output::decimal::{Grid, significant};
use crate::{FillRule, Label, LineCap, LineJoin, Stroke, Style, TextAnchor};

/// Radii that differ by less than this share are a circle's.
const ROUND: f64 = 1e-12;

pub(super) struct Markup {
    pub text: String,
    pub grid: Grid,
    /// The point of the document that is the origin of the user units.
    pub corner: Complex,
    /// The size of a CSS pixel in user units.
    pub pixel: f64,
}

impl Write for Markup {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text.write_str(text)
    }
}

impl Markup {
    pub fn place(&self, point: Complex) -> [f64; 2] {
        [point.re - self.corner.re, self.corner.im - point.im].map(|x| self.grid.round(x))
    }

    fn command(&mut self, start: &str, points: &[Complex]) -> fmt::Result {
        self.write_str(start)?;
        points.iter().try_for_each(|&point| {
            let [x, y] = self.place(point);
            write!(self, " {x},{y}")
        })
    }

    /// The attribute `d`, for outlines of lines, cubics and arcs.
    pub fn data(&mut self, outlines: &[Outline]) -> fmt::Result {
        self.write_str(" d=\"")?;
        for (i, outline) in outlines.iter().filter(|outline| !outline.pieces.is_empty()).enumerate()
        {
            self.command(if i == 0 { "M" } else { " M" }, &outline.ends()[..1])?;
            for piece in &outline.pieces {
                match *piece {
                    Piece::Cubic(points) => self.command(" C", &points[1..])?,
                    Piece::Arc { along, inward, .. } => {
                        self.arc(along, inward, piece.point(1.0))?
                    }
                    _ => self.command(" L", &[piece.point(1.0)])?,
                }
            }
            self.write_str(if outline.closed { " Z" } else { "" })?;
        }
        self.write_char('"')
    }

    /// An arc of less than half a turn. Its ellipse is p·e^(iθ) + q·e^(−iθ) about the centre, so
    /// the radii are |p| ± |q|, and the long axis halves the angle between p and q.
    fn arc(&mut self, along: Complex, inward: Complex, to: Complex) -> fmt::Result {
        let [p, q] = [-1.0, 1.0].map(|sign| (Complex::I * along * sign - inward) / 2.0);
        let (long, short) = (p.norm() + q.norm(), (p.norm() - q.norm()).abs());
        let degrees =
            if long - short > ROUND * long { -(p * q).arg().to_degrees() / 2.0 } else { 0.0 };
        let [long, short, degrees] = [long, short, degrees].map(|x| significant(x, 12));
        let is_clockwise = u8::from(q.norm() > p.norm());
        self.command(&format!(" A {long},{short} {degrees} 0 {is_clockwise}"), &[to])
    }

    /// As attributes, which simple readers understand better than CSS.
    pub fn style(&mut self, style: &Style) -> fmt::Result {
        match style.fill {
            Some(fill) => {
                write!(self, r#" fill="{}""#, fill.colour)?;
                self.number("fill-opacity", fill.opacity, 1.0)?;
                self.write_str(if fill.rule == FillRule::EvenOdd {
                    r#" fill-rule="evenodd""#
                } else {
                    ""
                })?;
            }
            None => self.write_str(r#" fill="none""#)?,
        }
        style.stroke.as_ref().map_or(Ok(()), |stroke| self.stroke(stroke))
    }

    fn stroke(&mut self, stroke: &Stroke) -> fmt::Result {
        write!(self, r#" stroke="{}""#, stroke.colour)?;
        self.number("stroke-opacity", stroke.opacity, 1.0)?;
        if stroke.width > 0.0 {
            self.number("stroke-width", stroke.width, f64::NAN)?;
        } else {
            // To SVG a width of 0 is no line at all.
            self.number("stroke-width", significant(self.pixel, 3), f64::NAN)?;
            self.write_str(r#" style="-inkscape-stroke:hairline""#)?;
        }
        if !stroke.dashes.is_empty() {
            let lengths: Vec<_> =
                stroke.dashes.iter().map(|&x| significant(x, 9).to_string()).collect();
            write!(self, r#" stroke-dasharray="{}""#, lengths.join(","))?;
            self.number("stroke-dashoffset", stroke.dash_offset, 0.0)?;
        }
        self.write_str(match stroke.cap {
            LineCap::Butt => "",
            LineCap::Round => r#" stroke-linecap="round""#,
            LineCap::Square => r#" stroke-linecap="square""#,
        })?;
        self.write_str(match stroke.join {
            LineJoin::Mitre => "",
            LineJoin::Round => r#" stroke-linejoin="round""#,
            LineJoin::Bevel => r#" stroke-linejoin="bevel""#,
        })?;
        self.number("stroke-miterlimit", stroke.mitre_limit, 4.0)
    }

    /// An attribute, unless it has its usual value.
    fn number(&mut self, name: &str, value: f64, usual: f64) -> fmt::Result {
        if value == usual { Ok(()) } else { write!(self, r#" {name}="{}""#, significant(value, 9)) }
    }

    pub fn label(&mut self, label: &Label) -> fmt::Result {
        let [x, y] = self.place(label.at);
        write!(self, r#"<text x="{x}" y="{y}" fill="{}""#, label.colour)?;
        self.number("font-size", label.size, f64::NAN)?;
        write!(
            self,
            r#" font-family="{}""#,
            Escaped(label.font.as_deref().unwrap_or("sans-serif"))
        )?;
        self.write_str(if label.bold { r#" font-weight="bold""# } else { "" })?;
        self.write_str(if label.italic { r#" font-style="italic""# } else { "" })?;
        self.write_str(match label.anchor {
            TextAnchor::Start => "",
            TextAnchor::Middle => r#" text-anchor="middle""#,
            TextAnchor::End => r#" text-anchor="end""#,
        })?;
        if label.angle != 0.0 {
            write!(
                self,
                r#" transform="rotate({} {x} {y})""#,
                significant(-label.angle.to_degrees(), 9)
            )?;
        }
        writeln!(self, ">{}</text>", Escaped(&label.text))
    }
}

/// Text for an attribute or an element. What XML cannot hold becomes U+FFFD.
pub(super) struct Escaped<'a>(pub &'a str);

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
