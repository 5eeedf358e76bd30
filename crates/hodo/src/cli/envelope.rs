//! `hodo envelope`.

use std::path::PathBuf;

use clap::ValueEnum;
use hodo_core::{Align, Complex, MethodKind, Parameter, Region, Segment, reach};
use hodo_doc::{Document, Keeper};
use serde_json::json;

use super::failure::Failure;
use super::input::Choice;
use super::method::{self, Flags, directions};
use super::span::{SpanFlags, SpanTask};
use super::table::{json_line, number, pairs, point, row, table};

#[derive(clap::Args)]
pub(super) struct Envelope {
    /// The drawing
    file: PathBuf,
    #[command(flatten)]
    choice: Choice,
    /// The method; leave off the parameter to sweep. Without a method, give the reach of --delta
    #[arg(long, value_name = "M", value_parser = method::parser())]
    method: Option<method::Name>,
    /// Sweep this parameter instead: amount, twist, or one of r0, r1, …, phi0, phi1, …, gamma1, gamma2, …
    #[arg(long, value_name = "P", value_parser = parameter, requires = "method")]
    sweep: Option<Parameter>,
    /// What the members share with the original [default: start]
    #[arg(long, value_name = "A")]
    align: Option<Alignment>,
    /// Print JSON, with every point of the outline
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: Flags,
    #[command(flatten)]
    span: SpanFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Alignment {
    /// The start point
    Start,
    /// The centroid of the control points
    Centroid,
}

fn parameter(text: &str) -> Result<Parameter, String> {
    let name = text.trim_end_matches(|c: char| c.is_ascii_digit());
    match (name, text[name.len()..].parse::<usize>().ok()) {
        ("amount", None) => Ok(Parameter::Amount),
        ("twist", None) => Ok(Parameter::Phase(1)),
        ("r", Some(k)) => Ok(Parameter::Magnitude(k)),
        ("phi", Some(k)) => Ok(Parameter::Phase(k)),
        ("gamma", Some(k @ 1..)) => Ok(Parameter::Gamma(k - 1)),
        _ => Err("expected amount, twist, or a name with a number: r0, phi0 or gamma1".into()),
    }
}

impl Envelope {
    pub(super) fn run(&self) -> Result<String, Failure> {
        let (document, place, base) = self.choice.read(&self.file)?;
        let mut history = hodo_doc::History::new(document);
        let region = match (self.span.task(&mut history, place.path)?, self.method) {
            (Some(task), _) => self.of_span(history.document(), &task)?,
            (None, Some(name)) => self.family(name.for_segment()?, &base)?,
            (None, None) => self.reach(&base)?,
        };
        if self.json {
            let rings =
                |polygon: &Vec<Vec<Complex>>| polygon.iter().map(|ring| pairs(ring)).collect();
            let polygons: Vec<Vec<_>> = region.polygons().iter().map(rings).collect();
            return Ok(json_line(&json!({ "polygons": polygons, "area": region.area() })));
        }
        let line = |(k, polygon): (usize, &Vec<Vec<Complex>>)| {
            let corner = |pick: fn(f64, f64) -> f64| {
                let both =
                    |a: Complex, b: &Complex| Complex::new(pick(a.re, b.re), pick(a.im, b.im));
                point(polygon[0].iter().fold(polygon[0][0], both))
            };
            let counts = [k, polygon.iter().map(Vec::len).sum(), polygon.len() - 1];
            counts
                .iter()
                .map(usize::to_string)
                .chain([corner(f64::min), corner(f64::max)])
                .collect()
        };
        let header = row(["polygon", "points", "holes", "lower left", "upper right"]);
        let rows = std::iter::once(header).chain(region.polygons().iter().enumerate().map(line));
        Ok(format!("{}Area: {}\n", table(rows), number(region.area())))
    }

    fn of_span(
        &self,
        document: &Document,
        SpanTask { place, base, .. }: &SpanTask,
    ) -> Result<Region, Failure> {
        if self.method != Some(method::Name::Push) || self.align == Some(Alignment::Centroid) {
            return Err(Failure::usage(
                "with --span, envelope needs --method push, and no --align",
            ));
        }
        let (mut flags, mut left_off) = (self.flags.clone(), Parameter::Amount);
        if flags.phi.is_empty() {
            (flags.phi, left_off) = (vec![0.0], Parameter::Phase(0));
        }
        let mut how = self.span.modification(method::Name::Push, &flags)?;
        how.conditions = Keeper::conditions(document, (*place, base, base.shape()));
        Ok(how.envelope(base, self.sweep.unwrap_or(left_off))?)
    }

    fn reach(&self, base: &Segment) -> Result<Region, Failure> {
        self.flags.only("without --method, envelope", &["delta", "lock"])?;
        if self.align == Some(Alignment::Centroid) {
            return Err(Failure::usage("the reach keeps the start point; --align needs --method"));
        }
        let delta = self.flags.delta.ok_or(Failure::usage("envelope needs --method or --delta"))?;
        Ok(reach(base, delta, self.flags.locks())?)
    }

    fn family(&self, kind: MethodKind, base: &Segment) -> Result<Region, Failure> {
        if !kind.has_sliders() {
            return Err(Failure::usage(
                "this method has no parameter to sweep; for all that a bound allows, leave off \
                 --method and give --delta and --lock",
            ));
        }
        let (flags, left_off) = self.completed(kind, base);
        let align =
            if self.align == Some(Alignment::Centroid) { Align::Centroid } else { Align::Start };
        Ok(flags.modification(kind, base)?.envelope(base, self.sweep.unwrap_or(left_off), align)?)
    }

    /// The flags with a stand-in for the parameter that was left off, and that parameter.
    /// If none was left off, it is the amount.
    fn completed(&self, kind: MethodKind, base: &Segment) -> (Flags, Parameter) {
        let m = base.preimage.degree();
        let (mut flags, mut left_off) = (self.flags.clone(), Parameter::Amount);
        if flags.phi.is_empty() && directions(kind, base) > 0 {
            (flags.phi, left_off) = (vec![0.0; directions(kind, base)], Parameter::Phase(0));
        }
        if kind == MethodKind::Length && flags.gamma.is_empty() {
            if let (None, Some(delta)) = (flags.add, flags.delta) {
                (flags.add, flags.within, flags.delta) = (Some(delta * delta), Some(delta), None);
            } else if flags.fix.len() < 2 * m - 2 {
                let free = (0..=2 * m).rev().filter(|k| self.flags.fix.iter().all(|f| f.0 != *k));
                let missing: Vec<_> = free.take(2 * m - 2 - flags.fix.len()).collect();
                flags.fix.extend(missing.iter().map(|&k| (k, 0.0)));
                left_off = Parameter::Gamma(missing[0]);
            }
        }
        (flags, left_off)
    }
}
