//! The same file, saved in other ways.

use std::io::Write;

use hodo_doc::Format;

use crate::samples::{FROZEN, assert_refused, load, svg};

fn packed(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_format_opens_the_same_in_every_unicode_encoding() {
    let drawing = svg("<path id='é✓' d='M0 0\nQ5 5 9 0'/>");
    let points = "path,x,y\né✓,0,0\né✓,1,1\n";
    for (text, format) in
        [(FROZEN, Format::Hodo), (&drawing, Format::Svg), (points, Format::Points)]
    {
        let utf16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let marked = format!("\u{feff}{text}");
        for bytes in [
            marked.clone().into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            packed(text.as_bytes()),
        ] {
            assert_eq!(load(bytes, format).unwrap(), load(text, format).unwrap());
        }
    }
}

#[test]
fn an_svg_is_read_in_the_encoding_that_it_declares() {
    let file = |encoding: &str| {
        let declaration = format!("<?xml version='1.0' encoding='{encoding}'?>");
        [declaration.as_bytes(), b"<svg><path id='\xf8\xee\xe2' d='M0 0h1'/></svg>"].concat()
    };
    let name = |encoding| load(file(encoding), Format::Svg).unwrap().document.paths.remove(0).name;
    assert_eq!(name("Windows-1251").unwrap(), "шов");
    assert_eq!(name("ISO-8859-1").unwrap(), "øîâ");
    assert_refused(load(file("klingon"), Format::Svg), &["klingon"]);
}

#[test]
fn a_guess_at_the_encoding_is_said_or_refused() {
    for bytes in [&b"path,x,y\n\xe9,0,0\n,1,1"[..], b"path,x,y\n\xc3\xa9,0,0\n,1,1,\xff"] {
        let loaded = load(bytes, Format::Points).unwrap();
        assert_eq!(loaded.document.paths[0].name.as_deref(), Some("é"));
        assert!(loaded.notes.iter().any(|note| note.contains("guessed")));
    }
    let native = b"{\"format\": \"hodo\", \"version\": 1,\n\"paths\": [], \"by\": \"\xe9\"}";
    assert_refused(load(native, Format::Hodo), &["line 2", "UTF-8"]);
}

#[test]
fn packed_data_is_refused_if_damaged_or_too_large() {
    let megabyte = packed(&vec![b' '; 1_000_000]);
    assert_refused(load(megabyte.repeat(129), Format::Svg), &["too large when unpacked"]);
    assert_refused(load(&megabyte[..99], Format::Svg), &["damaged"]);
}
