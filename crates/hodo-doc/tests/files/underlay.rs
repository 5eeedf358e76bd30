//! The picture to trace.

use std::io::Cursor;

use hodo_doc::{Format, Underlay};
use image::{ImageFormat, Rgb, RgbImage};
use serde_json::{Value, json};

use crate::samples::{assert_notes, assert_refused, c, drawing, load};

/// 32 by 16 pixels, red on the left and blue on the right.
fn flag(format: ImageFormat) -> Vec<u8> {
    let picture =
        RgbImage::from_fn(32, 16, |x, _| Rgb(if x < 16 { [255, 0, 0] } else { [0, 0, 255] }));
    let mut bytes = Cursor::new(Vec::new());
    picture.write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

#[test]
fn a_photograph_stands_as_its_camera_noted() {
    let plain = flag(ImageFormat::Jpeg);
    // An Exif segment whose one tag says: turn a quarter to the right.
    let exif =
        b"\xff\xe1\0\x22Exif\0\0MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    let picture = Underlay::new([&plain[..2], exif, &plain[2..]].concat()).unwrap();
    assert_eq!(picture.bounds()[1], c(16.0, 32.0));
    let (size, rows) = picture.rgba(16).unwrap();
    assert!(size == [8, 16] && rows[0] > 200 && rows[rows.len() - 2] > 200);
}

#[test]
fn a_huge_picture_is_refused_by_its_header() {
    let mut bytes = flag(ImageFormat::Jpeg);
    let frame = bytes.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    bytes[frame + 5..frame + 9].copy_from_slice(&[0x27, 0x10, 0x27, 0x10]);
    assert_refused(Underlay::new(bytes), &["10000 × 10000 pixels", "scale it down"]);
}

#[test]
fn mutated_pictures_are_read_or_refused() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut read = 0;
    for whole in [ImageFormat::Png, ImageFormat::Jpeg].map(flag) {
        for _ in 0..200 {
            let mut bytes = whole.clone();
            bytes[random.usize(..whole.len())] ^= 1 << random.u8(..8);
            if let Ok(([across, up], rows)) =
                Underlay::new(bytes).and_then(|picture| picture.rgba(64))
            {
                assert_eq!(rows.len(), 4 * across * up);
                read += 1;
            }
        }
    }
    assert!((20..380).contains(&read), "{read}");
}

#[test]
fn a_drawing_opens_without_a_picture_that_is_damaged_and_keeps_its_data() {
    let mut document = drawing([]);
    document.underlay = Some(Underlay::new(flag(ImageFormat::Png)).unwrap());
    let mut file: Value = serde_json::from_str(&document.to_json()).unwrap();
    assert_eq!(load(file.to_string(), Format::Hodo).unwrap().document, document);
    file["underlay"]["data"] = json!("aGVsbG8=");
    let loaded = load(file.to_string(), Format::Hodo).unwrap();
    assert_notes(&loaded, &["not a PNG or JPEG"]);
    assert!(loaded.document.underlay.is_none() && loaded.document.to_json().contains("aGVsbG8="));
}
