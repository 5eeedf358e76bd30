//! Times the PH mathematics beside kurbo and beside brute force, on the same seeded curves.
//!
//! `cargo bench -p hodo-core -- reach` runs only the sections whose names contain the word.

use std::f64::consts::TAU;
use std::hint::black_box;
use std::time::{Duration, Instant};

use fastrand::Rng;
use hodo_core::{
    ArcLength, Bound, Complex, Grip, Locks, Method, Modification, Node, Path, Polynomial, Preimage,
    Segment, SpanBase, SpanMethod, SpanModification, reach,
};
use kurbo::{BezPath, CubicBez, ParamCurveArclen, Point};

/// Each side of a comparison runs for about this long, and its best run counts.
const BUDGET: Duration = Duration::from_millis(600);
const LEAST_RUNS: usize = 3;
/// Too many for the branch predictor to learn.
const CURVES: usize = 2000;

type Section = fn(&[Segment]);

fn main() {
    let filter = std::env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or_default();
    let curves = curves();
    let sections: [(_, Section); 4] =
        [("kurbo", beside_kurbo), ("reach", reaches), ("drag", drags), ("path", path_lengths)];
    for (_, section) in sections.iter().filter(|(name, _)| name.contains(&filter)) {
        section(&curves);
    }
}

/// Quintics with chords of 50 to 150 units, whose ends head up to 90° from the chord.
fn curves() -> Vec<Segment> {
    let mut rng = Rng::with_seed(1);
    let curve = |_| {
        let start = Complex::new(rng.f64(), rng.f64()) * 1000.0;
        let chord = Complex::from_polar(50.0 + 100.0 * rng.f64(), TAU * rng.f64());
        let mut derivative =
            || chord * Complex::from_polar(0.5 + 1.5 * rng.f64(), TAU * (rng.f64() - 0.5) / 2.0);
        Segment::hermite(start, derivative(), start + chord, derivative())
    };
    (0..CURVES).map(curve).collect()
}

/// The cubic with the same end points and end derivatives.
fn cubic(curve: &Segment) -> CubicBez {
    let (start, end) = (curve.start, curve.end());
    let points =
        [start, start + curve.derivative(0.0) / 3.0, end - curve.derivative(1.0) / 3.0, end];
    let [a, b, c, d] = points.map(|p| Point::new(p.re, p.im));
    CubicBez::new(a, b, c, d)
}

fn every_lock() -> impl Iterator<Item = (String, Locks)> {
    (0..8).map(|bits| {
        let on = [0, 1, 2].map(|k| bits >> k & 1 == 1);
        let names = ["ends", "tangents", "length"].into_iter().zip(on).filter(|(_, on)| *on);
        let name = names.map(|(name, _)| name).collect::<Vec<_>>().join(", ");
        (if bits == 0 { "no locks".into() } else { name }, Locks::new(on[0], on[1], on[2]))
    })
}

