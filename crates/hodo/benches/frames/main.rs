//! The time of a whole frame while a slider or the curve is dragged.

mod garment;
mod rules;
mod track;
mod views;
mod window;

use std::error::Error;

use eframe::egui::{Context, Key, Modifiers, Vec2, vec2};
use egui_plot::{Line, Plot};
use hodo_core::{
    Bound, Complex, Grip, Locks, Method, Modification, Node, Path, Preimage, Segment, SpanMethod,
    SpanModification,
};
use hodo_doc::{
    Document, Live, LiveSpan, Mark, MarkKind, NamedPath, PathOffset, Place, SpanPlace, Units, View,
};

use self::window::{Window, frame};

const FRAMES: u32 = 400;
/// Each drag runs this often and every frame keeps its best time, which removes other programs'
/// interruptions and leaves the slow frames that are our own.
const RUNS: usize = 3;
const HELD: f64 = 0.3;

/// The median and the 99th percentile, in milliseconds.
#[derive(Clone, Copy)]
struct Times(f64, f64);

fn measure(mut run: impl FnMut() -> Vec<f64>) -> Times {
    let best = |a: Vec<f64>, b: Vec<f64>| a.iter().zip(b).map(|(a, b)| a.min(b)).collect();
    let mut times = (0..RUNS).map(|_| run()).reduce(best).unwrap_or_default();
    times.sort_by(f64::total_cmp);
    Times(times[times.len() / 2], times[times.len() * 99 / 100])
}

fn report(name: &str, Times(median, slow): Times, bare: Times) {
    let verdict = if slow <= 4.0 { "" } else { "  over 4 ms" };
    println!("{name:<50}{median:>8.2}{slow:>8.2}{:>8.1}×{verdict}", slow / bare.1);
}

/// A drawing whose first segment has a live modification.
fn document(paths: Vec<Path>, method: Method) -> Result<Document, Box<dyn Error>> {
    let mut paths: Vec<_> = paths.into_iter().map(|path| NamedPath::new(None, path)).collect();
    let base = paths[0].path.segments()[0];
    let modification = Modification::new(method, Bound::within(0.25));
    paths[0].path = paths[0].path.with_segment(0, modification.solve(&base)?[0].segment)?;
    let mut document = Document::new(Units::Millimetres, paths);
    document.live = Some(Live::new(Place::default(), base, modification));
    document.view = Some(view());
    Ok(document)
}

fn view() -> View {
    let mut view = View::default();
    view.bounds = Some([Complex::new(-1.0, -5.0), Complex::new(9.0, 5.0)]);
    view
}

/// Δ, which also redraws the reach, then the slowest of the other sliders.
fn slowest_sliders(document: &Document) -> Vec<(String, Times)> {
    let sweep = |(name, track): (String, eframe::egui::Rect)| {
        let share = |i| 0.5 + 0.47 * (i as f32 * std::f32::consts::TAU / FRAMES as f32).sin();
        let points = || (1..=FRAMES).map(|i| track.lerp_inside(vec2(share(i), 0.5)));
        (name, measure(|| Window::new(document.clone()).drag(track.center(), points())))
    };
    let all = Window::new(document.clone()).sliders().into_iter().map(sweep);
    let (mut found, others): (Vec<_>, Vec<_>) = all.partition(|(name, _)| name.contains('Δ'));
    found.extend(others.into_iter().max_by(|a, b| a.1.1.total_cmp(&b.1.1)));
    found
}

/// A spiral that starts within reach and ends far out of it.
fn spiral(window: &mut Window, curve: &Segment) -> Vec<f64> {
    spiral_from(window, curve.point(HELD))
}

fn spiral_from(window: &mut Window, start: Complex) -> Vec<f64> {
    let start = window.editor.screen_position(start);
    let point = |i| start + Vec2::angled(i as f32 * 0.05) * (8.0 + 0.25 * i as f32);
    window.drag(start, (0..FRAMES).map(point))
}

/// The curve, then 9,999 seeded segments that wind to and fro beneath it.
fn large_path(curve: Segment) -> Result<Path, Box<dyn Error>> {
    let mut random = fastrand::Rng::with_seed(7);
    let mut nodes = vec![Node::Corner(curve.end())];
    nodes.extend((0..9999).map(|i| {
        let (row, column) = (i / 200, i % 200);
        let x = 0.04 * f64::from(if row % 2 == 0 { 199 - column } else { column });
        Node::Smooth(Complex::new(x, -1.0 - 0.07 * f64::from(row) + 0.03 * random.f64()))
    }));
    Ok(Path::new([&[curve], Path::through(&nodes, false)?.segments()].concat(), false)?)
}

