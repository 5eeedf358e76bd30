//! The groups of a DXF file: a line with a code, and a line with a value.

use std::fmt::{self, Display, Formatter};

pub(super) fn group(f: &mut Formatter<'_>, code: u16, value: impl Display) -> fmt::Result {
    writeln!(f, "{code:>3}\n{value}")
}

pub(super) fn real(f: &mut Formatter<'_>, code: u16, value: f64) -> fmt::Result {
    group(f, code, format_args!("{value:?}"))
}

/// x under this code, y and z under those 10 and 20 higher.
pub(super) fn point(f: &mut Formatter<'_>, code: u16, point: hodo_core::Complex) -> fmt::Result {
    real(f, code, point.re)?;
    real(f, code + 10, point.im)?;
    real(f, code + 20, 0.0)
}

pub(super) fn record(f: &mut Formatter<'_>, kind: &str, handle: usize) -> fmt::Result {
    group(f, 0, kind)?;
    group(f, 5, format_args!("{handle:X}"))
}

/// Groups in the notation of the skeleton.
pub(super) fn fixed(f: &mut Formatter<'_>, groups: &str) -> fmt::Result {
    groups.split('|').try_for_each(|item| {
        let (code, value) = item.split_once(' ').unwrap_or((item, ""));
        writeln!(f, "{code:>3}\n{value}")
    })
}
