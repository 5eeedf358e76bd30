//! The curves that a path was imported from, as they are stored.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::pair::{Pair, complex, pair};
use crate::approximate::Piece;
use crate::limits::check_point;
use crate::model::source::Source;

/// Curves of an imported file. An SVG export writes them in place of the segments that stand in
/// for them, while those are unchanged. A reader may ignore this.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Source"))]
pub(super) struct StoredSource {
    #[cfg_attr(test, schemars(length(min = 1)))]
    curves: Vec<StoredCurve>,
    /// How many segments stand in for them, from the one that starts where they do.
    count: usize,
    /// How far those lie from them.
    deviation: f64,
    /// A hash of the curves and those segments, in hexadecimal.
    fingerprint: String,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Curve"))]
#[serde(rename_all = "lowercase")]
enum StoredCurve {
    /// Four Bézier points.
    Cubic([Pair; 4]),
    /// start + along·sin θ + inward·(1 − cos θ), for θ from 0 to `sweep`.
    Arc { start: Pair, along: Pair, inward: Pair, sweep: f64 },
}

pub(super) fn store(source: &Source) -> Value {
    let curve = |piece: &Piece| match *piece {
        Piece::Cubic(points) => Some(StoredCurve::Cubic(points.map(pair))),
        Piece::Arc { start, along, inward, sweep } => {
            let [start, along, inward] = [start, along, inward].map(pair);
            Some(StoredCurve::Arc { start, along, inward, sweep })
        }
        _ => None,
    };
    let stored = StoredSource {
        curves: source.pieces.iter().filter_map(curve).collect(),
        count: source.count,
        deviation: source.deviation,
        fingerprint: format!("{:x}", source.fingerprint),
    };
    serde_json::to_value(stored).unwrap_or_default()
}

pub(super) fn restore(raw: &Value) -> Result<Source, String> {
    let stored = StoredSource::deserialize(raw).map_err(|error| error.to_string())?;
    let piece = |curve| match curve {
        StoredCurve::Cubic(points) => Piece::Cubic(points.map(complex)),
        StoredCurve::Arc { start, along, inward, sweep } => {
            let [start, along, inward] = [start, along, inward].map(complex);
            Piece::Arc { start, along, inward, sweep }
        }
    };
    let pieces: Vec<_> = stored.curves.into_iter().map(piece).collect();
    let is_sound = |piece: &Piece| {
        !matches!(piece, Piece::Arc { sweep, .. } if !(0.0..=7.0).contains(sweep))
            && piece.landmarks().into_iter().try_for_each(check_point).is_ok()
    };
    if pieces.is_empty() || stored.count == 0 || !pieces.iter().all(is_sound) {
        return Err("its curves are missing or too large".to_owned());
    }
    let fingerprint = u64::from_str_radix(&stored.fingerprint, 16).map_err(|e| e.to_string())?;
    Ok(Source { pieces, count: stored.count, deviation: stored.deviation, fingerprint })
}