/// The resident memory in MB, where the system tells.
fn memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(line.trim().trim_end_matches(" kB").parse::<f64>().ok()? / 1e3)
}

fn move_all(name: &str, document: &Document, curve: &Segment) -> Result<(), Box<dyn Error>> {
    let (mut drop, mut has_moved) = (f64::INFINITY, true);
    let Times(median, slow) = measure(|| {
        let mut window = Window::new(document.clone());
        window.press(Modifiers::COMMAND, Key::A);
        let times = spiral(&mut window, curve);
        drop = drop.min(window.last_release);
        let last = |document: &Document| document.paths.last().and_then(|named| named.path.node(0));
        has_moved &= last(window.editor.document()) != last(document);
        times
    });
    println!(
        "Moving 10,000 segments in {name}: {median:.2} ms, 99 % under {slow:.2} ms, {drop:.1} ms to put down (target 16)"
    );
    if has_moved { Ok(()) } else { Err("the drag moved nothing".into()) }
}

/// A wave of many segments, with a drag of all of it that has not moved yet.
fn wave(count: u32, keeps_length: bool) -> Result<(Document, Complex), Box<dyn Error>> {
    let node = |x: f64| Node::Smooth(Complex::new(8.0 * x, 1.5 * (9.0 * x).sin()));
    let nodes: Vec<_> = (0..=count).map(|i| node(f64::from(i) / f64::from(count))).collect();
    let named = NamedPath::new(None, Path::through(&nodes, false)?);
    let place = SpanPlace { path: 0, first: 0, count: count as usize };
    let base = named.span_base(place)?;
    let (shape, held) = (base.shape().clone(), base.shape().point(HELD));
    let mut how = SpanModification::new(SpanMethod::Drag { at: HELD, to: held });
    how.locks = Locks::new(true, true, keeps_length);
    let mut document = Document::new(Units::Millimetres, vec![named]);
    (document.live_span, document.view) =
        (Some(LiveSpan::new(place, base, shape, how)), Some(view()));
    Ok((document, held))
}

fn spans() -> Result<(), Box<dyn Error>> {
    for (count, keeps_length) in [10, 100, 1000].into_iter().flat_map(|n| [(n, false), (n, true)]) {
        let (document, held) = wave(count, keeps_length)?;
        let Times(median, slow) = measure(|| spiral_from(&mut Window::new(document.clone()), held));
        let name = if keeps_length { "wire" } else { "span" };
        println!(
            "A drag frame on a {name} of {count} segments: {median:.2} ms, 99 % under {slow:.2} ms"
        );
    }
    let (plain, held) = wave(100, false)?;
    let mut marked = plain.clone();
    marked.marks = Mark::spread(MarkKind::Notch, &plain.paths[0], plain.whole(0), 200);
    let [without, with] = [plain, marked]
        .map(|document| measure(|| spiral_from(&mut Window::new(document.clone()), held)).0);
    println!(
        "200 marks add {:.2} ms to a drag frame of {without:.2} ms (target 0.2)",
        with - without
    );
    for count in [100, 1000] {
        let (mut document, held) = wave(count, false)?;
        document.offsets.push(PathOffset::new(vec![document.paths[0].id()], 0.6, false));
        let Times(median, slow) = measure(|| spiral_from(&mut Window::new(document.clone()), held));
        println!(
            "A drag frame on {count} segments with a stored offset: {median:.2} ms, 99 % under {slow:.2} ms"
        );
    }
    Ok(())
}

