//! The rule that keeps spans as long as others, plus an ease.

use super::{Demand, Description};
use crate::LARGEST_COORDINATE;

pub(super) const LINK: Description = Description {
    keyword: "equal",
    flag: "equal",
    title: ["Link", "It stays as long as other curves together, plus an ease."],
    value_name: "Ease",
    others: Some([
        "As long as",
        "Click each curve whose length it takes; with Shift, a whole path.",
    ]),
    sentence: "{spans} = {sum}",
    label: "= {sum}",
    label_at: 0.3,
    is_percent: false,
    least: (-LARGEST_COORDINATE, "an ease must be within ±1e12"),
    demand: Demand::Equation,
};

pub(super) const LINK_IN_PERCENT: Description = Description {
    keyword: "equal-percent",
    is_percent: true,
    least: (-100.0, "an ease must be above −100 % and at most 1e12"),
    ..LINK
};
