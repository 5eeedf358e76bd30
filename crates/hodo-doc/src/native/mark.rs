//! Marks as they are stored.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::identity::LARGEST_ID;
use super::optional::Stored;
use super::piece::StoredNotch;
use super::span::{StoredPathAnchor, StoredSpan};
use super::style::{stored_enum, unless};
use super::surplus;
use crate::attached::Attached;
use crate::model::identity::Ignored;
use crate::{Mark, MarkId, MarkKind, Placement};

/// A point that lives on a span, or a series of them. It has one of `point`, `share`, `along` and `match`.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Mark"))]
#[serde(expecting = "a mark: an object with \"kind\" and \"span\"")]
pub(super) struct StoredMark {
    /// What other marks call it.
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<u64>,
    kind: StoredMarkKind,
    /// What it is measured along.
    span: StoredSpan,
    /// Marks at which the span starts and ends, in place of its nodes.
    #[serde(skip_serializing_if = "Option::is_none")]
    ends: Option<[Option<StoredPlace>; 2]>,
    /// Whether the span counts as running against its path.
    #[serde(skip_serializing_if = "Option::is_none")]
    turned: Option<bool>,
    /// It goes with this point of the curve.
    #[serde(skip_serializing_if = "Option::is_none")]
    point: Option<StoredPathAnchor>,
    /// It stays at this share of the span's length.
    #[serde(skip_serializing_if = "Option::is_none")]
    share: Option<f64>,
    /// It stays this far from the start of the span. A negative length counts from the end.
    #[serde(skip_serializing_if = "Option::is_none")]
    along: Option<f64>,
    /// It stays as far along its span as another mark is along its own.
    #[serde(rename = "match", skip_serializing_if = "Option::is_none")]
    matched: Option<StoredMatch>,
    /// The length from each place of a series to the next, away from the end that it counts from.
    #[serde(skip_serializing_if = "Option::is_none")]
    every: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    notch: Option<StoredNotch>,
}

/// The id of a mark, and which place of its series is meant, from 0.
type StoredPlace = (u64, usize);

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Match"))]
struct StoredMatch {
    /// The id of the other mark, and which place of its series is meant, from 0.
    mark: StoredPlace,
    /// What is added.
    ease: f64,
    /// Whether the length counts from the end of this mark's span, and from the end of the other's.
    from_end: [bool; 2],
}

stored_enum!(StoredMarkKind, "MarkKind", MarkKind: Notch, Tab, Point);

impl Stored for Mark {
    fn store(&self) -> Value {
        let place = |id: MarkId| (id.mark, id.number);
        let (mut point, mut share, mut along, mut matched) = Default::default();
        match self.placement {
            Placement::Point(anchor) => point = Some(anchor.into()),
            Placement::Share(value) => share = Some(value),
            Placement::Along(length) => along = Some(length),
            Placement::Matched { source, ease, from_end } => {
                matched = Some(StoredMatch { mark: place(source), ease, from_end });
            }
        }
        let stored = StoredMark {
            id: unless(self.id.0, 0),
            kind: self.kind.into(),
            span: (&self.span).into(),
            ends: unless(self.ends.map(|end| end.map(place)), [None; 2]),
            turned: unless(self.is_turned, false),
            point,
            share,
            along,
            matched,
            every: self.step,
            notch: self.notch.map(Into::into),
        };
        surplus::join(&stored, &self.unknown)
    }

    fn restore(raw: &Value) -> Result<Mark, String> {
        let (stored, unknown) = surplus::split::<StoredMark>(raw)?;
        let id = |(mark, number): StoredPlace| MarkId { mark, number };
        let placement = match (stored.point, stored.share, stored.along, stored.matched) {
            (Some(anchor), None, None, None) => Placement::Point(anchor.into()),
            (None, Some(share), None, None) => Placement::Share(share),
            (None, None, Some(length), None) => Placement::Along(length),
            (None, None, None, Some(StoredMatch { mark, ease, from_end })) => {
                Placement::Matched { source: id(mark), ease, from_end }
            }
            _ => {
                return Err(
                    r#"a mark needs one of "point", "share", "along" and "match""#.to_owned()
                );
            }
        };
        let mark = Mark {
            ends: stored.ends.unwrap_or_default().map(|end| end.map(id)),
            is_turned: stored.turned.unwrap_or(false),
            step: stored.every,
            notch: stored.notch.map(StoredNotch::restore).transpose()?,
            id: Ignored(stored.id.unwrap_or(0)),
            unknown,
            ..Mark::new(stored.kind.into(), (&stored.span).into(), placement)
        };
        if mark.needs().map(|id| id.mark).chain([mark.id.0]).any(|id| id > LARGEST_ID) {
            return Err("an id is too large".to_owned());
        }
        mark.check().map(|()| mark).map_err(|error| error.to_string())
    }
}
