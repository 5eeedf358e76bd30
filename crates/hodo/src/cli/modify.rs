//! `hodo modify`.

use std::path::PathBuf;

use hodo_core::{
    BoundRule, Change, Method, Modification, Parameter, Path, Segment, Solution, Vicinity,
};
use hodo_doc::change::{self as drawing, Refusal};
use hodo_doc::{History, Live, Manner, Place};
use serde_json::{Value, json};

use super::failure::{Failure, tell};
use super::input::Choice;
use super::method::{self, Flags};
use super::span::{self, SpanFlags};
use super::table::{json_line, number, pair, pairs, points, row, table};
use super::{change, output};

/// A dragged point within this share of the length from its target has reached it.
const REACHED: f64 = 1e-8;

#[derive(clap::Args)]
pub(super) struct Modify {
    /// The drawing
    file: PathBuf,
    #[command(flatten)]
    choice: Choice,
    /// How to reshape the segment or the span
    #[arg(long, value_name = "M", value_parser = method::parser())]
    method: method::Name,
    /// set-length: spread the change over the whole path, and keep its nodes
    #[arg(long, conflicts_with_all = ["within", "span"])]
    whole_path: bool,
    /// In a graded pattern, the other sizes do not follow
    #[arg(long)]
    this_size: bool,
    /// The solution to save, counted from 0 in order of ‖δw‖
    #[arg(long, value_name = "K", default_value_t = 0)]
    solution: usize,
    /// Save the drawing with that solution. In a .hodo file it stays adjustable in the editor
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: Flags,
    #[command(flatten)]
    span: SpanFlags,
}

/// What is printed of one solution.
struct Report {
    segment: Segment,
    /// ‖δw‖, the distance and the centred distance.
    measures: [f64; 3],
    length: f64,
    /// The furthest that any point of the path moves.
    largest_move: f64,
    /// The amount that acted, under its name in the output.
    amount: Option<(&'static str, f64)>,
}

impl Modify {
    pub(super) fn run(&self) -> Result<String, Failure> {
        let (document, place, base) = self.choice.read(&self.file)?;
        let mut history = History::new(document);
        history.set_sizes_follow(!self.this_size);
        if let Some(task) = self.span.task(&mut history, place.path)? {
            self.check_solution(1)?;
            let how = self.span.modification(self.method, &self.flags)?;
            let report = task.modify(&mut history, how)?;
            output::write(history.document(), self.output.as_deref())?;
            return Ok(if self.json {
                json_line(&span::json(&report))
            } else {
                span::text(&report)
            });
        }
        let modification = self.flags.modification(self.method.for_segment()?, &base)?;
        let reports = if self.whole_path {
            vec![self.change_path(&mut history, place, &modification)?]
        } else {
            self.change_segment(&mut history, place, &base, &modification)?
        };
        output::write(history.document(), self.output.as_deref())?;
        if self.json {
            let solutions: Vec<_> = reports.iter().map(Report::json).collect();
            return Ok(json_line(&json!({ "solutions": solutions })));
        }
        let mut header = row(["solution", "‖δw‖", "distance", "centred", "length", "largest move"]);
        header.extend(reports[0].amount.map(|(name, _)| name.to_owned()));
        header.push("pre-image".to_owned());
        let rows = reports.iter().enumerate().map(|(k, report)| report.row(k));
        Ok(table(std::iter::once(header).chain(rows)))
    }

    fn check_solution(&self, count: usize) -> Result<(), Failure> {
        if self.solution < count {
            return Ok(());
        }
        let (asked, last) = (self.solution, count - 1);
        Err(Failure::Failed(format!("there is no solution {asked}; the last is {last}")))
    }

