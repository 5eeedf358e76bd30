//! From `--method` and its flags to a [`Modification`].

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use hodo_core::{Bound, Complex, Grip, Locks, Method, MethodKind, Modification, Role, Segment};

use super::failure::{Failure, tell};
use super::number::{angle, finite, fixed_gamma, not_negative};

/// The value of `--method`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Name {
    /// A method for one segment. Those of a drag and a length also serve a span.
    Of(MethodKind),
    Push,
    Fair,
}

impl Name {
    pub(super) fn for_segment(self) -> Result<MethodKind, Failure> {
        match self {
            Self::Of(kind) => Ok(kind),
            Self::Push => Err(Failure::usage("--method push needs --span, such as --span all")),
            Self::Fair => Err(Failure::usage("--method fair needs --span, such as --span all")),
        }
    }
}

/// Reads a method's keyword. The help lists each with its flags.
pub(super) fn parser() -> impl TypedValueParser<Value = Name> {
    let value = |kind: &MethodKind| {
        PossibleValue::new(kind.keyword()).help(format!(
            "{} Takes --{}",
            kind.summary(),
            kind.inputs().join(", --")
        ))
    };
    let push = PossibleValue::new("push")
        .help("With --span: a point goes in a direction until ‖δw‖ = r. Takes --r, --phi, --at");
    let fair = PossibleValue::new("fair")
        .help("With --span: the least bending energy within a limit. Takes --max-move or --delta");
    PossibleValuesParser::new(MethodKind::ALL.iter().map(value).chain([push, fair])).map(
        |keyword| {
            let kind = MethodKind::ALL.iter().find(|kind| kind.keyword() == keyword);
            kind.copied().map_or(if keyword == "fair" { Name::Fair } else { Name::Push }, Name::Of)
        },
    )
}

