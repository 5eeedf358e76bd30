//! Every public function, field, variant and trait of release 1, checked by the compiler.
#![allow(clippy::type_complexity, reason = "the types are what is being checked")]

use std::error::Error;
use std::fmt::Debug;
use std::ops::{Deref, RangeInclusive};
use std::path::Path as File;

use hodo_core::*;
use hodo_doc::*;

type C = Complex;
type Built<T> = Result<T, CurveError>;
type Solved<T> = Result<T, NoSolution>;
type Filed<T> = Result<T, FileError>;

functions! {
    ArcLength::new: fn(&Segment) -> ArcLength;
    ArcLength::at: fn(&ArcLength, f64) -> f64;
    ArcLength::parameter: fn(&ArcLength, f64) -> f64;
    ControlPoints::point: fn(&ControlPoints, f64) -> C;
    ControlPoints::centroid: fn(&ControlPoints) -> C;
    ControlPoints::bounds: fn(&ControlPoints) -> [C; 2];
    ControlPoints::steps_within: fn(&ControlPoints, f64) -> usize;
    ControlPoints::deref: fn(&ControlPoints) -> &[C];
    Node::point: fn(&Node) -> C;
    Node::Smooth: fn(C) -> Node;
    Node::Corner: fn(C) -> Node;
    Node::Tangent: fn(C, C) -> Node;
    OffsetPiece::point: fn(&OffsetPiece, f64) -> C;
    OffsetPiece::derivative: fn(&OffsetPiece, f64) -> C;
    Path::new: fn(Vec<Segment>, bool) -> Built<Path>;
    Path::from: fn(Segment) -> Path;
    Path::through: fn(&[Node], bool) -> Built<Path>;
    Path::segments: fn(&Path) -> &[Segment];
    Path::is_closed: fn(&Path) -> bool;
    Path::arc_length: fn(&Path) -> f64;
    Path::node_count: fn(&Path) -> usize;
    Path::node: fn(&Path, usize) -> Option<C>;
    Path::sides: fn(&Path, usize) -> [Option<usize>; 2];
    Path::end_node: fn(&Path, usize) -> usize;
    Path::join: fn(&Path, usize) -> Option<Join>;
    Path::translated: fn(&Path, C) -> Path;
    Path::offset: fn(&Path, f64) -> Vec<OffsetPiece>;
    Path::with_segment: fn(&Path, usize, Segment) -> Built<Path>;
    Path::with_node_inserted: fn(&Path, usize, f64) -> Built<Path>;
    Path::with_node_moved: fn(&Path, usize, C) -> Built<Path>;
    Path::with_node_removed: fn(&Path, usize) -> Built<Path>;
    Path::with_smooth_node: fn(&Path, usize) -> Built<Path>;
    Path::with_corner_node: fn(&Path, usize) -> Built<Path>;
    Path::with_length: fn(&Path, f64, Locks) -> Solved<Path>;
    Preimage::new: fn(&[C]) -> Built<Preimage>;
    Preimage::coefficients: fn(&Preimage) -> &[C];
    Preimage::degree: fn(&Preimage) -> usize;
    Preimage::polynomial: fn(&Preimage) -> Polynomial;
    Preimage::value: fn(&Preimage, f64) -> C;
    Preimage::arc_length: fn(&Preimage) -> f64;
    Preimage::norm: fn(&Preimage) -> f64;
    Preimage::elevated: fn(&Preimage, usize) -> Preimage;
    RationalBezier::weighted_points: fn(&RationalBezier) -> &[C];
    RationalBezier::weights: fn(&RationalBezier) -> &[f64];
    RationalBezier::point: fn(&RationalBezier, f64) -> C;
    Segment::new: fn(C, Preimage) -> Segment;
    Segment::line: fn(C, C) -> Segment;
    Segment::hermite: fn(C, C, C, C) -> Segment;
    Segment::end: fn(&Segment) -> C;
    Segment::arc_length: fn(&Segment) -> f64;
    Segment::control_points: fn(&Segment) -> ControlPoints;
    Segment::polynomial: fn(&Segment) -> Polynomial;
    Segment::point: fn(&Segment, f64) -> C;
    Segment::derivative: fn(&Segment, f64) -> C;
    Segment::speed: fn(&Segment, f64) -> f64;
    Segment::tangent: fn(&Segment, f64) -> C;
    Segment::translated: fn(&Segment, C) -> Segment;
    Segment::reversed: fn(&Segment) -> Segment;
    Segment::split: fn(&Segment, f64) -> [Segment; 2];
    Segment::nearest: fn(&Segment, C) -> f64;
    Segment::curvature: fn(&Segment, f64) -> f64;
    Segment::is_straight: fn(&Segment) -> bool;
    Segment::tightest_bend: fn(&Segment) -> Option<(f64, f64)>;
    Segment::bending_energy: fn(&Segment) -> f64;
    Segment::offset: fn(&Segment, f64) -> RationalBezier;
    Segment::offset_point: fn(&Segment, f64, f64) -> C;
    Segment::offset_cusps: fn(&Segment, f64) -> Vec<f64>;
    Align::shift: fn(Align, &Segment, &Segment) -> C;
    Region::polygons: fn(&Region) -> &[Vec<Vec<C>>];
    Region::area: fn(&Region) -> f64;
    reach: fn(&Segment, f64, Locks) -> Solved<Region>;
    point_reach: fn(&Segment, Grip, f64, Locks) -> Solved<Region>;
    Bound::within: fn(f64) -> Bound;
    Bound::on: fn(f64) -> Bound;
    Bound::displacement: fn(&Bound, &Segment) -> f64;
    Bound::delta_for: fn(&Segment, f64) -> f64;
    Change::between: fn(&Segment, &Segment) -> Change;
    Grip::Point: fn(f64) -> Grip;
    Grip::Control: fn(usize) -> Grip;
    Grip::Coefficient: fn(usize) -> Grip;
    Grip::position: fn(&Grip, &Segment) -> Option<C>;
    Grip::is_pinned: fn(&Grip, &Segment, Locks) -> bool;
    Locks::new: fn(bool, bool, bool) -> Locks;
    Method::keeps: fn(&Method) -> Locks;
    Method::get: fn(&Method, Parameter) -> Option<f64>;
    Method::set: fn(&mut Method, Parameter, f64);
    Modification::new: fn(Method, Bound) -> Modification;
    Modification::solve: fn(&Modification, &Segment) -> Solved<Vec<Solution>>;
    Modification::follow: fn(&Modification, &Segment, &Modification, &Segment) -> Solved<Followed>;
    Modification::admissible: fn(&Modification, &Segment, Parameter) -> Option<RangeInclusive<f64>>;
    Modification::envelope: fn(&Modification, &Segment, Parameter, Align) -> Solved<Region>;
    Modification::members: fn(&Modification, &Segment, Parameter, Align, usize) -> Vec<Segment>;
    Parameter::Magnitude: fn(usize) -> Parameter;
    Parameter::Phase: fn(usize) -> Parameter;
    Parameter::Gamma: fn(usize) -> Parameter;
    Comparison::between: fn(&Segment, &Segment) -> Comparison;
    Polynomial::from_bernstein: fn(&[C]) -> Polynomial;
    Polynomial::from_legendre: fn(&[C]) -> Polynomial;
    Polynomial::bernstein: fn(&Polynomial) -> &[C];
    Polynomial::legendre: fn(&Polynomial) -> Vec<C>;
    Polynomial::degree: fn(&Polynomial) -> usize;
    Polynomial::value: fn(&Polynomial, f64) -> C;
    Polynomial::inner_product: fn(&Polynomial, &Polynomial) -> C;
    Polynomial::norm: fn(&Polynomial) -> f64;
    Polynomial::distance: fn(&Polynomial, &Polynomial) -> f64;
    Polynomial::angle: fn(&Polynomial, &Polynomial) -> Option<f64>;
    Polynomial::orthogonal_basis: fn(&Polynomial) -> Vec<Polynomial>;
    Polynomial::orthogonal_ph_cubics: fn(&Polynomial, [f64; 3]) -> Solved<Vec<Polynomial>>;

    Document::new: fn(Units, Vec<NamedPath>) -> Document;
    Document::segment: fn(&Document, Place) -> Option<&Segment>;
    Document::from_json: fn(&str) -> Filed<Document>;
    Document::to_json: fn(&Document) -> String;
    NamedPath::new: fn(Option<String>, Path) -> NamedPath;
    Units::symbol: fn(Units) -> &'static str;
    Units::millimetres: fn(Units) -> Option<f64>;
    FileError::new: fn(&File, String) -> FileError;
    FileError::is_cancelled: fn(&FileError) -> bool;
    Format::of: fn(&File) -> Option<Format>;
    Edit::Reshape: fn(usize, Path) -> Edit;
    Edit::Rename: fn(usize, Option<String>) -> Edit;
    Edit::Insert: fn(usize, NamedPath) -> Edit;
    Edit::Remove: fn(usize) -> Edit;
    Edit::Live: fn(Option<Box<Live>>) -> Edit;
    Edit::Units: fn(Units) -> Edit;
    History::new: fn(Document) -> History;
    History::document: fn(&History) -> &Document;
    History::state: fn(&History) -> u64;
    History::path_before: fn(&History, usize) -> Option<&Path>;
    History::edit: fn(&mut History, Edit);
    History::commit: fn(&mut History, &'static str);
    History::abort: fn(&mut History);
    History::undoable: fn(&History) -> Option<&'static str>;
    History::redoable: fn(&History) -> Option<&'static str>;
    History::undo: fn(&mut History);
    History::redo: fn(&mut History);
    Live::new: fn(Place, Segment, Modification) -> Live;
    Progress::fraction: fn(&Progress) -> f32;
    Progress::cancel: fn(&Progress);
    read: fn(&File, &ImportOptions, &Progress) -> Filed<Loaded>;
    read_bytes: fn(&[u8], Format, &ImportOptions, &Progress) -> Filed<Loaded>;
    save: fn(&Document, &File) -> Filed<()>;
    export: fn(&Document, &File, &ExportOptions, &Progress) -> Filed<Vec<String>>;
    hodo::run: fn() -> std::process::ExitCode;
}

fields! {
    Change {
        norm: f64, distance: f64, centred_distance: f64, displacement: f64, displacement_at: f64,
        added_length: f64, end_drift: f64, tangent_turns: [f64; 2]
    }
    Comparison {
        distance: f64, shape_distance: Option<f64>, preimage_distance: f64, angle: Option<f64>,
        inner_product: C
    }
    Followed { solutions: Vec<Solution>, chosen: usize }
    Locks { ends: bool, tangents: bool, length: bool }
    Modification { method: Method, bound: Bound }
    Solution { segment: Segment, norm: f64, method: Method }
    Document { units: Units, paths: Vec<NamedPath>, live: Option<Live>, view: Option<View> }
    NamedPath { name: Option<String>, path: Path }
    View {
        bounds: Option<[C; 2]>, align: Align, offset: Option<f64>, hint: Option<String>,
        orthogonal_to: Option<Vec<C>>, orthogonal_speed: Option<[f64; 3]>
    }
    Live {
        place: Place, base: Segment, modification: Modification, solution: usize,
        swept: Option<Parameter>
    }
    Loaded { document: Document, notes: Vec<String>, deviation: Option<f64> }
    ImportOptions { tolerance: Option<f64> }
    ExportOptions {
        tolerance: Option<f64>, offset: Option<f64>, step: Option<f64>, exact: bool,
        original: bool, envelope: Option<Region>, feed: Option<f64>, tool_on: Option<String>,
        tool_off: Option<String>, millimetres_per_pixel: Option<f64>
    }
}

traits! {
    [Copy] ArcLength;
    [Copy + PartialEq] Segment, Preimage, ControlPoints, RationalBezier, OffsetPiece, Node, Bound,
        Change, Comparison, Grip;
    [Copy + Eq] Join, BoundRule, Parameter, Format;
    [Copy + Eq + Default] Align, Locks, Place, Units;
    [Clone + PartialEq] Path, Polynomial, Method, Modification, Solution, Followed, NamedPath, Live,
        Loaded, Edit;
    [Clone + PartialEq + Default] Region, Document, View, ImportOptions, ExportOptions;
    [Clone + PartialEq + Error] CurveError, NoSolution;
    [Clone + Eq + Error] FileError;
    [Clone + Default] Progress;
    [Sized] History;
}

// Types that a caller may build or match in full can gain no field and no variant.
const _: fn(C, Preimage) -> Segment = |start, preimage| Segment { start, preimage };
const _: Place = Place { path: 0, segment: 0 };
const _: fn(Bound) -> f64 = |Bound { delta, rule }| match rule {
    BoundRule::Within | BoundRule::On | BoundRule::Off => delta,
};
const _: fn(OffsetPiece) -> C = |piece| match piece {
    OffsetPiece::Along { segment, distance } => segment.start + distance,
    OffsetPiece::Round { centre, from, sweep } => centre + from * sweep,
};
const _: fn(f64, Vec<f64>, Segment) -> [Method; 10] = |x, list, segment| {
    let (grip, locks) = (Grip::Point(x), Locks::NONE);
    [
        Method::Bernstein { r: list.clone(), phi: list.clone() },
        Method::Legendre { r: list.clone(), phi: list.clone() },
        Method::Tangents { r: x, phi: list.clone() },
        Method::TangentsLegendre { r: x, phi: list.clone() },
        Method::Ends { r: x, phi: x, twist: x },
        Method::EndsTangents { r: list.clone() },
        Method::Length { add: x, fixed: vec![(0usize, x)] },
        Method::LengthFreeEnds { gamma: list },
        Method::Drag { from: Some(segment), grip, to: segment.start, locks },
        Method::SetLength { to: x, locks },
    ]
};
const _: fn() -> [NoSolution; 8] = || {
    [
        NoSolution::BranchEnds,
        NoSolution::ZeroLength,
        NoSolution::BadParameter(String::new()),
        NoSolution::Degree(""),
        NoSolution::Degenerate(""),
        NoSolution::NoRealSolution(""),
        NoSolution::TooShort { shortest: 0.0 },
        NoSolution::OverBound { needed: 0.0 },
    ]
};
const _: [CurveError; 9] = [
    CurveError::CoefficientCount(0),
    CurveError::NotFinite,
    CurveError::TooFewNodes,
    CurveError::Gap { after: 0, width: 0.0 },
    CurveError::NoSuchIndex(0),
    CurveError::ZeroLength,
    CurveError::WouldOpen,
    CurveError::WouldKink,
    CurveError::NoSpline,
];
const _: [Format; 6] =
    [Format::Hodo, Format::Svg, Format::Points, Format::Png, Format::Dxf, Format::Gcode];
const _: [Units; 3] = [Units::Millimetres, Units::Inches, Units::Pixels];
const _: [Join; 3] = [Join::Corner, Join::Tangent, Join::Curvature];
const _: ([Align; 2], Parameter) = ([Align::Start, Align::Centroid], Parameter::Amount);
const _: (Bound, f64, usize) = (Bound::OFF, LARGEST_COORDINATE, MOST_SEGMENTS);
const _: fn(&Polynomial) -> Polynomial = |p| &(&(p + p) - p) * C::I;
const _: fn(ArcLength) -> Vec<f64> = |length| length.steps(0.0, 1.0).collect();
