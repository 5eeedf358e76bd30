//! The transform functions of CSS, which has more of them than SVG's attribute, and units.

use super::frame::Frame;
use kurbo::Affine;
use svgtypes::Angle;

/// `None` if any function is unknown or leaves the plane.
pub(super) fn parse(text: &str, frame: &Frame) -> Option<Affine> {
    let mut whole = Affine::IDENTITY;
    for call in text.to_lowercase().trim().strip_suffix(')')?.split(')') {
        let (name, arguments) = call.split_once('(')?;
        let arguments: Vec<_> =
            arguments.split([',', ' ', '\t', '\n']).filter(|a| !a.is_empty()).collect();
        whole *= function(name.trim_matches([',', ' ', '\t', '\n']), &arguments, frame)?;
    }
    Some(whole)
}

fn function(name: &str, arguments: &[&str], frame: &Frame) -> Option<Affine> {
    let x = |text: &str| Some(frame.resolve(text.parse().ok()?, frame.viewport.width));
    let y = |text: &str| Some(frame.resolve(text.parse().ok()?, frame.viewport.height));
    let angle = |text: &str| Some(text.parse::<Angle>().ok()?.to_degrees().to_radians());
    Some(match (name, arguments) {
        ("translate" | "translatex", [a]) => Affine::translate((x(a)?, 0.0)),
        ("translatey", [b]) => Affine::translate((0.0, y(b)?)),
        ("translate", [a, b]) | ("translate3d", [a, b, _]) => Affine::translate((x(a)?, y(b)?)),
        ("translatez" | "scalez", [_]) => Affine::IDENTITY,
        ("scale", [a]) => Affine::scale(share(a)?),
        ("scalex", [a]) => Affine::scale_non_uniform(share(a)?, 1.0),
        ("scaley", [b]) => Affine::scale_non_uniform(1.0, share(b)?),
        ("scale", [a, b]) | ("scale3d", [a, b, _]) => {
            Affine::scale_non_uniform(share(a)?, share(b)?)
        }
        ("rotate" | "rotatez", [turn]) => Affine::rotate(angle(turn)?),
        ("rotate", [turn, a, b]) => Affine::rotate_about(angle(turn)?, (x(a)?, y(b)?)),
        ("skew" | "skewx", [a]) => Affine::skew(angle(a)?.tan(), 0.0),
        ("skewy", [b]) => Affine::skew(0.0, angle(b)?.tan()),
        ("skew", [a, b]) => Affine::skew(angle(a)?.tan(), angle(b)?.tan()),
        ("matrix", [a, b, c, d, e, f]) => {
            Affine::new([share(a)?, share(b)?, share(c)?, share(d)?, x(e)?, y(f)?])
        }
        _ => return None,
    })
}

/// A plain number, or a percentage of 1.
pub(super) fn share(text: &str) -> Option<f64> {
    let (digits, whole) = text.strip_suffix('%').map_or((text, 1.0), |digits| (digits, 100.0));
    digits.parse::<f64>().ok().filter(|x| x.is_finite()).map(|x| x / whole)
}
