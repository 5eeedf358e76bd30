//! Artwork in the form in which it is kept from frame to frame.

use eframe::egui::emath::TSTransform;
use eframe::egui::{Context, Rect, Shape, TextureHandle};

use super::artwork::Artwork;
use super::{Brush, Camera, render};

pub enum Drawn {
    Triangles(Vec<Shape>),
    Picture(TextureHandle),
}

impl Drawn {
    pub fn new(artwork: Artwork, ctx: &Context, rect: Rect) -> Self {
        let picture = artwork.wants_picture().then(|| artwork.picture(ctx, rect));
        picture.flatten().map_or_else(|| Self::Triangles(artwork.triangles()), Self::Picture)
    }

    /// `then` is the view for which it was made.
    pub fn paint(&self, brush: &Brush, then: &Camera) {
        let [low, high] = then.bounds().map(|corner| brush.camera.screen(corner));
        let place = Rect::from_two_pos(low, high);
        match self {
            Self::Triangles(shapes) if *then == brush.camera => {
                brush.painter.extend(shapes.iter().cloned())
            }
            Self::Triangles(shapes) => {
                let scaling = place.width() / then.rect.width();
                let stretch = TSTransform::new(place.min - scaling * then.rect.min, scaling);
                brush.painter.extend(shapes.iter().cloned().map(|mut shape| {
                    shape.transform(stretch);
                    shape
                }));
            }
            Self::Picture(texture) => drop(brush.painter.add(render::image(texture, place))),
        }
    }
}
