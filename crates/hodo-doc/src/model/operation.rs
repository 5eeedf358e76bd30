//! What a machine does with a layer or a colour.

use std::fmt::{self, Display};

use crate::error::quoted;
use crate::limits::check_positive;
use crate::model::Unknown;
use crate::{Colour, FileError};

/// The most times that a path is gone over.
const MOST_PASSES: u32 = 1000;

/// What a machine does with the paths of a layer or of a colour.
///
/// Its lengths belong to the machine and the stock, so they stay as they are when the drawing is
/// scaled. They are in the document's unit, or in millimetres if that is px.
///
/// ```
/// use hodo_doc::{Operation, OperationKind, Target};
///
/// let mut profile = Operation::new(Target::Layer("Body".into()), OperationKind::Cut);
/// (profile.kerf, profile.depth, profile.tab_height) = (Some(6.0), Some(18.0), Some(20.0));
/// assert!(profile.check().is_err_and(|error| error.to_string().contains("tab height")));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Operation {
    /// The paths that it is for.
    pub target: Target,
    /// What is done with them.
    pub kind: OperationKind,
    /// Where a cut runs.
    pub side: CutSide,
    /// The width of a laser's cut, or the diameter of a tool.
    pub kerf: Option<f64>,
    /// The speed of the cut, in lengths to the minute.
    pub feed: Option<f64>,
    /// The laser's power or the spindle's speed, as the machine's `S` word takes it.
    pub power: Option<f64>,
    /// How often each path is gone over. A step-down may ask for more.
    pub passes: Option<u32>,
    /// How far a router cuts below the top of the stock, which is at Z = 0.
    pub depth: Option<f64>,
    /// The most that one pass goes deeper than the last.
    pub step_down: Option<f64>,
    /// How much stock a tab leaves above the full depth. `None` is a quarter of the depth.
    pub tab_height: Option<f64>,
    /// The width of a tab at its narrowest. `None` is twice the kerf, and at least 1 mm.
    pub tab_width: Option<f64>,
    /// The length of a router's ramp into each pass, or of a laser's way in from the waste.
    pub lead_in: Option<f64>,
    pub(crate) unknown: Unknown,
}

/// The paths that an [`Operation`] is for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// Those on the layer of this name and on its sublayers. `""` names those on no layer.
    Layer(String),
    /// Those of this colour, whatever the operation of their layer, unless that is to skip them.
    Colour(Colour),
}

/// What an [`Operation`] does. A machine does them in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum OperationKind {
    /// Follows each line itself.
    Score,
    /// Clears the inside of closed paths, and leaves their islands.
    Pocket,
    /// Separates parts from waste, with the kerf in the waste.
    Cut,
    /// Leaves the paths alone.
    Skip,
}

/// The side of a closed path on which it is cut.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CutSide {
    /// Outside an outline, and inside a hole.
    #[default]
    Auto,
    /// Outside, so that what the path holds keeps its size.
    Outside,
    /// Inside, so that the opening keeps its size.
    Inside,
}

impl OperationKind {
    /// `cut`, `score`, `pocket` or `skip`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Score => "score",
            Self::Pocket => "pocket",
            Self::Cut => "cut",
            Self::Skip => "skip",
        }
    }
}

impl Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Layer(name) if name.is_empty() => f.write_str("the paths on no layer"),
            Self::Layer(name) => write!(f, "the layer {}", quoted(name)),
            Self::Colour(colour) => write!(f, "the colour {colour}"),
        }
    }
}

impl Operation {
    /// With nothing else set.
    pub fn new(target: Target, kind: OperationKind) -> Self {
        let [kerf, feed, power, depth, step_down, tab_height, tab_width, lead_in] = [None; 8];
        let (side, passes, unknown) = Default::default();
        Self {
            target,
            kind,
            side,
            kerf,
            feed,
            power,
            passes,
            depth,
            step_down,
            tab_height,
            tab_width,
            lead_in,
            unknown,
        }
    }

    /// Fails, and names the value, if one makes no sense.
    pub fn check(&self) -> Result<(), FileError> {
        let values = [
            ("kerf", self.kerf),
            ("feed", self.feed),
            ("power", self.power),
            ("depth", self.depth),
            ("step-down", self.step_down),
            ("tab height", self.tab_height),
            ("tab width", self.tab_width),
            ("lead-in", self.lead_in),
        ];
        values.into_iter().try_for_each(|(name, value)| check_positive(name, value))?;
        let is_cut = self.kind == OperationKind::Cut;
        let cause = match (self.depth, self.tab_height) {
            (Some(depth), Some(height)) if height >= depth => {
                format!("the tab height, {height}, must be less than the depth, {depth}")
            }
            (None, Some(_)) => "a tab height needs a depth".to_owned(),
            (None, _) if self.step_down.is_some() => "a step-down needs a depth".to_owned(),
            _ if self.passes.is_some_and(|passes| !(1..=MOST_PASSES).contains(&passes)) => {
                format!("the number of passes must be from 1 to {MOST_PASSES}")
            }
            _ if self.router_passes() > MOST_PASSES => {
                format!("the step-down is too small: it would take over {MOST_PASSES} passes")
            }
            _ if self.kind == OperationKind::Pocket && self.kerf.is_none() => {
                "a pocket needs a kerf, which is the diameter of its tool".to_owned()
            }
            _ if !is_cut && self.side != CutSide::Auto => "only a cut has a side".to_owned(),
            _ => return Ok(()),
        };
        Err(FileError::because(cause))
    }

    pub(crate) fn router_passes(&self) -> u32 {
        // A depth of 0.9 in steps of 0.3 takes three, whatever the rounding.
        let needed =
            self.depth.zip(self.step_down).map(|(depth, step)| (depth / step - 1e-9).ceil());
        self.passes.unwrap_or(1).max(needed.unwrap_or(1.0) as u32)
    }

    /// Multiplies its lengths and its feed, for another unit.
    pub(crate) fn convert(&mut self, factor: f64) {
        let Self { kerf, feed, depth, step_down, tab_height, tab_width, lead_in, .. } = self;
        let lengths = [kerf, feed, depth, step_down, tab_height, tab_width, lead_in];
        lengths.into_iter().flatten().for_each(|length| *length *= factor);
    }
}
