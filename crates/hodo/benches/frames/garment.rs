//! A pattern of 30 pieces in 15 sizes.

#[path = "../../../hodo-doc/tests/files/garment_file.rs"]
mod file;

use std::error::Error;
use std::time::Instant;

use eframe::egui::{Key, Modifiers};
use hodo_core::Complex;
use hodo_doc::change::Change;
use hodo_doc::{Format, History, ImportOptions, Place, Progress, Rule, RuleKind};

use super::window::Window;
use super::{FRAMES, RUNS, Times, measure};

pub fn report() -> Result<(), Box<dyn Error>> {
    let text = file::text(30, 15, 10.0, |point| point);
    let read = || {
        hodo_doc::read_bytes(
            text.as_bytes(),
            Format::Dxf,
            &ImportOptions::default(),
            &Progress::default(),
        )
    };
    let time = |_| {
        let began = Instant::now();
        std::hint::black_box(read().map(|loaded| Window::new(loaded.document)).is_ok());
        began.elapsed().as_secs_f64() * 1e3
    };
    let opening = (0..RUNS).map(time).fold(f64::INFINITY, f64::min);

    let mut history = History::new(read()?.document);
    let (document, outlines) = (history.document(), history.document().shown_outlines());
    let armhole =
        |path: usize| document.span(document.paths[path].run(Place { path, segment: file::NOTCH }));
    let (cap, hole) =
        armhole(outlines[1]).zip(armhole(outlines[0])).ok_or("there is no armhole")?;
    history.change("Link", Change::SetRule(Rule::new(RuleKind::Equal, 6.0, cap, vec![hole])))?;
    let mut document = history.document().clone();
    let start = document.paths[outlines[0]].path.segments()[file::NOTCH + 2].point(0.5);
    let mut view = hodo_doc::View::default();
    view.bounds = Some([-1.0, 1.0].map(|side| start + side * Complex::new(500.0, 500.0)));
    document.view = Some(view);

    let (mut release, mut changed) = (f64::INFINITY, 0);
    let Times(median, slow) = measure(|| {
        let mut window = Window::new(document.clone());
        window.press(Modifiers::NONE, Key::W);
        let point = |i| start - 8.0 + Complex::from_polar(6.0, 0.05 * f64::from(i));
        let points: Vec<_> =
            (0..=FRAMES).map(|i| window.editor.screen_position(point(i))).collect();
        let times = window.drag(window.editor.screen_position(start), points.into_iter());
        release = release.min(window.last_release);
        changed = window
            .editor
            .document()
            .paths
            .iter()
            .zip(&document.paths)
            .filter(|(a, b)| a.path != b.path)
            .count();
        times[1..].to_vec()
    });
    println!(
        "30 pieces in 15 sizes open in {opening:.0} ms. A linked drag: {median:.2} ms, 99 % under {slow:.2} ms; \
         {release:.0} ms at the release, for {changed} paths"
    );
    Ok(())
}
