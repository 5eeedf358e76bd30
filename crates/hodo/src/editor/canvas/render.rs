//! Artwork as triangles, which are quick to make, or as a picture, which is quick to show again.

use eframe::egui::{
    Color32, ColorImage, Context, Mesh, Pos2, Rect, Shape, TextureHandle, TextureOptions, pos2,
};
use hodo_doc::{FillRule, LineCap, LineJoin};
use lyon_tessellation as lyon;
use tiny_skia::{Paint, PathBuilder, Pixmap, Transform};

use super::artwork::{Artwork, Coat, Pen};

/// Past this many points, thin lines are hairlines, which are drawn many times faster.
const CROWDED: usize = 4000;

impl Artwork {
    pub fn triangles(self) -> Vec<Shape> {
        let mut shapes = Vec::new();
        for coat in self.coats {
            match coat {
                Coat::Stroke(pen, lines) if !pen.is_wide() => {
                    shapes.extend(
                        lines.into_iter().map(|line| Shape::line(line, (pen.width, pen.colour))),
                    );
                }
                coat => shapes.push(mesh(&coat).into()),
            }
        }
        shapes
    }

    /// Whether a picture is the better form: it is large, or has edges that triangles leave jagged.
    pub fn wants_picture(&self) -> bool {
        self.point_count() > CROWDED
            || self.coats.iter().any(|coat| matches!(coat, Coat::Stroke(pen, _) if pen.is_wide()))
    }

    /// The part in this rectangle of the screen.
    pub fn picture(&self, ctx: &Context, rect: Rect) -> Option<TextureHandle> {
        let largest = ctx.input(|input| input.max_texture_side) as f32;
        let density = ctx.pixels_per_point().min(largest / rect.size().max_elem());
        let size = (rect.size() * density).round();
        let mut pixmap = Pixmap::new(size.x as u32, size.y as u32)?;
        let place =
            Transform::from_translate(-rect.min.x, -rect.min.y).post_scale(density, density);
        let is_crowded = self.point_count() > CROWDED;
        for coat in &self.coats {
            let (Coat::Fill(colour, _, lines) | Coat::Stroke(Pen { colour, .. }, lines)) = coat;
            let mut outline = PathBuilder::new();
            for line in lines {
                outline.move_to(line[0].x, line[0].y);
                line[1..].iter().for_each(|p| outline.line_to(p.x, p.y));
                if is_loop(line) {
                    outline.close();
                }
            }
            let (Some(outline), mut paint) = (outline.finish(), Paint::default()) else { continue };
            let [red, green, blue, alpha] = colour.to_srgba_unmultiplied();
            paint.set_color_rgba8(red, green, blue, alpha);
            match coat {
                Coat::Fill(_, FillRule::NonZero, _) => {
                    pixmap.fill_path(&outline, &paint, tiny_skia::FillRule::Winding, place, None)
                }
                Coat::Fill(..) => {
                    pixmap.fill_path(&outline, &paint, tiny_skia::FillRule::EvenOdd, place, None)
                }
                Coat::Stroke(pen, _) => {
                    pixmap.stroke_path(&outline, &paint, &raster_pen(pen, is_crowded), place, None)
                }
            }
        }
        let image = ColorImage::from_rgba_premultiplied([size.x as _, size.y as _], pixmap.data());
        Some(ctx.load_texture("artwork", image, TextureOptions::LINEAR))
    }
}

/// A whole texture, stretched over a rectangle.
pub fn image(texture: &TextureHandle, place: Rect) -> Shape {
    Shape::image(
        texture.id(),
        place,
        Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)),
        Color32::WHITE,
    )
}

fn is_loop(line: &[Pos2]) -> bool {
    line.len() > 3 && line[0].distance_sq(line[line.len() - 1]) < 0.01
}

fn raster_pen(pen: &Pen, is_crowded: bool) -> tiny_skia::Stroke {
    tiny_skia::Stroke {
        width: if is_crowded && !pen.is_wide() { 0.0 } else { pen.width },
        miter_limit: pen.mitre_limit,
        line_cap: match pen.cap {
            LineCap::Round => tiny_skia::LineCap::Round,
            LineCap::Square => tiny_skia::LineCap::Square,
            _ => tiny_skia::LineCap::Butt,
        },
        line_join: match pen.join {
            LineJoin::Round => tiny_skia::LineJoin::Round,
            LineJoin::Bevel => tiny_skia::LineJoin::Bevel,
            _ => tiny_skia::LineJoin::Miter,
        },
        dash: None,
    }
}

fn mesh(coat: &Coat) -> Mesh {
    let (Coat::Fill(colour, _, lines) | Coat::Stroke(Pen { colour, .. }, lines)) = coat;
    let mut outline = lyon::path::Path::builder();
    for line in lines {
        let points: Vec<_> = line.iter().map(|p| lyon::math::point(p.x, p.y)).collect();
        outline.add_polygon(lyon::path::Polygon { points: &points, closed: is_loop(line) });
    }
    let (outline, mut buffers) =
        (outline.build(), lyon::VertexBuffers::<lyon::math::Point, u32>::new());
    let mut output = lyon::BuffersBuilder::new(&mut buffers, lyon::geometry_builder::Positions);
    // If this fails, the path's own line is still drawn.
    let _ = match coat {
        Coat::Fill(_, rule, _) => {
            let options = if *rule == FillRule::EvenOdd {
                lyon::FillOptions::even_odd()
            } else {
                lyon::FillOptions::non_zero()
            };
            lyon::FillTessellator::new().tessellate_path(&outline, &options, &mut output)
        }
        Coat::Stroke(pen, _) => {
            lyon::StrokeTessellator::new().tessellate_path(&outline, &mesh_pen(pen), &mut output)
        }
    };
    let mut mesh = Mesh { indices: buffers.indices, ..Mesh::default() };
    buffers.vertices.iter().for_each(|p| mesh.colored_vertex(pos2(p.x, p.y), *colour));
    mesh
}

fn mesh_pen(pen: &Pen) -> lyon::StrokeOptions {
    let cap = match pen.cap {
        LineCap::Round => lyon::LineCap::Round,
        LineCap::Square => lyon::LineCap::Square,
        _ => lyon::LineCap::Butt,
    };
    let join = match pen.join {
        LineJoin::Round => lyon::LineJoin::Round,
        LineJoin::Bevel => lyon::LineJoin::Bevel,
        _ => lyon::LineJoin::Miter,
    };
    let options =
        lyon::StrokeOptions::default().with_line_width(pen.width).with_miter_limit(pen.mitre_limit);
    options.with_line_cap(cap).with_line_join(join)
}
