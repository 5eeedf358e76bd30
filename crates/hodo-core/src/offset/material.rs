//! Closed paths as material with holes, and its outset.

use std::collections::{BTreeMap, BTreeSet};

use super::boxes::{Boxes, holding};
use super::contour::{Contour, Course, meetings};
use super::stitch::{self, Leeway, Turn};
use super::track::{Edge, Track, right};
use super::trimmed::{Offset, SLACK, Scale, Trimmed};
use super::web::{Loops, Slice, Web};
use crate::{Cancel, Complex, OffsetPiece, Path};

/// In units of *near*: the longest jump and spur in the boundary that rounding explains.
const JUMP: f64 = 1e3;
const SPUR: f64 = 1e6;
/// A shape lies in another if it sticks out by less than this share of its outline's length, as
/// rounded coordinates make it do where the two touch.
const STICKING_OUT: f64 = 2e-5;

/// Which points are inside some closed paths, by how often these wind round them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inside {
    /// Any number of times but zero.
    NonZero,
    /// An odd number of times.
    EvenOdd,
}

/// Shapes that together are a sheet of material, whichever way their paths run.
///
/// Shapes that overlap or touch are one piece. A shape that lies wholly in another is a hole in it,
/// one in a hole is an island, and so on.
///
/// ```
/// use hodo_core::{Complex, Corners, Inside, Material, Offset, Path};
/// use std::f64::consts::TAU;
///
/// let circle = |radius: f64| Path::arc(radius.into(), Complex::I, radius, TAU, 1e-6);
/// let (rim, bore) = (circle(20.0)?, circle(5.0)?);
/// let mut washer = Material::default();
/// washer.add([&rim], Inside::NonZero, None);
/// washer.add([&bore], Inside::NonZero, None);
///
/// let cuts = Offset::new(0.1, Corners::Round).of_material(&washer).contours;
/// let radii: Vec<_> = cuts.iter().map(|cut| cut.pieces[0].point(0.0).norm()).collect();
/// assert!((radii[0] - 4.9).abs() < 1e-9 && (radii[1] - 20.1).abs() < 1e-9);
/// # Ok::<(), hodo_core::CurveError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Material<'a> {
    paths: Vec<&'a Path>,
    /// For each path.
    shape_of: Vec<usize>,
    shapes: Vec<(Inside, Option<u32>)>,
    /// The shapes that have a line round them.
    stroked: BTreeSet<usize>,
}

impl<'a> Material<'a> {
    /// Adds one shape. Paths are numbered from 0 as they come; open ones count, but bound nothing.
    ///
    /// A shape in another of the same `paint` cannot be seen, and so is no hole.
    pub fn add(
        &mut self,
        paths: impl IntoIterator<Item = &'a Path>,
        inside: Inside,
        paint: Option<u32>,
    ) {
        self.paths.extend(paths);
        self.shape_of.resize(self.paths.len(), self.shapes.len());
        self.shapes.push((inside, paint));
    }

    /// Gives the last shape a line round it, so that it can be seen on any paint.
    #[doc(hidden)]
    pub fn stroke_last(&mut self) {
        self.stroked.extend(self.shapes.len().checked_sub(1));
    }

    /// For each shape, the length of its closed paths.
    fn sizes(&self) -> Vec<f64> {
        let mut sizes = vec![0.0; self.shapes.len()];
        let closed = self.paths.iter().zip(&self.shape_of).filter(|(path, _)| path.closed);
        closed.for_each(|(path, &shape)| sizes[shape] += path.arc_length());
        sizes
    }

    /// The shapes that repeat an earlier one exactly, and so add nothing.
    fn copies(&self) -> BTreeSet<usize> {
        let (mut by_start, mut copies, mut first) =
            (BTreeMap::<_, Vec<_>>::new(), BTreeSet::new(), 0);
        for run in self.shape_of.chunk_by(|a, b| a == b) {
            let (paths, shape) = (&self.paths[first..first + run.len()], run[0]);
            let (start, whole) = (
                paths[0].segments[0].start,
                (self.shapes[shape], self.stroked.contains(&shape), paths),
            );
            match by_start.entry([start.re, start.im].map(f64::to_bits)).or_default() {
                earlier if earlier.contains(&whole) => copies.extend([shape]),
                earlier => earlier.push(whole),
            }
            first += run.len();
        }
        copies
    }

    /// The shapes that hold a point, in order.
    fn shapes_at(&self, web: &Web, tracks: &[Track], point: Complex, gap: f64) -> Vec<usize> {
        let mut passes = Vec::new();
        web.passes(tracks, point, gap, |chord, count| {
            if count != 0 {
                passes.push((self.shape_of[tracks[chord.track].origin.path], count));
            }
        });
        passes.sort_unstable_by_key(|(shape, _)| *shape);
        let holds = |of_shape: &&[(usize, i32)]| {
            let winding: i32 = of_shape.iter().map(|(_, count)| count).sum();
            match self.shapes[of_shape[0].0].0 {
                Inside::NonZero => winding != 0,
                Inside::EvenOdd => winding % 2 != 0,
            }
        };
        passes.chunk_by(|a, b| a.0 == b.0).filter(holds).map(|of_shape| of_shape[0].0).collect()
    }

