//! The region that the push of a span sweeps.

use std::f64::consts::TAU;

use super::Region;
use super::family::rings;
use crate::{
    BoundRule, Complex, Join, NoSolution, Parameter, PathPoint, SpanBase, SpanMethod,
    SpanModification, SpanShape, SpanSolver,
};

/// The share of the length by which straight steps along and between the members may each err.
const TOLERANCE: f64 = 2.5e-4;
/// The even steps that refinement starts from, and how often each may be halved.
const FIRST_STEPS: usize = 12;
const DEEPEST: u32 = 9;

impl SpanModification {
    /// The region that a push covers while `Parameter::Phase(0)`, its direction, makes a full turn,
    /// or while `Parameter::Amount` runs from 0 to Δ, or to r where there is no bound.
    ///
    /// With S the length, it holds every member to within 0.001·S.
    pub fn envelope(&self, base: &SpanBase, parameter: Parameter) -> Result<Region, NoSolution> {
        let mut sweep = Sweep::new(self, base, parameter)?;
        let even = (0..=FIRST_STEPS).map(|k| k as f64 / FIRST_STEPS as f64);
        let shapes: Vec<_> =
            even.clone().map(|share| sweep.shape(share)).collect::<Result<_, _>>()?;
        sweep.choose_points(&shapes);
        let rows: Vec<_> =
            even.zip(&shapes).map(|(share, shape)| (share, sweep.row(shape))).collect();
        let mut sheets = vec![vec![rows[0].1.clone()]];
        for pair in rows.windows(2) {
            sweep.refine(&pair[0], &pair[1], DEEPEST, &mut sheets)?;
        }

        let mut all = Vec::new();
        for sheet in &sheets {
            let rows: Vec<_> = sheet.iter().map(Vec::as_slice).collect();
            all.extend((rows.len() > 1).then(|| rings(&rows)).into_iter().flatten());
            // Where the members coincide they cover no area, so one of them is given a width.
            let sides = [1.0, -1.0].map(|side| beside(rows[0], side * sweep.tolerance));
            all.extend(rings(&[&sides[0], &sides[1]]));
        }
        Ok(Region::wound_by(all).without_cracks(sweep.tolerance))
    }

    /// The shapes of that family at `count` even steps.
    pub fn members(&self, base: &SpanBase, parameter: Parameter, count: usize) -> Vec<SpanShape> {
        let Ok(mut sweep) = Sweep::new(self, base, parameter) else { return Vec::new() };
        let steps = if parameter == Parameter::Amount { count.max(2) - 1 } else { count };
        (0..count).filter_map(|k| sweep.shape(k as f64 / steps as f64).ok()).collect()
    }
}

/// A share of the sweep, and the polyline of its member.
type Row = (f64, Vec<Complex>);

struct Sweep<'a> {
    base: &'a SpanBase,
    how: SpanModification,
    solver: SpanSolver,
    /// The push at the start and at the end of the sweep, as r and φ.
    ends: [(f64, f64); 2],
    at: f64,
    tolerance: f64,
    /// The points of the shape at the start that each polyline goes through.
    points: Vec<PathPoint>,
}

impl<'a> Sweep<'a> {
    fn new(
        how: &SpanModification,
        base: &'a SpanBase,
        swept: Parameter,
    ) -> Result<Self, NoSolution> {
        let mut how = how.clone();
        let (at, ends) = match (how.method, swept) {
            (SpanMethod::Push { at, r, phi }, Parameter::Phase(0)) => {
                (at, [(r, phi), (r, phi + TAU)])
            }
            (SpanMethod::Push { at, r, phi }, Parameter::Amount)
                if how.bound.rule == BoundRule::Off =>
            {
                (at, [(0.0, phi), (r, phi)])
            }
            (SpanMethod::Push { at, r, phi }, Parameter::Amount) => {
                how.bound.rule = BoundRule::Within;
                let spent = how.start(base).norm_from(base.shape());
                (at, [(0.0, phi), ((how.bound.delta + spent).copysign(r), phi)])
            }
            _ => {
                return Err(NoSolution::BadParameter(
                    "only the r and φ of a push sweep a span".into(),
                ));
            }
        };
        let tolerance = TOLERANCE * base.shape().arc_length();
        Ok(Self {
            base,
            how,
            solver: SpanSolver::default(),
            ends,
            at,
            tolerance,
            points: Vec::new(),
        })
    }

