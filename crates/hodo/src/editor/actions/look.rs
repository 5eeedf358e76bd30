//! The layer and the colour of the selection.

use hodo_doc::{Colour, Edit, Label, Layer, NamedPath, Stroke};

use crate::editor::session::Session;

/// The width of a line that is given its first colour, in millimetres or pixels.
const LINE_WIDTH: f64 = 0.2;

fn change(
    session: &mut Session,
    step: &'static str,
    path: impl Fn(&mut NamedPath),
    label: impl Fn(&mut Label),
) {
    let mut labels = session.document().labels.clone();
    session.selected().labels.iter().for_each(|&i| label(&mut labels[i]));
    let painted = |&i: &usize| {
        let mut named = session.document().paths[i].clone();
        path(&mut named);
        (i, named)
    };
    session.change(step, Edit::Update(session.selected().paths.iter().map(painted).collect()));
    session.change(step, Edit::Labels(labels));
}

/// Moves the selection to a layer, which is made if there is none of that name.
pub fn set_layer(session: &mut Session, name: Option<String>) {
    let layers = &session.document().layers;
    if let Some(name) = name.clone().filter(|name| layers.iter().all(|layer| layer.name != *name)) {
        session.change(
            "Move to layer",
            Edit::Layers(layers.iter().cloned().chain([Layer::new(name)]).collect()),
        );
    }
    change(
        session,
        "Move to layer",
        |named| named.layer = name.clone(),
        |label| label.layer = name.clone(),
    );
    session.layer = name;
}

/// Colours the line of each path, or its fill if it has only that.
pub fn set_colour(session: &mut Session, colour: Colour) {
    let width = LINE_WIDTH / session.document().units.millimetres().unwrap_or(LINE_WIDTH);
    let paint = |named: &mut NamedPath| match (&mut named.style.stroke, &mut named.style.fill) {
        (Some(stroke), _) => stroke.colour = colour,
        (None, Some(fill)) => fill.colour = colour,
        (stroke, None) => *stroke = Some(Stroke::new(colour, width)),
    };
    change(session, "Set colour", paint, |label| label.colour = colour);
}
