//! SVG at true size. One user unit is one unit of the document, with y negated.

mod markup;

use std::collections::HashSet;
use std::fmt::{self, Write};

use hodo_core::Complex;

use self::markup::{Escaped, Markup};
use super::groups::{Item, Tree};
use super::picture::{Figure, Picture};
use crate::approximate::Extent;
use crate::format::svg::{INKSCAPE, ORIGIN_ATTRIBUTE, PLAIN_GROUP, SODIPODI};
use crate::output::Output;
use crate::output::decimal::Grid;
use crate::units::CSS_PIXEL;
use crate::{Document, FileError, Units};

/// The share of the tolerance that is set aside for rounding.
const ROUNDING: f64 = 1e-3;
/// However wide the tolerance, numbers are written to this share of the page.
const COARSEST: f64 = 1e-8;

pub(super) fn write(output: &mut Output) -> Result<String, FileError> {
    let (document, tolerance) = (output.document, output.tolerance()?);
    let picture = Picture::new(output, tolerance * (1.0 - ROUNDING), true)?;
    let page = document.page.map_or(picture.frame(), Extent::from_iter);
    if !page.holds(picture.drawn, tolerance) {
        output.warn("Part of the drawing lies outside its page.".to_owned());
    }
    let grid = Grid::finer_than((ROUNDING * tolerance).min(COARSEST * page.size()));
    // Some programs misplace a drawing whose view box does not start at 0.
    let corner = document.page.map_or(Complex::ZERO, |[low, high]| Complex::new(low.re, high.im));
    let (units, scale) = output.output_units();
    let pixel = units.millimetres().map_or(1.0, |size| CSS_PIXEL / (size * scale));
    let markup = Markup { text: String::new(), grid, corner, pixel };
    let ids = ["envelope", "original"].map(str::to_owned).into();
    let mut svg = Svg { document, picture: &picture, page, markup, ids };
    svg.all(units, scale).map_err(FileError::because)?;
    Ok(svg.markup.text)
}

struct Svg<'a> {
    document: &'a Document,
    picture: &'a Picture<'a>,
    page: Extent,
    markup: Markup,
    /// Those that are taken.
    ids: HashSet<String>,
}

impl Svg<'_> {
    fn all(&mut self, units: Units, scale: f64) -> fmt::Result {
        self.open_root(units, scale)?;
        let tree = Tree::new(self.document, &self.picture.figures);
        let has_fills = self.picture.has_fills();
        if !has_fills {
            self.overlays()?;
        }
        for run in tree.outermost.chunk_by(|a, b| !a.is_layer() && !b.is_layer()) {
            if run[0].is_layer() {
                self.items(&tree, run, 1)?;
                continue;
            }
            let id = self.fresh_id(PLAIN_GROUP);
            write!(self.markup, r#"  <g id="{id}""#)?;
            // A drawing from another program gains no layer that it did not have.
            if self.document.page.is_none() && self.document.layers.is_empty() {
                write!(self.markup, r#" inkscape:groupmode="layer" inkscape:label="{id}""#)?;
            }
            writeln!(self.markup, ">")?;
            self.items(&tree, run, 2)?;
            writeln!(self.markup, "  </g>")?;
        }
        if has_fills {
            self.overlays()?;
        }
        writeln!(self.markup, "</svg>")
    }

    fn open_root(&mut self, units: Units, scale: f64) -> fmt::Result {
        let (Extent { low, high }, f) = (self.page, &mut self.markup);
        let [left, top] = f.place(Complex::new(low.re, high.im));
        let [right, bottom] = f.place(Complex::new(high.re, low.im));
        let [width, height] = [right - left, bottom - top].map(|side| f.grid.round(side));
        // An import turns inches into millimetres.
        let imported = scale * units.millimetres().unwrap_or(1.0);
        let [x, y] = [low.re, low.im].map(|x| f.grid.round(x) * imported);
        let unit = if units == Units::Pixels { "" } else { units.symbol() };
        writeln!(f, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="{INKSCAPE}""#)?;
        writeln!(f, r#"     xmlns:sodipodi="{SODIPODI}""#)?;
        write!(f, r#"     width="{}{unit}" height="{}{unit}""#, width * scale, height * scale)?;
        writeln!(f, r#" viewBox="{left} {top} {width} {height}""#)?;
        writeln!(f, r#"     {ORIGIN_ATTRIBUTE}="{x} {y}">"#)
    }

    fn overlays(&mut self) -> fmt::Result {
        let f = &mut self.markup;
        for (name, outlines, style) in self.picture.overlays(self.page) {
            writeln!(f, r#"  <g id="{name}" inkscape:groupmode="layer" inkscape:label="{name}">"#)?;
            write!(f, "    <path")?;
            f.data(outlines)?;
            f.style(&style)?;
            writeln!(f, "/>\n  </g>")?;
        }
        Ok(())
    }

    fn items(&mut self, tree: &Tree, items: &[Item], depth: usize) -> fmt::Result {
        let indent = "  ".repeat(depth);
        for item in items {
            self.markup.write_str(&indent)?;
            match *item {
                Item::Figure(figure) => self.figure(figure)?,
                Item::Label(label) => self.markup.label(label)?,
                Item::Layer(index) => {
                    let layer = &self.document.layers[index];
                    let name = layer.own_name();
                    let (id, f) =
                        (self.fresh_id(if is_id(name) { name } else { "layer" }), &mut self.markup);
                    write!(
                        f,
                        r#"<g id="{id}" inkscape:groupmode="layer" inkscape:label="{}""#,
                        Escaped(name)
                    )?;
                    f.write_str(if layer.hidden { r#" style="display:none""# } else { "" })?;
                    f.write_str(if layer.locked {
                        " sodipodi:insensitive=\"true\">\n"
                    } else {
                        ">\n"
                    })?;
                    self.items(tree, &tree.inside[index], depth + 1)?;
                    writeln!(self.markup, "{indent}</g>")?;
                }
            }
        }
        Ok(())
    }

    fn figure(&mut self, figure: &Figure) -> fmt::Result {
        let (f, name) = (&mut self.markup, figure.first.name);
        f.write_str("<path")?;
        f.data(&figure.outlines)?;
        f.style(&figure.style(self.page))?;
        let is_free = |name: &&str| is_id(name) && self.ids.insert((*name).to_owned());
        name.filter(is_free).map_or(Ok(()), |id| write!(f, r#" id="{id}""#))?;
        match name.map(Escaped) {
            Some(name) => writeln!(f, r#" inkscape:label="{name}"><title>{name}</title></path>"#),
            None => writeln!(f, "/>"),
        }
    }

    fn fresh_id(&mut self, stem: &str) -> String {
        let mut id = stem.to_owned();
        while !self.ids.insert(id.clone()) {
            id = format!("{id}-{}", self.ids.len());
        }
        id
    }
}

fn is_id(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.'))
}
