//! A toolpath as G-code: absolute ends, and centres relative to the start.

use hodo_core::Complex;

use super::dialect::{Words, harmless, tidy};
use super::moves::{Move, Pace, Toolpath, Visit};
use super::task::usual_feed;
use crate::approximate::CircularArc;
use crate::output::Output;
use crate::output::chosen::listing;
use crate::output::decimal::{Grid, Pointed, significant};
use crate::{FileError, Format, Units};

/// The coarsest step of a coordinate, in millimetres. Rounding moves an arc's two radii apart
/// by less than three steps, and GRBL allows 0.005 mm.
const COARSEST: f64 = 3e-4;
/// The share of the tolerance that is set aside for rounding, and the steps that it covers.
pub(super) const ROUNDING: f64 = 0.1;
const ROUNDING_STEPS: f64 = 10.0;
/// A chord of fewer steps than this is a line: rounding could make its arc a full circle.
const SHORTEST_ARC: f64 = 8.0;
/// An arc is a line if it turns by fewer radians than this and bulges by less than a step.
/// Controllers cannot compute with so distant a centre.
const FLATTEST: f64 = 1e-3;
/// In millimetres. LinuxCNC stops at an arc whose radius is below half of the first. GRBL computes
/// in 32 bits, so an arc with a larger radius or larger coordinates than the others goes astray.
const SMALLEST_RADIUS: f64 = 0.00254;
const LARGEST_RADIUS: f64 = 5000.0;
const FURTHEST_ARC: f64 = 16_000.0;
/// The lines that stand in for such an arc lie within this share of the tolerance of it.
const SAG: f64 = ROUNDING / 2.0;
/// A plunge takes this share of the feed.
pub(super) const PLUNGE: f64 = 1.0 / 3.0;
/// In millimetres to the minute. Marlin makes a rapid move at the last feed that it was given.
const MARLIN_RAPID: f64 = 3000.0;

pub(crate) fn write(toolpath: &Toolpath, output: &mut Output) -> Result<String, FileError> {
    let (words, (own_units, _)) = (Words(output.options), output.output_units());
    let (units, scale) = output.options.written_units(Format::Gcode, output.document.units);
    let [own_unit, unit] = [own_units, units].map(|units| units.millimetres().unwrap_or(1.0));
    let feed_scale = own_unit / unit;
    let tolerance = output.tolerance()? * scale;
    let grid = Grid::finer_than((ROUNDING * tolerance / ROUNDING_STEPS).min(COARSEST / unit));
    if words.lacks_power() && toolpath.visits.iter().any(|visit| visit.power.is_none()) {
        output.warn("No power is set, so a laser stays dark and a spindle may stand still. Give one (--power S).");
    }
    let (text, at, height, feed, tool, spindle) = Default::default();
    let mut program = Program {
        toolpath,
        words,
        units,
        scale,
        feed_scale,
        tolerance,
        grid,
        text,
        at,
        height,
        feed,
        tool,
        spindle,
    };
    let first = toolpath.visits.first().map(|first| first.feed);
    program.begin(first.or(output.options.feed).unwrap_or(usual_feed(output)));
    for visit in toolpath.visits.iter().filter(|visit| !visit.moves.is_empty()) {
        output.progress.check()?;
        program.visit(visit);
    }
    if toolpath.safe_height.is_some() {
        program.lines(&words.tool_off());
        let mut tools: Vec<_> =
            toolpath.visits.iter().filter_map(|visit| program.diameter(visit)).collect();
        tools.dedup();
        if let Some(list) = listing(tools.iter().cloned()).filter(|_| tools.len() > 1) {
            output.warn(format!("The job uses tools of {list} in turn. The program pauses (M0) for each change, after which Z has to be set anew."));
        }
    }
    program.lines(&words.end());
    Ok(program.text)
}

