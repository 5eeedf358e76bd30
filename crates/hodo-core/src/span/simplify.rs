//! Refitting a span with fewer segments.
//!
//! Each run between true corners becomes a spline through a few nodes. Least squares moves the nodes
//! to the middle of any noise, nodes are added where the tolerance is missed, and then each is
//! taken out again if the others can do without it.

use super::SpanBase;
use crate::curve::facets;
use crate::modify::validation::{check, finite};
use crate::{Complex, Join, NoSolution, Node, Obstacle, Path, Segment};

/// The samples are within this share of the tolerance of the curve between them.
const SAMPLING: f64 = 0.02;
/// The most samples on one segment.
const MOST_SAMPLES: usize = 2000;
/// A line stays one if it is this many times as long as the shorter of its neighbours and of the
/// tolerance.
const LONG_LINE: [f64; 2] = [4.0, 40.0];
/// The rounds of least squares for one choice of nodes.
const ROUNDS: usize = 4;
/// Taking out one node at a time refits the run so often that it is done only up to so many
/// nodes times samples.
const MOST_PRUNED: usize = 400_000;

impl SpanBase {
    /// The span in fewer segments, if that can be done within a tolerance.
    ///
    /// Its ends, pins, long lines and corners stay, but not the corners that look like noise or like
    /// those between the chords of a curve. The curvature is continuous between what stays.
    pub fn simplified(&self, tolerance: f64) -> Result<Vec<Segment>, NoSolution> {
        finite("the tolerance", tolerance)?;
        check(tolerance > 0.0, || "the tolerance must be above 0".into())?;
        let (segments, count) = (self.segments(), self.segments().len());
        let facets = facets(segments, self.is_loop(), tolerance);
        let before = |node: usize| (node + count - 1) % count;
        let is_long = |i: usize| {
            let beside =
                segments[before(i)].arc_length().min(segments[(i + 1) % count].arc_length());
            let is_curved =
                [before(i), (i + 1) % count].iter().any(|&j| !segments[j].is_straight());
            let least =
                (LONG_LINE[0] * beside * f64::from(!is_curved)).max(LONG_LINE[1] * tolerance);
            segments[i].is_straight() && segments[i].arc_length() > least
        };
        // What stays of a node: nothing, its place, or its place and a direction.
        let stay = |node: usize| {
            let (a, b) = (before(node), node % count);
            let is_smooth = self.join(node).is_some_and(|join| join != Join::Corner);
            let direction = match node {
                0 if !self.is_loop() => is_smooth.then(|| segments[0].tangent(0.0)),
                _ if node == count && !self.is_loop() => {
                    is_smooth.then(|| segments[a].tangent(1.0))
                }
                _ if !is_smooth && !facets[b] => None,
                _ if is_long(a) => Some(segments[a].tangent(1.0)),
                _ if is_long(b) => Some(segments[b].tangent(0.0)),
                _ if self.is_pinned(b) => Some(segments[a].tangent(1.0) + segments[b].tangent(0.0)),
                _ => return None,
            };
            Some(direction.map(|direction| direction / direction.norm()))
        };
        let mut stays: Vec<_> = (0..=count).filter_map(|node| Some((node, stay(node)?))).collect();
        if stays.is_empty() {
            return Ok(Run::new(segments, None, tolerance).fit());
        }
        // The seam of a loop is kept, so that it still starts there.
        if stays[0].0 > 0 {
            let direction = segments[count - 1].tangent(1.0) + segments[0].tangent(0.0);
            let direction = Some(direction / direction.norm());
            stays.insert(0, (0, direction));
            stays.push((count, direction));
        }
        let runs = stays.windows(2).map(|pair| {
            Run::new(&segments[pair[0].0..pair[1].0], Some([pair[0].1, pair[1].1]), tolerance).fit()
        });
        Ok(runs.flatten().collect())
    }
}

