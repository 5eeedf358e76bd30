//! Numbers as they are typed after a flag.

use hodo_doc::LARGEST_COORDINATE;

pub(super) fn finite(text: &str) -> Result<f64, String> {
    match text.trim().parse::<f64>() {
        Ok(value) if value.abs() <= LARGEST_COORDINATE => Ok(value),
        _ => Err(format!("expected a finite number within ±{LARGEST_COORDINATE:e}, such as 0.5")),
    }
}

pub(super) fn positive(text: &str) -> Result<f64, String> {
    finite(text).and_then(|x| if x > 0.0 { Ok(x) } else { Err("it must be above 0".to_owned()) })
}

pub(super) fn not_negative(text: &str) -> Result<f64, String> {
    finite(text).and_then(|x| if x >= 0.0 { Ok(x) } else { Err("it must not be negative".into()) })
}

/// Radians, or degrees as `45deg` or `45°`.
pub(super) fn angle(text: &str) -> Result<f64, String> {
    let text = text.trim();
    match text.strip_suffix("deg").or_else(|| text.strip_suffix('°')) {
        Some(degrees) => finite(degrees).map(f64::to_radians),
        None => finite(text),
    }
    .map_err(|_| "expected a finite angle: radians such as 0.5, or degrees such as 45deg".into())
}

/// `K=VALUE` with K counted from 1, as an index from 0 and the value.
pub(super) fn fixed_gamma(text: &str) -> Result<(usize, f64), String> {
    let (index, value) = text.split_once('=').unwrap_or_default();
    let index = index.trim().parse::<usize>().ok().and_then(|k| k.checked_sub(1));
    Ok((index.ok_or("expected K=VALUE with K counted from 1, such as 4=0")?, finite(value)?))
}
