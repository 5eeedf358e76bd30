//! The operations of a job with their paths, and with every setting settled.

use std::collections::BTreeMap;

use hodo_core::{Corners, Offset};

use super::dialect::has_word;
use super::duplicates;
use crate::output::Output;
use crate::output::chosen::listing;
use crate::{CutSide, Dialect, FileError, Operation, OperationKind, Target};

/// These are in millimetres, and the feed in millimetres to the minute.
const USUAL_FEED: f64 = 600.0;
const USUAL_SAFE_HEIGHT: f64 = 5.0;
const NARROWEST_USUAL_TAB: f64 = 1.0;
const WIDEST_BEAM: f64 = 1.0;
/// The usual tab is this share of the depth high.
const USUAL_TAB_HEIGHT: f64 = 0.25;

/// All that one program does.
pub(super) struct Job {
    pub tasks: Vec<Task>,
    /// As in a [`Toolpath`](super::Toolpath).
    pub safe_height: Option<f64>,
    /// Whether it has neither an operation nor a dialect. Its paths then keep their order.
    pub is_plain: bool,
    /// The size of a millimetre in the document's unit.
    pub millimetre: f64,
}

/// An operation with its paths. Lengths are in the document's unit.
pub(super) struct Task {
    /// `None` for the paths that have no operation, and are cut as the options say.
    pub target: Option<Target>,
    pub kind: OperationKind,
    pub side: CutSide,
    /// By their rising indices in the output's document.
    pub paths: Vec<usize>,
    /// That of the tool, or 0 if it is not known.
    pub radius: f64,
    /// How far into the waste a cut runs.
    pub outset: Option<Offset>,
    /// Whether the options may move it, since it has no kerf of its own.
    pub takes_offset: bool,
    /// In the machine's unit to the minute.
    pub feed: f64,
    pub power: Option<f64>,
    /// Z in each pass.
    pub heights: Vec<f64>,
    /// Z over a tab.
    pub tab_top: f64,
    pub tab_width: f64,
    pub expects_tabs: bool,
    pub lead_in: Option<f64>,
}

impl Job {
    pub fn new(output: &mut Output) -> Result<Self, FileError> {
        let (options, (units, scale)) = (output.options, output.output_units());
        let unit = units.millimetres().ok_or_else(|| {
            let likely = output.document.likely_pixel_size();
            FileError::because(format!(
                "the drawing is in px, so G-code needs its scale: give the size of a pixel in mm \
                 (--mm-per-px; {likely:.6} is {:.0} to the inch)",
                25.4 / likely
            ))
        })?;
        let (all, groups) = (&output.part.whole.operations, paths_by_operation(output)?);
        let used: Vec<_> = groups.keys().flatten().map(|&k| &all[k]).collect();
        let is_router = check_machine(output, &used, unit)?;
        let usual = USUAL_SAFE_HEIGHT / unit;
        let mut job = Self {
            tasks: Vec::new(),
            safe_height: is_router.then(|| options.safe_height.unwrap_or(usual) / scale),
            is_plain: used.is_empty() && options.dialect.is_none(),
            millimetre: 1.0 / (unit * scale),
        };
        let plain = Operation::new(Target::Layer(String::new()), OperationKind::Cut);
        for (k, paths) in groups {
            let task = job.task(output, k.map_or(&plain, |k| &all[k]), paths);
            job.tasks.push(Task { target: k.and(task.target), ..task });
        }
        if options.moves_paths() && !job.tasks.iter().any(|task| task.takes_offset) {
            output.warn(
                "No cut is without a kerf of its own, so the offset of the export is not used.",
            );
        }
        Ok(job)
    }

    fn task(&self, output: &Output, operation: &Operation, paths: Vec<usize>) -> Task {
        let (options, (_, scale)) = (output.options, output.output_units());
        let mut sized = operation.clone();
        sized.convert(1.0 / scale);
        let is_cut = operation.kind == OperationKind::Cut;
        let own = sized.kerf.map(|kerf| Offset::new(kerf / 2.0, Corners::Round));
        let given = options.outset.filter(|_| is_cut).map(|by| Offset::new(by, options.corners));
        let outset = own.or(given);
        let radius = outset.as_ref().map_or(0.0, |outset| outset.distance.abs());
        let (depth, passes) = match self.safe_height {
            Some(_) => (sized.depth.unwrap_or(0.0), operation.router_passes()),
            None => (0.0, operation.passes.unwrap_or(1)),
        };
        Task {
            target: Some(sized.target),
            kind: operation.kind,
            side: operation.side,
            paths,
            radius,
            outset: outset.filter(|_| is_cut),
            takes_offset: is_cut && operation.kerf.is_none(),
            feed: operation.feed.or(options.feed).unwrap_or(usual_feed(output)),
            power: operation.power.or(options.power),
            heights: (1..=passes).map(|k| 0.0 - depth * f64::from(k) / f64::from(passes)).collect(),
            tab_top: sized.tab_height.unwrap_or(USUAL_TAB_HEIGHT * depth) - depth,
            tab_width: sized
                .tab_width
                .unwrap_or((4.0 * radius).max(NARROWEST_USUAL_TAB * self.millimetre)),
            expects_tabs: is_cut && operation.tab_height.or(operation.tab_width).is_some(),
            lead_in: sized.lead_in,
        }
    }
}

