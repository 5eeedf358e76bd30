//! What release 2 added to the public functions, fields, variants and traits, checked by the compiler.
#![allow(clippy::type_complexity, reason = "the types are what is being checked")]

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::{Range, RangeInclusive};

use hodo_core::*;
use hodo_doc::*;

type C = Complex;
type Joins = dyn Fn(usize) -> Option<Join>;
type Built<T> = Result<T, CurveError>;
type Solved<T> = Result<T, NoSolution>;
type Filed<T> = Result<T, FileError>;

functions! {
    Path::arc: fn(C, C, f64, f64, f64) -> Built<Path>;
    Path::arc_through: fn([C; 3], f64) -> Built<Path>;
    Segment::crossings: fn(&Segment, &Segment) -> Vec<[f64; 2]>;
    tightest_bend: fn(&[Segment], f64) -> Option<(f64, C)>;
    Segment::bounds: fn(&Segment) -> [C; 2];
    Segment::nearest_within: fn(&Segment, C, f64) -> Option<(f64, f64)>;
    Path::bounds: fn(&Path) -> [C; 2];
    Path::point: fn(&Path, PathPoint) -> C;
    Path::nearest: fn(&Path, C) -> PathPoint;
    Path::nearest_within: fn(&Path, C, f64) -> Option<(PathPoint, f64)>;
    Path::length_to: fn(&Path, PathPoint) -> f64;
    Path::at_length: fn(&Path, f64) -> PathPoint;
    Path::winding: fn(&Path, C) -> i32;
    Path::with_nodes_moved: fn(&Path, &[usize], Similarity, &Joins) -> Built<Path>;
    Obstacle::new: fn(&Path) -> Obstacle;
    Obstacle::path: fn(&Obstacle) -> &Path;
    Obstacle::after: fn(&Obstacle, &[Segment], &Path) -> Obstacle;
    Obstacle::gap: fn(&Obstacle, &[Segment], f64) -> Option<(f64, [C; 2])>;
    Obstacle::was_passed_by: fn(&Obstacle, &[Segment]) -> bool;
    Similarity::translation: fn(C) -> Similarity;
    Similarity::rotation: fn(f64, C) -> Similarity;
    Similarity::scaling: fn(f64, C) -> Similarity;
    Similarity::reflection: fn(C, C) -> Similarity;
    Similarity::then: fn(Similarity, Similarity) -> Similarity;
    Similarity::point: fn(&Similarity, C) -> C;
    Similarity::vector: fn(&Similarity, C) -> C;
    Similarity::scale: fn(&Similarity) -> f64;
    Similarity::mirrors: fn(&Similarity) -> bool;
    Segment::transformed: fn(&Segment, Similarity) -> Segment;
    Path::transformed: fn(&Path, Similarity) -> Path;
    Path::reversed: fn(&Path) -> Path;
    Path::split_at: fn(&Path, &[usize]) -> Vec<Path>;
    Path::part: fn(&Path, PathPoint, PathPoint) -> Option<Path>;
    Path::joined: fn(&Path, &Path, f64) -> Built<Path>;
    Path::closed: fn(&Path, f64) -> Built<Path>;
    Path::with_corner_rounded: fn(&Path, usize, f64, f64) -> Built<Path>;
    Modification::envelope_in: fn(&Modification, Detail, &Segment, Parameter, Align) -> Solved<Region>;
    reach_in: fn(Detail, &Segment, f64, Locks) -> Solved<Region>;
    SpanModification::envelope: fn(&SpanModification, &SpanBase, Parameter) -> Solved<Region>;
    SpanModification::members: fn(&SpanModification, &SpanBase, Parameter, usize) -> Vec<SpanShape>;
    SpanModification::is_confined: fn(&SpanModification) -> bool;
    SpanModification::point_reach: fn(&SpanModification, &SpanBase, f64) -> Option<Region>;
    Method::controls: fn(&Method, &Segment) -> Vec<Control>;
    MethodKind::at_rest: fn(MethodKind, &Segment, Locks) -> Method;
    MethodKind::has_sliders: fn(MethodKind) -> bool;
    Method::kind: fn(&Method) -> MethodKind;
    Path::with_length_unless: fn(&Path, f64, Locks, &dyn Fn() -> bool) -> Solved<Path>;
    Vicinity::new: fn(&Path, usize, &Segment) -> Built<Vicinity>;
    Vicinity::originals: fn(&Vicinity) -> &[Segment];
    Vicinity::largest_move: fn(&Vicinity, &Segment) -> [C; 2];
    Vicinity::limit: fn(&Vicinity, f64, Locks) -> f64;
    Vicinity::delta_for: fn(&Vicinity, f64, Locks) -> f64;
    Offset::of_material: fn(&Offset, &Material) -> Trimmed;
    Path::trimmed_offset: fn(&Path, f64, Corners) -> Trimmed;
    Offset::new: fn(f64, Corners) -> Offset;
    Offset::of_path: fn(&Offset, &Path) -> Trimmed;
    Path::with_curvature_joins: fn(&Path, &Joins) -> Built<Path>;
    SpanBase::new: fn(&Path, usize, usize) -> Built<SpanBase>;
    SpanBase::of: fn(Vec<Segment>, fn(usize) -> Option<Join>, bool) -> Built<SpanBase>;
    SpanBase::segments: fn(&SpanBase) -> &[Segment];
    SpanBase::shape: fn(&SpanBase) -> &SpanShape;
    SpanBase::join: fn(&SpanBase, usize) -> Option<Join>;
    SpanBase::has_corners: fn(&SpanBase) -> bool;
    SpanBase::is_pinned: fn(&SpanBase, usize) -> bool;
    SpanBase::is_loop: fn(&SpanBase) -> bool;
    SpanChange::between: fn(&SpanShape, &SpanShape) -> SpanChange;
    SpanMethod::grip: fn(&SpanMethod) -> Option<f64>;
    SpanModification::new: fn(SpanMethod) -> SpanModification;
    SpanModification::solve: fn(&SpanModification, &SpanBase) -> Solved<SpanSolution>;
    SpanModification::check: fn(&SpanModification, &SpanBase) -> Solved<()>;
    SpanShape::new: fn(&SpanBase, Vec<Segment>, Vec<PathPoint>) -> Built<SpanShape>;
    SpanShape::segments: fn(&SpanShape) -> &[Segment];
    SpanShape::cuts: fn(&SpanShape) -> &[PathPoint];
    SpanShape::arc_length: fn(&SpanShape) -> f64;
    SpanShape::norm_from: fn(&SpanShape, &SpanShape) -> f64;
    SpanShape::at_share: fn(&SpanShape, f64) -> PathPoint;
    SpanShape::share_of: fn(&SpanShape, PathPoint) -> f64;
    SpanShape::point: fn(&SpanShape, f64) -> C;
    SpanShape::counterpart: fn(&SpanShape, &SpanShape, PathPoint) -> PathPoint;
    SpanBase::simplified: fn(&SpanBase, f64) -> Solved<Vec<Segment>>;
    SpanSolver::solve: fn(&mut SpanSolver, &SpanBase, &SpanModification) -> Solved<SpanSolution>;
    to_kurbo: fn(&Path, f64) -> Filed<kurbo::BezPath>;
    from_kurbo: fn(&kurbo::BezPath, f64) -> Filed<Vec<Path>>;
    Document::likely_pixel_size: fn(&Document) -> f64;
    Document::scaled: fn(Document, f64) -> Filed<Document>;
    Document::joined_by: fn(Document, Document) -> Filed<Document>;
    Document::usual_tolerance: fn(&Document, [C; 2]) -> f64;
    export_bytes: fn(&Document, Format, &ExportOptions, &Progress) -> Filed<Exported>;
    export_preview: fn(&Document, Format, &ExportOptions, &Progress) -> Filed<ExportPreview>;
    History::before: fn(&History, usize) -> Option<&NamedPath>;
    Label::id: fn(&Label) -> LabelId;
    NamedPath::id: fn(&NamedPath) -> PathId;
    NamedPath::node_id: fn(&NamedPath, usize) -> NodeId;
    NamedPath::node_index: fn(&NamedPath, NodeId) -> Option<usize>;
    NamedPath::join: fn(&NamedPath, usize) -> Option<Join>;
    NamedPath::set_join: fn(&mut NamedPath, usize, Join);
    NamedPath::is_pinned: fn(&NamedPath, usize) -> bool;
    NamedPath::set_pinned: fn(&mut NamedPath, usize, bool);
    NamedPath::reshaped: fn(&NamedPath, Path) -> NamedPath;
    NamedPath::rebuilt: fn(&NamedPath, Path) -> NamedPath;
    NamedPath::join_all: fn(&[&NamedPath], f64) -> Filed<Vec<NamedPath>>;
    FileUnit::size_in: fn(FileUnit, Units) -> Option<f64>;
    Kept::of: fn(Vec<(usize, NamedPath)>) -> Kept;
    Keeper::settle: fn(&mut Keeper);
    Keeper::enforce: fn(&Document, usize) -> Result<Kept, Conflict>;
    Keeper::update: fn(&mut Keeper, &Document, Vec<(usize, NamedPath)>, &[(PathId, NodeId)], Manner) -> Result<Kept, Conflict>;
    Keeper::reshape: fn(&mut Keeper, &Document, (SpanPlace, &SpanBase, &SpanShape), &SpanModification) -> Result<Reshaped, Conflict>;
    Keeper::conditions: fn(&Document, (SpanPlace, &SpanBase, &SpanShape)) -> Vec<Condition>;
    Document::slide: fn(&Document, &[usize], C) -> (C, Vec<(usize, Option<C>)>);
    Label::new: fn(String, C, f64) -> Label;
    Label::corners: fn(&Label) -> [C; 4];
    Anchor::share: fn(Anchor) -> f64;
    Layer::new: fn(String) -> Layer;
    Layer::own_name: fn(&Layer) -> &str;
    LiveSpan::new: fn(SpanPlace, SpanBase, SpanShape, SpanModification) -> LiveSpan;
    LiveSpan::is_shown_in: fn(&LiveSpan, &Document) -> bool;
    Document::live_path: fn(&Document) -> Option<usize>;
    NamedPath::span_base: fn(&NamedPath, SpanPlace) -> Built<SpanBase>;
    NamedPath::with_span: fn(&NamedPath, SpanPlace, &SpanShape, &SpanShape) -> Built<(NamedPath, SpanPlace)>;
    NamedPath::with_result: fn(&NamedPath, SpanPlace, &SpanBase, [&SpanShape; 2], bool) -> Built<(NamedPath, SpanPlace)>;
    PathOffset::new: fn(Vec<PathId>, f64, bool) -> PathOffset;
    PathOffset::task: fn(&PathOffset, &Document) -> OffsetTask;
    PathOffset::distance_at: fn(&PathOffset, &Document, SpanPlace) -> f64;
    PathOffset::to_paths: fn(&PathOffset, &Document) -> Filed<Vec<NamedPath>>;
    PathOffset::check: fn(&PathOffset) -> Filed<()>;
    OffsetTask::size: fn(&OffsetTask) -> usize;
    OffsetTask::run: fn(&OffsetTask) -> Trimmed;
    Progress::is_cancelled: fn(&Progress) -> bool;
    RuleKind::is_length: fn(RuleKind) -> bool;
    RuleKind::is_link: fn(RuleKind) -> bool;
    RuleKind::has_others: fn(RuleKind) -> bool;
    Rule::new: fn(RuleKind, f64, Span, Vec<Span>) -> Rule;
    Rule::exchanged: fn(&Rule, &[NamedPath], &[&NamedPath]) -> Option<Rule>;
    Rule::check: fn(&Rule, &Document) -> Result<(), &'static str>;
    Rule::reading: fn(&Rule, &Document) -> Option<Reading>;
    Rule::holds: fn(&Rule, &Document) -> bool;
    Rule::present_value: fn(&Rule, &Document) -> Option<f64>;
    Document::is_ruled: fn(&Document, usize) -> bool;
    Document::length_of: fn(&Document, &[Span]) -> Option<f64>;
    Document::simplified: fn(&Document, SpanPlace, f64) -> Solved<NamedPath>;
    Span::of_path: fn(PathId) -> Span;
    SpanPlace::start: fn(SpanPlace) -> Place;
    SpanPlace::ends: fn(SpanPlace, &Path) -> [usize; 2];
    Document::path_index: fn(&Document, PathId) -> Option<usize>;
    Document::span: fn(&Document, SpanPlace) -> Option<Span>;
    Document::locate: fn(&Document, Span) -> Option<SpanPlace>;
    Document::lasting_span: fn(&Document, SpanPlace) -> Option<Span>;
    Style::new: fn(Option<Stroke>, Option<Fill>) -> Style;
    Style::colour: fn(&Style) -> Option<Colour>;
    Stroke::new: fn(Colour, f64) -> Stroke;
    Fill::new: fn(Colour, FillRule) -> Fill;
    FillRule::keyword: fn(FillRule) -> &'static str;
    NamedPath::transformed: fn(&NamedPath, Similarity) -> NamedPath;
    NamedPath::reversed: fn(&NamedPath) -> NamedPath;
    NamedPath::stretched: fn(&NamedPath, [f64; 2], C, f64) -> Filed<NamedPath>;
    Label::transformed: fn(&Label, Similarity) -> Label;
    Underlay::read: fn(&std::path::Path) -> Filed<Underlay>;
    Underlay::new: fn(Vec<u8>) -> Filed<Underlay>;
    Underlay::bytes: fn(&Underlay) -> &std::sync::Arc<[u8]>;
    Underlay::bounds: fn(&Underlay) -> [C; 2];
    Underlay::rgba: fn(&Underlay, u32) -> Filed<([usize; 2], Vec<u8>)>;
    Underlay::check: fn(&Underlay) -> Filed<()>;
    SpanModification::start: for<'a> fn(&'a SpanModification, &'a SpanBase) -> &'a SpanShape;
    SpanBase::pinned: fn(SpanBase, Vec<usize>) -> Built<SpanBase>;
    Document::layers_where: fn(&Document, fn(&Layer) -> bool) -> LayerSet<'_>;
    Rule::copied: fn(&Rule, fn(PathId) -> Option<PathId>) -> Option<Rule>;
    PathOffset::copied: fn(&PathOffset, fn(PathId) -> Option<PathId>) -> Option<PathOffset>;
    Edit::Layers: fn(Vec<Layer>) -> Edit;
    Edit::Replace: fn(Box<Document>) -> Edit;
    Edit::Update: fn(Vec<(usize, NamedPath)>) -> Edit;
    Edit::Exchange: fn(Vec<usize>, Vec<(usize, NamedPath)>) -> Edit;
    Edit::Labels: fn(Vec<Label>) -> Edit;
    Edit::Underlay: fn(Option<Underlay>) -> Edit;
    Edit::LiveSpan: fn(Option<Box<LiveSpan>>) -> Edit;
    Edit::Rules: fn(Vec<Rule>) -> Edit;
    Edit::Offsets: fn(Vec<PathOffset>) -> Edit;
    Colour: fn([u8; 3]) -> Colour;
}

