//! The view as it is stored.

use hodo_core::Align;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::pair::{Pair, complex, pair};
use super::surplus;
use crate::limits::check_point;
use crate::{FileError, View};

/// The part of the drawing on show, and how it is presented. It never changes the geometry.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "View"))]
#[serde(expecting = "an object")]
pub(super) struct StoredView {
    /// The lower left and upper right corners of the canvas. If left out, it fits the drawing.
    #[serde(skip_serializing_if = "Option::is_none")]
    bounds: Option<[Pair; 2]>,
    /// Whether the start points or the control-point centroids of base and result coincide.
    #[serde(default)]
    align: StoredAlign,
    /// The distance of the offset overlay, positive to the right of travel.
    #[serde(skip_serializing_if = "Option::is_none")]
    offset: Option<f64>,
    /// The name of the unit in which lengths are shown: `mm`, `cm`, `m` or `in`.
    #[serde(rename = "shown_unit", skip_serializing_if = "Option::is_none")]
    unit: Option<String>,
    /// One sentence on what to try with this drawing.
    #[serde(skip_serializing_if = "Option::is_none")]
    hint: Option<String>,
    /// The Bézier points of the curve in the orthogonal-curves view.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(length(min = 1, max = MOST_BEZIER_POINTS)))]
    orthogonal_to: Option<Vec<Pair>>,
    /// A, B and C of the speed A + Bt + Ct² of the orthogonal PH cubics in that view.
    #[serde(skip_serializing_if = "Option::is_none")]
    orthogonal_speed: Option<[f64; 3]>,
}

const MOST_BEZIER_POINTS: usize = 32;

#[derive(Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Align"))]
#[serde(rename_all = "lowercase")]
enum StoredAlign {
    #[default]
    Start,
    Centroid,
}

pub(super) fn store(view: &View) -> Value {
    let stored = StoredView {
        bounds: view.bounds.map(|corners| corners.map(pair)),
        align: if view.align == Align::Centroid {
            StoredAlign::Centroid
        } else {
            StoredAlign::Start
        },
        offset: view.offset,
        unit: view.unit.clone(),
        hint: view.hint.clone(),
        orthogonal_to: view.orthogonal_to.as_ref().map(|p| p.iter().copied().map(pair).collect()),
        orthogonal_speed: view.orthogonal_speed,
    };
    surplus::join(&stored, &view.unknown)
}

pub(super) fn restore(raw: &Value) -> Result<View, FileError> {
    let (stored, unknown) = surplus::split::<StoredView>(raw).map_err(FileError::because)?;
    let points = stored.bounds.iter().flatten().chain(stored.orthogonal_to.iter().flatten());
    let numbers = points.flatten().chain(&stored.offset);
    numbers
        .chain(stored.orthogonal_speed.iter().flatten())
        .try_for_each(|number| check_point(number.into()))?;
    if stored.bounds.is_some_and(|[low, high]| low[0] > high[0] || low[1] > high[1]) {
        return Err(FileError::because("the lower left corner of \"bounds\" must come first"));
    }
    if stored.orthogonal_to.as_ref().is_some_and(|p| !(1..=MOST_BEZIER_POINTS).contains(&p.len())) {
        return Err(FileError::because(format!(
            "\"orthogonal_to\" must have 1 to {MOST_BEZIER_POINTS} points"
        )));
    }
    Ok(View {
        bounds: stored.bounds.map(|corners| corners.map(complex)),
        align: match stored.align {
            StoredAlign::Start => Align::Start,
            StoredAlign::Centroid => Align::Centroid,
        },
        offset: stored.offset,
        unit: stored.unit,
        hint: stored.hint,
        orthogonal_to: stored.orthogonal_to.map(|points| points.into_iter().map(complex).collect()),
        orthogonal_speed: stored.orthogonal_speed,
        unknown,
    })
}
