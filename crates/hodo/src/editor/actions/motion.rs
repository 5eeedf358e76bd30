//! The limits of a motion along a path.

use hodo_core::MotionLimits;
use hodo_doc::{Edit, NamedPath, Units};

use crate::editor::number::round_up;
use crate::editor::session::Session;

/// In millimetres: a path that is longer than this is a road.
const ROAD: f64 = 200e3;

/// Limits to begin with: those of a racing car on a road, and else some that take about ten seconds.
pub fn usual(named: &NamedPath, units: Units) -> MotionLimits {
    let (length, unit) = (named.path.arc_length(), units.millimetres().unwrap_or(1.0));
    let (speed, rate) = match length * unit > ROAD {
        true => (70e3 / unit, 12e3 / unit),
        false => (round_up(length / 5.0), round_up(length / 10.0)),
    };
    let mut limits = MotionLimits::new(speed, rate);
    limits.grip = Some(rate);
    limits
}

pub fn set(session: &mut Session, path: usize, limits: Option<MotionLimits>) {
    let mut named = session.document().paths[path].clone();
    let step = if limits.is_some() { "Set motion" } else { "Remove motion" };
    named.motion = limits;
    session.change(step, Edit::Update(vec![(path, named)]));
}

/// Gives the selected path a motion, or takes it away.
pub fn toggle(session: &mut Session) {
    let Some(&path) = session.selected().paths.first() else { return };
    let named = &session.document().paths[path];
    let limits = named.motion.is_none().then(|| usual(named, session.document().units));
    set(session, path, limits);
}