struct Program<'a> {
    toolpath: &'a Toolpath,
    words: Words<'a>,
    units: Units,
    /// The size of the document's unit, and of that of its feeds, in the unit of the program.
    scale: f64,
    feed_scale: f64,
    tolerance: f64,
    grid: Grid,
    text: String,
    /// What the controller was last told, as rounded. A feed is `None` if it may have changed since.
    at: Complex,
    height: f64,
    feed: Option<f64>,
    /// A router's present tool, and the lines that have started its spindle.
    tool: Option<String>,
    spindle: Option<String>,
}

impl Program<'_> {
    fn line(&mut self, line: &str) {
        self.text.extend([line, "\n"]);
    }

    fn lines(&mut self, lines: &str) {
        tidy(lines).lines().for_each(|line| self.line(line));
    }

    fn comment(&mut self, text: &str) {
        self.line(&self.words.comment(text));
    }

    fn begin(&mut self, feed: f64) {
        let (unit, feed) = (self.units.symbol(), Pointed(self.feed_of(feed, Pace::Cut)));
        self.comment(&format!("Hodo: units {unit}, feed {feed} {unit}/min"));
        let tolerance = Pointed(self.grid.round(self.tolerance)).to_string();
        self.lines(&self.words.modes(self.units == Units::Inches, &tolerance));
        if !self.words.is_marlin() {
            self.line(&format!("F{feed}"));
        }
        // The user's lines may lift the tool, which the first rapid move needs too.
        self.lines(&self.words.tool_off());
        if let Some(height) = self.toolpath.safe_height {
            self.comment("Z0 is the top of the stock");
            self.lift(height);
        }
    }

    /// The diameter of a visit's tool as text, if it is known.
    fn diameter(&self, visit: &Visit) -> Option<String> {
        let diameter = significant(visit.width * self.scale, 6);
        (diameter > 0.0).then(|| format!("{diameter} {}", self.units.symbol()))
    }

    fn visit(&mut self, visit: &Visit) {
        if let Some(height) = self.toolpath.safe_height {
            self.prepare_spindle(visit, height);
        }
        let name = visit.name.as_deref().map(|name| format!(": {}", harmless(name)));
        let number = visit.path + self.words.0.first_number;
        self.comment(&format!("path {number}{}", name.unwrap_or_default()));
        let is_switched = self.toolpath.safe_height.is_none();
        for run in visit.moves.chunk_by(|a, b| (a.pace == Pace::Rapid) == (b.pace == Pace::Rapid)) {
            if run[0].pace == Pace::Rapid {
                run.iter().for_each(|step| self.rapid(step));
                continue;
            }
            if is_switched {
                self.lines(&self.words.tool_on(visit.power));
                // Those lines may have set a feed of their own, for the plunge.
                self.feed = None;
            }
            run.iter().for_each(|step| self.cut(step, self.feed_of(visit.feed, step.pace)));
            if is_switched {
                self.lines(&self.words.tool_off());
            }
        }
    }

    /// Pauses for another tool, and brings the spindle to its speed.
    fn prepare_spindle(&mut self, visit: &Visit, safe_height: f64) {
        if let Some(tool) = self.diameter(visit).filter(|tool| Some(tool) != self.tool.as_ref()) {
            if self.tool.is_some() {
                self.lines(&self.words.tool_off());
                self.comment(&format!("Change to the tool of {tool}, and set Z0 anew"));
                self.line("M0");
                self.lift(safe_height);
                self.spindle = None;
            } else {
                self.comment(&format!("Tool of {tool}"));
            }
            self.tool = Some(tool);
        }
        let on = self.words.tool_on(visit.power);
        if self.spindle.replace(on.clone()).as_ref() != Some(&on) {
            self.lines(&on);
            self.line(&self.words.wait_for_spindle());
            self.feed = None;
        }
    }

    fn feed_of(&self, feed: f64, pace: Pace) -> f64 {
        match pace {
            Pace::Plunge => significant(feed * self.feed_scale * PLUNGE, 3),
            _ if self.feed_scale == 1.0 => feed,
            _ => significant(feed * self.feed_scale, 6),
        }
    }

    /// From the document's coordinates to the program's numbers.
    fn rounded(&self, point: Complex) -> Complex {
        let Complex { re, im } = (point - self.toolpath.origin) * self.scale;
        Complex::new(self.grid.round(re), self.grid.round(im))
    }

    /// Writes a move, with its feed if that is new.
    fn finish(&mut self, words: String, feed: Option<f64>) {
        let new = feed.filter(|feed| self.feed.replace(*feed) != Some(*feed));
        self.line(&(words + &new.map(|feed| format!(" F{}", Pointed(feed))).unwrap_or_default()));
    }

    fn lift(&mut self, height: f64) {
        self.height = self.grid.round(height * self.scale);
        self.finish(
            format!("G0 Z{}", Pointed(self.height)),
            self.words.is_marlin().then_some(MARLIN_RAPID),
        );
    }

    fn rapid(&mut self, step: &Move) {
        if step.heights[0] != step.heights[1] {
            return self.lift(step.heights[1]);
        }
        self.at = self.rounded(step.end());
        let words = format!("G0 X{} Y{}", Pointed(self.at.re), Pointed(self.at.im));
        self.finish(words, self.words.is_marlin().then_some(MARLIN_RAPID));
    }

    fn cut(&mut self, step: &Move, feed: f64) {
        let Some(count) = self.lines_in_place_of(&step.arc) else {
            return self.cut_along(&step.arc, step.heights[1], feed);
        };
        for k in 0..count {
            let [from, to] = [k, k + 1].map(|k| f64::from(k) / f64::from(count));
            let line = CircularArc::line(step.point(from), step.point(to));
            self.cut_along(&line, step.heights[0] + to * (step.heights[1] - step.heights[0]), feed);
        }
    }

    /// How many lines stand in for an arc, if a controller would refuse it or go astray on it.
    fn lines_in_place_of(&self, arc: &CircularArc) -> Option<u32> {
        let (unit, turn) = (self.units.millimetres().unwrap_or(1.0), arc.sweep.abs());
        let radius = Some(arc.length() * self.scale / turn).filter(|radius| radius.is_finite())?;
        let furthest = self.at.re.abs().max(self.at.im.abs()) + radius;
        let sag = match radius * unit {
            ..SMALLEST_RADIUS => self.grid.step(),
            size if size > LARGEST_RADIUS || furthest * unit > FURTHEST_ARC => SAG * self.tolerance,
            _ => return None,
        };
        Some((turn * (radius / sag / 8.0).sqrt()).ceil().max(1.0) as u32)
    }

    fn cut_along(&mut self, arc: &CircularArc, height: f64, feed: f64) {
        let (from, to, height) =
            (self.at, self.rounded(arc.end), self.grid.round(height * self.scale));
        let z =
            if height == self.height { String::new() } else { format!(" Z{}", Pointed(height)) };
        let (x, y, turn) = (Pointed(to.re), Pointed(to.im), arc.sweep.abs());
        let chord = (to - from).norm();
        let coarsest = self.grid.step().max(f64::from(f32::EPSILON) * to.re.abs().max(to.im.abs()));
        let words = if to == from {
            format!("G1{z}")
        } else if chord < SHORTEST_ARC * coarsest
            || (turn < FLATTEST && chord * turn / 8.0 < self.grid.step())
        {
            format!("G1 X{x} Y{y}{z}")
        } else {
            let centre = self.rounded(arc.centre()) - from;
            let [i, j] = [centre.re, centre.im].map(|part| Pointed(self.grid.round(part)));
            format!("G{} X{x} Y{y}{z} I{i} J{j}", if arc.sweep < 0.0 { 2 } else { 3 })
        };
        if (to, height) != (from, self.height) {
            self.finish(words, Some(feed));
            (self.at, self.height) = (to, height);
        }
    }
}