    /// How many outlines lie round each shape, given those that hold all of its boundary.
    fn depths(&self, holders: &[Option<Vec<usize>>]) -> Vec<usize> {
        let round = |shape: usize| holders[shape].as_deref().unwrap_or_default();
        let holds = |outer: usize, inner: usize| match round(inner) {
            all @ [first, .., last] => {
                (first..=last).contains(&&outer) && all.binary_search(&outer).is_ok()
            }
            all => all.contains(&outer),
        };
        let mut order: Vec<_> = (0..holders.len()).collect();
        order.sort_by_key(|&shape| round(shape).len());
        let mut depths = vec![0; holders.len()];
        for shape in order {
            // Two shapes that hold each other are one shape drawn twice.
            let outer = round(shape).iter().filter(|&&other| !holds(shape, other));
            let is_seen = |other: usize| {
                self.stroked.contains(&shape)
                    || self.shapes[shape].1.is_none_or(|paint| self.shapes[other].1 != Some(paint))
            };
            depths[shape] =
                outer.map(|&other| depths[other] + usize::from(is_seen(other))).max().unwrap_or(0);
        }
        depths
    }

    /// The loops between material and none, with the material to their left, or else to their right.
    fn boundary(
        &self,
        edges: &[Vec<Edge>],
        near: f64,
        is_backwards: bool,
        cancel: &Cancel,
    ) -> Boundary {
        let mut tracks = Vec::new();
        let web = Web::new(Loops::of(edges, &mut tracks, near), near).loosened(&tracks);
        let (slices, joints) = web.slices(&tracks, cancel);
        let (gap, slack) = (web.widest_gap(), SLACK * near);
        let mut holders: Vec<Option<Vec<usize>>> = vec![None; self.shapes.len()];
        let (sizes, mut has_area) = (self.sizes(), vec![false; self.shapes.len()]);
        let mut sided = Vec::with_capacity(slices.len());
        for slice in slices.into_iter().take_while(|_| !cancel.is_set()) {
            let [witness @ (chord, at), _] = web.witnesses(&tracks, &slice);
            let sides = [-slack, slack]
                .map(|by| self.shapes_at(&web, &tracks, at.point + right(at.heading) * by, gap));
            let own = self.shape_of[tracks[web.chord(chord).track].origin.path];
            let has_own = sides.each_ref().map(|side| side.contains(&own));
            has_area[own] |= has_own[0] != has_own[1];
            let leeway = STICKING_OUT * sizes[own];
            if has_own[0] != has_own[1]
                && slice.length > 2.0 * leeway
                && holders[own].as_ref().is_none_or(|round| round.len() > 1)
            {
                let (inner, inwards) =
                    if has_own[0] { (&sides[0], -1.0) } else { (&sides[1], 1.0) };
                let deeper = at.point + right(at.heading) * (inwards * leeway);
                let mut round =
                    [self.shapes_at(&web, &tracks, deeper, gap), inner.clone()].concat();
                round.sort();
                round.dedup();
                if let Some(earlier) = &holders[own] {
                    round.retain(|shape| earlier.binary_search(shape).is_ok());
                }
                holders[own] = Some(round);
            }
            if !web.is_repeat(&tracks, &witness, slack, |_| true) {
                sided.push((slice, sides));
            }
        }
        let depths = self.depths(&holders);
        let is_solid = |shapes: &Vec<usize>| {
            shapes.iter().map(|&shape| depths[shape]).max().is_some_and(|depth| depth % 2 == 0)
        };
        let directed = |(mut slice, sides): (Slice, [Vec<usize>; 2])| {
            let [left, right] = sides.each_ref().map(is_solid);
            slice.is_reversed = right != is_backwards;
            slice.joints.rotate_left(usize::from(slice.is_reversed));
            (left != right).then_some(slice)
        };
        let slices = sided.into_iter().filter_map(directed).collect();
        let leeway = Leeway { jump: JUMP * near + 2.0 * gap, spur: SPUR * near };
        let chains = stitch::chains(&web, &tracks, slices, &joints, leeway, Turn::Right);
        let edges = |chain| {
            let edge = |stretch: &super::contour::Stretch| {
                let Track { segment, origin, .. } = tracks[stretch.track];
                let edge = Edge { segment: segment.part(stretch.t[0], stretch.t[1]), origin };
                if stretch.is_reversed { edge.reversed() } else { edge }
            };
            Course::new(&web, &tracks, chain).stretches.iter().map(edge).collect()
        };
        let is_flat = |&path: &usize| self.paths[path].closed && !has_area[self.shape_of[path]];
        Boundary {
            loops: chains.iter().map(edges).collect(),
            has_gaps: chains.iter().any(|chain| !chain.closed),
            without_area: (0..self.paths.len()).filter(is_flat).collect(),
        }
    }
}

struct Boundary {
    loops: Vec<Vec<Edge>>,
    has_gaps: bool,
    without_area: BTreeSet<usize>,
}