struct Run<'a> {
    segments: &'a [Segment],
    /// The directions that its ends keep; `None` for a smooth loop.
    ends: Option<[Option<Complex>; 2]>,
    tolerance: f64,
    /// Points from its start to its end, each after the length of their polyline up to it.
    samples: Vec<(f64, Complex)>,
}

/// A spline, each of whose nodes stands for a sample.
#[derive(Clone)]
struct Fit {
    nodes: Vec<(usize, Complex)>,
    segments: Vec<Segment>,
    /// For each segment, how far it is from its samples at most.
    misses: Vec<f64>,
}

impl<'a> Run<'a> {
    fn new(segments: &'a [Segment], ends: Option<[Option<Complex>; 2]>, tolerance: f64) -> Self {
        let total: f64 = segments.iter().map(Segment::arc_length).sum();
        let mut samples = vec![(0.0, segments[0].start)];
        for segment in segments {
            let (points, even) = (segment.control_points(), 200.0 * segment.arc_length() / total);
            let steps =
                points.steps_within(SAMPLING * tolerance).max(even as usize).clamp(3, MOST_SAMPLES);
            for point in (1..=steps).map(|k| points.point(k as f64 / steps as f64)) {
                let (along, last) = samples[samples.len() - 1];
                samples.extend((point != last).then(|| (along + (point - last).norm(), point)));
            }
        }
        Self { segments, ends, tolerance: (1.0 - 2.0 * SAMPLING) * tolerance, samples }
    }

    /// Its own segments, unless fewer will do.
    fn fit(&self) -> Vec<Segment> {
        let fitted = (self.segments.len() > 1).then(|| self.grown()).flatten();
        let fitted = fitted.map(|fit| self.pruned(fit).segments);
        fitted
            .filter(|new| new.len() < self.segments.len())
            .unwrap_or_else(|| self.segments.to_vec())
    }

    fn grown(&self) -> Option<Fit> {
        let last = self.samples.len() - 1;
        let is_round = (self.samples[0].1 - self.samples[last].1).norm() <= self.tolerance;
        let first = if self.ends.is_none() || is_round { 4 } else { 1 };
        let mut at: Vec<_> = (0..=first).map(|k| k * last / first).collect();
        let obstacle = Obstacle::new(&Path::new(self.segments.to_vec(), false).ok()?);
        while at.len() <= 2 * self.segments.len() + 1 {
            let mut misses = match self.through(&at) {
                Some(fit) if self.accepts(&fit, &obstacle) => return Some(fit),
                Some(fit) => fit.misses,
                None => vec![f64::INFINITY; at.len() - 1],
            };
            // The samples are all near, but the spline strays between them.
            if misses.iter().all(|miss| *miss <= self.tolerance) {
                misses.fill(f64::INFINITY);
            }
            let is_worst = |&i: &usize| {
                let others = misses[i.saturating_sub(1)..misses.len().min(i + 2)].iter();
                misses[i] > self.tolerance && { others }.all(|other| *other <= 1.5 * misses[i])
            };
            let middles =
                (0..misses.len()).filter(is_worst).map(|i| self.halfway(at[i], at[i + 1]));
            let (count, middles) = (at.len(), middles.collect::<Vec<_>>());
            at.extend(middles);
            at.sort_unstable();
            at.dedup();
            (at.len() > count).then_some(())?;
        }
        None
    }

    fn pruned(&self, mut fit: Fit) -> Fit {
        let Ok(path) = Path::new(self.segments.to_vec(), false) else { return fit };
        let (obstacle, mut k) = (Obstacle::new(&path), 1);
        while k + 1 < fit.nodes.len() && fit.nodes.len() * self.samples.len() <= MOST_PRUNED {
            let at: Vec<_> = fit.nodes.iter().map(|(at, _)| *at).collect();
            let without = [&at[..k], &at[k + 1..]].concat();
            let mut merged = without.clone();
            if k + 2 < at.len() {
                merged[k] = self.halfway(at[k], at[k + 1]);
            }
            let mut fits = [merged, without].into_iter().filter_map(|at| self.through(&at));
            match fits.find(|fewer| self.accepts(fewer, &obstacle)) {
                Some(fewer) => fit = fewer,
                None => k += 1,
            }
        }
        fit
    }

