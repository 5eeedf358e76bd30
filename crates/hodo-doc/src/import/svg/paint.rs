//! An element's stroke and fill, in the document's units.

use std::str::FromStr;

use roxmltree::Node;
use svgtypes::{Color, Length, LengthListParser, Paint, PaintFallback};

use super::attribute::Attributes;
use super::attribute::opacity;
use super::style::{Sheet, Style};
use super::transform::share;
use super::xml::{self, Targets};
use crate::limits::MOST_DASHES;
use crate::{Colour, FileError, Fill, FillRule, LineCap, LineJoin, Stroke};

/// A transform that stretches one way by this share more than another is uneven.
pub(super) const UNEVEN: f64 = 0.01;
/// A gradient may take its stops from another, through this many.
const MOST_LINKS: usize = 8;

/// Where gradients are found.
#[derive(Clone, Copy)]
pub(super) struct Library<'a, 'b> {
    pub targets: &'b Targets<'a>,
    pub sheet: &'b Sheet<'a>,
}

impl<'a> Attributes<'a, '_> {
    /// With neither stroke nor fill if the element cannot be seen.
    pub fn paint(&mut self, library: Library<'a, '_>) -> Result<crate::Style, FileError> {
        let style = self.style;
        let has_area = xml::name(self.node) != "line";
        let fill = self.ink("fill", "black", library)?.map(|(colour, opacity)| {
            let is_even_odd = style.is("fill-rule", &["evenodd"]);
            Fill {
                colour,
                opacity,
                rule: if is_even_odd { FillRule::EvenOdd } else { FillRule::NonZero },
            }
        });
        let stroke = self.stroke(library)?;
        let markers = ["marker", "marker-start", "marker-mid", "marker-end"];
        if markers.iter().any(|name| style.is_other_than(name, &["none"])) {
            self.remark("Skipped markers, such as arrowheads");
        }
        let order = style.get("paint-order").unwrap_or_default().replace("markers", "");
        if fill.is_some() && stroke.is_some() && order.trim_start().starts_with("stroke") {
            self.remark("A stroke that was behind its fill is now in front");
        }
        Ok(crate::Style::new(stroke.clone(), fill.filter(|_| has_area || stroke.is_none())))
    }

    fn stroke(&mut self, library: Library<'a, '_>) -> Result<Option<Stroke>, FileError> {
        let Some((colour, opacity)) = self.ink("stroke", "none", library)? else { return Ok(None) };
        let (style, frame) = (self.style, self.frame);
        let width =
            self.styled_length("stroke-width")?.filter(|width| *width >= 0.0).unwrap_or(1.0);
        let is_hairline = style.is("-inkscape-stroke", &["hairline"]);
        if width == 0.0 && !is_hairline {
            return Ok(None);
        }
        let [a, b, c, d, ..] = frame.to_document.as_coeffs();
        let mut scale = frame.to_document.determinant().abs().sqrt();
        if style.is("vector-effect", &["non-scaling-stroke"]) {
            scale = frame.pixel;
        } else if (a - d).hypot(b + c).min((a + d).hypot(b - c)) > UNEVEN * scale {
            self.remark("A stroke that was stretched one way now has one width");
        }
        let usual = Stroke::new(colour, if is_hairline { 0.0 } else { width * scale });
        let dashes: Vec<_> = self.dashes()?.into_iter().map(|length| length * scale).collect();
        let offset = self.styled_length("stroke-dashoffset")?.filter(|_| !dashes.is_empty());
        let keyword = |name| style.get(name).unwrap_or_default().to_ascii_lowercase();
        let limit = style.get("stroke-miterlimit").and_then(share).filter(|limit| *limit >= 1.0);
        Ok(Some(Stroke {
            opacity,
            dashes,
            dash_offset: offset.map_or(0.0, |offset| offset * scale),
            cap: match keyword("stroke-linecap").as_str() {
                "round" => LineCap::Round,
                "square" => LineCap::Square,
                _ => usual.cap,
            },
            join: match keyword("stroke-linejoin").as_str() {
                "round" => LineJoin::Round,
                "bevel" => LineJoin::Bevel,
                _ => usual.join,
            },
            mitre_limit: limit.unwrap_or(usual.mitre_limit),
            ..usual
        }))
    }

    /// In user units; empty for a solid line.
    fn dashes(&mut self) -> Result<Vec<f64>, FileError> {
        let given = self.style.get("stroke-dasharray");
        let Some(text) = given.filter(|text| !text.eq_ignore_ascii_case("none")) else {
            return Ok(vec![]);
        };
        let lengths = LengthListParser::from(text).take(MOST_DASHES + 1).map(|length| {
            Some(self.frame.resolve(length.ok()?, self.frame.diagonal())).filter(|x| *x >= 0.0)
        });
        let lengths =
            lengths.collect::<Option<Vec<_>>>().map(|once| once.repeat(1 + once.len() % 2));
        match lengths.filter(|lengths| lengths.len() <= MOST_DASHES) {
            Some(lengths) if lengths.iter().all(|&length| length == 0.0) => Ok(vec![]),
            Some(lengths) => Ok(lengths),
            None => self
                .unreadable("Ignored dashes that are unreadable or too many", text)
                .map(|()| vec![]),
        }
    }

    fn styled_length(&mut self, property: &str) -> Result<Option<f64>, FileError> {
        let length =
            self.parse::<Length>(property, self.style.get(property).unwrap_or_default())?;
        Ok(length.map(|length| self.frame.resolve(length, self.frame.diagonal())))
    }

    /// The colour and the opacity of the `fill` or the `stroke`; `None` if it cannot be seen.
    pub fn ink(
        &mut self,
        property: &str,
        usual: &str,
        library: Library<'a, '_>,
    ) -> Result<Option<(Colour, f64)>, FileError> {
        let (style, text) = (self.style, self.style.get(property).unwrap_or(usual));
        let current = || style.get("color").and_then(colour).unwrap_or(Color::black());
        // A reference keeps its case, and all else may come in any.
        let lower = if text.starts_with("url") { text.to_owned() } else { text.to_lowercase() };
        let found = match Paint::from_str(&lower) {
            _ if lower == "currentcolor" => Some(current()),
            Ok(Paint::None) => None,
            Ok(Paint::Color(colour)) => Some(colour),
            Ok(Paint::FuncIRI(id, fallback)) => match (library.targets.named(id), fallback) {
                (Some(server), _) => {
                    self.remark("A gradient or a pattern became one colour");
                    Some(first_stop(server, library)?.unwrap_or(Color::gray()))
                }
                (None, Some(PaintFallback::Color(colour))) => Some(colour),
                (None, Some(PaintFallback::None)) => None,
                (None, _) => Some(current()),
            },
            _ => {
                self.remark("An unreadable colour became black");
                Some(Color::black())
            }
        };
        let opacity = self.frame.opacity * opacity(style, &format!("{property}-opacity"));
        let ink = found
            .map(|c| (Colour([c.red, c.green, c.blue]), opacity * (f64::from(c.alpha) / 255.0)));
        Ok(ink.filter(|(_, opacity)| *opacity > 0.0))
    }
}

fn colour(text: &str) -> Option<Color> {
    Color::from_str(&text.to_lowercase()).ok()
}

fn first_stop<'a>(
    server: Node<'a, 'a>,
    library: Library<'a, '_>,
) -> Result<Option<Color>, FileError> {
    let linked = std::iter::successors(Some(server), |node| library.targets.of(*node));
    let stop = linked.take(MOST_LINKS).find_map(|node| node.first_element_child());
    let style = stop.map(|stop| library.sheet.style(stop, &Style::default())).transpose()?;
    Ok(style.and_then(|style| colour(style.get("stop-color")?)))
}
