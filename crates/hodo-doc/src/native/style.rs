//! A path's paint as it is stored.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::surplus;
use crate::model::style::check_style;
use crate::{Colour, Fill, FillRule, LineCap, LineJoin, Stroke, Style};

/// A colour in sRGB, as `#rrggbb`.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Colour", extend("pattern" = "^#[0-9a-fA-F]{6}$")))]
#[serde(try_from = "String", into = "String")]
pub(super) struct StoredColour(pub Colour);

impl TryFrom<String> for StoredColour {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse().map(Self)
    }
}

impl From<StoredColour> for String {
    fn from(colour: StoredColour) -> Self {
        colour.0.to_string()
    }
}

/// How a path is painted. With neither key it is a plain line.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Style"))]
#[serde(expecting = "an object")]
pub(super) struct StoredStyle {
    #[serde(skip_serializing_if = "Option::is_none")]
    stroke: Option<StoredStroke>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fill: Option<StoredFill>,
}

/// The line along a path.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Stroke"))]
struct StoredStroke {
    colour: StoredColour,
    /// 0 is a hairline.
    width: f64,
    /// From 0 to 1, which is the default.
    #[serde(skip_serializing_if = "Option::is_none")]
    opacity: Option<f64>,
    /// The lengths of a dash, a gap, a dash and so on: an even number.
    #[serde(skip_serializing_if = "Option::is_none")]
    dashes: Option<Vec<f64>>,
    /// How far into the dashes the path starts.
    #[serde(skip_serializing_if = "Option::is_none")]
    dash_offset: Option<f64>,
    /// By default `butt`.
    #[serde(skip_serializing_if = "Option::is_none")]
    cap: Option<StoredCap>,
    /// By default `mitre`.
    #[serde(skip_serializing_if = "Option::is_none")]
    join: Option<StoredJoin>,
    /// In widths; by default 4.
    #[serde(skip_serializing_if = "Option::is_none")]
    mitre_limit: Option<f64>,
}

/// The paint inside a shape.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Fill"))]
struct StoredFill {
    colour: StoredColour,
    /// From 0 to 1, which is the default.
    #[serde(skip_serializing_if = "Option::is_none")]
    opacity: Option<f64>,
    /// By default `nonzero`.
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<StoredFillRule>,
}

/// Declares the stored twin of an enum, and the conversions both ways.
macro_rules! stored_enum {
    ($stored:ident, $name:literal, $kind:ident: $($variant:ident $(= $key:literal)?),*) => {
        #[derive(Serialize, Deserialize)]
        #[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = $name))]
        #[serde(rename_all = "lowercase")]
        pub(super) enum $stored { $($(#[serde(rename = $key)])? $variant),* }

        impl From<$kind> for $stored {
            fn from(value: $kind) -> Self {
                match value { $($kind::$variant => Self::$variant),* }
            }
        }

        impl From<$stored> for $kind {
            fn from(stored: $stored) -> Self {
                match stored { $($stored::$variant => Self::$variant),* }
            }
        }
    };
}
pub(super) use stored_enum;

stored_enum!(StoredCap, "Cap", LineCap: Butt, Round, Square);
stored_enum!(StoredJoin, "Join", LineJoin: Mitre, Round, Bevel);
stored_enum!(StoredFillRule, "FillRule", FillRule: NonZero, EvenOdd);

/// `None` for the usual value, which is not written.
pub(super) fn unless<T: PartialEq, S: From<T>>(value: T, usual: T) -> Option<S> {
    (value != usual).then(|| value.into())
}

/// `None` for a plain line.
pub(super) fn store(style: &Style) -> Option<Value> {
    let usual = Stroke::new(Colour::BLACK, 0.0);
    let stroke = style.stroke.clone().map(|stroke| StoredStroke {
        colour: StoredColour(stroke.colour),
        width: stroke.width,
        opacity: unless(stroke.opacity, usual.opacity),
        dashes: unless(stroke.dashes, usual.dashes),
        dash_offset: unless(stroke.dash_offset, usual.dash_offset),
        cap: unless(stroke.cap, usual.cap),
        join: unless(stroke.join, usual.join),
        mitre_limit: unless(stroke.mitre_limit, usual.mitre_limit),
    });
    let fill = style.fill.map(|fill| StoredFill {
        colour: StoredColour(fill.colour),
        opacity: unless(fill.opacity, 1.0),
        rule: unless(fill.rule, FillRule::NonZero),
    });
    (*style != Style::default())
        .then(|| surplus::join(&StoredStyle { stroke, fill }, &style.unknown))
}

pub(super) fn restore(raw: &Value) -> Result<Style, String> {
    let (stored, unknown) = surplus::split::<StoredStyle>(raw)?;
    let stroke = stored.stroke.map(|stored| {
        let usual = Stroke::new(stored.colour.0, stored.width);
        Stroke {
            opacity: stored.opacity.unwrap_or(usual.opacity),
            dashes: stored.dashes.unwrap_or_default(),
            dash_offset: stored.dash_offset.unwrap_or(usual.dash_offset),
            cap: stored.cap.map_or(usual.cap, Into::into),
            join: stored.join.map_or(usual.join, Into::into),
            mitre_limit: stored.mitre_limit.unwrap_or(usual.mitre_limit),
            ..usual
        }
    });
    let fill = stored.fill.map(|stored| Fill {
        colour: stored.colour.0,
        opacity: stored.opacity.unwrap_or(1.0),
        rule: stored.rule.map_or(FillRule::NonZero, Into::into),
    });
    let style = Style { stroke, fill, unknown };
    check_style(&style).map(|()| style).map_err(|error| error.to_string())
}