fn large_drawings(curve: Segment) -> Result<(), Box<dyn Error>> {
    let locks = Locks::new(true, true, false);
    let drag = Method::Drag { from: None, grip: Grip::Point(HELD), to: curve.point(HELD), locks };
    let time = |document: &Document| measure(|| spiral(&mut Window::new(document.clone()), &curve));
    let small = document(vec![curve.into()], drag.clone())?;
    let alone = time(&small);

    let mut window = Window::new(small);
    spiral(&mut window, &curve);
    let (before, long) = (memory(), large_path(curve)?);
    window.editor.load(document(vec![long.clone()], drag.clone())?);
    (0..20).for_each(|_| drop(spiral(&mut window, &curve)));
    if let Some((before, after)) = before.zip(memory()) {
        println!("10,000 segments and 20 undo steps add {:.1} MB (target 50)", after - before);
    }

    let many = long.segments().iter().map(|&segment| segment.into()).collect();
    for (name, paths) in [("one path", vec![long]), ("10,000 paths", many)] {
        let document = document(paths, drag.clone())?;
        move_all(name, &document, &curve)?;
        let Times(median, _) = time(&document);
        println!(
            "A drag frame among 10,000 segments in {name}: {median:.2} ms against {:.2} ms, {:.2}× (target 2)",
            alone.0,
            median / alone.0
        );
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let w = [Complex::new(5.0, 2.0), Complex::new(-3.0, -4.0), Complex::new(5.0, 1.0)];
    let curve = Segment::new(Complex::ZERO, Preimage::new(&w)?);
    // An argument chooses one part, or the sliders whose names hold it.
    let mut only = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    match only.next().as_deref() {
        Some("rules") => rules::report(),
        Some("garment") => garment::report(),
        Some("track") => track::report(),
        Some("fair") => rules::report_fairing(),
        Some("views") => views::report(&only.next().unwrap_or_default()),
        Some("spans") => spans(),
        Some("drawings") => large_drawings(curve),
        Some(name) => one_segment(curve, name),
        None => {
            rules::report()?;
            rules::report_fairing()?;
            // Before the memory of larger drawings is there to be used again.
            large_drawings(curve)?;
            spans()?;
            views::report("")?;
            garment::report()?;
            track::report()?;
            one_segment(curve, "")
        }
    }
}

fn one_segment(curve: Segment, only: &str) -> Result<(), Box<dyn Error>> {
    let ctx = Context::default();
    let plot = |ui: &mut eframe::egui::Ui| {
        let points = (0..256).map(|i| curve.point(f64::from(i) / 255.0)).map(|p| [p.re, p.im]);
        Plot::new("bare").show(ui, |plot| plot.line(Line::new("", points.collect::<Vec<_>>())));
    };
    let bare = measure(|| (0..FRAMES).map(|_| frame(&ctx, Vec::new(), plot)).collect());
    println!("\n{:<50}{:>8}{:>8}{:>9}", "Frame time in ms", "median", "99 %", "to bare");
    report("bare egui_plot with one line", bare, bare);

    let (r, phi) = (0.1, 0.8);
    for (name, method) in [
        ("bernstein", Method::Bernstein { r: vec![r], phi: vec![phi; 3] }),
        ("legendre", Method::Legendre { r: vec![r], phi: vec![phi; 3] }),
        ("tangents", Method::Tangents { r, phi: vec![phi] }),
        ("tangents-legendre", Method::TangentsLegendre { r, phi: vec![phi] }),
        ("ends", Method::Ends { r, phi, twist: 0.0 }),
        ("ends-tangents", Method::EndsTangents { r: vec![r] }),
        ("length", Method::Length { add: 0.03, fixed: vec![(3, 0.0), (4, 0.0)] }),
        ("length, ends free", Method::LengthFreeEnds { gamma: vec![0.05; 5] }),
        ("set-length", Method::SetLength { to: 8.0, locks: Locks::new(true, true, false) }),
    ]
    .into_iter()
    .filter(|(name, _)| name.contains(only))
    {
        for (slider, times) in slowest_sliders(&document(vec![curve.into()], method)?) {
            report(&format!("{name}: {slider}"), times, bare);
        }
    }
    for bits in 0..8 {
        let on = [1, 2, 4].map(|bit| bits & bit != 0);
        let (grip, locks) = (Grip::Point(HELD), Locks::new(on[0], on[1], on[2]));
        let drag = Method::Drag { from: None, grip, to: curve.point(HELD), locks };
        let document = document(vec![curve.into()], drag)?;
        let names = ["ends", "tangents", "length"].into_iter().zip(on);
        let names: Vec<_> = names.filter_map(|(name, on)| on.then_some(name)).collect();
        let name = format!("drag, locks [{}]", names.join(", "));
        if !name.contains(only) {
            continue;
        }
        report(&name, measure(|| spiral(&mut Window::new(document.clone()), &curve)), bare);
        for (slider, times) in slowest_sliders(&document) {
            report(&format!("  and {slider}"), times, bare);
        }
    }
    Ok(())
}
