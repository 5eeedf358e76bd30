//! Arithmetic with units, as a designer types it.
//!
//! A unit belongs to the whole number, fraction or bracket before it, so `1/4 in` is a quarter of an
//! inch, where a calculator would divide by four inches.

/// The size of a unit by its name.
type Units<'a> = &'a dyn Fn(&str) -> Option<f64>;

const FRACTIONS: [(char, f64); 7] =
    [('½', 0.5), ('¼', 0.25), ('¾', 0.75), ('⅛', 0.125), ('⅜', 0.375), ('⅝', 0.625), ('⅞', 0.875)];

/// The text is a field's, and so too short to nest deeply.
pub(super) fn evaluate(typed: &str, units: Units) -> Result<f64, String> {
    let plain = typed.replace(',', ".").replace('−', "-").replace('×', "*").replace('\'', "′");
    let mut reader = Reader { rest: plain.trim(), units, stranger: None };
    match (reader.sum().filter(|_| reader.rest.trim().is_empty()), reader.stranger) {
        (Some(value), _) => Ok(value),
        (_, Some(name)) => Err(format!("“{name}” is no unit for this field.")),
        _ if plain.trim().is_empty() => Err("Type a number, such as 0.25.".to_owned()),
        _ => {
            Err(format!("“{}” is not a number. Type one such as 0.25, 0,25 or 1/4.", typed.trim()))
        }
    }
}

struct Reader<'a> {
    rest: &'a str,
    units: Units<'a>,
    /// A word that stood where a unit can.
    stranger: Option<&'a str>,
}

impl Reader<'_> {
    fn takes(&mut self, mark: char) -> bool {
        self.rest.trim_start().strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    /// Reads something, or else nothing at all.
    fn attempt(&mut self, read: impl FnOnce(&mut Self) -> Option<f64>) -> Option<f64> {
        let before = self.rest;
        read(self).or_else(|| {
            self.rest = before;
            None
        })
    }

    fn sum(&mut self) -> Option<f64> {
        let mut sum = self.product()?;
        while self.rest.trim_start().starts_with(['+', '-']) {
            sum += self.product()?;
        }
        Some(sum)
    }

    fn product(&mut self) -> Option<f64> {
        let mut product = self.signed(true)?;
        loop {
            if self.takes('*') {
                product *= self.signed(true)?;
            } else if self.takes('/') {
                product /= self.signed(false)?;
            } else {
                return Some(product);
            }
        }
    }

    /// A divisor is never a fraction: 100/2/5 is 10.
    fn signed(&mut self, may_be_fraction: bool) -> Option<f64> {
        if self.takes('-') {
            return self.signed(may_be_fraction).map(|value| -value);
        }
        self.takes('+');
        let value = match self.takes('(') {
            true => self.sum().filter(|_| self.takes(')'))?,
            false if may_be_fraction => self.mixed()?,
            false => self.number()?,
        };
        let Some(unit) = self.unit() else { return Some(value) };
        // As in 5′ 3″.
        Some(
            value * unit
                + self.attempt(|reader| Some(reader.mixed()? * reader.unit()?)).unwrap_or(0.0),
        )
    }

    /// Such as 3, 1/4 or 3 1/4.
    fn mixed(&mut self) -> Option<f64> {
        self.attempt(Self::fraction)
            .or_else(|| Some(self.number()? + self.attempt(Self::fraction).unwrap_or(0.0)))
    }

    fn fraction(&mut self) -> Option<f64> {
        let sign = FRACTIONS.into_iter().find(|(sign, _)| self.takes(*sign));
        sign.map(|(_, value)| value)
            .or_else(|| Some(self.number().filter(|_| self.takes('/'))? / self.number()?))
    }

    fn number(&mut self) -> Option<f64> {
        let text = Some(self.rest.trim_start())
            .filter(|text| text.starts_with(|c: char| c.is_ascii_digit() || c == '.'))?;
        let (value, end) =
            (1..=text.len()).rev().find_map(|end| Some((text.get(..end)?.parse().ok()?, end)))?;
        self.rest = &text[end..];
        (!self.rest.starts_with('.')).then_some(value)
    }

    fn unit(&mut self) -> Option<f64> {
        let text = self.rest.trim_start();
        let is_in_name = |c: char| c.is_alphabetic() || "\"″′°%".contains(c);
        let (name, rest) = text.split_at(text.find(|c| !is_in_name(c)).unwrap_or(text.len()));
        let size = (self.units)(name).filter(|_| !name.is_empty());
        match size {
            Some(_) => self.rest = rest,
            None => self.stranger = self.stranger.or((!name.is_empty()).then_some(name)),
        }
        size
    }
}
