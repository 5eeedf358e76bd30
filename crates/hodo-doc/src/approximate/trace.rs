//! Samples of a stretch of the source, and how far another curve lies from them.

use hodo_core::Complex;

use super::Piece;

/// The even steps over a stretch, and the fewest for each piece in it.
const STEPS: usize = 32;
const FEWEST_STEPS: usize = 6;
/// A step is halved while the cosine of the compass's turn over it is less than this.
const GENTLE: f64 = 0.97;
const MOST_HALVINGS: u32 = 36;
/// Every so many samples guide the fit. All of them judge it.
const GUIDE: usize = 3;
/// The other curve is looked at in steps of t no longer than this.
const LONGEST_STRIDE: f64 = 0.125;
const MOST_NEWTON_STEPS: usize = 12;
/// A foot is found when the miss along the curve is below this share of that across it.
const SQUARE: f64 = 0.02;
/// A step whose end misses by this share of the worst miss is looked at in so many parts.
const SUSPECT: f64 = 0.6;
const PARTS: u32 = 4;
/// Allows for the peaks between those.
const MARGIN: f64 = 1.02;

/// Points of a stretch in order, closer together where it turns fast.
pub(super) struct Trace<'a>(Vec<Sample<'a>>);

/// The end of one step along a piece.
struct Sample<'a> {
    piece: &'a Piece,
    step: [f64; 2],
    point: Complex,
}

/// The point of a curve that a sample is compared with.
pub(super) struct Foot {
    pub t: f64,
    pub point: Complex,
    pub direction: Complex,
    /// From there to the sample.
    pub miss: Complex,
}

impl<'a> Trace<'a> {
    /// Samples each of `pieces` over this range of t.
    pub fn new(pieces: &'a [Piece], [from, to]: [f64; 2]) -> Self {
        let total: f64 = if pieces.len() > 1 { pieces.iter().map(Piece::size).sum() } else { 0.0 };
        let mut trace = Self(Vec::with_capacity(2 * STEPS));
        trace.0.push(Sample { piece: &pieces[0], step: [from; 2], point: pieces[0].point(from) });
        for piece in pieces {
            let share = if pieces.len() > 1 { piece.size() / total } else { 1.0 };
            let steps = ((share * STEPS as f64).ceil() as usize).max(FEWEST_STEPS);
            let mut last = (from, piece.compass(from));
            for i in 1..=steps {
                let t = from + (to - from) * (i as f64 / steps as f64);
                let next = (t, piece.compass(t));
                trace.step(piece, last, next, MOST_HALVINGS);
                last = next;
            }
        }
        trace
    }

    /// Each end is its t and the compass there.
    fn step(&mut self, piece: &'a Piece, from: (f64, Complex), to: (f64, Complex), halvings: u32) {
        let turn = from.1.conj() * to.1;
        if halvings > 0 && turn.re < GENTLE * turn.norm_sqr().sqrt() {
            let t = from.0.midpoint(to.0);
            let middle = (t, piece.compass(t));
            self.step(piece, from, middle, halvings - 1);
            self.step(piece, middle, to, halvings - 1);
        } else {
            self.0.push(Sample { piece, step: [from.0, to.0], point: piece.point(to.0) });
        }
    }

    pub fn length(&self) -> f64 {
        self.0.windows(2).map(|pair| (pair[1].point - pair[0].point).norm_sqr().sqrt()).sum()
    }

    /// The feet of enough samples to guide a fit.
    pub fn some_feet(&self, curve: impl Fn(f64) -> [Complex; 2], tolerance: f64) -> Vec<Foot> {
        let mut t = 0.0;
        let guides = self.0[1..self.0.len() - 1].iter().skip(1).step_by(GUIDE);
        guides.map(|sample| next_foot(&curve, &mut t, sample.point, tolerance)).collect()
    }

    /// How far the stretch and `curve` lie apart when both are walked forwards together.
    ///
    /// That bounds the distance from each to the other. A foot that is badly placed can only
    /// make the figure larger.
    pub fn deviation(&self, curve: impl Fn(f64) -> [Complex; 2], tolerance: f64) -> f64 {
        let last = self.0.len() - 1;
        let mut t = 0.0;
        let foot = |(i, sample): (usize, &Sample)| {
            if i == 0 || i == last {
                t = if i == 0 { 0.0 } else { 1.0 };
                return (t, (curve(t)[0] - sample.point).norm());
            }
            let foot = next_foot(&curve, &mut t, sample.point, tolerance);
            (foot.t, foot.miss.norm_sqr().sqrt())
        };
        let feet: Vec<_> = self.0.iter().enumerate().map(foot).collect();
        if feet.iter().any(|(_, miss)| miss.is_nan()) {
            return f64::INFINITY;
        }
        let mut worst = feet.iter().map(|&(_, miss)| miss).fold(0.0, f64::max);
        for i in 1..=last {
            if worst > tolerance {
                break;
            }
            let [(from, miss_before), (to, miss)] = [feet[i - 1], feet[i]];
            let Sample { piece, step, point } = self.0[i];
            // The misses at the two ends are zero, and so say nothing of what lies beside them.
            let is_suspect = miss.max(miss_before) >= SUSPECT * worst || i == 1 || i == last;
            let mut t = from;
            for part in (1..PARTS).filter(|_| is_suspect) {
                let sample =
                    piece.point(step[0] + (step[1] - step[0]) * f64::from(part) / f64::from(PARTS));
                worst =
                    worst.max(next_foot(&curve, &mut t, sample, tolerance).miss.norm_sqr().sqrt());
            }
            // Between feet that are far apart, the curve could wander off unseen.
            let strides = ((to - from) / LONGEST_STRIDE).ceil();
            for stride in 1..strides as usize {
                let between = curve(from + (to - from) * (stride as f64 / strides))[0];
                worst = worst.max(distance_to_chord(between, self.0[i - 1].point, point));
            }
        }
        MARGIN * worst
    }
}

/// Moves `t` forwards to the foot of `sample`.
fn next_foot(
    curve: impl Fn(f64) -> [Complex; 2],
    t: &mut f64,
    sample: Complex,
    tolerance: f64,
) -> Foot {
    let (earliest, mut steps) = (*t, 0);
    loop {
        let [point, derivative] = curve(*t);
        let speed = derivative.norm_sqr().sqrt().max(f64::MIN_POSITIVE);
        let (direction, miss) = (derivative / speed, sample - point);
        let local = direction.conj() * miss;
        let next = (*t + (local.re / speed).clamp(-LONGEST_STRIDE, LONGEST_STRIDE)).min(1.0);
        let next = next.max(earliest);
        let found = local.re.abs() <= SQUARE * local.im.abs().max(0.1 * tolerance);
        if found || next == *t || steps == MOST_NEWTON_STEPS {
            return Foot { t: *t, point, direction, miss };
        }
        (*t, steps) = (next, steps + 1);
    }
}

fn distance_to_chord(point: Complex, start: Complex, end: Complex) -> f64 {
    let along = if start == end { 0.0 } else { ((point - start) / (end - start)).re };
    (start + (end - start) * along.clamp(0.0, 1.0) - point).norm()
}