fields! {
    PathPoint { segment: usize, t: f64 }
    Control {
        parameter: Parameter, symbol: String, title: &'static str, summary: &'static str,
        role: Role, range: RangeInclusive<f64>
    }
    Contour { pieces: Vec<OffsetPiece>, closed: bool, path: usize }
    Offset { distance: f64, corners: Corners, exceptions: BTreeMap<(usize, usize), f64> }
    Trimmed { contours: Vec<Contour>, vanished: Vec<usize>, has_gaps: bool }
    SpanChange {
        norm: f64, distance: f64, largest_move: f64, moved: [C; 2], length: f64, added_length: f64,
        tightest_bend: Option<(f64, C)>, bending_energy: f64
    }
    Contact { condition: usize, point: Option<C> }
    SpanModification {
        method: SpanMethod, locks: Locks, bound: Bound, max_move: Option<f64>, extent: f64,
        from: Option<SpanShape>, conditions: Vec<Condition>
    }
    SpanSolution { shape: SpanShape, stop: Option<Stop>, contacts: Vec<Contact> }
    Document {
        layers: Vec<Layer>, labels: Vec<Label>, rules: Vec<Rule>, offsets: Vec<PathOffset>,
        page: Option<[C; 2]>, underlay: Option<Underlay>, live_span: Option<LiveSpan>
    }
    NamedPath { layer: Option<String>, style: Style, shape: Option<u32> }
    View { unit: Option<String> }
    Exported { bytes: Vec<u8>, warnings: Vec<String> }
    ExportPreview { document: Document, sheets: Vec<[C; 2]>, points: Vec<C>, warnings: Vec<String> }
    ExportOptions {
        untrimmed: bool, outset: Option<f64>, corners: Corners, arcs: bool, explode: bool,
        paper: Paper, power: Option<f64>, layers: Option<Vec<String>>, first_number: usize
    }
    Loaded { is_airfoil: bool }
    ImportOptions {
        scale: Option<f64>, unit: Option<FileUnit>, join: Option<f64>, closed: bool,
        corner_angle: Option<f64>, straights: bool, blocks: bool
    }
    Kept {
        paths: Vec<(usize, NamedPath)>, rules: Vec<(usize, Option<Rule>)>,
        contacts: Vec<(usize, Option<C>)>
    }
    Conflict { rules: Vec<usize>, nearest: Option<f64>, cause: NoSolution }
    Reshaped { kept: Kept, solution: SpanSolution, place: SpanPlace }
    Label {
        text: String, at: C, anchor: Anchor, size: f64, angle: f64, colour: Colour,
        font: Option<String>, bold: bool, italic: bool, layer: Option<String>
    }
    Layer {
        name: String, parent: Option<String>, hidden: bool, locked: bool, colour: Option<Colour>
    }
    LiveSpan {
        place: SpanPlace, base: SpanBase, shape: SpanShape, modification: SpanModification,
        swept: Option<Parameter>
    }
    PathOffset {
        paths: Vec<PathId>, distance: f64, is_outset: bool, corners: Corners,
        exceptions: Vec<(Span, f64)>, layer: Option<String>
    }
    Rule { kind: RuleKind, value: f64, spans: Vec<Span>, others: Vec<Span>, is_on: bool }
    Reading { value: f64, target: f64, holds: bool }
    Span { path: PathId, nodes: Option<[NodeId; 2]> }
    SpanPlace { path: usize, first: usize, count: usize }
    Style { stroke: Option<Stroke>, fill: Option<Fill> }
    Stroke {
        colour: Colour, opacity: f64, width: f64, dashes: Vec<f64>, dash_offset: f64, cap: LineCap,
        join: LineJoin, mitre_limit: f64
    }
    Fill { colour: Colour, opacity: f64, rule: FillRule }
    Underlay { corner: C, width: f64, opacity: f64, locked: bool }
}

