//! Drags under rules.

use std::error::Error;

use hodo_core::{Complex, Node, Path};
use hodo_doc::{Document, History, Keeper, NamedPath, Rule, RuleKind, Span};

use super::window::Window;
use super::{FRAMES, Times, measure, wave};

/// Adds a rule on all of a path, and meets it.
fn add(
    document: &mut Document,
    kind: RuleKind,
    value: f64,
    paths: &[usize],
) -> Result<(), Box<dyn Error>> {
    let mut spans: Vec<_> = paths.iter().map(|&i| Span::of_path(document.paths[i].id())).collect();
    document.rules.push(Rule::new(kind, value, spans.remove(0), spans));
    for (i, named) in Keeper::enforce(document, document.rules.len() - 1)?.paths {
        document.paths[i] = named;
    }
    Ok(())
}

/// The slider of Fair, to and fro on the example of 72 segments.
pub fn report_fairing() -> Result<(), Box<dyn Error>> {
    let document =
        Document::from_json(include_str!("../../../../assets/examples/noisy-outline.hodo"))?;
    let (_, track) = Window::new(document.clone()).sliders().pop().ok_or("there is no slider")?;
    let share = |i| 0.5 + 0.47 * (i as f32 * std::f32::consts::TAU / FRAMES as f32).sin();
    let points = || (1..=FRAMES).map(|i| track.lerp_inside(eframe::egui::vec2(share(i), 0.5)));
    let Times(median, slow) =
        measure(|| Window::new(document.clone()).drag(track.center(), points()));
    println!("A frame of fairing 72 segments: {median:.2} ms, 99 % under {slow:.2} ms");
    Ok(())
}

/// The wave of 30 segments, a post under its first crest, and copies of the wave beneath it.
fn drawing(copies: u32) -> Result<(Document, Complex), Box<dyn Error>> {
    let (mut document, _) = wave(30, false)?;
    let path = document.paths[0].path.clone();
    let round =
        |k| Node::Smooth(Complex::new(1.4, 0.7) + Complex::from_polar(0.3, 0.785 * f64::from(k)));
    let post = Path::through(&(0..8).map(round).collect::<Vec<_>>(), true)?;
    let copies = (1..=copies).map(|k| path.translated(Complex::new(0.0, -3.5 * f64::from(k))));
    document.paths.extend([post].into_iter().chain(copies).map(|path| NamedPath::new(None, path)));
    document.live_span = None;
    Ok((History::new(document).document().clone(), path.segments()[6].start))
}

/// Circles that press the crest on the post and pull it away, so that every rule acts.
///
/// Also gives the time of the first frame, which waits here for the outline of the point's reach.
fn drag(document: &Document, start: Complex) -> (Times, f64) {
    let mut outline = f64::INFINITY;
    let times = measure(|| {
        let mut window = Window::new(document.clone());
        let point =
            |i| start + Complex::from_polar(0.1 + 0.003 * f64::from(i), 0.05 * f64::from(i));
        let points: Vec<_> =
            (0..=FRAMES).map(|i| window.editor.screen_position(point(i))).collect();
        let mut times = window.drag(window.editor.screen_position(start), points.into_iter());
        outline = outline.min(times.remove(0));
        times
    });
    (times, outline)
}

pub fn report() -> Result<(), Box<dyn Error>> {
    let print = |name: &str, (Times(median, slow), outline): (Times, f64)| {
        println!(
            "A drag frame on 30 segments {name}: {median:.2} ms, 99 % under {slow:.2} ms, outline {outline:.0} ms"
        );
    };
    let (mut linked, start) = drawing(1)?;
    add(&mut linked, RuleKind::Equal, 0.0, &[2, 0])?;
    add(&mut linked, RuleKind::Radius, 0.45, &[0])?;
    add(&mut linked, RuleKind::Clearance, 0.2, &[0, 1])?;
    print("with a follower, a radius and a clearance", drag(&linked, start));
    let mut fixed = linked.clone();
    add(&mut fixed, RuleKind::Length, linked.paths[0].path.arc_length(), &[0])?;
    print("with a length too", drag(&fixed, start));
    // The span's own length stays free, so that it and the follower change in every frame.
    let (mut all, _) = drawing(2)?;
    add(&mut all, RuleKind::Length, linked.paths[0].path.arc_length(), &[3])?;
    add(&mut all, RuleKind::Equal, -linked.paths[0].path.arc_length(), &[2, 0, 3])?;
    add(&mut all, RuleKind::Radius, 0.45, &[0])?;
    add(&mut all, RuleKind::Clearance, 0.2, &[0, 1])?;
    print("with the length on another term of the sum", drag(&all, start));

    let (mut many, _) = drawing(100)?;
    print("beside 100 paths without rules", drag(&many, start));
    for i in 3..many.paths.len() {
        add(&mut many, RuleKind::Equal, 0.0, &[i, i - 1])?;
        add(&mut many, RuleKind::Radius, 0.45, &[i])?;
    }
    print("beside 100 paths with 198 rules", drag(&many, start));
    Ok(())
}