/// In the machine's unit to the minute.
pub(super) fn usual_feed(output: &Output) -> f64 {
    (USUAL_FEED / output.output_units().0.millimetres().unwrap_or(1.0) * 10.0).round() / 10.0
}

/// The paths that the machine works on, by the index of their operation.
fn paths_by_operation(
    output: &mut Output,
) -> Result<BTreeMap<Option<usize>, Vec<usize>>, FileError> {
    let (part, all) = (output.part, &output.part.whole.operations);
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    let roles = part.roles.iter().enumerate();
    for (i, role) in roles.filter(|(_, role)| !role.is_spared && role.kind != OperationKind::Skip) {
        groups.entry(role.operation).or_default().push(i);
    }
    part.note_background(&mut output.remarks);

    // Once the designer has said what is cut, nothing else is.
    let is_laser = output.options.dialect == Some(Dialect::GrblLaser);
    let settles = |operation: &Operation| match operation.kind {
        OperationKind::Cut => true,
        OperationKind::Skip => false,
        _ => operation.depth.is_some() && !is_laser,
    };
    if part.roles.iter().filter_map(|role| role.operation).any(|k| settles(&all[k])) {
        let left = groups.remove(&None).into_iter().flatten().map(|i| part.index(i));
        let after = ", for want of an operation. Give one to each layer or colour, even if it is to skip it.";
        part.warn(&mut output.remarks, "Left out ", left, after);
    } else {
        part.note_guesses(&mut output.remarks, output.options.outset.is_some());
    }
    if !output.document.offsets.is_empty() {
        groups.entry(None).or_default();
    }
    if groups.is_empty() && part.roles.iter().any(|role| role.kind == OperationKind::Skip) {
        return Err(FileError::because(
            "there is nothing to cut: every path is skipped by an operation",
        ));
    }

    let whole = part.whole.assignment();
    let mut used: std::collections::HashSet<_> =
        part.whole.paths.iter().map(|named| whole.of_path(named)).collect();
    used.extend(part.whole.offsets.iter().map(|offset| whole.of_layer(offset.layer.as_deref())));
    let idle =
        (0..all.len()).filter(|&k| !used.contains(&Some(k)) && all[k].kind != OperationKind::Skip);
    if let Some(targets) = listing(idle.map(|k| all[k].target.to_string())) {
        output.warn(format!("The operation for {targets} has no path."));
    }
    let copies: Vec<_> =
        groups.values_mut().flat_map(|paths| duplicates::remove(output.document, paths)).collect();
    let after = ": a duplicate is cut only once.";
    part.warn(&mut output.remarks, "Left out ", copies.into_iter().map(|i| part.index(i)), after);
    Ok(groups)
}

/// Whether the job is one for a router. It fails if it is that only in part. `unit` is the size of
/// the machine's unit in millimetres.
fn check_machine(output: &mut Output, used: &[&Operation], unit: f64) -> Result<bool, FileError> {
    let options = output.options;
    let targets = |test: &dyn Fn(&Operation) -> bool| {
        listing(
            used.iter()
                .filter(|operation| test(operation))
                .map(|operation| operation.target.to_string()),
        )
    };
    let has_depth = used.iter().any(|operation| operation.depth.is_some());
    if options.dialect == Some(Dialect::GrblLaser) {
        if let Some(wide) =
            targets(&|operation| operation.kerf.is_some_and(|kerf| kerf * unit > WIDEST_BEAM))
        {
            output.warn(format!("The kerf for {wide} is over {WIDEST_BEAM} mm, which is wide for a laser. The parts will be too large if it is a router's."));
        }
        if has_depth {
            output.warn("A laser does not move in Z, so depths and step-downs are not used.");
        }
        return Ok(false);
    }
    if !has_depth {
        if options.safe_height.is_some() {
            output.warn(
                "No operation has a depth, so nothing moves in Z and the safe height is not used.",
            );
        }
        return Ok(false);
    }
    if let Some(flat) = targets(&|operation| operation.depth.is_none()) {
        return Err(FileError::because(format!(
            "the operation for {flat} has no depth, but others have one. A router needs a depth for each"
        )));
    }
    if [&options.tool_on, &options.tool_off].into_iter().flatten().any(|lines| has_word(lines, 'Z'))
    {
        return Err(FileError::because(
            "the lines that switch the tool move in Z, but the operations have depths of their own. Take out one or the other",
        ));
    }
    let has_no_tool =
        |operation: &Operation| operation.kind == OperationKind::Cut && operation.kerf.is_none();
    let is_stored = !output.part.whole.offsets.is_empty();
    if let Some(bare) = targets(&has_no_tool).filter(|_| !options.moves_paths() && !is_stored) {
        output.warn(format!("The cut for {bare} has no kerf, so the tool runs along the line and takes half its width from the part."));
    }
    Ok(true)
}
