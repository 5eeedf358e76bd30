//! SVG drawings. Everything stays in double precision, and arcs stay arcs until they are fitted.

mod attribute;
mod census;
mod css;
mod frame;
mod layers;
mod paint;
mod pen;
mod producer;
mod shapes;
mod style;
mod text;
mod transform;
mod viewport;
mod walk;
mod xml;

use crate::{FileError, ImportOptions, Loaded, Progress};

pub(crate) fn parse(
    text: &str,
    options: &ImportOptions,
    progress: &Progress,
) -> Result<Loaded, FileError> {
    let sketch = walk::collect(&xml::parse(text)?, progress)?;
    sketch.fit(options, progress)
}
