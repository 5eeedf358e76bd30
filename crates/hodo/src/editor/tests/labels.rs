//! The labels on the canvas, as they are painted.

use eframe::egui::Shape;

use super::*;

/// The size of their letters, which no other text on the canvas has.
const LABEL_SIZE: f32 = 11.5;

impl Rig {
    /// The texts of that size on the canvas. None may be painted over a handle or a mark.
    #[track_caller]
    fn painted_labels(&self) -> Vec<(String, Rect)> {
        let canvas = self.0.state().canvas.camera.rect;
        let (mut labels, mut handles) = (Vec::new(), Vec::new());
        for clipped in self.0.output().shapes.iter().filter(|clipped| clipped.clip_rect == canvas) {
            let rect = clipped.shape.visual_bounding_rect();
            let is_small = rect.size().max_elem() < 19.0 && rect.size().min_elem() > 3.0;
            match &clipped.shape {
                Shape::Text(text)
                    if text.galley.job.sections[0].format.font_id.size == LABEL_SIZE =>
                {
                    let text = text.galley.text().to_owned();
                    assert!(
                        !handles.iter().any(|it| rect.intersects(*it)),
                        "{text} covers a handle"
                    );
                    labels.push((text, rect));
                }
                Shape::Circle(_) | Shape::Rect(_) if is_small => handles.push(rect),
                Shape::Path(path) if is_small && path.closed => handles.push(rect),
                _ => {}
            }
        }
        labels
    }

    /// Returns the texts.
    #[track_caller]
    pub(super) fn assert_labels_are_free(&self) -> Vec<String> {
        let labels = self.painted_labels();
        for (i, (text, rect)) in labels.iter().enumerate() {
            let covered = labels[..i].iter().find(|(_, other)| other.intersects(*rect));
            assert_eq!(covered, None, "it is covered by {text}");
        }
        labels.into_iter().map(|(text, _)| text).collect()
    }
}

#[test]
fn no_label_covers_another_or_a_handle_in_any_example_or_drag() {
    let (mut random, mut seen) = (fastrand::Rng::with_seed(15), Vec::new());
    for index in 0..EXAMPLES.len() {
        let mut rig = Rig::new();
        rig.0.state_mut().settings.overlays.comb = true;
        rig.open_example(index);
        seen.extend(rig.assert_labels_are_free());
        if rig.session().view.orthogonal_to.is_some() {
            continue;
        }
        let document = rig.document();
        let path = rig.session().selected_path().unwrap_or(&document.paths[0].path);
        let from = rig.screen(path.segments()[path.segments().len() / 2].point(0.5));
        rig.down(from);
        for _ in 0..6 {
            rig.point_at(from + vec2(random.f32() - 0.5, random.f32() - 0.5) * 240.0);
            seen.extend(rig.assert_labels_are_free());
        }
    }
    for kind in ["moves ", "smallest radius", "clearance ", "length ", "held by"] {
        assert!(seen.iter().any(|text| text.starts_with(kind)), "no {kind:?} in {seen:?}");
    }
}

#[test]
fn the_pen_says_how_long_the_path_would_be() {
    let mut rig = Rig::with_paths([oblong()]);
    rig.chord(CTRL, Key::A);
    rig.key(Key::B);
    rig.tap(c(0.0, 50.0));
    rig.point_at(rig.screen(c(60.0, 50.0)));
    assert!(rig.assert_labels_are_free().contains(&"60.00 mm long".to_owned()));
    assert_eq!(*rig.session().selection(), Selection::Nothing);
}
