//! The speeds at which a row of cells is crossed.

use super::MotionLimits;
use super::cell::Cell;
use super::phase::Phase;

/// Stretches in a row, and the least time in which they can be travelled.
#[derive(Clone, Debug)]
pub struct Course {
    pub(super) limits: MotionLimits,
    cells: Vec<Cell>,
    /// The square of the highest speed at the start of each cell, and at the end of the last.
    ceilings: Vec<f64>,
}

impl Course {
    /// A course without length, under limits that have been checked.
    pub fn new(limits: MotionLimits) -> Self {
        Self { limits, cells: Vec::new(), ceilings: vec![f64::INFINITY] }
    }

    /// Adds a stretch in which only a top speed of its own holds the motion back.
    pub fn add_straight(&mut self, length: f64, speed: f64) {
        self.add(Cell::straight(length, speed));
    }

    /// Limits the speed at the present end.
    pub fn slow_to(&mut self, speed: f64) {
        self.lower_ceiling(speed * speed);
    }

    /// The time from rest to rest.
    pub fn time(self) -> f64 {
        self.phases(false).1
    }

    fn lower_ceiling(&mut self, to: f64) {
        let ceiling = &mut self.ceilings[self.cells.len()];
        *ceiling = ceiling.min(to);
    }

    pub(super) fn add(&mut self, cell: Cell) {
        if cell.length > 0.0 {
            self.lower_ceiling(cell.ceiling(0));
            self.ceilings.push(cell.ceiling(1));
            self.cells.push(cell);
        }
    }

    /// The phases of the fastest motion, and its time.
    pub(super) fn phases(self, is_lap: bool) -> (Vec<Phase>, f64) {
        let Self { limits, cells, ceilings: mut squares } = self;
        let (count, rates) =
            (cells.len(), [limits.acceleration, limits.braking.unwrap_or(limits.acceleration)]);
        squares[0] = if is_lap { squares[0].min(squares[count]) } else { 0.0 };
        // The lowest ceiling can be kept up all the way, so the motion is known to be at it there.
        let lowest = (0..count).min_by(|&a, &b| squares[a].total_cmp(&squares[b])).unwrap_or(0);
        let order = (lowest..count).chain(0..lowest);
        let next = |i: usize| if i + 1 == count { 0 } else { i + 1 };
        for i in order.clone().rev() {
            squares[i] = cells[i].reach(1, squares[next(i)], rates[1], squares[i]);
        }
        for i in order {
            squares[next(i)] = cells[i].reach(0, squares[i], rates[0], squares[next(i)]);
        }
        let mut phases = Vec::with_capacity(count + count / 4);
        let (mut travelled, mut time, mut speed) = (0.0, 0.0, squares[0].sqrt());
        for (i, cell) in cells.iter().enumerate() {
            let mut start = travelled;
            cell.cross([squares[i], squares[next(i)]], rates, |(length, square, accelerations)| {
                let speeds = [speed, square.sqrt()];
                let phase = Phase { start, start_time: time, length, speeds, accelerations };
                (start, time, speed) = (start + length, time + phase.duration(), speeds[1]);
                phases.push(phase);
            });
            travelled += cell.length;
        }
        (phases, time)
    }
}
