//! The lap time of a racing line, and a drag of it between the edges.

use std::error::Error;
use std::time::Instant;

use hodo_core::{Complex, Motion, MotionLimits, Path, SpanMethod, SpanModification};
use hodo_doc::change::Change;
use hodo_doc::{Document, History, ImportOptions, Progress, Rule, RuleKind, Span, View};

use super::window::Window;
use super::{FRAMES, Times, measure};

/// The public circuits, each with the least gap in millimetres that its published line keeps.
const CIRCUITS: [(&str, f64); 2] = [("Monza", 417.0), ("Silverstone", 468.0)];

fn car() -> MotionLimits {
    let mut limits = MotionLimits::new(70e3, 12e3);
    limits.grip = Some(12e3);
    limits
}

/// The lap time, and the milliseconds for each 1,000 segments that it takes to find.
fn lap(path: &Path) -> Result<String, Box<dyn Error>> {
    let mut best = f64::INFINITY;
    for _ in 0..200 {
        let began = Instant::now();
        std::hint::black_box(Motion::along(path, car())?);
        best = best.min(began.elapsed().as_secs_f64() * 1e6 / path.segments().len() as f64);
    }
    Ok(format!(
        "{:.2} s, found in {best:.2} ms for 1,000 segments",
        Motion::along(path, car())?.time()
    ))
}

/// Circles round four points of the line, which press it on both edges.
fn drags(document: &Document) -> Times {
    let segments = document.paths[0].path.segments();
    let drag = |k: usize| {
        let (mut document, start) =
            (document.clone(), segments[(2 * k + 1) * segments.len() / 8].start);
        let mut view = View::default();
        view.bounds = Some([-1.0, 1.0].map(|side| start + side * Complex::new(120e3, 120e3)));
        document.view = Some(view);
        let mut window = Window::new(document);
        let point = |i| start + Complex::from_polar(3e3 + 100.0 * f64::from(i), 0.1 * f64::from(i));
        let points =
            Vec::from_iter((0..=FRAMES / 4).map(|i| window.editor.screen_position(point(i))));
        // The first frame prepares the problem.
        window.drag(window.editor.screen_position(start), points.into_iter()).split_off(1)
    };
    measure(|| (0..4).flat_map(drag).collect())
}

pub fn report() -> Result<(), Box<dyn Error>> {
    let mut example =
        Document::from_json(include_str!("../../../../assets/examples/race-track.hodo"))?;
    let print = |name: &str, document: &Document| {
        let (Times(median, slow), count) =
            (drags(document), document.paths[0].path.segments().len());
        println!("{name}, a drag of {count} segments: {median:.2} ms, 99 % under {slow:.2} ms");
    };
    example.live_span = None;
    print("The example", &example);
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/tracks");
    for (name, gap) in CIRCUITS {
        let read = |ending: &str, edges: bool| {
            let mut options = ImportOptions::default();
            (options.edges, options.closed) = (edges, true);
            hodo_doc::read(
                &folder.join(format!("{name}{ending}.csv")),
                &options,
                &Progress::default(),
            )
        };
        let Ok(mut track) = read("", true).map(|loaded| loaded.document) else {
            println!("Skipped {name}: it is not in ../shared/tracks");
            continue;
        };
        println!("{name}, the centre line: {}", lap(&track.paths[0].path)?);
        println!(
            "{name}, the published line: {}",
            lap(&read("-raceline", false)?.document.paths[0].path)?
        );
        track.paths[0].motion = Some(car());
        let [line, right, left] = [0, 1, 2].map(|i| Span::of_path(track.paths[i].id()));
        let (mut history, began) = (History::new(track), Instant::now());
        history.change(
            "Gap",
            Change::SetRule(Rule::new(RuleKind::Clearance, gap, line, vec![right, left])),
        )?;
        history.change(
            "Fair",
            Change::ModifySpan(line, SpanModification::new(SpanMethod::Fair).into()),
        )?;
        let took = began.elapsed().as_secs_f64();
        history.change("Apply", Change::Apply)?;
        println!("{name}, our line after {took:.2} s: {}", lap(&history.document().paths[0].path)?);
        print(name, history.document());
    }
    Ok(())
}
