//! How a drawing is spread over sheets. What they show is measured by an outside reader.

use hodo_doc::{ExportOptions, Format, Paper};

use super::*;

fn diagonal(width: f64, height: f64) -> Document {
    drawing([Segment::line(c(-40.0, 7.0), c(width - 40.0, height + 7.0)).into()])
}

#[test]
fn sheets_cover_the_drawing_and_overlap() {
    // A4 shows 190 × 272 mm, or 277 × 185 on its side, and A0 821 × 1164.
    for (paper, width, height, count) in [
        (Paper::A4, 189.0, 271.0, 1),
        (Paper::A4, 276.0, 184.0, 1),
        (Paper::A4, 360.0, 530.0, 4),
        (Paper::A0, 800.0, 2000.0, 2),
    ] {
        let mut options = ExportOptions::default();
        options.paper = paper;
        let sheets = hodo_doc::export_preview(
            &diagonal(width, height),
            Format::Pdf,
            &options,
            &Progress::default(),
        )
        .unwrap()
        .sheets;
        assert_eq!(sheets.len(), count);
        let (first, last) = (sheets[0], sheets[count - 1]);
        assert!(
            first[0].re <= -40.0
                && first[1].im >= height + 7.0
                && last[1].re >= width - 40.0
                && last[0].im <= 7.0
        );
        assert!(
            count != 4
                || ((first[1] - last[0]).re - 10.0).abs() + ((last[1] - first[0]).im - 10.0).abs()
                    < 1e-9
        );
    }
}

#[test]
fn an_absurd_size_is_refused() {
    assert_refused(
        exported(&diagonal(1e5, 1e5), "a.pdf", |o| o.paper = Paper::A4),
        &["sheets", "300", "unit"],
    );
    assert_refused(exported(&diagonal(6000.0, 1.0), "a.pdf", |_| {}), &["5080", "tile"]);
    assert_refused(exported(&diagonal(9e11, 9e11), "a.pdf", |o| o.paper = Paper::A0), &["sheets"]);
}

#[test]
fn letters_that_the_font_lacks_are_reported() {
    assert!(exported(&named("Ärmel"), "a.pdf", |_| {}).unwrap().1.is_empty());
    assert!(exported(&named("袖"), "a.pdf", |_| {}).unwrap().1[0].contains("lacks"));
}
