//! How long a rule and a fairing take on long spans. Ten times the segments should take at most 14
//! times as long, and the fairest line of a circuit under a second.

use std::error::Error;
use std::time::Instant;

use hodo_core::{Complex, Locks, Node, Obstacle, Path, Segment, SpanMethod, SpanModification};
use hodo_doc::{Document, Keeper, NamedPath, Rule, RuleKind, Span, SpanPlace, Units};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// The sizes take turns and the fastest run of each counts, which evens out other load.
const ROUNDS: usize = 5;

fn spline(points: impl Iterator<Item = Complex>, is_closed: bool) -> Outcome<Path> {
    Ok(Path::through(&points.map(Node::Smooth).collect::<Vec<_>>(), is_closed)?)
}

fn drawing(paths: impl IntoIterator<Item = Path>) -> Document {
    let paths = paths.into_iter().map(|path| NamedPath::new(None, path)).collect();
    Document::new(Units::Millimetres, paths)
}

/// The drawing with a rule on its first path, which is not met yet.
fn with_rule(mut document: Document, kind: RuleKind, value: f64) -> Document {
    let mut spans: Vec<_> = document.paths.iter().map(|named| Span::of_path(named.id())).collect();
    let own = spans.remove(0);
    document.rules.push(Rule::new(
        kind,
        value,
        own,
        if kind.has_others() { spans } else { Vec::new() },
    ));
    document
}

fn fair(document: &Document, locks: Locks, max_move: Option<f64>) -> Outcome<Vec<Segment>> {
    let place = SpanPlace { path: 0, first: 0, count: document.paths[0].path.segments().len() };
    let (base, mut how) =
        (document.paths[0].span_base(place)?, SpanModification::new(SpanMethod::Fair));
    (how.locks, how.max_move) = (locks, max_move);
    Ok(Keeper::default()
        .reshape(document, (place, &base, base.shape()), &how)?
        .solution
        .shape
        .segments()
        .to_vec())
}

/// In milliseconds.
fn timed<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<(f64, T)> {
    let start = Instant::now();
    work().map(|result| (start.elapsed().as_secs_f64() * 1e3, result))
}

/// A wave of height 40 in steps of 2, with noise of ±0.1, and a wall 3 above its crests.
fn wave(count: u32) -> Outcome<Document> {
    let mut rng = fastrand::Rng::with_seed(1);
    let point = |k: f64| Complex::new(2.0 * k, 20.0 * (0.05 * k).sin() + 0.2 * (rng.f64() - 0.5));
    let wall = Segment::line(Complex::new(0.0, 23.0), Complex::new(2.0 * f64::from(count), 23.0));
    Ok(drawing([spline((0..=count).map(f64::from).map(point), false)?, wall.into()]))
}

fn waves() -> Outcome<()> {
    println!("{:22}{:>10}{:>10}{:>8}", "A noisy wave, in ms", 1000, 10_000, "ratio");
    let meet = |document: &Document, kind, value| {
        let document = with_rule(document.clone(), kind, value);
        Ok(timed(|| Ok(Keeper::enforce(&document, 0)?))?.0)
    };
    type Work<'a> = &'a dyn Fn(&Document) -> Outcome<f64>;
    let all: [(&str, Work); 4] = [
        ("A gap of 5", &|own| meet(own, RuleKind::Clearance, 5.0)),
        ("A radius of 10", &|own| meet(own, RuleKind::Radius, 10.0)),
        ("A length 1 % longer", &|own| {
            meet(own, RuleKind::Length, 1.01 * own.paths[0].path.arc_length())
        }),
        ("Fair within 0.3", &|own| {
            Ok(timed(|| fair(own, Locks::new(true, true, false), Some(0.3)))?.0)
        }),
    ];
    let waves = [wave(1000)?, wave(10_000)?];
    for (name, work) in all {
        let mut best = [f64::INFINITY; 2];
        for k in (0..2).cycle().take(2 * ROUNDS) {
            best[k] = best[k].min(work(&waves[k])?);
        }
        println!("{name:22}{:10.1}{:10.1}{:8.1}", best[0], best[1], best[1] / best[0]);
    }
    Ok(())
}

/// Each circuit in `../shared/tracks`, at the least gap of its published line.
fn tracks() -> Outcome<()> {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/tracks");
    let rows = |name: String| -> Outcome<Vec<Vec<f64>>> {
        let text = std::fs::read_to_string(folder.join(name))?;
        Ok(text
            .lines()
            .skip(1)
            .map(|line| line.split(',').map(str::parse).collect())
            .collect::<Result<_, _>>()?)
    };
    let lap = |rows: &[Vec<f64>]| spline(rows.iter().map(|row| Complex::new(row[0], row[1])), true);
    for name in ["Monza", "Silverstone"] {
        let Ok(track) = rows(format!("{name}.csv")) else {
            println!("{name} is skipped: it is not in ../shared/tracks");
            continue;
        };
        let (centre, published) = (lap(&track)?, lap(&rows(format!("{name}-raceline.csv"))?)?);
        let edge = |column: usize, side: f64| {
            let places = centre.segments().iter().zip(&track);
            spline(
                places.map(|(own, row)| {
                    own.start + own.tangent(0.0) * Complex::I * side * row[column]
                }),
                true,
            )
        };
        let edges = [edge(2, -1.0)?, edge(3, 1.0)?];
        let gaps = edges
            .iter()
            .filter_map(|edge| Obstacle::new(edge).gap(published.segments(), f64::INFINITY));
        let gap = gaps.fold(f64::INFINITY, |least, (gap, _)| gap.min(least));
        let document =
            with_rule(drawing([centre].into_iter().chain(edges)), RuleKind::Clearance, gap);
        let (mut best, mut line) = (f64::INFINITY, Vec::new());
        for _ in 0..ROUNDS {
            let (time, own) = timed(|| fair(&document, Locks::NONE, None))?;
            (best, line) = (best.min(time), own);
        }
        let [ours, theirs] = [&line, published.segments()]
            .map(|own| own.iter().map(Segment::bending_energy).sum::<f64>());
        println!(
            "{name}, gap {gap:.3} m: {best:.0} ms, energy {ours:.4} against the published {theirs:.4}"
        );
    }
    Ok(())
}

fn main() -> Outcome<()> {
    waves().and_then(|()| tracks())
}
