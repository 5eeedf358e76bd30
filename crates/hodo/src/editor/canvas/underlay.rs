//! The picture that is traced.

use std::sync::Arc;
use std::time::Duration;

use eframe::egui::{Color32, ColorImage, Context, Rect, TextureHandle, TextureOptions, pos2};
use hodo_core::Complex;
use hodo_doc::{FileError, Underlay};

use super::Brush;
use crate::editor::job::{Job, Poll};
use crate::editor::session::sentence;

/// In pixels. A larger picture is shown reduced.
const LONGEST_SIDE: usize = 4096;

enum State {
    Decoding(Job<Result<ColorImage, FileError>>),
    Ready(TextureHandle),
    Failed(String),
}

/// With the content of the file that it shows.
#[derive(Default)]
pub struct Texture(Option<(Arc<[u8]>, State)>);

impl Texture {
    /// A new picture is decoded on another thread, for which the frame waits as long as `patience`.
    pub fn paint(&mut self, brush: &Brush, underlay: Option<&Underlay>, patience: Duration) {
        self.0.take_if(|(bytes, _)| {
            underlay.is_none_or(|underlay| !Arc::ptr_eq(bytes, underlay.bytes()))
        });
        let (Some(underlay), ctx) = (underlay, brush.painter.ctx()) else { return };
        let (_, state) =
            self.0.get_or_insert_with(|| (underlay.bytes().clone(), decode(ctx, underlay.clone())));
        if let State::Decoding(job) = state {
            *state = match job.poll(patience) {
                Poll::Running => return,
                Poll::Done(Ok(image)) => {
                    let options = TextureOptions::LINEAR
                        .with_mipmap_mode(Some(TextureOptions::LINEAR.minification));
                    State::Ready(ctx.load_texture("underlay", image, options))
                }
                Poll::Done(Err(cause)) => State::Failed(sentence(cause)),
                Poll::Lost => State::Failed("The picture cannot be shown.".to_owned()),
            };
        }
        let [low, high] = underlay.bounds();
        match state {
            State::Ready(texture) => {
                paint_part_in_view(brush, texture, [low, high], underlay.opacity)
            }
            State::Failed(cause) => brush.label(
                (low + high) / 2.0,
                Complex::I,
                format!("⚠ {cause}"),
                brush.palette.warning,
            ),
            State::Decoding(_) => {}
        }
    }
}

fn decode(ctx: &Context, underlay: Underlay) -> State {
    let longest = ctx.input(|input| input.max_texture_side).min(LONGEST_SIDE) as u32;
    State::Decoding(Job::start(ctx, move |_| {
        underlay.rgba(longest).map(|(size, rows)| ColorImage::from_rgba_unmultiplied(size, &rows))
    }))
}

/// The screen's own numbers are too coarse for corners that lie far outside it.
fn paint_part_in_view(
    brush: &Brush,
    texture: &TextureHandle,
    [low, high]: [Complex; 2],
    opacity: f64,
) {
    let inside =
        |p: Complex| Complex::new(p.re.clamp(low.re, high.re), p.im.clamp(low.im, high.im));
    let [from, to] = brush.camera.bounds().map(inside);
    let size = high - low;
    let share =
        |p: Complex| pos2(((p.re - low.re) / size.re) as f32, ((high.im - p.im) / size.im) as f32);
    let rect = Rect::from_two_pos(brush.camera.screen(from), brush.camera.screen(to));
    if rect.is_positive() {
        let tint = Color32::WHITE.gamma_multiply(opacity as f32);
        brush.painter.image(texture.id(), rect, Rect::from_two_pos(share(from), share(to)), tint);
    }
}
