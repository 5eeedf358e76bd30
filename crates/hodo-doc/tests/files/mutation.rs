//! Damaged files give an error or a sound document, and never a panic.

use fastrand::Rng;
use hodo_doc::{Document, Format};

use crate::samples::{FROZEN, load};

const DRAWING: &str = include_str!("../../../../fuzz/seeds/svg/everything.svg");
const POINTS: &str = include_str!("../../../../fuzz/seeds/points/table.csv");
const INSERTS: [&str; 16] = [
    "0",
    "-",
    ".",
    ",",
    "e9",
    "e-300",
    "e300",
    "999999999",
    "NaN",
    "\"",
    "\n",
    " ",
    "é",
    "[",
    "z",
    "%",
];

fn mutated(rng: &mut Rng, text: &[u8]) -> Vec<u8> {
    let mut bytes = text.to_vec();
    for _ in 0..rng.usize(1..4) {
        // Mostly at a digit, where the file stays well formed and the damage goes deep.
        let places = std::iter::repeat_with(|| rng.usize(..bytes.len())).take(12);
        let at = places.reduce(|a, b| if bytes[a].is_ascii_digit() { a } else { b }).unwrap();
        let end = (at + rng.usize(1..12)).min(bytes.len());
        match rng.u8(..8) {
            0 => bytes[at] = rng.u8(..),
            1 => drop(bytes.drain(at..end)),
            2 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
            3 | 4 => bytes[at] = rng.u8(b'0'..=b'9'),
            _ => drop(bytes.splice(at + 1..at + 1, INSERTS[rng.usize(..INSERTS.len())].bytes())),
        }
    }
    bytes
}

fn survives(seed: u64, text: impl AsRef<[u8]>, format: Format, rounds: usize) {
    let text = text.as_ref();
    load(text, format).unwrap();
    let mut rng = Rng::with_seed(seed);
    let mut accepted = 0;
    for _ in 0..rounds {
        let bytes = mutated(&mut rng, text);
        let Ok(loaded) = load(&bytes, format) else { continue };
        let reopened = Document::from_json(&loaded.document.to_json());
        assert_eq!(reopened.as_ref(), Ok(&loaded.document), "{}", String::from_utf8_lossy(&bytes));
        assert!(loaded.deviation.is_none_or(f64::is_finite));
        accepted += 1;
    }
    assert!(accepted > rounds / 20 && accepted < rounds, "{accepted} of {rounds} were accepted");
}

#[test]
fn hodo_files() {
    survives(3, FROZEN, Format::Hodo, 3000);
    survives(6, include_str!("../frozen/version-1-drawing.hodo"), Format::Hodo, 600);
    survives(7, include_str!("../frozen/version-1-everything.hodo"), Format::Hodo, 300);
}

#[test]
fn svg_files() {
    survives(4, DRAWING, Format::Svg, 600);
    survives(7, include_str!("../../../../scripts/drawings/pattern.svg"), Format::Svg, 600);
}

#[test]
fn point_lists() {
    survives(5, POINTS, Format::Points, 2000);
    survives(8, include_str!("../cases/airfoil-lednicer.txt"), Format::Points, 500);
}

#[test]
fn dxf_files() {
    survives(9, include_bytes!("../../../../fuzz/seeds/dxf/everything.dxf"), Format::Dxf, 800);
    survives(10, include_bytes!("../../../../fuzz/seeds/dxf/binary.dxf"), Format::Dxf, 800);
}

#[test]
fn a_live_span() {
    survives(12, crate::spans::pushed_bean().to_json(), Format::Hodo, 3000);
}

#[test]
fn rules() {
    survives(12, crate::rules::CABLE, Format::Hodo, 400);
    survives(13, crate::rules::SLEEVE, Format::Hodo, 400);
}
