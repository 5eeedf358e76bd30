//! The reach of a point under conditions: its time, and how well it agrees with straight drags.

use std::error::Error;
use std::f64::consts::TAU;
use std::time::Instant;

use hodo_core::{
    Complex, Condition, Locks, Node, Obstacle, Path, Region, SpanBase, SpanMethod,
    SpanModification, SpanSolver,
};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// The drags go in so many directions, each in so many frames.
const DRAGS: u32 = 61;
const FRAMES: u32 = 40;

fn main() -> Outcome<()> {
    let crest = |x: f64| Complex::new(8.0 * x, 1.5 * (9.0 * x).sin());
    let wave = spline((0..=30).map(|i| crest(f64::from(i) / 30.0)), false)?;
    let points = [(0, 0), (62, 36), (108, 106), (170, 132), (236, 100), (284, 32), (340, 0)];
    let cap = spline(points.map(|(x, y)| Complex::new(x.into(), y.into())), false)?;
    let post = circle(Complex::new(1.4, 0.7), 0.3)?;
    let boss = circle(Complex::new(190.0, 70.0), 15.0)?;
    for (name, path, at, conditions) in [
        (
            "a wave, a radius and a post",
            &wave,
            0.2,
            vec![radius(&wave, 0.45), clear(&wave, &post, 0.2)],
        ),
        (
            "the same with its length",
            &wave,
            0.2,
            vec![radius(&wave, 0.45), clear(&wave, &post, 0.2), length(&wave)],
        ),
        ("a cap, its length and a boss", &cap, 0.5, vec![clear(&cap, &boss, 8.0), length(&cap)]),
        ("a cap, its length and a radius", &cap, 0.4, vec![radius(&cap, 30.0), length(&cap)]),
        (
            "a cap, a radius and a boss",
            &cap,
            0.4,
            vec![radius(&cap, 30.0), clear(&cap, &boss, 8.0)],
        ),
    ] {
        let base = SpanBase::new(path, 0, path.segments().len())?;
        let mut how = SpanModification::new(SpanMethod::Meet);
        (how.locks, how.conditions) = (Locks::new(true, true, false), conditions);
        how.from = Some(how.solve(&base)?.shape);
        let (mut best, mut region) = (f64::INFINITY, Region::default());
        for _ in 0..3 {
            let start = Instant::now();
            region = how.point_reach(&base, at).ok_or("there is no reach")?;
            best = best.min(start.elapsed().as_secs_f64());
        }
        let wrong = wrong_share(&base, how, at, &region)?;
        println!("{name:34}{:6.0} ms, {:.1} % wrong", 1e3 * best, 100.0 * wrong);
    }
    Ok(())
}

/// The area in which the region and the drags disagree, as a share of a disc that holds the region.
fn wrong_share(
    base: &SpanBase,
    mut how: SpanModification,
    at: f64,
    region: &Region,
) -> Outcome<f64> {
    let (from, rings) = (how.start(base).point(at), region.polygons().concat());
    let far = rings.iter().flatten().map(|point| 1.1 * (point - from).norm()).fold(0.0, f64::max);
    let far = far.min(how.start(base).arc_length());
    let (mut wrong, mut all) = (0, 0);
    for drag in 0..DRAGS {
        let (mut solver, angle) = (SpanSolver::default(), TAU * f64::from(drag) / f64::from(DRAGS));
        let mut was_held = false;
        for frame in 0..=FRAMES {
            let to = from + Complex::from_polar(far * f64::from(frame) / f64::from(FRAMES), angle);
            how.method = SpanMethod::Drag { at, to };
            let mut miss = f64::INFINITY;
            if !was_held {
                let (start, shape) = (how.start(base), solver.solve(base, &how)?.shape);
                let at = shape.counterpart(start, start.at_share(at));
                miss = (shape.segments()[at.segment].point(at.t) - to).norm() / start.arc_length();
            }
            was_held = miss > 0.005;
            let arrives = miss < 1e-6;
            let turn = |ring: &Vec<Complex>| -> f64 {
                let sides = ring.iter().zip(ring.iter().cycle().skip(1));
                sides.map(|(a, b)| ((b - to) / (a - to)).arg()).sum()
            };
            let is_inside = rings.iter().map(turn).sum::<f64>() > 1.0;
            (wrong, all) = (wrong + frame * u32::from(is_inside != arrives), all + frame);
        }
    }
    Ok(f64::from(wrong) / f64::from(all))
}

fn spline(points: impl IntoIterator<Item = Complex>, is_closed: bool) -> Outcome<Path> {
    Ok(Path::through(&Vec::from_iter(points.into_iter().map(Node::Smooth)), is_closed)?)
}

fn circle(centre: Complex, radius: f64) -> Outcome<Path> {
    spline((0..8).map(|k| centre + Complex::from_polar(radius, TAU * f64::from(k) / 8.0)), true)
}

fn radius(path: &Path, least: f64) -> Condition {
    Condition::Radius { segments: 0..path.segments().len(), least }
}

fn clear(path: &Path, obstacle: &Path, least: f64) -> Condition {
    Condition::Clearance {
        segments: 0..path.segments().len(),
        obstacle: Obstacle::new(obstacle),
        least,
    }
}

fn length(path: &Path) -> Condition {
    Condition::Length { terms: vec![(0..path.segments().len(), 1.0)], total: path.arc_length() }
}
