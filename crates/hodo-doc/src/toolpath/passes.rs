//! The moves along one route: the way in, each pass at its height, and the way out.

use hodo_core::Complex;

use super::moves::{Move, Pace};
use super::route::{Route, Stretch};
use super::task::Task;
use crate::OperationKind;
use crate::approximate::CircularArc;

/// A lead-in is halved at most so often until it fits into the waste.
const HALVINGS: i32 = 6;
/// A lead-in fits if no cut is nearer to its start than this share of its length.
const CLEAR: f64 = 0.99;
/// A ramp goes to and fro at most so often.
const MOST_ZIGZAGS: f64 = 20.0;
/// A ramp that falls by more than this share of its length is taken at the pace of a plunge.
const STEEP: f64 = 1.0 / 3.0;

/// `from` is where the tool was, and `room` gives the distance from a point to the nearest cut.
pub(super) fn moves(
    route: &Route,
    task: &Task,
    safe_height: Option<f64>,
    from: Option<Complex>,
    room: impl Fn(Complex) -> f64,
) -> Vec<Move> {
    let (at, height) = (from.unwrap_or_default(), safe_height.unwrap_or(0.0));
    let mut tool = Tool { at, height, moves: Vec::new() };
    match safe_height {
        Some(safe_height) => tool.mill(route, task, safe_height),
        None => tool.burn(route, task, pierce_point(route, task, room)),
    }
    tool.moves
}

/// A point in the waste, square to the start of a cut.
fn pierce_point(route: &Route, task: &Task, room: impl Fn(Complex) -> f64) -> Option<Complex> {
    let lead_in =
        task.lead_in.filter(|_| task.kind == OperationKind::Cut && !route.stretches[0].is_tab)?;
    let side = if route.purpose.waste_is_right? { -Complex::I } else { Complex::I };
    let point = |length: f64| route.start() + route.stretches[0].arc.direction(0.0) * side * length;
    let mut lengths = (0..=HALVINGS).map(|k| lead_in * 0.5f64.powi(k));
    lengths.find(|&length| room(point(length)) >= CLEAR * length).map(point)
}

struct Tool {
    at: Complex,
    height: f64,
    moves: Vec<Move>,
}

impl Tool {
    fn follow(&mut self, arc: CircularArc, height: f64, pace: Pace) {
        self.moves.push(Move { arc, heights: [self.height, height], pace });
        (self.at, self.height) = (arc.end, height);
    }

    fn go_to(&mut self, point: Complex, pace: Pace) {
        self.follow(CircularArc::line(self.at, point), self.height, pace);
    }

    fn go_up_or_down(&mut self, height: f64, pace: Pace) {
        if height != self.height {
            self.follow(CircularArc::line(self.at, self.at), height, pace);
        }
    }

    /// The passes of a tool that does not move in Z, and is off over the tabs.
    fn burn(&mut self, route: &Route, task: &Task, pierce: Option<Complex>) {
        let mut is_on = pierce.is_some();
        if let Some(pierce) = pierce {
            self.go_to(pierce, Pace::Rapid);
            self.go_to(route.start(), Pace::Cut);
        }
        for _ in &task.heights {
            for &Stretch { arc, is_tab } in &route.stretches {
                if !is_tab && !is_on {
                    self.go_to(arc.start, Pace::Rapid);
                }
                if !is_tab {
                    self.follow(arc, 0.0, Pace::Cut);
                }
                is_on = !is_tab;
            }
            is_on &= route.closed;
        }
    }

    /// The passes of a router, which only moves rapidly at the safe height or straight up to it.
    fn mill(&mut self, route: &Route, task: &Task, safe_height: f64) {
        let mut cleared = 0.0;
        for &height in &task.heights {
            if cleared == 0.0 || !route.closed {
                self.go_up_or_down(safe_height, Pace::Rapid);
                self.go_to(route.start(), Pace::Rapid);
            }
            if let Some(length) = task.lead_in.filter(|_| !route.stretches[0].is_tab) {
                self.go_up_or_down(cleared, Pace::Plunge);
                self.ramp(route, length, height);
            }
            for &Stretch { arc, is_tab } in &route.stretches {
                let floor = if is_tab { height.max(task.tab_top) } else { height };
                self.go_up_or_down(floor, Pace::Plunge);
                self.follow(arc, floor, Pace::Cut);
            }
            cleared = height;
        }
        self.go_up_or_down(safe_height, Pace::Rapid);
    }

    /// Goes down along the start of a route and back again, short of the first tab.
    fn ramp(&mut self, route: &Route, length: f64, height: f64) {
        let (mut leg, mut gone) = (Vec::new(), 0.0);
        for Stretch { arc, .. } in route.stretches.iter().take_while(|stretch| !stretch.is_tab) {
            let share = ((length / 2.0 - gone) / arc.length()).min(1.0);
            leg.push(arc.part(0.0, share));
            gone += share * arc.length();
            if share < 1.0 || gone >= length / 2.0 {
                break;
            }
        }
        let zigzags = (length / (2.0 * gone) - 1e-9).ceil().clamp(1.0, MOST_ZIGZAGS);
        let slope = (self.height - height) / (2.0 * gone * zigzags);
        let pace = if slope > STEEP { Pace::Plunge } else { Pace::Cut };
        let both_ways = leg.iter().copied().chain(leg.iter().rev().map(CircularArc::reversed));
        for arc in both_ways.cycle().take(2 * leg.len() * zigzags as usize) {
            self.follow(arc, (self.height - slope * arc.length()).max(height), pace);
        }
        // Rounding must not leave a plunge of no length to follow.
        self.height = height;
    }
}