impl Offset {
    /// The outline of the material when it has grown by the distance, or shrunk if that is negative.
    ///
    /// Parts that grow into each other merge. Every contour is closed and has the material to its
    /// left, and each comes after all that lie inside it, which is the order for cutting them.
    pub fn of_material(&self, material: &Material) -> Trimmed {
        let mut trimmed = self.attempts(&material.paths, |scale| self.outset(material, scale));
        trimmed.contours = inner_first(trimmed.contours);
        trimmed
    }

    fn outset(&self, material: &Material, scale: Scale) -> Trimmed {
        let copies = material.copies();
        let is_first = |number: &usize| !copies.contains(&material.shape_of[*number]);
        let closed = material
            .paths
            .iter()
            .enumerate()
            .filter(|(number, path)| path.closed && is_first(number));
        let edges: Vec<_> = closed.map(|(number, path)| self.edges(number, path, scale)).collect();
        let is_backwards = self.distance < 0.0 && scale.widest > 0.0;
        let Boundary { loops, has_gaps, without_area: mut vanished } =
            material.boundary(&edges, scale.near, is_backwards, &self.cancel);
        vanished.retain(is_first);
        let path_of = |edge: &Edge| edge.origin.path;
        if scale.widest == 0.0 {
            let contour = |edges: &Vec<Edge>| Contour {
                pieces: edges
                    .iter()
                    .map(|edge| OffsetPiece::Along { segment: edge.segment, distance: 0.0 })
                    .collect(),
                closed: true,
                path: edges.iter().map(path_of).min().unwrap_or(0),
                meetings: meetings(edges.iter().map(|edge| (edge.segment.start, path_of(edge)))),
            };
            return Trimmed {
                contours: loops.iter().map(contour).collect(),
                vanished: Vec::from_iter(vanished),
                has_gaps,
            };
        }
        let mut tracks = Vec::new();
        let source =
            Web::new(Loops::of(&loops, &mut tracks, scale.near), scale.near).loosened(&tracks);
        let (courses, is_broken) = self.trim(&source, None, &mut tracks, scale);

        let mut remains = vec![false; material.paths.len()];
        courses
            .iter()
            .flat_map(|course| course.origins(&tracks))
            .for_each(|origin| remains[origin.path] = true);
        let lost = loops.iter().filter(|edges| !edges.iter().any(|edge| remains[path_of(edge)]));
        vanished.extend(lost.flatten().map(path_of));
        let contour =
            |course: Course| course.into_contour(&tracks, self.corners, scale.near, is_backwards);
        Trimmed {
            contours: courses.into_iter().map(contour).collect(),
            vanished: Vec::from_iter(vanished),
            has_gaps: has_gaps || is_broken,
        }
    }
}

/// In the order of their paths, but each after those whose boxes lie in its own.
fn inner_first(mut contours: Vec<Contour>) -> Vec<Contour> {
    if contours.len() < 2 {
        return contours;
    }
    contours.sort_by_key(|contour| contour.path);
    let bounds: Vec<_> =
        contours.iter().map(|contour| holding(contour.pieces.iter().flat_map(extremes))).collect();
    let boxes = Boxes::new(bounds.iter().copied());
    let inside = |outer: usize| {
        let ([low, high], mut inner) = (bounds[outer], Vec::new());
        boxes.each(bounds[outer], |i| {
            let margins = [bounds[i][0] - low, high - bounds[i][1]];
            inner.extend(margins.iter().all(|margin| margin.re.min(margin.im) >= 0.0).then_some(i));
        });
        inner
    };
    let counts: Vec<_> = (0..contours.len()).map(|i| inside(i).len()).collect();
    let (mut waiting, mut sorted): (Vec<_>, _) =
        (contours.into_iter().map(Some).collect(), Vec::new());
    for outer in 0..waiting.len() {
        let mut due = if waiting[outer].is_some() { inside(outer) } else { Vec::new() };
        due.sort_unstable_by_key(|&i| (counts[i], i));
        sorted.extend(due.into_iter().filter_map(|i| waiting[i].take()));
    }
    sorted
}

/// Its ends, and the points at which it runs along an axis.
fn extremes(piece: &OffsetPiece) -> Vec<Complex> {
    let inner: Vec<f64> = match *piece {
        OffsetPiece::Along { segment, .. } => {
            let steps = |part: fn(Complex) -> f64| {
                segment.control_points().windows(2).map(|p| part(p[1] - p[0])).collect()
            };
            [steps(|z| z.re), steps(|z| z.im)]
                .into_iter()
                .flat_map(crate::poly::roots::sign_changes)
                .collect()
        }
        OffsetPiece::Round { from, sweep, .. } => {
            let quarters =
                (-4..=4).map(|k| (f64::from(k) * std::f64::consts::FRAC_PI_2 - from.arg()) / sweep);
            quarters.filter(|t| (0.0..1.0).contains(t)).collect()
        }
    };
    inner.into_iter().chain([0.0, 1.0]).map(|t| piece.point(t)).collect()
}
