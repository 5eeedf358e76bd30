//! The command line. Each subcommand turns its arguments into the text that it prints.

mod airfoil;
mod change;
mod check;
mod compare;
mod convert;
mod envelope;
mod failure;
mod fold;
mod info;
mod input;
mod manual;
mod mark;
mod method;
mod modify;
mod motion;
mod nodes;
mod number;
mod operation;
mod orthogonal;
mod output;
mod reading;
mod rule;
mod slide;
mod span;
mod table;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use failure::Failure;

const CONVENTIONS: &str = "Angles are in radians, or in degrees as 45deg. Lists have commas and no \
spaces. Exit status: 0 done, 1 bad file or no solution, 2 bad usage.";

/// Reshape planar Pythagorean-hodograph curves, with exact lengths and offsets
///
/// Without a subcommand, hodo opens the editor. The subcommands need no display.
#[derive(Parser)]
#[command(name = "hodo", version, args_conflicts_with_subcommands = true, after_help = CONVENTIONS)]
struct Arguments {
    /// The drawing to open in the editor
    file: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// List the paths and segments of a drawing
    Info(info::Info),
    /// List every solution of a modification, and save one
    Modify(modify::Modify),
    /// Add a rule that every later change keeps, or remove one
    Rule(rule::SetRule),
    /// Measure the rules of a drawing, and fail if one is broken
    Check(check::Check),
    /// Put marks on a path, such as tabs or notches, or remove one
    Mark(mark::SetMark),
    /// Mirror a path about a straight edge
    Fold(fold::SetFold),
    /// Say what a machine does with a layer or a colour
    Operation(operation::SetOperation),
    /// Find the fastest way along a path, and write its set points
    Motion(motion::Move),
    /// Measure an airfoil, or give it a thickness or a camber
    Airfoil(airfoil::Section),
    /// Give the region that a method's free parameter sweeps, or all that a bound allows
    Envelope(envelope::Envelope),
    /// Measure the distances and the angle between two segments
    Compare(compare::Compare),
    /// List curves orthogonal to a segment
    Orthogonal(orthogonal::Orthogonal),
    /// Import, export or offset a drawing
    Convert(convert::Convert),
    /// Print the completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, as roff
    Manual,
}

/// Runs the program on the process's arguments.
pub fn run() -> ExitCode {
    let Arguments { file, command } = Arguments::parse();
    let outcome = match command {
        Some(command) => command.run().and_then(|text| print(&text)),
        None => crate::editor::launch(file).map_err(Failure::Failed),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

/// Runs a subcommand without printing its report.
#[cfg(test)]
pub(crate) fn succeeds<'a>(words: impl Iterator<Item = &'a str>) -> bool {
    Arguments::parse_from(words).command.is_some_and(|command| command.run().is_ok())
}

impl Command {
    fn run(&self) -> Result<String, Failure> {
        match self {
            Self::Info(arguments) => arguments.run(),
            Self::Modify(arguments) => arguments.run(),
            Self::Rule(arguments) => arguments.run(),
            Self::Check(arguments) => arguments.run(),
            Self::Fold(arguments) => arguments.run(),
            Self::Mark(arguments) => arguments.run(),
            Self::Operation(arguments) => arguments.run(),
            Self::Motion(arguments) => arguments.run(),
            Self::Airfoil(arguments) => arguments.run(),
            Self::Envelope(arguments) => arguments.run(),
            Self::Compare(arguments) => arguments.run(),
            Self::Orthogonal(arguments) => arguments.run(),
            Self::Convert(arguments) => Ok(convert::run(arguments).map(|()| String::new())?),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Arguments::command(), "hodo", &mut script);
                Ok(String::from_utf8_lossy(&script).into_owned())
            }
            Self::Manual => Ok(manual::page(Arguments::command())?),
        }
    }
}

fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        // A reader such as `head` has all that it wanted.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => Ok(written?),
    }
}
