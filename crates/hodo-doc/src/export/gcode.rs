//! G-code in the dialect that GRBL and LinuxCNC share: absolute ends, centres relative to the start.

use std::fmt::{self, Display, Formatter};

use hodo_core::Complex;

use super::arcs::{Polyline, polylines};
use super::decimal::{Grid, Pointed};
use super::output::{Entry, Output};
use crate::approximate::CircularArc;
use crate::{FileError, Units};

/// In millimetres to the minute.
const USUAL_FEED: f64 = 600.0;
/// The coarsest step of a coordinate, in millimetres. Rounding moves an arc's two radii apart
/// by less than three steps, and GRBL allows 0.005 mm.
const COARSEST: f64 = 3e-4;
/// The share of the tolerance that is set aside for rounding, and the steps that it covers.
const ROUNDING: f64 = 0.1;
const ROUNDING_STEPS: f64 = 10.0;
/// A chord of fewer steps than this is a line: rounding could make its arc a full circle.
const SHORTEST_ARC: f64 = 8.0;
/// An arc is a line if it turns by fewer radians than this and bulges by less than a step.
/// Controllers cannot compute with so distant a centre.
const FLATTEST: f64 = 1e-3;
/// In millimetres. LinuxCNC stops at an arc whose radius is below half of this.
const SMALLEST_RADIUS: f64 = 0.00254;
/// GRBL's lines hold 80 characters.
const LONGEST_NAME: usize = 56;

pub(super) fn write(output: &mut Output) -> Result<String, FileError> {
    let (units, scale) = output.output_units();
    let millimetres = units.millimetres().ok_or_else(|| {
        let likely = output.document.likely_pixel_size();
        FileError::because(format!(
            "the drawing is in px, so G-code needs its scale: give the size of a pixel in mm \
             (--mm-per-px; {likely:.6} is {:.0} to the inch)",
            25.4 / likely
        ))
    })?;
    let tolerance = output.tolerance()?;
    let chains = polylines(output, tolerance * (1.0 - ROUNDING))?;
    if output.options.power.is_none()
        && lacks_power(output.options.tool_on.as_deref().unwrap_or("M3"))
    {
        let warning = "No power is set, so a laser stays dark and a spindle may stand still. Give one (--power S).";
        output.warnings.push(warning.to_owned());
    }
    let step = (ROUNDING * tolerance * scale / ROUNDING_STEPS).min(COARSEST / millimetres);
    let feed = output.options.feed.unwrap_or((USUAL_FEED / millimetres * 10.0).round() / 10.0);
    Ok(Program { output, chains, grid: Grid::finer_than(step), units, scale, feed }.to_string())
}

struct Program<'a> {
    output: &'a Output<'a>,
    chains: Vec<Polyline>,
    grid: Grid,
    units: Units,
    scale: f64,
    feed: f64,
}

impl Display for Program<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (options, unit, feed) = (self.output.options, self.units.symbol(), Pointed(self.feed));
        writeln!(f, "(Hodo: units {unit}, feed {feed} {unit}/min)")?;
        writeln!(f, "{}", if self.units == Units::Inches { "G20" } else { "G21" })?;
        // A controller that knows no G91.1 takes it for G91, which G90 then puts right.
        writeln!(f, "G91.1\nG90\nG17\nG94\nG40\nF{feed}")?;
        // The user's lines may lift the tool, which the first rapid move needs too.
        lines(f, options.tool_off.as_deref().unwrap_or("M5"))?;
        for (chain, Entry { index, name, .. }) in self.chains.iter().zip(&self.output.entries) {
            let mut arcs = chain.parts.iter().flat_map(|arc| self.large_enough(*arc)).peekable();
            let Some(mut at) = arcs.peek().map(|arc| self.rounded(arc.start)) else { continue };
            let index = index + options.first_number;
            match name {
                Some(name) => writeln!(f, "(path {index}: {})", comment(name))?,
                None => writeln!(f, "(path {index})")?,
            }
            writeln!(f, "G0 X{} Y{}", Pointed(at.re), Pointed(at.im))?;
            match (options.tool_on.as_deref().map_or("M3", str::trim), options.power) {
                (on @ ("M3" | "M4"), Some(power)) => writeln!(f, "{on} S{power}")?,
                (on, Some(power)) => lines(f, &format!("S{power}\n{on}"))?,
                (on, None) => lines(f, on)?,
            }
            // Those lines may have set a feed of their own, for the plunge.
            let mut feed = Some(&feed);
            for arc in arcs {
                let to = self.rounded(arc.end);
                if to != at {
                    self.cut(f, &arc, at, to)?;
                    feed.take().map_or(Ok(()), |feed| write!(f, " F{feed}"))?;
                    writeln!(f)?;
                    at = to;
                }
            }
            lines(f, options.tool_off.as_deref().unwrap_or("M5"))?;
        }
        if options.tool_off.as_deref().is_some_and(|off| off.trim() != "M5") {
            writeln!(f, "M5")?;
        }
        writeln!(f, "M2")
    }
}