/// How many values --phi gives a method for this curve.
pub(super) fn directions(kind: MethodKind, base: &Segment) -> usize {
    let controls = kind.at_rest(base, Locks::NONE).controls(base);
    let angles = controls.iter().filter(|control| control.role == Role::Angle).count();
    // A twist has a flag of its own.
    if kind.inputs().contains(&"twist") { 1 } else { angles }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Lock {
    Ends,
    Tangents,
    Length,
}

/// The parameters of all methods. Each method takes a few.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Parameters")]
pub(super) struct Flags {
    /// The amount: one for all, or one for each coefficient or end
    #[arg(long, value_name = "R,…", value_parser = finite, value_delimiter = ',', allow_hyphen_values = true)]
    pub r: Vec<f64>,
    /// The directions, in radians or as 45deg
    #[arg(long, value_name = "PHI,…", value_parser = angle, value_delimiter = ',', allow_hyphen_values = true)]
    pub phi: Vec<f64>,
    /// The bound Δ: the amount is solved for, so that ‖δw‖ = D. For drag, the reach and a span, ‖δw‖ ≤ D
    #[arg(long, value_name = "D", value_parser = not_negative, allow_hyphen_values = true, conflicts_with = "within")]
    pub delta: Option<f64>,
    /// Stop the given amount where ‖δw‖ reaches D
    #[arg(long, value_name = "D", value_parser = not_negative, allow_hyphen_values = true)]
    pub within: Option<f64>,
    /// ends: a septic's surplus freedom, as an angle [default: 0]
    #[arg(long, value_name = "ANGLE", value_parser = angle, allow_hyphen_values = true)]
    twist: Option<f64>,
    /// length: the length δS to add
    #[arg(long, value_name = "LENGTH", value_parser = not_negative, allow_hyphen_values = true)]
    pub add: Option<f64>,
    /// length: all γ but three, counted from 1, as 4=0,5=0 [default: those after γ3, at 0]
    #[arg(long, value_name = "K=G,…", value_parser = fixed_gamma, value_delimiter = ',')]
    pub fix: Vec<(usize, f64)>,
    /// length: every γ, which leaves the end free
    #[arg(long, value_name = "G,…", value_parser = finite, value_delimiter = ',', allow_hyphen_values = true, conflicts_with_all = ["add", "fix"])]
    pub gamma: Vec<f64>,
    /// drag: the parameter of the point to move, from 0 to 1
    #[arg(long, value_name = "T", value_parser = finite, allow_hyphen_values = true)]
    t: Option<f64>,
    /// drag: the target X,Y. set-length: the length S
    #[arg(long, value_name = "X,Y|S", value_parser = finite, value_delimiter = ',', allow_hyphen_values = true)]
    pub to: Vec<f64>,
    /// drag, set-length, a span and the reach: what stays
    #[arg(long, value_name = "L,…", value_delimiter = ',')]
    lock: Vec<Lock>,
}

impl Flags {
    /// Refuses any flag but those that `user` takes.
    pub(super) fn only(&self, user: &str, taken: &[&str]) -> Result<(), Failure> {
        let given = [
            ("r", !self.r.is_empty()),
            ("phi", !self.phi.is_empty()),
            ("delta", self.delta.is_some()),
            ("within", self.within.is_some()),
            ("twist", self.twist.is_some()),
            ("add", self.add.is_some()),
            ("fix", !self.fix.is_empty()),
            ("gamma", !self.gamma.is_empty()),
            ("t", self.t.is_some()),
            ("to", !self.to.is_empty()),
            ("lock", !self.lock.is_empty()),
        ];
        let stray = given.into_iter().find(|(flag, given)| *given && !taken.contains(flag));
        stray.map_or(Ok(()), |(flag, _)| {
            let taken = taken.join(", --");
            Err(Failure::Usage(format!("{user} does not take --{flag}; it takes --{taken}")))
        })
    }

    pub(super) fn locks(&self) -> Locks {
        let has = |lock| self.lock.contains(&lock);
        Locks::new(has(Lock::Ends), has(Lock::Tangents), has(Lock::Length))
    }

    /// The modification for this curve. The solver checks the lengths of the lists.
    pub(super) fn modification(
        &self,
        kind: MethodKind,
        base: &Segment,
    ) -> Result<Modification, Failure> {
        let (name, m) = (format!("--method {}", kind.keyword()), base.preimage.degree());
        self.only(&name, kind.inputs())?;
        if self.delta.is_some() && !self.r.is_empty() {
            return Err(Failure::usage(
                "--delta cannot be used with --r; --within limits an amount",
            ));
        }
        let needs = |what: &str| Failure::Usage(format!("{name} needs {what}"));
        // With --delta the amount is solved for, and only its sign counts.
        let r = || match (self.r.is_empty(), self.delta) {
            (false, _) => Ok(self.r.clone()),
            (true, Some(_)) => Ok(vec![1.0]),
            (true, None) if kind.inputs().contains(&"r") => Err(needs("--r or --delta")),
            (true, None) => Err(needs("--delta")),
        };
        let one = |values: Vec<f64>, flag: &str| match values[..] {
            [only] => Ok(only),
            _ => Err(needs(&format!("a single number after {flag}"))),
        };
        let phi = || match (&self.phi[..], directions(kind, base)) {
            ([], 1..) => Err(needs("--phi")),
            (&[all], count)
                if matches!(kind, MethodKind::Tangents | MethodKind::TangentsLegendre) =>
            {
                if count == 0 {
                    tell("note", "a cubic has no free direction, so --phi has no effect");
                }
                Ok(vec![all; count])
            }
            _ => Ok(self.phi.clone()),
        };
        let method = match kind {
            MethodKind::Bernstein => Method::Bernstein { r: r()?, phi: phi()? },
            MethodKind::Legendre => Method::Legendre { r: r()?, phi: phi()? },
            MethodKind::Tangents => Method::Tangents { r: one(r()?, "--r")?, phi: phi()? },
            MethodKind::TangentsLegendre => Method::TangentsLegendre { r: r()?[0], phi: phi()? },
            MethodKind::Ends => {
                let twist = self.twist.unwrap_or(0.0);
                Method::Ends { r: r()?[0], phi: one(phi()?, "--phi")?, twist }
            }
            MethodKind::EndsTangents => Method::EndsTangents { r: r()? },
            MethodKind::Length if !self.gamma.is_empty() => {
                Method::LengthFreeEnds { gamma: self.gamma.clone() }
            }
            MethodKind::Length => {
                let usual = || (3..=2 * m).map(|k| (k, 0.0)).collect();
                let fixed = if self.fix.is_empty() { usual() } else { self.fix.clone() };
                Method::Length { add: self.add.ok_or_else(|| needs("--add or --gamma"))?, fixed }
            }
            MethodKind::Drag => {
                let t = self.t.filter(|t| (0.0..=1.0).contains(t));
                let grip = Grip::Point(t.ok_or_else(|| needs("--t with a number from 0 to 1"))?);
                let [x, y] = self.to[..] else { return Err(needs("--to X,Y")) };
                Method::Drag { from: None, grip, to: Complex::new(x, y), locks: self.locks() }
            }
            MethodKind::SetLength if self.locks().length => {
                return Err(Failure::usage("--method set-length cannot lock the length"));
            }
            MethodKind::SetLength => {
                Method::SetLength { to: one(self.to.clone(), "--to")?, locks: self.locks() }
            }
            // The enum is another crate's. A test runs every kind, so none gets here unnoticed.
            _ => return Err(Failure::Usage(format!("{name} is only in the editor"))),
        };
        let bound = match (self.delta, kind) {
            (Some(delta), MethodKind::Drag) => Bound::within(delta),
            (Some(delta), _) => Bound::on(delta),
            (None, _) => self.within.map_or(Bound::OFF, Bound::within),
        };
        Ok(Modification::new(method, bound))
    }
}
