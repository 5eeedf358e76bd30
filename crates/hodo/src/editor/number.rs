//! Numbers as the designer reads and types them.

mod expression;

use hodo_doc::{FileUnit, LARGEST_COORDINATE, Units};

/// The units in which the lengths of a drawing can be shown, unless it is in pixels.
pub const SHOWN_UNITS: [&str; 4] = ["mm", "cm", "m", "in"];

/// Each unit of length, with those of speed and acceleration.
const RATES: [[&str; 3]; 5] = [
    ["mm", "mm/s", "mm/s²"],
    ["cm", "cm/s", "cm/s²"],
    ["m", "m/s", "m/s²"],
    ["in", "in/s", "in/s²"],
    ["px", "px/s", "px/s²"],
];

/// How a quantity is written. The digits depend on its usual size and not on its value, so a
/// number that follows a slider keeps its width.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantity {
    size: f64,
    digits: i32,
    /// What is shown for a value of 1.
    factor: f64,
    pub unit: &'static str,
    /// Whether the unit is left out of its text. It can still be typed.
    pub hides_unit: bool,
    /// For a length, the unit of its value.
    measured_in: Option<Units>,
}

impl Quantity {
    /// An angle in radians, shown in degrees.
    pub const ANGLE: Self = Self {
        size: 100.0,
        digits: 4,
        factor: 180.0 / std::f64::consts::PI,
        unit: "°",
        hides_unit: false,
        measured_in: None,
    };

    /// A quantity that shows five digits when it is about as large as `size`.
    pub fn new(size: f64, unit: &'static str) -> Self {
        let size = if size.is_normal() { size.abs() } else { 1.0 };
        Self { size, digits: 5, factor: 1.0, unit, hides_unit: false, measured_in: None }
    }

    /// A length in a drawing's `units`, which is `shown` in another if that can be.
    pub fn length(size: f64, units: Units, shown: Option<&str>) -> Self {
        let chosen = SHOWN_UNITS.into_iter().filter(|unit| Some(*unit) == shown);
        let sized =
            chosen.filter_map(|unit| Some((unit, unit.parse::<FileUnit>().ok()?.size_in(units)?)));
        let (unit, one) = sized.into_iter().next().unwrap_or((units.symbol(), 1.0));
        Self { factor: 1.0 / one, measured_in: Some(units), ..Self::new(size / one, unit) }
    }

    /// The square root of a length, which is what r, Δ and ‖δw‖ are.
    pub fn root_length(size: f64, units: Units) -> Self {
        let unit = ["√mm", "√in", "√px"].into_iter().find(|root| root.ends_with(units.symbol()));
        Self::new(size, unit.unwrap_or_default()).with_digits(4)
    }

    /// A share of 1, shown in per cent with so many decimals.
    pub fn percent(decimals: i32) -> Self {
        Self { factor: 100.0, digits: decimals + 1, ..Self::new(1.0, "%") }
    }

    /// This length as a speed if `order` is 1, and as an acceleration if it is 2.
    pub fn per_second(self, order: usize) -> Self {
        let unit =
            RATES.iter().find(|names| names[0] == self.unit).map_or("", |names| names[order]);
        Self { unit, ..self }
    }

    /// The same quantity at another usual size.
    pub fn sized(self, size: f64) -> Self {
        Self { size: Self::new(size * self.factor, "").size, ..self }
    }

    /// The value that is shown as 1.
    pub fn one(&self) -> f64 {
        1.0 / self.factor
    }

    pub fn with_digits(self, digits: i32) -> Self {
        Self { digits, ..self }
    }

    fn decimals(&self) -> i32 {
        self.digits - 1 - self.size.log10().floor() as i32
    }

    /// The number alone.
    pub fn figure(&self, value: f64) -> String {
        let value = value * self.factor;
        let decimals = self.decimals();
        let text = if value.is_nan() {
            return "—".to_owned();
        } else if value.is_infinite() {
            value.to_string().replace("inf", "∞")
        } else if decimals > 8 && value != 0.0 || value.abs() >= 1e7 {
            format!("{value:.3e}")
        } else {
            format!("{value:.*}", decimals.clamp(0, 8) as usize)
        };
        let is_zero = text.chars().all(|c| matches!(c, '-' | '0' | '.'));
        text.replace('-', if is_zero { "" } else { "−" })
    }

    /// The number with its unit.
    pub fn text(&self, value: f64) -> String {
        let unit = if self.hides_unit { "" } else { self.unit };
        let space = if matches!(unit, "" | "°") { "" } else { " " };
        format!("{}{space}{unit}", self.figure(value))
    }

    /// The same without the zeros at its end, for a value that does not follow a slider.
    pub fn brief(&self, value: f64) -> String {
        let (figure, text) = (self.figure(value), self.text(value));
        let has_zeros = figure.contains('.') && !figure.contains('e');
        let short =
            if has_zeros { figure.trim_end_matches('0').trim_end_matches('.') } else { &figure };
        text.replacen(&figure, short, 1)
    }