    fn shape(&mut self, share: f64) -> Result<SpanShape, NoSolution> {
        let [(r, phi), (last_r, last_phi)] = self.ends;
        let (r, phi) = (r + (last_r - r) * share, phi + (last_phi - phi) * share);
        self.how.method = SpanMethod::Push { at: self.at, r, phi };
        Ok(self.solver.solve(self.base, &self.how)?.shape)
    }

    /// Enough points on each segment for the most bent of these members.
    fn choose_points(&mut self, shapes: &[SpanShape]) {
        let start = self.how.start(self.base);
        let finest = shapes.iter().max_by_key(|shape| shape.segments().len()).unwrap_or(start);
        let count = finest.segments().len();
        for segment in 0..count {
            let alike = shapes.iter().filter(|shape| shape.segments().len() == count);
            let needed = alike.map(|shape| {
                shape.segments()[segment].control_points().steps_within(self.tolerance)
            });
            let steps = needed.fold(64 / count + 1, usize::max);
            let point =
                |k| start.counterpart(finest, PathPoint { segment, t: k as f64 / steps as f64 });
            // A corner is taken twice, so that a fold along its track cuts nothing off.
            let cut = finest.cuts()[segment];
            let is_corner = cut.t == 0.0 && self.base.join(cut.segment) == Some(Join::Corner);
            self.points.extend((usize::from(segment > 0 && !is_corner)..=steps).map(point));
        }
    }

    fn row(&self, shape: &SpanShape) -> Vec<Complex> {
        let points = self.points.iter().map(|&at| shape.counterpart(self.how.start(self.base), at));
        points.map(|at| shape.segments()[at.segment].point(at.t)).collect()
    }

    /// Adds the rows after `low` up to `high`. Where the family jumps, a new sheet starts.
    fn refine(
        &mut self,
        low: &Row,
        high: &Row,
        depth: u32,
        sheets: &mut Vec<Vec<Vec<Complex>>>,
    ) -> Result<(), NoSolution> {
        let share = low.0.midpoint(high.0);
        let shape = self.shape(share)?;
        let middle = (share, self.row(&shape));
        // Both half steps are kept, and each sags a quarter as far as the whole.
        let sag = |k: usize| ((low.1[k] + high.1[k]) / 2.0 - middle.1[k]).norm_sqr() / 16.0;
        // Two triangles miss a cell by a quarter of the difference of its opposite sides.
        let twist =
            |k: usize| (high.1[k] - low.1[k] - high.1[k - 1] + low.1[k - 1]).norm_sqr() / 64.0;
        let mut errors = (0..middle.1.len()).map(sag).chain((1..middle.1.len()).map(twist));
        if errors.all(|square| square <= self.tolerance.powi(2)) {
            sheets
                .last_mut()
                .into_iter()
                .for_each(|sheet| sheet.extend([middle.1.clone(), high.1.clone()]));
        } else if depth == 0 {
            sheets.extend([vec![middle.1], vec![high.1.clone()]]);
        } else {
            self.refine(low, &middle, depth - 1, sheets)?;
            self.refine(&middle, high, depth - 1, sheets)?;
        }
        Ok(())
    }
}

/// A polyline moved to its right.
fn beside(row: &[Complex], distance: f64) -> Vec<Complex> {
    let moved = |k: usize| {
        let along = row[(k + 1).min(row.len() - 1)] - row[k.saturating_sub(1)];
        row[k] - Complex::I * along * (distance / along.norm().max(f64::MIN_POSITIVE.sqrt()))
    };
    (0..row.len()).map(moved).collect()
}