traits! {
    [Copy + PartialEq] PathPoint, Similarity, SpanChange, Contact, SpanMethod, Corners, FileUnit,
        Reading, Fill;
    [Copy + Eq] Detail, Role, Inside, Stop, MethodKind, Paper, Manner, Anchor, RuleKind, Span,
        SpanPlace, LineCap, LineJoin, FillRule;
    [Copy + Ord + Hash] PathId, NodeId, LabelId;
    [Copy + Eq + Hash + Default] Colour;
    [Clone] Obstacle, Material;
    [Clone + PartialEq] Control, Vicinity, Contour, Offset, SpanBase, Condition, SpanModification,
        SpanSolution, SpanShape, Exported, ExportPreview, Reshaped, Label, Layer, LiveSpan,
        PathOffset, OffsetTask, Rule, Stroke, Underlay;
    [Clone + PartialEq + Default] Trimmed, Kept, Style;
    [Clone + PartialEq + Error] Conflict;
}

const _: fn() -> Box<dyn Send> = || Box::new((SpanSolver::default(), Keeper::default()));
const _: (PathPoint, SpanPlace) =
    (PathPoint { segment: 0, t: 0.0 }, SpanPlace { path: 0, first: 0, count: 1 });
const _: fn(Anchor, Role, FillRule) = |anchor, role, rule| {
    let (Anchor::Start | Anchor::Middle | Anchor::End) = anchor;
    let (Role::Magnitude | Role::Length | Role::Angle) = role;
    let (FillRule::NonZero | FillRule::EvenOdd) = rule;
};
const _: fn(Range<usize>, Obstacle) -> [Condition; 3] = |segments, obstacle| {
    [
        Condition::Length { terms: vec![(segments.clone(), 1.0)], total: 1.0 },
        Condition::Radius { segments: segments.clone(), least: 1.0 },
        Condition::Clearance { segments, obstacle, least: 1.0 },
    ]
};
const _: [SpanMethod; 5] = [
    SpanMethod::Drag { at: 0.5, to: C::ZERO },
    SpanMethod::Push { at: 0.5, r: 0.0, phi: 0.0 },
    SpanMethod::SetLength { to: 1.0 },
    SpanMethod::Meet,
    SpanMethod::Fair,
];
const _: fn() -> [NoSolution; 3] = || {
    let unmet = NoSolution::Unmet { condition: None, reached: None, against: vec![0usize] };
    [NoSolution::TooFar { needed: 1.0 }, unmet, NoSolution::Cancelled]
};
const _: [CurveError; 4] =
    [CurveError::NoCurvatureJoin, CurveError::NoRoom, CurveError::OtherSpan, CurveError::Closed];
