//! A picture under the drawing, to trace.

use std::io::Cursor;
use std::path::Path;
use std::sync::Arc;

use hodo_core::Complex;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageReader};

use crate::limits::{MEGABYTE, check_point, check_positive, check_size};
use crate::model::Unknown;
use crate::{FileError, disk};

const LARGEST_FILE: usize = 40 * MEGABYTE;
const MOST_PIXELS: u64 = 64_000_000;

/// A PNG or JPEG picture under the drawing. It is saved with it, and never exported.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Underlay {
    /// Its lower left corner.
    pub corner: Complex,
    /// Its width in the document. Its pixels are square.
    pub width: f64,
    /// From 0 for clear to 1 for opaque.
    pub opacity: f64,
    /// The editor does not move a locked one.
    pub locked: bool,
    bytes: Arc<[u8]>,
    /// Across and up, once it is turned as its camera noted.
    pixels: [u32; 2],
    pub(crate) unknown: Unknown,
}

impl Underlay {
    /// Reads a file, and checks that all of it can be decoded.
    pub fn read(file: &Path) -> Result<Self, FileError> {
        let underlay = disk::read(file, LARGEST_FILE).and_then(Self::new);
        underlay
            .and_then(|underlay| underlay.decoded().map(|_| underlay))
            .map_err(|error| error.in_file(file))
    }

    /// From the content of a file, of which only the header is checked. A pixel is one unit wide.
    pub fn new(bytes: Vec<u8>) -> Result<Self, FileError> {
        check_size(bytes.len() as u64, LARGEST_FILE)?;
        let (pixels, orientation) =
            decoder(&bytes).map(|(decoder, orientation)| (decoder.dimensions(), orientation))?;
        let pixels = match orientation {
            Orientation::Rotate90
            | Orientation::Rotate270
            | Orientation::Rotate90FlipH
            | Orientation::Rotate270FlipH => [pixels.1, pixels.0],
            _ => [pixels.0, pixels.1],
        };
        Ok(Self {
            corner: Complex::ZERO,
            width: pixels[0].into(),
            opacity: 0.5,
            locked: false,
            bytes: bytes.into(),
            pixels,
            unknown: Unknown::new(),
        })
    }

    /// The content of its file.
    pub fn bytes(&self) -> &Arc<[u8]> {
        &self.bytes
    }

    /// Its lower left and upper right corners.
    pub fn bounds(&self) -> [Complex; 2] {
        let height = self.width * f64::from(self.pixels[1]) / f64::from(self.pixels[0]);
        [self.corner, self.corner + Complex::new(self.width, height)]
    }

    /// Its width and height in pixels, reduced to at most `longest`, and its rows of RGBA from the top.
    pub fn rgba(&self, longest: u32) -> Result<([usize; 2], Vec<u8>), FileError> {
        let mut picture = self.decoded()?;
        if picture.width().max(picture.height()) > longest {
            picture = picture.thumbnail(longest, longest);
        }
        Ok(([picture.width() as usize, picture.height() as usize], picture.into_rgba8().into_raw()))
    }

    fn decoded(&self) -> Result<DynamicImage, FileError> {
        let (decoder, orientation) = decoder(&self.bytes)?;
        let mut picture = DynamicImage::from_decoder(decoder).map_err(damaged)?;
        picture.apply_orientation(orientation);
        Ok(picture)
    }

    /// Refuses a place, a size or an opacity that could not be saved.
    pub fn check(&self) -> Result<(), FileError> {
        check_positive("width of the picture", Some(self.width))?;
        self.bounds().into_iter().try_for_each(check_point)?;
        (0.0..=1.0)
            .contains(&self.opacity)
            .then_some(())
            .ok_or_else(|| FileError::because("an opacity must be from 0 to 1"))
    }
}

fn decoder(bytes: &[u8]) -> Result<(impl ImageDecoder, Orientation), FileError> {
    let reader =
        ImageReader::new(Cursor::new(bytes)).with_guessed_format().map_err(FileError::because)?;
    let mut decoder = reader.into_decoder().map_err(damaged)?;
    let (across, up) = decoder.dimensions();
    if !(1..=MOST_PIXELS).contains(&(u64::from(across) * u64::from(up))) {
        let most = MOST_PIXELS / 1_000_000;
        return Err(FileError::because(format!(
            "the picture has {across} × {up} pixels: the limit is {most} million; scale it down"
        )));
    }
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    Ok((decoder, orientation))
}

fn damaged(error: ImageError) -> FileError {
    FileError::because(match error {
        ImageError::Unsupported(_) => "not a PNG or JPEG picture that can be read".to_owned(),
        ImageError::Limits(_) => "the picture is too large; scale it down".to_owned(),
        other => format!("the picture is damaged ({other})"),
    })
}