    /// The text of a lower limit, which is rounded up so that it can be typed in.
    pub fn at_least(&self, value: f64) -> String {
        let scale = self.factor * 10f64.powi(self.decimals().max(0));
        self.text((value * scale * (1.0 - 1e-14)).ceil() / scale)
    }

    /// The same, with a plus sign on a gain.
    pub fn signed(&self, value: f64) -> String {
        let is_gain = value > 0.0 && self.figure(value) != self.figure(0.0);
        format!("{}{}", if is_gain { "+" } else { "" }, self.text(value))
    }

    /// Reads a typed number or sum, such as `12 cm + 5`. A bare number is in the unit on show.
    pub fn parse(&self, typed: &str) -> Result<f64, String> {
        let unit = |name: &str| match (name, self.unit) {
            _ if name == self.unit => Some(1.0),
            ("deg", "°") => Some(1.0),
            ("rad", "°") => Some(self.factor),
            _ => Some(name.parse::<FileUnit>().ok()?.size_in(self.measured_in?)? * self.factor),
        };
        // In a speed or an acceleration, only the length has a unit that varies.
        let is_rate = self.unit.contains('/');
        let per_second = ["/s²", "/s^2", "/s2", "/s"].into_iter().filter(|_| is_rate);
        let typed = &per_second.fold(typed.to_owned(), |typed, ending| typed.replace(ending, ""));
        let typed = &if self.unit.starts_with('√') {
            typed.replace(self.unit, "")
        } else {
            typed.clone()
        };
        let value = expression::evaluate(typed, &unit)? / self.factor;
        match value.abs() <= LARGEST_COORDINATE {
            true => Ok(value),
            false => Err(format!("A number must be finite and within ±{LARGEST_COORDINATE:e}.")),
        }
    }
}

/// A symbol with a subscript, such as φ₁.
pub fn indexed(symbol: &str, index: usize) -> String {
    let lower = |digit: char| char::from_u32(u32::from(digit) - u32::from('0') + u32::from('₀'));
    symbol.chars().chain(index.to_string().chars().filter_map(lower)).collect()
}

/// "1 path", "2 paths".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The least of 1, 2 and 5 times a power of ten that is not below `x`.
pub fn round_up(x: f64) -> f64 {
    let decade = 10f64.powf(x.log10().floor());
    [1.0, 2.0, 5.0].map(|m| m * decade).into_iter().find(|&step| step >= x).unwrap_or(10.0 * decade)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quantity_keeps_its_decimals_and_never_shows_nan_or_minus_zero() {
        let length = Quantity::new(12.0, "mm");
        let shown = [3.12789, -0.5, -1e-9, f64::NAN, f64::INFINITY, 2e9].map(|x| length.figure(x));
        assert_eq!(shown, ["3.128", "−0.500", "0.000", "—", "∞", "2.000e9"]);
        assert_eq!(length.signed(0.25), "+0.250 mm");
        assert_eq!([7.2061, 7.0].map(|x| length.at_least(x)), ["7.207 mm", "7.000 mm"]);
        assert_eq!(Quantity::ANGLE.text(std::f64::consts::FRAC_PI_4), "45.0°");
    }

    #[test]
    fn fields_take_units_fractions_and_arithmetic() {
        let length = |shown| Quantity::length(100.0, Units::Millimetres, Some(shown));
        for (shown, typed, millimetres) in [
            ("mm", "12 cm + 5", 125.0),
            ("cm", "12 cm + 5", 170.0),
            ("mm", "3 1/4 in", 82.55),
            ("in", "-3 1/4", -82.55),
            ("mm", "1/8\"", 3.175),
            ("mm", "2½ in", 63.5),
            ("mm", "5' 3\"", 1600.2),
            ("m", "(1,5 − 25cm) * 2", 2500.0),
            ("mm", "10 cm / 4 - 2 × 3", 19.0),
            ("mm", "100/2/5", 10.0),
            ("mm", "(1 + 1) in", 50.8),
            ("mm", "1e-3 m", 1.0),
        ] {
            assert!((length(shown).parse(typed).unwrap() - millimetres).abs() < 1e-10, "{typed}");
        }
        assert_eq!(
            [length("in").text(254.0), length("m").text(254.0)],
            ["10.0000 in", "0.25400 m"]
        );
        for (typed, why) in [
            ("3 kg", "“kg”"),
            ("1/0", "finite"),
            ("(2", "not a number"),
            ("2 3", "not a number"),
            ("4 px", "“px”"),
        ] {
            assert!(length("mm").parse(typed).unwrap_err().contains(why), "{typed}");
        }
    }

    #[test]
    fn typed_numbers_take_a_comma_or_a_unit_and_must_be_finite() {
        let length = Quantity::new(1.0, "mm");
        assert_eq!(length.parse(" −0,25 mm"), Ok(-0.25));
        assert_eq!(Quantity::ANGLE.parse("180°"), Ok(std::f64::consts::PI));
        for bad in ["", "abc", "1,000.5", "nan", "inf", "1e400", "1e13"] {
            assert!(length.parse(bad).is_err(), "{bad}");
        }
    }
}
