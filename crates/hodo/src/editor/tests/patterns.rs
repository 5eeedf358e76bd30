//! Notches, folds, angles, labels and walking seams.

use super::*;

/// A piece of 40 × 60, and beside it one of 30 × 66.
fn pieces() -> Rig {
    Rig::with_paths([
        polyline(&[(0., 0.), (40., 0.), (40., 60.), (0., 60.)], true),
        polyline(&[(60., 0.), (90., 0.), (90., 66.), (60., 66.)], true),
    ])
}

#[test]
fn a_notch_is_matched_by_a_click_and_the_seams_are_walked() {
    let mut rig = pieces();
    rig.key(Key::K);
    rig.tap(c(40.0, 20.0));
    rig.enter("From the start", "20");
    rig.tap(c(60.0, 25.0));
    rig.press("Match");
    rig.tap(c(40.0, 20.0));
    rig.enter("Ease of the mark", "2");
    rig.tap(c(40.0, 20.0));
    rig.enter("From the start", "28");
    assert!((rig.document().placed_marks()[1].at - c(60.0, 30.0)).norm() < 1e-9);

    rig.pick("Pattern", "Walk Two Seams");
    [c(40.0, 8.0), c(60.0, 8.0)].into_iter().for_each(|point| rig.tap(point));
    rig.slide("Walked", 0.0, 0.6);
    ["To notch 1", "+2.0", "+4.0"].into_iter().for_each(|text| rig.assert_shows(text));
}

#[test]
fn a_drag_on_the_other_half_reshapes_the_piece_and_its_corners_stay_square() {
    let mut rig = pieces();
    rig.key(Key::W);
    rig.tap(c(0.0, 30.0));
    ["Rules", "Fold", "Keep square to it", "Tangents"].into_iter().for_each(|name| rig.press(name));
    rig.pull(c(-20.0, 60.0), c(-20.0, 68.0));
    let path = rig.curve_of(0);
    assert!((path.point(path.nearest(c(20.0, 68.0))) - c(20.0, 68.0)).norm() < 2.0 * rig.pixel());
    let last = path.segments().iter().rev().nth(1).unwrap().control_points().to_vec();
    assert!(last.iter().rev().take(2).all(|point| (point.im - 60.0).abs() < 1e-8));
}

#[test]
fn a_typed_angle_is_kept() {
    let mut rig = pieces();
    rig.tap(c(40.0, 30.0));
    rig.key(Key::N);
    rig.tap(c(40.0, 60.0));
    rig.enter("Angle", "100");
    let path = rig.curve_of(0);
    let turn = (path.segments()[2].tangent(0.0) / path.segments()[1].tangent(1.0)).arg();
    assert!((turn.to_degrees() - 80.0).abs() < 1e-8 && rig.document().rules.len() == 1);
    rig.key(Key::W);
    rig.tap(c(40.0, 30.0));
    rig.press("Rules");
    rig.assert_shows("The upper right corner of Path 1");
}

#[test]
fn a_name_and_a_grain_line_move_with_their_piece() {
    let mut rig = pieces();
    rig.key(Key::T);
    rig.tap(c(20.0, 40.0));
    rig.0.event(Event::Text("Front".to_owned()));
    rig.key(Key::Enter);
    rig.key(Key::S);
    rig.tap(c(40.0, 10.0));
    rig.pick("Pattern", "Add a Grain Line");
    let before = rig.document();
    assert_eq!(Vec::from_iter(before.labels.iter().map(|label| &*label.text)), ["Front", "Grain"]);
    rig.pull(c(40.0, 10.0), c(45.0, 22.0));
    let (after, corner) = (rig.document(), rig.curve_of(0).node(0).unwrap());
    let moves = before.labels.iter().zip(&after.labels).map(|(old, new)| new.at - old.at);
    assert!(corner.norm() > 10.0 && moves.into_iter().all(|by| (by - corner).norm() < 1e-9));
}

#[test]
fn the_pen_takes_lengths_and_directions_and_the_view_follows() {
    let mut rig = Rig::with_paths([]);
    rig.key(Key::B);
    rig.press("Add corner");
    for (length, direction) in [("400", "0"), ("300", "90")] {
        rig.enter("Length to the node", length);
        rig.enter("Direction to the node", direction);
        rig.press("Add corner");
    }
    assert!(rig.0.state().canvas.camera.rect.contains(rig.screen(c(400.0, 300.0))));
    rig.press("Close");
    assert_nodes(&rig.curve_of(0), &[(0.0, 0.0), (400.0, 0.0), (400.0, 300.0)], 1e-12);
}

#[test]
fn one_drag_reshapes_every_size_in_one_step_and_the_table_has_the_ease() {
    let mut rig = Rig::example("Graded tee");
    let before = rig.document();
    let changed = |rig: &Rig| {
        let after = rig.document();
        let all = (0..before.paths.len()).filter(|&i| before.paths[i].path != after.paths[i].path);
        Vec::from_iter(
            all.map(|i| {
                format!("{} {}", after.paths[i].piece().unwrap(), after.size_of(i).unwrap())
            }),
        )
    };
    let drag = |rig: &mut Rig| {
        let document = rig.document();
        let at = document.paths[document.shown_outlines()[0]].path.segments()[13].point(0.5);
        rig.key(Key::W);
        rig.pull(at, at - 8.0 * rig.pixel());
    };
    drag(&mut rig);
    let all = ["Front", "Sleeve"]
        .map(|piece| ["S", "M", "L", "XL"].map(|size| format!("{piece} {size}")));
    assert_eq!(changed(&rig), all.concat());
    rig.assert_rules_hold("after the drag");
    rig.pick("Pattern", "Seams by Size");
    assert_eq!(rig.texts().iter().filter(|text| *text == "+6.00").count(), 4, "{:?}", rig.texts());
    rig.press("Close");
    rig.chord(CTRL, Key::Z);
    assert!(changed(&rig).is_empty());

    rig.choose("Size", "Size XL");
    rig.press("Edit this size only");
    drag(&mut rig);
    assert_eq!(changed(&rig), ["Front XL", "Sleeve XL"]);
}

#[test]
fn drawn_paths_become_a_piece_that_moves_as_one() {
    let mut rig = Rig::with_paths([oblong(), polyline(&[(10.0, 10.0), (30.0, 10.0)], false)]);
    rig.tap(c(20.0, 0.0));
    rig.pick("Pattern", "Make a Piece");
    rig.enter("Name of the piece", "Pocket");
    rig.enter("Quantity of the piece", "1,1");
    rig.tap(c(80.0, 80.0));
    rig.pull(c(15.0, 10.0), c(15.0, 50.0));
    let [outline, inner] = &rig.document().paths[..] else { panic!() };
    assert_eq!((inner.piece(), outline.quantity()), (Some("Pocket"), Some("1,1")));
    assert!((outline.path.segments()[0].start - c(0.0, 40.0)).norm() < 2.0 * rig.pixel());
}
