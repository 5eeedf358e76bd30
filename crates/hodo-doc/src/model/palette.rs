//! AutoCAD's numbered colours.

use crate::Colour;

/// Number 7 is black on paper and white on a dark screen.
const FIRST: [[u8; 3]; 9] = [
    [255, 0, 0],
    [255, 255, 0],
    [0, 255, 0],
    [0, 255, 255],
    [0, 0, 255],
    [255, 0, 255],
    [0, 0, 0],
    [128, 128, 128],
    [192, 192, 192],
];
/// From 10 to 249 each ten is a hue, in these values, each strong and then pale.
const VALUES: [f64; 5] = [255.0, 165.0, 127.0, 76.0, 38.0];
const GREYS: [u8; 6] = [51, 91, 132, 173, 214, 255];

/// Black for a number that is none of 1 to 255.
pub(crate) fn colour(number: i64) -> Colour {
    Colour(match usize::try_from(number).unwrap_or(0) {
        index @ 1..=9 => FIRST[index - 1],
        index @ 10..=249 => {
            let (hue, value) = ((index / 10 - 1) as f64 / 4.0, VALUES[index % 10 / 2]);
            let saturation = if index % 2 == 0 { 1.0 } else { 0.5 };
            [5.0, 3.0, 1.0].map(|phase: f64| {
                let sixth = (phase + hue) % 6.0;
                (value * (1.0 - saturation * sixth.min(4.0 - sixth).clamp(0.0, 1.0))) as u8
            })
        }
        index @ 250..=255 => [GREYS[index - 250]; 3],
        _ => [0; 3],
    })
}

/// The lowest number whose colour is nearest.
pub(crate) fn number(Colour(wanted): Colour) -> i64 {
    let distance = |number: &i64| {
        let pairs = colour(*number).0.into_iter().zip(wanted);
        pairs.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum::<u32>()
    };
    (1..=255).min_by_key(distance).unwrap_or(7)
}
