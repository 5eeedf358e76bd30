//! The time of a frame while the view moves over 100,000 segments.

use std::error::Error;
use std::time::Duration;

use eframe::egui::{Event, Key, Modifiers, PointerButton, Vec2, pos2};
use hodo_core::{Complex, Node, Path};
use hodo_doc::{Document, NamedPath, Units};

use super::window::Window;
use super::{Times, measure};

const FRAMES: u32 = 100;
/// Frames come at a screen's pace, so that the thread that redraws has its turn.
const PACE: Duration = Duration::from_millis(16);

/// A seeded line that winds to and fro in 200 rows.
fn winding() -> Result<Path, Box<dyn Error>> {
    let mut random = fastrand::Rng::with_seed(11);
    let node = |i: i32| {
        let (row, column) = (i / 500, i % 500);
        let x = f64::from(if row % 2 == 0 { column } else { 499 - column });
        Node::Smooth(Complex::new(x, 2.0 * f64::from(row) + 0.8 * random.f64()))
    };
    Ok(Path::through(&(0..=100_000).map(node).collect::<Vec<_>>(), false)?)
}

/// Zooms in to 117 times and out again, and then pans in circles.
fn navigate(window: &mut Window) -> Vec<f64> {
    let middle = pos2(600.0, 400.0);
    let button = |pressed| Event::PointerButton {
        pos: middle,
        button: PointerButton::Middle,
        pressed,
        modifiers: Modifiers::NONE,
    };
    let zooms = (0..FRAMES).map(|i| Event::Zoom(if i < FRAMES / 2 { 1.1 } else { 1.0 / 1.1 }));
    let moves =
        (0..FRAMES).map(|i| Event::PointerMoved(middle + 150.0 * Vec2::angled(0.1 * i as f32)));
    window.frame(vec![Event::PointerMoved(middle)]);
    let events = zooms.chain([button(true)]).chain(moves);
    let paced = |event| {
        let time = window.frame(vec![event]);
        std::thread::sleep(PACE.saturating_sub(Duration::from_secs_f64(time / 1e3)));
        time
    };
    events.map(paced).collect()
}

/// Runs the cases whose descriptions hold `only`.
pub fn report(only: &str) -> Result<(), Box<dyn Error>> {
    let long = winding()?;
    let many = long.segments().iter().map(|&segment| segment.into()).collect();
    for (name, paths) in [("one path", vec![long]), ("100,000 paths", many)] {
        let paths = paths.into_iter().map(|path| NamedPath::new(None, path)).collect();
        let document = Document::new(Units::Millimetres, paths);
        for (tool, key, selects) in [
            ("Shape", Key::W, false),
            ("Shape", Key::W, true),
            ("Select", Key::S, false),
            ("Select", Key::S, true),
            ("Pen", Key::B, false),
        ] {
            let case =
                format!("{name}, {}, {tool} tool", if selects { "selected" } else { "unselected" });
            if !case.contains(only) {
                continue;
            }
            let (mut has_moved, mut longest) = (true, f64::INFINITY);
            let Times(median, slow) = measure(|| {
                let mut window = Window::new(document.clone());
                window.press(Modifiers::NONE, key);
                if selects && key == Key::S {
                    window.press(Modifiers::COMMAND, Key::A);
                } else if selects {
                    window.drag(pos2(600.0, 400.0), std::iter::empty());
                }
                let before = window.editor.screen_position(Complex::ZERO);
                let times = navigate(&mut window);
                has_moved &= window.editor.screen_position(Complex::ZERO).distance(before) > 10.0;
                longest = longest.min(times.iter().copied().fold(0.0, f64::max));
                times
            });
            println!(
                "Zooming and panning over 100,000 segments in {case}: {median:.2} ms, \
                 99 % under {slow:.2} ms, at most {longest:.1} ms"
            );
            has_moved.then_some(()).ok_or("the view did not move")?;
        }
    }
    Ok(())
}
