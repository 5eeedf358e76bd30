//! Working on the other half of a folded path. The tool is given the pointer's mirror image, so it
//! acts on the half that the document holds.

use hodo_core::{Complex, Similarity};

use crate::editor::actions::{folds, select};
use crate::editor::canvas::{Gesture, Input};
use crate::editor::session::Session;

#[derive(Default)]
pub struct Mirror {
    /// It is chosen anew in each frame, except during a drag.
    reflection: Option<Similarity>,
}

impl Mirror {
    pub fn reflect(&mut self, session: &Session, input: &mut Input) {
        let point = match input.gesture {
            Some(Gesture::Drag { began: None, .. }) => None,
            Some(
                Gesture::Drag { began: Some(at), .. }
                | Gesture::Click(at)
                | Gesture::DoubleClick(at)
                | Gesture::Menu(at),
            ) => Some(Some(at)),
            None => Some(input.hover),
        };
        if let Some(point) = point {
            self.reflection = point.and_then(|point| reflection_at(session, point, input.radius));
        }
        let Some(by) = self.reflection else { return };
        input.hover = input.hover.map(|at| by.point(at));
        input.gesture = input.gesture.map(|gesture| match gesture {
            Gesture::Click(at) => Gesture::Click(by.point(at)),
            Gesture::DoubleClick(at) => Gesture::DoubleClick(by.point(at)),
            Gesture::Menu(at) => Gesture::Menu(by.point(at)),
            Gesture::Drag { began, at, ends } => {
                Gesture::Drag { began: began.map(|at| by.point(at)), at: by.point(at), ends }
            }
        });
    }

    /// What a vector from the tool is on the pointer's side.
    pub fn vector(&self, vector: Complex) -> Complex {
        self.reflection.map_or(vector, |by| by.vector(vector))
    }
}

/// The reflection of the fold whose other half is near a point, unless a path itself is as near.
fn reflection_at(session: &Session, point: Complex, radius: f64) -> Option<Similarity> {
    let document = session.document();
    folds::mirrored(session).into_iter().find_map(|folded| {
        let paths = document.paths_in(&folded).into_iter().chain([folded.path]);
        let image = folded.reflection.point(point);
        let (path, at) = select::nearest(document, paths, image, radius)?;
        let away = (document.paths[path].path.point(at) - image).norm();
        // On the fold itself the two are equally near, and the path is meant.
        let rival = select::nearest(
            document,
            select::editable_paths(document),
            point,
            away + 1e-3 * radius,
        );
        rival.is_none().then_some(folded.reflection)
    })
}
