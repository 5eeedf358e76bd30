//! Numbers as the designer reads and types them.

use hodo_doc::LARGEST_COORDINATE;

/// How a quantity is written. The digits depend on its usual size and not on its value, so a
/// number that follows a slider keeps its width.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantity {
    size: f64,
    digits: i32,
    /// What is shown for a value of 1.
    factor: f64,
    pub unit: &'static str,
}

impl Quantity {
    /// An angle in radians, shown in degrees.
    pub const ANGLE: Self =
        Self { size: 100.0, digits: 4, factor: 180.0 / std::f64::consts::PI, unit: "°" };

    /// A quantity that shows five digits when it is about as large as `size`.
    pub fn new(size: f64, unit: &'static str) -> Self {
        let size = if size.is_normal() { size.abs() } else { 1.0 };
        Self { size, digits: 5, factor: 1.0, unit }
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
        let space = if matches!(self.unit, "" | "°") { "" } else { " " };
        format!("{}{space}{}", self.figure(value), self.unit)
    }

    /// The same for a lower limit, which is rounded up so that it can be typed in.
    pub fn at_least(&self, value: f64) -> String {
        let scale = self.factor * 10f64.powi(self.decimals().max(0));
        self.text((value * scale * (1.0 - 1e-14)).ceil() / scale)
    }

    /// The same, with a plus sign on a gain.
    pub fn signed(&self, value: f64) -> String {
        let is_gain = value > 0.0 && self.figure(value) != self.figure(0.0);
        format!("{}{}", if is_gain { "+" } else { "" }, self.text(value))
    }

    /// Reads a typed number, with a point or a comma, and with or without the unit.
    pub fn parse(&self, typed: &str) -> Result<f64, String> {
        let typed = typed.trim();
        let bare = typed.strip_suffix(self.unit).unwrap_or(typed).trim_end();
        match bare.replace(',', ".").replace('−', "-").parse::<f64>() {
            Ok(value) if value.abs() <= LARGEST_COORDINATE => Ok(value / self.factor),
            Ok(_) => Err(format!("A number must be finite and within ±{LARGEST_COORDINATE:e}.")),
            Err(_) if typed.is_empty() => Err("Type a number, such as 0.25.".to_owned()),
            Err(_) => Err(format!("“{typed}” is not a number. Type one such as 0.25 or 0,25.")),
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
    fn typed_numbers_take_a_comma_or_a_unit_and_must_be_finite() {
        let length = Quantity::new(1.0, "mm");
        assert_eq!(length.parse(" −0,25 mm"), Ok(-0.25));
        assert_eq!(Quantity::ANGLE.parse("180°"), Ok(std::f64::consts::PI));
        for bad in ["", "abc", "1,000.5", "nan", "inf", "1e400", "1e13"] {
            assert!(length.parse(bad).is_err(), "{bad}");
        }
    }
}
