//! The flags that say how a file is read.

use hodo_doc::{FileUnit, ImportOptions};

use super::number::{angle, positive};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading")]
pub(super) struct ImportFlags {
    /// Magnify the drawing about the origin; the other lengths are those after it
    #[arg(long, value_name = "F", value_parser = positive, allow_hyphen_values = true)]
    scale: Option<f64>,
    /// DXF, points: the unit of the file's numbers, such as cm, m, in or ft [default: the file's, or mm]
    #[arg(long, value_name = "U")]
    unit: Option<FileUnit>,
    /// Join paths of one layer and style whose ends are this near [default: for DXF, the tolerance]
    #[arg(long, value_name = "GAP", value_parser = positive, allow_hyphen_values = true)]
    join: Option<f64>,
    /// Points: close the path
    #[arg(long)]
    closed: bool,
    /// Points: put a corner where the list turns by more than this, such as 30deg
    #[arg(long, value_name = "A", value_parser = turn, allow_hyphen_values = true)]
    corner_angle: Option<f64>,
    /// Points: keep long steps between short ones straight
    #[arg(long)]
    straights: bool,
    /// Points: start a new path at each empty row
    #[arg(long)]
    blocks: bool,
    /// Points: read rows of x, y, right width and left width as a centre line and two edges
    #[arg(long)]
    edges: bool,
}

impl ImportFlags {
    pub(super) fn options(&self) -> ImportOptions {
        let mut options = ImportOptions::default();
        (options.scale, options.unit, options.join) = (self.scale, self.unit, self.join);
        (options.closed, options.corner_angle) = (self.closed, self.corner_angle);
        (options.straights, options.blocks, options.edges) =
            (self.straights, self.blocks, self.edges);
        options
    }
}

fn turn(text: &str) -> Result<f64, String> {
    let within = |turn: &f64| (0.0..=std::f64::consts::PI).contains(turn);
    let refusal = || "it must be from 0 to 180deg; a bare number is in radians".to_owned();
    Some(angle(text)?).filter(within).ok_or_else(refusal)
}
