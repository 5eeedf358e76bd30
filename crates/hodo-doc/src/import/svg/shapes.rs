//! `path` and the basic shapes, each from the start and in the direction that SVG gives it.

use hodo_core::Complex;
use svgtypes::{NumberListParser, PathParser};

use super::attribute::Attributes;
use super::pen::{Ellipse, Pen};
use super::xml;
use crate::FileError;

pub(super) const SHAPES: [&str; 7] =
    ["path", "line", "polyline", "polygon", "rect", "circle", "ellipse"];

impl Attributes<'_, '_> {
    pub fn draw(&mut self, pen: &mut Pen) -> Result<(), FileError> {
        match xml::name(self.node) {
            "path" => self.path(pen)?,
            "line" => {
                pen.move_to(self.point("x1", "y1")?)?;
                pen.line_to(self.point("x2", "y2")?)?;
            }
            "polyline" => self.polyline(pen, false)?,
            "polygon" => self.polyline(pen, true)?,
            "rect" => {
                let (corner, size) = (self.point("x", "y")?, self.point("width", "height")?);
                rectangle(pen, corner, size, self.radii()?)?;
            }
            name => {
                let radii = if name == "circle" { self.point("r", "r")? } else { self.radii()? };
                rectangle(pen, self.point("cx", "cy")? - radii, radii * 2.0, radii)?;
            }
        }
        pen.finish(false);
        Ok(())
    }

    fn point(&mut self, x: &str, y: &str) -> Result<Complex, FileError> {
        self.pair(x, y).map(|pair| Complex::new(pair.x, pair.y))
    }

    /// Either stands in for the other.
    fn radii(&mut self) -> Result<Complex, FileError> {
        let [x, y] = [self.length("rx")?, self.length("ry")?].map(|r| r.filter(|r| *r >= 0.0));
        Ok(Complex::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0)))
    }

    fn path(&mut self, pen: &mut Pen) -> Result<(), FileError> {
        let data = self.node.attribute("d").unwrap_or_default();
        for command in PathParser::from(data) {
            match command {
                Ok(command) => pen.command(command)?,
                Err(_) => return self.unreadable("Skipped path data from a fault onwards", data),
            }
        }
        Ok(())
    }

    fn polyline(&mut self, pen: &mut Pen, closed: bool) -> Result<(), FileError> {
        let text = self.node.attribute("points").unwrap_or_default().trim();
        let (mut numbers, mut is_down) = (NumberListParser::from(text), false);
        while let Some(x) = numbers.next() {
            let (Ok(x), Some(Ok(y))) = (x, numbers.next()) else {
                self.unreadable("Skipped points from a fault onwards", text)?;
                break;
            };
            let draw = if is_down { Pen::line_to } else { Pen::move_to };
            draw(pen, Complex::new(x, y))?;
            is_down = true;
        }
        if closed && is_down { pen.close() } else { Ok(()) }
    }
}

/// A rounded rectangle. One that is all corners is an ellipse, which starts at its right.
fn rectangle(pen: &mut Pen, low: Complex, size: Complex, radii: Complex) -> Result<(), FileError> {
    if size.re <= 0.0 || size.im <= 0.0 {
        return Ok(());
    }
    let is_ellipse = size == radii * 2.0;
    let radii = if radii.re > 0.0 && radii.im > 0.0 {
        Complex::new(radii.re.min(size.re / 2.0), radii.im.min(size.im / 2.0))
    } else {
        Complex::ZERO
    };
    let (near, far) = (radii, size - radii);
    // Each side, clockwise on the page from the top.
    let mut sides = [
        [(near.re, 0.0), (far.re, 0.0)],
        [(size.re, near.im), (size.re, far.im)],
        [(far.re, size.im), (near.re, size.im)],
        [(0.0, far.im), (0.0, near.im)],
    ]
    .map(|side| side.map(|(x, y)| low + Complex::new(x, y)));
    sides.rotate_left(usize::from(is_ellipse));
    let corner = Ellipse { radii, degrees: 0.0, large: false, positive: true };
    pen.move_to(sides[0][0])?;
    for (i, [_, end]) in sides.into_iter().enumerate() {
        pen.line_to(end)?;
        pen.arc_to(corner, sides[(i + 1) % 4][0])?;
    }
    pen.close()
}
