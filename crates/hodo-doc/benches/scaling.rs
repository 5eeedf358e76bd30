//! How time and memory grow from 10,000 to 100,000 segments. The target is at most 12 times.
//!
//! Each measurement runs in a process of its own, so that none inherits another's heap.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use hodo_core::{Complex, Node};
use hodo_doc::{Document, ExportOptions, ImportOptions, NamedPath, Progress, Units};

type Outcome<T> = Result<T, Box<dyn Error>>;

const SIZES: [usize; 2] = [10_000, 100_000];
const TARGET: f64 = 12.0;
/// The sizes take turns and the fastest run of each counts, which evens out other load.
const ROUNDS: usize = 5;
const WORK: [&str; 9] = [
    "import svg",
    "import csv",
    "import hodo",
    "spline",
    "save",
    "export svg",
    "export dxf",
    "export gcode",
    "export csv",
];

fn main() -> Outcome<()> {
    if let [_, flag, work, size, folder] = &env::args().collect::<Vec<_>>()[..]
        && flag == "--measure"
    {
        return measure(work, size.parse()?, Path::new(folder));
    }
    let folder = tempfile::tempdir()?;
    SIZES.iter().try_for_each(|&size| write_inputs(size, folder.path()))?;
    println!("{:14}{:>27}{:>33}", "", "time in ms", "added peak memory in MB");
    println!(
        "{:14}{1:>9}{2:>9}{3:>9}{1:>15}{2:>9}{3:>9}   target",
        "", SIZES[0], SIZES[1], "ratio"
    );
    for work in WORK {
        let mut best = [[f64::NAN; 2]; 2];
        for i in (0..2 * ROUNDS).map(|turn| turn % 2) {
            let figures = in_child(work, SIZES[i], folder.path())?;
            best[i] = [0, 1].map(|k| best[i][k].min(figures[k]));
        }
        let [[time, memory], [large_time, large_memory]] = best;
        let (slower, larger) = (large_time / time, large_memory / memory);
        let verdict = if slower.max(larger) <= TARGET { "met" } else { "MISSED" };
        println!(
            "{work:14}{time:9.1}{large_time:9.1}{slower:9.1}{memory:15.1}{large_memory:9.1}\
             {larger:9.1}   {TARGET} {verdict}"
        );
    }
    Ok(())
}

/// A seeded wandering line in steps of about 10 mm.
fn points(count: usize) -> Vec<Complex> {
    let mut rng = fastrand::Rng::with_seed(7);
    let (mut at, mut heading) = (Complex::ZERO, 0.0);
    let step = |_| {
        heading += 2.0 * rng.f64() - 1.0;
        at += Complex::from_polar(5.0 + 10.0 * rng.f64(), heading);
        at
    };
    (0..=count).map(step).collect()
}

fn spline(points: &[Complex]) -> Outcome<Document> {
    let nodes: Vec<_> = points.iter().copied().map(Node::Smooth).collect();
    let path = hodo_core::Path::through(&nodes, false)?;
    Ok(Document::new(Units::Millimetres, vec![NamedPath::new(None, path)]))
}

fn write_inputs(size: usize, folder: &Path) -> Outcome<()> {
    let points = points(size);
    let document = spline(&points)?;
    hodo_doc::save(&document, &folder.join(format!("{size}.hodo")))?;
    let (mut list, mut data) = (String::new(), format!("M{},{}", points[0].re, points[0].im));
    points.iter().try_for_each(|point| writeln!(list, "{},{}", point.re, point.im))?;
    for segment in document.paths[0].path.segments() {
        let handles = [
            segment.start + segment.derivative(0.0) / 3.0,
            segment.end() - segment.derivative(1.0) / 3.0,
        ];
        data.push('C');
        handles
            .iter()
            .chain([&segment.end()])
            .try_for_each(|p| write!(data, " {:.4},{:.4}", p.re, p.im))?;
    }
    fs::write(folder.join(format!("{size}.csv")), list)?;
    Ok(fs::write(folder.join(format!("{size}.svg")), format!("<svg><path d='{data}'/></svg>"))?)
}

fn in_child(work: &str, size: usize, folder: &Path) -> Outcome<Vec<f64>> {
    let arguments = ["--measure", work, &size.to_string()];
    let output = Command::new(env::current_exe()?).args(arguments).arg(folder).output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(String::from_utf8(output.stdout)?
        .split_whitespace()
        .map(str::parse)
        .collect::<Result<_, _>>()?)
}

/// Prints the milliseconds and the megabytes that the work takes.
fn measure(work: &str, size: usize, folder: &Path) -> Outcome<()> {
    let (verb, extension) = work.split_once(' ').unwrap_or((work, "hodo"));
    let points = points(size);
    let document =
        if matches!(verb, "save" | "export") { spline(&points)? } else { Document::default() };
    let (input, output) =
        (folder.join(format!("{size}.{extension}")), folder.join(format!("out.{extension}")));
    let (mut import, mut export) = (ImportOptions::default(), ExportOptions::default());
    (import.tolerance, export.tolerance, export.step) = (Some(0.01), Some(0.01), Some(2.5));

    // Asks Linux to forget the peak so far. Elsewhere the memory is reported as NaN.
    let is_reset = fs::write("/proc/self/clear_refs", "5").is_ok();
    let (before, start) = (peak_megabytes().filter(|_| is_reset), Instant::now());
    match verb {
        "import" => drop(hodo_doc::read(&input, &import, &Progress::default())?),
        "spline" => drop(spline(&points)?),
        "save" => hodo_doc::save(&document, &output)?,
        _ => drop(hodo_doc::export(&document, &output, &export, &Progress::default())?),
    }
    let milliseconds = start.elapsed().as_secs_f64() * 1e3;
    let added = before.zip(peak_megabytes()).map_or(f64::NAN, |(before, after)| after - before);
    println!("{milliseconds} {added}");
    Ok(())
}

fn peak_megabytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? * 1024.0 / 1e6)
}
