//! `hodo operation`.

use std::path::PathBuf;

use clap::ArgGroup;
use hodo_doc::{Colour, CutSide, Document, Edit, History, Operation, OperationKind, Target};
use serde_json::{Value, json};

use super::change;
use super::failure::{Failure, tell};
use super::number::positive;

#[derive(clap::Args)]
#[command(group(ArgGroup::new("target").required(true)), group(ArgGroup::new("what").required(true)))]
pub(super) struct SetOperation {
    /// The drawing
    file: PathBuf,
    /// The operation is for this layer and its sublayers; "" names the paths on no layer
    #[arg(long, value_name = "NAME", group = "target")]
    layer: Option<String>,
    /// The operation is for the paths of this colour, whatever their layer
    #[arg(long, alias = "color", value_name = "#RRGGBB", group = "target")]
    colour: Option<Colour>,
    /// What the machine does with them
    #[arg(long = "do", value_enum, value_name = "WHAT", group = "what")]
    kind: Option<Kind>,
    /// Remove their operation
    #[arg(long, group = "what")]
    remove: bool,
    /// The side of closed paths on which a cut runs
    #[arg(long, value_enum, default_value = "auto")]
    side: Side,
    /// The width of a laser's cut, or the diameter of the tool
    #[arg(long, value_name = "K", value_parser = positive, allow_hyphen_values = true)]
    kerf: Option<f64>,
    /// The feed in mm/min, or in/min for a document in inches [default: that of the export]
    #[arg(long, value_name = "F", value_parser = positive, allow_hyphen_values = true)]
    feed: Option<f64>,
    /// The laser's power or the spindle's speed, as the machine's S word takes it
    #[arg(long, value_name = "S", value_parser = positive, allow_hyphen_values = true)]
    power: Option<f64>,
    /// How often each path is gone over [default: 1, or as often as the step-down needs]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    passes: Option<u32>,
    /// How far a router cuts below the top of the stock
    #[arg(long, value_name = "Z", value_parser = positive, allow_hyphen_values = true)]
    depth: Option<f64>,
    /// The most that one pass goes deeper than the last [default: the whole depth]
    #[arg(long, value_name = "D", value_parser = positive, allow_hyphen_values = true)]
    step_down: Option<f64>,
    /// How much stock a tab leaves [default: a quarter of the depth]
    #[arg(long, value_name = "H", value_parser = positive, allow_hyphen_values = true)]
    tab_height: Option<f64>,
    /// The width of a tab [default: twice the kerf, and at least 1 mm]
    #[arg(long, value_name = "W", value_parser = positive, allow_hyphen_values = true)]
    tab_width: Option<f64>,
    /// The length of a router's ramp into each pass, or of a laser's way in from the waste
    #[arg(long, value_name = "L", value_parser = positive, allow_hyphen_values = true)]
    lead_in: Option<f64>,
    /// Save the drawing. Only a .hodo file keeps the operations
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Print the operations as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Cut,
    Score,
    Pocket,
    Skip,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Side {
    Auto,
    Outside,
    Inside,
}

impl SetOperation {
    pub(super) fn run(&self) -> Result<String, Failure> {
        let mut history = History::new(super::input::read(&self.file)?);
        let (document, name) = (history.document(), self.layer.clone().unwrap_or_default());
        let target = self.colour.map_or(Target::Layer(name.clone()), Target::Colour);
        let mut operations = document.operations.clone();
        if let Some(kind) = self.kind {
            document.check_layer(&name).map_err(|error| Failure::Usage(error.to_string()))?;
            let operation = self.operation(target.clone(), kind);
            operation.check().map_err(|error| Failure::Usage(error.to_string()))?;
            operations = document.operations_with(operation);
        } else if operations.extract_if(.., |operation| operation.target == target).count() == 0 {
            return Err(Failure::Usage(format!("there is no operation for {target}")));
        }
        if self.kind.is_some() && self.colour.is_some_and(|colour| !has_colour(document, colour)) {
            tell("warning", format!("no path has {target}"));
        }
        change::make(&mut history, Edit::Operations(operations).into())?;
        let document = history.document();
        super::output::write(document, self.output.as_deref())?;
        Ok(if self.json {
            format!("{}\n", json!({ "operations": report(document) }))
        } else {
            describe(document)
        })
    }

    fn operation(&self, target: Target, kind: Kind) -> Operation {
        let kind = match kind {
            Kind::Cut => OperationKind::Cut,
            Kind::Score => OperationKind::Score,
            Kind::Pocket => OperationKind::Pocket,
            Kind::Skip => OperationKind::Skip,
        };
        let mut new = Operation::new(target, kind);
        new.side = match self.side {
            Side::Auto => CutSide::Auto,
            Side::Outside => CutSide::Outside,
            Side::Inside => CutSide::Inside,
        };
        (new.kerf, new.feed, new.power, new.passes) =
            (self.kerf, self.feed, self.power, self.passes);
        (new.depth, new.step_down, new.lead_in) = (self.depth, self.step_down, self.lead_in);
        (new.tab_height, new.tab_width) = (self.tab_height, self.tab_width);
        new
    }
}

fn has_colour(document: &Document, colour: Colour) -> bool {
    document.paths.iter().any(|named| named.style.colour() == Some(colour))
}

/// The settings of an operation by their keys in JSON. Those that are not set are null.
fn settings(operation: &Operation) -> [(&'static str, Value); 10] {
    let side = match operation.side {
        CutSide::Outside => "outside",
        CutSide::Inside => "inside",
        _ => "auto",
    };
    [
        ("side", side.into()),
        ("kerf", operation.kerf.into()),
        ("feed", operation.feed.into()),
        ("power", operation.power.into()),
        ("passes", operation.passes.into()),
        ("depth", operation.depth.into()),
        ("step_down", operation.step_down.into()),
        ("tab_height", operation.tab_height.into()),
        ("tab_width", operation.tab_width.into()),
        ("lead_in", operation.lead_in.into()),
    ]
}

pub(super) fn report(document: &Document) -> Vec<Value> {
    let one = |operation: &Operation| {
        let target = match &operation.target {
            Target::Layer(name) => [("layer", json!(name)), ("colour", Value::Null)],
            Target::Colour(colour) => {
                [("layer", Value::Null), ("colour", json!(colour.to_string()))]
            }
            _ => [("layer", Value::Null), ("colour", Value::Null)],
        };
        target
            .into_iter()
            .chain([("do", operation.kind.keyword().into())])
            .chain(settings(operation))
            .collect()
    };
    document.operations.iter().map(one).collect()
}

/// A line for each operation.
pub(super) fn describe(document: &Document) -> String {
    let line = |operation: &Operation| {
        let set = settings(operation)
            .into_iter()
            .filter(|(_, value)| !value.is_null() && value != "auto");
        let words = set.map(|(key, value)| {
            format!(", {} {}", key.replace('_', "-"), value.to_string().replace('"', ""))
        });
        format!(
            "Operation for {}: {}{}\n",
            operation.target,
            operation.kind.keyword(),
            words.collect::<String>()
        )
    };
    document.operations.iter().map(line).collect()
}