    fn halfway(&self, from: usize, to: usize) -> usize {
        let middle = self.samples[from].0.midpoint(self.samples[to].0);
        self.samples.partition_point(|(along, _)| *along < middle).clamp(from, (to - 1).max(from))
    }

    /// Whether the samples are near the spline, and the spline is near the run.
    fn accepts(&self, fit: &Fit, run: &Obstacle) -> bool {
        let is_near = |segment: &Segment| {
            let points = segment.control_points();
            let steps = points.steps_within(SAMPLING * self.tolerance).clamp(8, MOST_SAMPLES);
            let mut points = (0..steps).map(|k| points.point(k as f64 / steps as f64));
            points.all(|point| run.foot(point, self.tolerance).is_some())
        };
        fit.misses.iter().all(|miss| *miss <= self.tolerance) && fit.segments.iter().all(is_near)
    }

    /// The best spline of a few rounds whose nodes stand for these samples.
    fn through(&self, at: &[usize]) -> Option<Fit> {
        let mut nodes: Vec<_> = at.iter().map(|&k| (k, self.samples[k].1)).collect();
        let (mut best, last) = (None::<Fit>, nodes.len() - 1);
        let worst = |fit: &Fit| fit.misses.iter().copied().fold(0.0, f64::max);
        for _ in 0..ROUNDS {
            let Some(segments) = self.spline(&nodes) else { break };
            // A node moves the spline about as a hat function would, whose integrals are lumped.
            let (mut pulls, mut misses) = (vec![(Complex::ZERO, 0.0); nodes.len()], Vec::new());
            for (i, segment) in segments.iter().enumerate() {
                let (samples, points) =
                    (&self.samples[at[i]..=at[i + 1]], segment.control_points());
                let (mut miss, length) = (0f64, samples[samples.len() - 1].0 - samples[0].0);
                for pair in samples.windows(2) {
                    let (share, weight) =
                        ((pair[1].0 - samples[0].0) / length, pair[1].0 - pair[0].0);
                    let mut t = share;
                    for _ in 0..3 {
                        let way = (pair[1].1 - points.point(t)) / segment.derivative(t);
                        t = (t + if way.is_finite() { way.re } else { 0.0 }).clamp(-0.05, 1.05);
                    }
                    let away = pair[1].1 - points.point(t);
                    miss = miss.max(away.norm_sqr());
                    for (k, hat) in [(i, 1.0 - share), (i + 1, share)] {
                        pulls[k] = (pulls[k].0 + away * hat * weight, pulls[k].1 + hat * weight);
                    }
                }
                misses.push(miss.sqrt());
            }
            let fit = Fit { nodes: nodes.clone(), segments, misses };
            best = best.filter(|best| worst(best) <= worst(&fit)).or(Some(fit));
            for k in 1..last {
                nodes[k].1 += 1.3 * pulls[k].0 / pulls[k].1;
            }
        }
        best
    }

    fn spline(&self, nodes: &[(usize, Complex)]) -> Option<Vec<Segment>> {
        let last = nodes.len() - 1;
        let mut all: Vec<_> = nodes.iter().map(|(_, point)| Node::Smooth(*point)).collect();
        for ([end, next], direction) in
            [[0, 1], [last, last - 1]].into_iter().zip(self.ends.unwrap_or_default())
        {
            let (point, chord) = (nodes[end].1, (nodes[end].1 - nodes[next].1).norm());
            all[end] = direction.map_or(Node::Corner(point), |d| Node::Tangent(point, d * chord));
        }
        let spline = match self.ends {
            Some(_) => Path::through(&all, false),
            None => Path::through(&[&[Node::Smooth(nodes[0].1)], &all[1..last]].concat(), true),
        };
        spline.ok().map(|path| path.segments).filter(|segments| segments.len() == last)
    }
}