    fn change_segment(
        &self,
        history: &mut History,
        place: Place,
        base: &Segment,
        modification: &Modification,
    ) -> Result<Vec<Report>, Failure> {
        let solutions = modification.solve(base)?;
        self.check_solution(solutions.len())?;
        let Solution { segment, norm, method, .. } = &solutions[self.solution];
        if let Method::Drag { grip, to, .. } = method
            && let Some(miss) = grip.position(segment).map(|point| (point - to).norm())
            && miss > REACHED * base.arc_length()
        {
            tell(
                "note",
                format!("the target is out of reach; the point stops {} short", number(miss)),
            );
        }
        let vicinity =
            Vicinity::new(&history.document().paths[place.path].path, place.segment, base)?;
        // A solution that would tear the path can still be listed.
        if self.output.is_some() {
            let mut acted = Modification::new(method.clone(), modification.bound);
            if acted.bound.rule == BoundRule::Off {
                // The editor marks its sliders and flags an excess against Δ, even when it is off.
                acted.bound.delta = *norm;
            }
            let mut live = Live::new(place, *base, acted);
            live.solution = self.solution;
            match history.change("Reshape", drawing::Change::ModifySegment(live.into(), *segment)) {
                Err(Refusal::Conflict { .. }) if !matches!(method, Method::SetLength { .. }) => {
                    let path = &history.document().paths[place.path].path;
                    let path = path.with_segment(place.segment, *segment)?;
                    put(history, place, path, Manner::Move)?;
                    tell(
                        "note",
                        "the rules have reshaped this solution, so what is saved differs from it",
                    );
                }
                made => drop(made.map_err(|why| change::refused(history.document(), why))?),
            }
        }
        Ok(solutions.iter().map(|solution| Report::new(base, solution, &vicinity)).collect())
    }

    /// The measures are those of the whole path, and the curve is that of the chosen segment.
    fn change_path(
        &self,
        history: &mut History,
        place: Place,
        modification: &Modification,
    ) -> Result<Report, Failure> {
        let Method::SetLength { to, locks } = modification.method else {
            return Err(Failure::usage("only --method set-length takes --whole-path"));
        };
        let path = &history.document().paths[place.path].path;
        let changed = path.with_length(to, locks)?;
        self.check_solution(1)?;
        let (mut measures, mut largest_move) = ([0f64; 3], 0f64);
        for (old, new) in path.segments().iter().zip(changed.segments()) {
            let Change { norm, distance, centred_distance, displacement, .. } =
                Change::between(old, new);
            largest_move = largest_move.max(displacement);
            let parts = [norm, distance, centred_distance];
            measures = [0, 1, 2].map(|k| measures[k].hypot(parts[k]));
        }
        let (segment, length) = (changed.segments()[place.segment], changed.arc_length());
        put(history, place, changed, Manner::Exact)?;
        Ok(Report { segment, measures, length, largest_move, amount: None })
    }
}

/// Gives the chosen path another curve.
fn put(history: &mut History, place: Place, path: Path, manner: Manner) -> Result<(), Failure> {
    let named = history.document().paths[place.path].reshaped(path);
    change::make(history, drawing::Change::Update(vec![(place.path, named)], manner)).map(drop)
}

impl Report {
    fn new(base: &Segment, solution: &Solution, vicinity: &Vicinity) -> Self {
        let Solution { segment, norm, method, .. } = solution;
        let change = Change::between(base, segment);
        let [from, to] = vicinity.largest_move(segment);
        let adds = matches!(method, Method::Length { .. } | Method::LengthFreeEnds { .. });
        Self {
            segment: *segment,
            measures: [*norm, change.distance, change.centred_distance],
            length: segment.arc_length(),
            largest_move: (to - from).norm(),
            amount: method.get(Parameter::Amount).map(|x| (if adds { "add" } else { "r" }, x)),
        }
    }

    fn json(&self) -> Value {
        let [norm, distance, centred_distance] = self.measures;
        let mut value = json!({
            "preimage": pairs(self.segment.preimage.coefficients()),
            "norm": norm,
            "distance": distance,
            "centred_distance": centred_distance,
            "length": self.length,
            "start": pair(self.segment.start),
            "end": pair(self.segment.end()),
            "largest_move": self.largest_move,
        });
        if let Some((name, amount)) = self.amount {
            value[name] = amount.into();
        }
        value
    }

    fn row(&self, index: usize) -> Vec<String> {
        let numbers = self
            .measures
            .into_iter()
            .chain([self.length, self.largest_move])
            .chain(self.amount.map(|a| a.1));
        let preimage = points(self.segment.preimage.coefficients());
        std::iter::once(index.to_string()).chain(numbers.map(number)).chain([preimage]).collect()
    }
}
