//! `hodo motion`.

use std::path::PathBuf;

use hodo_core::{Motion, MotionLimits};
use hodo_doc::{Edit, Format, History};
use serde_json::{Value, json};

use super::change;
use super::failure::Failure;
use super::input::{self, PathName};
use super::number::positive;
use super::table::{json_line, number, row, table};

#[derive(clap::Args)]
pub(super) struct Move {
    /// The drawing
    file: PathBuf,
    /// The path: its name, or its number counted from 0
    #[arg(long, value_name = "I", default_value = "0")]
    path: PathName,
    /// The top speed, in document units per second [default: the limits stored with the path]
    #[arg(long, value_name = "V", value_parser = positive, allow_hyphen_values = true)]
    speed: Option<f64>,
    /// The acceleration, in document units per second squared
    #[arg(long, value_name = "A", value_parser = positive, allow_hyphen_values = true)]
    accel: Option<f64>,
    /// The braking [default: the acceleration]
    #[arg(long, value_name = "B", value_parser = positive, allow_hyphen_values = true)]
    brake: Option<f64>,
    /// The largest acceleration across the path [default: bends cost nothing]
    #[arg(long, value_name = "G", value_parser = positive, allow_hyphen_values = true)]
    grip: Option<f64>,
    /// The seconds between set points [default: a power of ten that gives 1,000 rows or more]
    #[arg(long, value_name = "DT", value_parser = positive, allow_hyphen_values = true)]
    every: Option<f64>,
    /// Write the set points to .csv, .tsv or .txt, or save the drawing with these limits as .hodo
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Print the time and the speeds as JSON
    #[arg(long)]
    json: bool,
}

impl Move {
    pub(super) fn run(&self) -> Result<String, Failure> {
        let mut history = History::new(input::read(&self.file)?);
        let path = self.path.find(history.document(), &self.file)?;
        let mut named = history.document().paths[path].clone();
        let limits = self.limits(path, named.motion)?;
        let motion = Motion::along(&named.path, limits)?;
        match self.output.as_deref().map(|file| (file, Format::of(file))) {
            Some((file, Some(Format::Points))) => {
                hodo_doc::save_set_points(&motion, self.every, file)?
            }
            Some((file, Some(Format::Hodo))) => {
                named.motion = Some(limits);
                change::make(&mut history, Edit::Update(vec![(path, named)]).into())?;
                super::output::write(history.document(), Some(file))?;
            }
            Some(_) => {
                return Err(Failure::usage("the output must end in .csv, .tsv, .txt or .hodo"));
            }
            None => {}
        }
        let (time, [least, top]) = (motion.time(), motion.speed_range());
        if self.json {
            return Ok(json_line(&json!({ "time": time, "top_speed": top, "least_speed": least })));
        }
        let speed = |value| format!("{} {}/s", number(value), history.document().units.symbol());
        Ok(table([
            row([
                if motion.path().is_closed() { "lap time" } else { "time" },
                &format!("{} s", number(time)),
            ]),
            row(["top speed", &speed(top)]),
            row(["least speed", &speed(least)]),
            row(["stops at corners", &motion.corners().to_string()]),
        ]))
    }

    /// A speed with an acceleration takes the place of all the stored limits. Other flags alter them.
    fn limits(&self, path: usize, stored: Option<MotionLimits>) -> Result<MotionLimits, Failure> {
        let given =
            self.speed.zip(self.accel).map(|(speed, accel)| MotionLimits::new(speed, accel));
        let mut limits = given.or(stored).ok_or_else(|| {
            Failure::Usage(format!(
                "path {} has no stored limits, so give --speed and --accel",
                path
            ))
        })?;
        limits.speed = self.speed.unwrap_or(limits.speed);
        limits.acceleration = self.accel.unwrap_or(limits.acceleration);
        (limits.braking, limits.grip) = (self.brake.or(limits.braking), self.grip.or(limits.grip));
        Ok(limits)
    }
}

pub(super) fn report(
    MotionLimits { speed, acceleration, braking, grip, .. }: MotionLimits,
) -> Value {
    json!({ "speed": speed, "acceleration": acceleration, "braking": braking, "grip": grip })
}

pub(super) fn describe(limits: MotionLimits) -> String {
    let all = [
        ("speed", Some(limits.speed)),
        ("acceleration", Some(limits.acceleration)),
        ("braking", limits.braking),
        ("grip", limits.grip),
    ];
    let given =
        all.iter().filter_map(|(name, value)| Some(format!("{name} {}", number((*value)?))));
    format!("Motion: {}\n", Vec::from_iter(given).join(", "))
}
