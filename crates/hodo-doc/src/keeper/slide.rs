//! Moving paths as they are, along the obstacles that they keep clear of.

use hodo_core::{Complex, Obstacle, Segment};

use crate::{Document, Rule, Span};

/// A move that has not arrived after so many steps goes on in the next frame.
const MOST_STEPS: usize = 400;
/// A step may use this share of a clearance, which is then given back.
const DIP: f64 = 0.5;
const MOST_CORRECTIONS: usize = 12;

/// A step that brings the paths nearer by less than this share of the way is the last.
const RESTING: f64 = 1e-9;

/// Where a curve meets a clearance, and the direction out of that.
struct Touch {
    rule: usize,
    point: Complex,
    normal: Complex,
}

/// The curves that move, and one obstacle that a rule keeps them clear of.
struct Clearance {
    rule: usize,
    curve: Vec<Segment>,
    obstacle: Obstacle,
    least: f64,
}

impl Clearance {
    /// The room that is left after a move if that is below a limit, and the two nearest points.
    fn room(&self, shift: Complex, below: f64) -> Option<(f64, [Complex; 2])> {
        let moved: Vec<_> = self.curve.iter().map(|segment| segment.translated(shift)).collect();
        self.obstacle.gap(&moved, self.least + below).map(|(gap, ends)| (gap - self.least, ends))
    }
}

impl Document {
    /// How far the paths with these rising indices get when they are moved by `way`, sliding along
    /// what they keep clear of and cannot push. Also gives the rules that stop them, and where.
    pub fn slide(&self, paths: &[usize], way: Complex) -> (Complex, Vec<(usize, Option<Complex>)>) {
        let clearances = self.clearances(paths);
        let (mut shift, mut touches) = (Complex::ZERO, Vec::<Touch>::new());
        for _ in 0..MOST_STEPS {
            let mut wanted = way - shift;
            if let Some(Touch { normal, .. }) = touches.last() {
                wanted -= normal * (wanted * normal.conj()).re.min(0.0);
            }
            let far = wanted.norm();
            let safe = |clearance: &Clearance| {
                clearance.room(shift, far).map_or(far, |(room, _)| room + DIP * clearance.least)
            };
            let step = clearances.iter().map(safe).fold(far, f64::min);
            if step == far
                && touches.is_empty()
                && cleared(&clearances, way, &mut Vec::new()) == Some(way)
            {
                return (way, Vec::new());
            }
            let mut now = Vec::new();
            let next =
                cleared(&clearances, shift + Complex::from_polar(step, wanted.arg()), &mut now);
            let gain = next.map_or(0.0, |next| (way - shift).norm() - (way - next).norm());
            shift = next.filter(|_| gain > 0.0).unwrap_or(shift);
            if gain <= RESTING * way.norm() && (!touches.is_empty() || gain <= 0.0) {
                touches.extend(now);
                break;
            }
            touches = now;
        }
        (shift, touches.into_iter().map(|touch| (touch.rule, Some(touch.point))).collect())
    }

    fn clearances(&self, paths: &[usize]) -> Vec<Clearance> {
        let moves = |span: &&Span| {
            self.path_index(span.path).is_some_and(|i| paths.binary_search(&i).is_ok())
        };
        let counts = |(_, rule): &(usize, &Rule)| {
            rule.is_on
                && rule.kind.has_obstacles()
                && rule.spans.iter().any(|span| moves(&span))
                && rule.holds(self)
        };
        let locked = self.layers_where(|layer| layer.locked);
        let is_pushed = |span: &Span| {
            let is_locked = |index: usize| locked.contains(&self.paths[index].layer);
            self.is_cable(span.path) && !self.path_index(span.path).is_some_and(is_locked)
        };
        let mut clearances = Vec::new();
        for (k, rule) in self.rules.iter().enumerate().filter(counts) {
            let curves =
                rule.spans.iter().filter(moves).filter_map(|&span| span.segments(&self.paths));
            let curve: Vec<_> = curves.flatten().collect();
            let resting = rule.others.iter().filter(|other| !moves(other) && !is_pushed(other));
            clearances.extend(resting.filter_map(|&other| other.to_path(&self.paths)).map(
                |path| Clearance {
                    rule: k,
                    curve: curve.clone(),
                    obstacle: Obstacle::new(&path),
                    least: rule.value,
                },
            ));
        }
        clearances
    }
}

/// A move near this one that keeps every clearance, if one is found.
fn cleared(
    clearances: &[Clearance],
    mut shift: Complex,
    touches: &mut Vec<Touch>,
) -> Option<Complex> {
    for _ in 0..MOST_CORRECTIONS {
        let breach = |clearance| {
            Some((clearance, Clearance::room(clearance, shift, -1e-7 * clearance.least)?))
        };
        let Some((clearance, (room, [on_curve, other]))) = clearances.iter().find_map(breach)
        else {
            return Some(shift);
        };
        let normal = Complex::cis((on_curve - other).arg());
        touches.push(Touch { rule: clearance.rule, point: on_curve - normal * room, normal });
        shift -= normal * room;
    }
    None
}
