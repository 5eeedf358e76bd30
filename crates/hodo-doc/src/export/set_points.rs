//! The states of a motion at equal steps of time, as CSV.

use hodo_core::Motion;

use crate::FileError;
use crate::limits::{check_positive, check_rows};

/// Without a step, it is the power of ten that gives at least so many rows.
const USUAL_ROWS: f64 = 1000.0;

pub(crate) fn write(
    motion: &Motion,
    step: Option<f64>,
    separator: u8,
) -> Result<Vec<u8>, FileError> {
    check_positive("step of time", step)?;
    let step = step.unwrap_or(10f64.powf((motion.time() / USUAL_ROWS).log10().floor()));
    check_rows(motion.time() / step)?;
    let mut table = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
    let header = ["t", "s", "x", "y", "heading", "curvature", "speed", "acceleration"];
    table.write_record(header).map_err(FileError::because)?;
    for at in motion.set_points(step) {
        let (x, y) = (at.point.re, at.point.im);
        let row = [at.time, at.length, x, y, at.heading, at.curvature, at.speed, at.acceleration];
        // The cell of an infinite curvature is empty, as in a table of points.
        let cells = row.map(|number| Some(number + 0.0).filter(|number| number.is_finite()));
        table.serialize(cells).map_err(FileError::because)?;
    }
    table.into_inner().map_err(FileError::because)
}