const _: [Stop; 4] = [Stop::Bound, Stop::LargestMove, Stop::Locks, Stop::Conditions];
const _: [Corners; 4] =
    [Corners::Round, Corners::Mitre { limit: 2.0 }, Corners::MITRE, Corners::Bevel];
const _: [Paper; 5] = [Paper::Fit, Paper::A4, Paper::A3, Paper::A0, Paper::Letter];
const _: ([Manner; 3], Format) = ([Manner::Edit, Manner::Move, Manner::Exact], Format::Pdf);
const _: [RuleKind; 3] = [RuleKind::Length, RuleKind::Equal, RuleKind::EqualPercent];
const _: [RuleKind; 2] = [RuleKind::Radius, RuleKind::Clearance];
const _: [LineCap; 3] = [LineCap::Butt, LineCap::Round, LineCap::Square];
const _: [LineJoin; 3] = [LineJoin::Mitre, LineJoin::Round, LineJoin::Bevel];
const _: ([Detail; 2], [Inside; 2]) =
    ([Detail::Fine, Detail::Draft], [Inside::NonZero, Inside::EvenOdd]);
const _: (Similarity, Colour, &[MethodKind], [f64; 2]) = (
    Similarity::IDENTITY,
    Colour::BLACK,
    MethodKind::ALL,
    [Control::USUAL_SHARE, SpanModification::LEAST_EXTENT],
);
