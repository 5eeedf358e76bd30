//! The rule that gives spans a length.

use super::{Demand, Description};

pub(super) const LENGTH: Description = Description {
    keyword: "length",
    flag: "length",
    title: ["Length", "The span keeps a length that you give."],
    value_name: "Length of the span",
    others: None,
    sentence: "{spans} is {value} long",
    label: "length {value}",
    label_at: 0.3,
    is_percent: false,
    least: (0.0, "a length must be above 0 and at most 1e12"),
    demand: Demand::Equation,
};