/// The mean seconds for one item. Items are timed in batches, and each batch's best run counts,
/// so that other work on the machine drops out.
fn time<T, R>(items: &[T], batch: usize, mut work: impl FnMut(&T) -> R) -> f64 {
    let mut best = vec![f64::INFINITY; items.len().div_ceil(batch)];
    let begun = Instant::now();
    for _ in (0..).take_while(|&run| run < LEAST_RUNS || begun.elapsed() < BUDGET) {
        for (best, batch) in best.iter_mut().zip(items.chunks(batch)) {
            let start = Instant::now();
            for item in black_box(batch) {
                black_box(&work(item));
            }
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best.iter().sum::<f64>() / items.len() as f64
}

fn shown(seconds: f64) -> String {
    let (unit, size) = [("ms", 1e-3), ("µs", 1e-6)]
        .into_iter()
        .find(|(_, size)| seconds >= *size)
        .unwrap_or(("ns", 1e-9));
    format!("{:.2} {unit}", seconds / size)
}

fn heading(work: &str, columns: [&str; 4]) {
    println!();
    row(work, columns.map(String::from));
}

fn row(work: &str, [a, b, c, d]: [String; 4]) {
    println!("{work:<36}{a:>12}{b:>12}{c:>12}{d:>16}");
}

fn compare(work: &str, ours: f64, theirs: f64, target: f64) {
    let verdict = if theirs / ours >= target { "met" } else { "MISSED" };
    row(
        work,
        [
            shown(ours),
            shown(theirs),
            format!("{:.1}×", theirs / ours),
            format!("{target}× {verdict}"),
        ],
    );
}

fn beside_kurbo(curves: &[Segment]) {
    heading("One quintic, nothing cached", ["hodo", "kurbo", "ratio", "target"]);
    let cubics: Vec<_> = curves.iter().map(cubic).collect();
    let theirs = time(&cubics, 500, |cubic| cubic.arclen(1e-9));
    compare("Length", time(curves, CURVES, Segment::arc_length), theirs, 15.0);

    let mut rng = Rng::with_seed(2);
    let (ours, theirs): (Vec<_>, Vec<_>) = std::iter::zip(curves, &cubics)
        .map(|(curve, cubic)| {
            let share = rng.f64();
            ((*curve, share * curve.arc_length()), (*cubic, share * cubic.arclen(1e-9)))
        })
        .unzip();
    let ours = time(&ours, CURVES, |(curve, length)| ArcLength::new(curve).parameter(*length));
    let theirs = time(&theirs, 100, |(cubic, length)| cubic.inv_arclen(*length, 1e-9));
    compare("Parameter at a length", ours, theirs, 30.0);

    let ours = time(&curves[..50], 5, |curve| {
        ArcLength::new(curve).steps(0.0, curve.arc_length() / 1000.0).take(1000).sum::<f64>()
    });
    let theirs = time(&cubics[..50], 1, |cubic| {
        let step = cubic.arclen(1e-9) / 1000.0;
        (0..1000).map(|i| cubic.inv_arclen(f64::from(i) * step, 1e-9)).sum::<f64>()
    });
    compare("1,000 equal steps", ours, theirs, 50.0);

    let (distance, mut path) = (black_box(5.0), BezPath::new());
    let theirs = time(&cubics, 100, |cubic| {
        kurbo::offset::offset_cubic(*cubic, distance, 1e-6, &mut path);
        path.elements().len()
    });
    compare("Offset", time(curves, CURVES, |curve| curve.offset(distance)), theirs, 15.0);
}

/// Against only evaluating members that are already known, with no polygon made of them.
fn reaches(curves: &[Segment]) {
    heading("Reach at Δ = 0.25·‖w‖", ["hodo", "10,000×256", "ratio", "target"]);
    let (curves, mut rng) = (&curves[..24], Rng::with_seed(3));
    let members: Vec<_> =
        (0..10_000).filter_map(|i| member(&mut rng, &curves[i % curves.len()])).collect();
    let mut points = [Complex::ZERO; 256];
    let one_member = time(&members, 500, |member| {
        let control_points = member.control_points();
        for (i, point) in points.iter_mut().enumerate() {
            *point = control_points.point(i as f64 / 255.0);
        }
        black_box(&points);
    });
    for (name, locks) in every_lock() {
        let ours = time(curves, 1, |curve| reach(curve, 0.25 * curve.preimage.norm(), locks));
        compare(&name, ours, one_member * members.len() as f64, 1.0);
    }
}

fn member(rng: &mut Rng, curve: &Segment) -> Option<Segment> {
    let change = [(); 3].map(|()| Complex::new(rng.f64() - 0.5, rng.f64() - 0.5));
    let change = Polynomial::from_legendre(&change);
    let change = &change * Complex::from(0.25 * curve.preimage.norm() / change.norm());
    let preimage = Preimage::new((&curve.preimage.polynomial() + &change).bernstein()).ok()?;
    Some(Segment::new(curve.start, preimage))
}

/// The pointer swings out of reach and back, at up to 0.03 lengths in each move.
fn drags(curves: &[Segment]) {
    heading("Drag within Δ = 0.25·‖w‖", ["median move", "99 %", "slowest", "mean solve"]);
    for (name, locks) in every_lock() {
        let mut moves = Vec::new();
        for base in &curves[..8] {
            let drag = |i: u32| {
                let angle = TAU * f64::from(i) / 100.0;
                let to = base.point(0.4)
                    + Complex::from_polar(0.5 * angle.sin(), angle) * base.arc_length();
                let method = Method::Drag { from: None, grip: Grip::Point(0.4), to, locks };
                Modification::new(method, Bound::within(0.25 * base.preimage.norm()))
            };
            let mut curve = *base;
            for (previous, next) in (0..100).map(|i| (drag(i), drag(i + 1))) {
                let followed = next.follow(base, &previous, &curve);
                moves.push((base, previous, next, curve));
                curve = followed.map_or(curve, |followed| followed.solutions[0].segment);
            }
        }
        let best_of_three = |(base, previous, next, curve): &(&Segment, _, Modification, _)| {
            let once = |()| {
                let start = Instant::now();
                black_box(&next.follow(base, previous, curve));
                start.elapsed().as_secs_f64()
            };
            [(); LEAST_RUNS].map(once).into_iter().fold(f64::INFINITY, f64::min)
        };
        let mut times: Vec<_> = moves.iter().map(best_of_three).collect();
        times.sort_by(f64::total_cmp);
        let some: Vec<_> = moves.iter().step_by(37).collect();
        let solve = time(&some, 1, |(base, _, next, _)| next.solve(base));
        let at = |percent: usize| times[(times.len() - 1) * percent / 100];
        row(&name, [at(50), at(99), at(100), solve].map(shown));
    }
}

/// A seeded spline that ripples along the x axis.
fn spline(count: u32) -> Option<Path> {
    let mut rng = Rng::with_seed(4);
    let node = |i| Node::Smooth(Complex::new(f64::from(i), rng.f64()));
    Path::through(&(0..=count).map(node).collect::<Vec<_>>(), false).ok()
}

fn path_lengths(_: &[Segment]) {
    heading("A spline made 10 % longer", ["1,000", "10,000", "ratio", "segments"]);
    let locks = Locks::new(true, true, false);
    let as_a_span = |path: &Path| {
        let mut how = SpanModification::new(SpanMethod::SetLength { to: 1.1 * path.arc_length() });
        how.locks = locks;
        how.solve(&SpanBase::new(path, 0, path.segments().len()).ok()?).ok()
    };
    let [nodes_kept, span] = [false, true].map(|is_span| {
        [1000, 10_000].map(|count| match is_span {
            true => time(spline(count).as_slice(), 1, as_a_span),
            false => time(spline(count).as_slice(), 1, |path| {
                path.with_length(1.1 * path.arc_length(), locks)
            }),
        })
    });
    for (name, [few, many]) in [("Nodes kept", nodes_kept), ("As a span", span)] {
        row(name, [shown(few), shown(many), format!("{:.1}×", many / few), "10×".into()]);
    }
    heading("", ["span", "nodes kept", "ratio", "target"]);
    compare("1,000 segments", span[0], nodes_kept[0], 20.0);
}
