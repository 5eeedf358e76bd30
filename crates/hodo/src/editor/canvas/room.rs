//! Where on the canvas a label can go without covering something.

use eframe::egui::{Pos2, Rect, Vec2};

/// How much further from its point a label may go than it would like, in screen points.
const RINGS: [f32; 6] = [0.0, 12.0, 28.0, 50.0, 80.0, 120.0];
/// The ways in which it may go, in twelfths of a turn from the one that it would like.
const TURNS: [i8; 12] = [0, 1, -1, 2, -2, 3, -3, 6, 5, -5, 4, -4];
/// The cost of a place is one for each ring and half of one for each twelfth, and these.
const OVER_CURVE: f32 = 4.6;
const FOR_CHANGING: f32 = 3.0;
/// Labels keep this far from all else.
const AIR: f32 = 2.0;

/// What has been painted in this frame.
#[derive(Default)]
pub struct Room {
    /// Handles, marks and texts, which no label may cover.
    taken: Vec<Rect>,
    /// The chords of the curves that are being worked on, which labels avoid if they can.
    chords: Vec<[Pos2; 2]>,
}

/// Where a label would like to be: a `gap` from its point, towards a unit vector.
#[derive(Clone, Copy)]
pub struct Wish {
    pub anchor: Pos2,
    pub side: Vec2,
    pub size: Vec2,
    pub gap: f32,
}

/// One of the places round a point.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Spot {
    pub ring: usize,
    turn: i8,
}

impl Wish {
    /// The label at a spot, pushed into the view if it would stand out of it.
    pub fn rect(&self, spot: Spot, view: Rect) -> Rect {
        let way = Vec2::angled(self.side.angle() + (30.0 * f32::from(spot.turn)).to_radians());
        let centre =
            self.anchor + way * (self.size / 2.0 + Vec2::splat(self.gap + RINGS[spot.ring]));
        let inside = view.shrink2(self.size / 2.0 + Vec2::splat(4.0));
        Rect::from_center_size(centre.max(inside.min).min(inside.max), self.size)
    }
}

impl Room {
    pub fn take(&mut self, rect: Rect) {
        self.taken.push(rect);
    }

    pub fn avoid(&mut self, lines: &[Vec<Pos2>]) {
        let chords = lines.iter().flat_map(|line| line.windows(2));
        self.chords.extend(chords.map(|ends| [ends[0], ends[1]]));
    }

    /// Takes the best place that is free, if any is. The `last` one is left only for a good reason.
    pub fn find(&mut self, wish: Wish, view: Rect, last: Option<Spot>) -> Option<(Spot, Rect)> {
        let reach = 2.0 * wish.size + Vec2::splat(2.0 * (wish.gap + RINGS[RINGS.len() - 1]));
        let around = Rect::from_center_size(wish.anchor, reach).expand(2.0 * AIR + 4.0);
        let taken: Vec<_> = self.taken.iter().filter(|rect| rect.intersects(around)).collect();
        let is_near = |[a, b]: &&[Pos2; 2]| Rect::from_two_pos(*a, *b).intersects(around);
        let chords: Vec<_> = self.chords.iter().filter(is_near).collect();

        let mut best: Option<(f32, Spot, Rect)> = None;
        for spot in (0..RINGS.len()).flat_map(|ring| TURNS.map(|turn| Spot { ring, turn })) {
            let changes = last.is_some_and(|last| last != spot);
            let mut cost = spot.ring as f32
                + 0.5 * f32::from(spot.turn.abs())
                + if changes { FOR_CHANGING } else { 0.0 };
            let is_better = |cost| best.is_none_or(|(least, ..)| cost < least);
            let rect = wish.rect(spot, view);
            let padded = rect.expand(AIR);
            if !is_better(cost)
                || padded.contains(wish.anchor)
                || taken.iter().any(|other| other.intersects(padded))
            {
                continue;
            }
            if chords.iter().any(|chord| crosses(**chord, padded)) {
                cost += OVER_CURVE;
            }
            if is_better(cost) {
                best = Some((cost, spot, rect));
            }
        }
        best.map(|(_, spot, rect)| (spot, rect)).inspect(|(_, rect)| self.take(*rect))
    }
}

/// Whether their boxes meet, and the rectangle has corners on both sides of the chord's line.
fn crosses([a, b]: [Pos2; 2], rect: Rect) -> bool {
    let normal = (b - a).rot90();
    Rect::from_two_pos(a, b).intersects(rect)
        && normal.dot(rect.center() - a).abs() <= normal.abs().dot(rect.size()) / 2.0
}