impl Program<'_> {
    /// From the document's units to the program's numbers.
    fn rounded(&self, point: Complex) -> Complex {
        Complex::new(self.grid.round(point.re * self.scale), self.grid.round(point.im * self.scale))
    }

    /// The arc, or lines within a step of it if a controller would refuse its radius.
    fn large_enough(&self, arc: CircularArc) -> impl Iterator<Item = CircularArc> + use<> {
        let (centre, unit) = (arc.centre(), self.units.millimetres().unwrap_or(1.0));
        let radius = (arc.start - centre).norm() * self.scale;
        let is_small = radius * unit < SMALLEST_RADIUS;
        let count = if is_small {
            (arc.sweep.abs() * (radius / self.grid.step() / 8.0).sqrt()).ceil().max(1.0)
        } else {
            1.0
        };
        let at = move |k: u32| {
            centre + (arc.start - centre) * Complex::cis(arc.sweep * f64::from(k) / count)
        };
        (0..count as u32).map(move |k| {
            if is_small { CircularArc { start: at(k), end: at(k + 1), sweep: 0.0 } } else { arc }
        })
    }

    /// `from` and `to` are the arc's ends as rounded.
    fn cut(
        &self,
        f: &mut Formatter<'_>,
        arc: &CircularArc,
        from: Complex,
        to: Complex,
    ) -> fmt::Result {
        let (x, y) = (Pointed(to.re), Pointed(to.im));
        let (steps, turn) = ((to - from).norm() / self.grid.step(), arc.sweep.abs());
        if steps < SHORTEST_ARC || (turn < FLATTEST && steps * turn / 8.0 < 1.0) {
            return write!(f, "G1 X{x} Y{y}");
        }
        let centre = self.rounded(arc.centre()) - from;
        let [i, j] = [centre.re, centre.im].map(|part| Pointed(self.grid.round(part)));
        write!(f, "G{} X{x} Y{y} I{i} J{j}", if arc.sweep < 0.0 { 2 } else { 3 })
    }
}

/// Whether these lines switch on a laser or a spindle, and give it no `S` word.
fn lacks_power(lines: &str) -> bool {
    let code = lines
        .lines()
        .filter_map(|line| line.split(['(', ';']).next())
        .collect::<String>()
        .to_ascii_uppercase();
    let number = |word: &str| {
        word.trim_start().split(|c: char| !c.is_ascii_digit()).next()?.parse::<u32>().ok()
    };
    !code.contains('S') && code.split('M').skip(1).any(|word| matches!(number(word), Some(3 | 4)))
}

fn lines(f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    text.lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .try_for_each(|line| writeln!(f, "{line}"))
}

/// GRBL obeys `!`, `?`, `~` and bytes outside ASCII at once, even inside a comment.
fn comment(name: &str) -> String {
    let safe = |c: char| match c {
        '(' => '[',
        ')' => ']',
        '!' | '?' | '~' | ';' | '%' => '_',
        ' '..='}' => c,
        _ => '_',
    };
    name.chars().take(LONGEST_NAME).map(safe).collect()
}
