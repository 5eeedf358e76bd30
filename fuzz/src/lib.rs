//! What must hold for any bytes given to any reader.

use hodo_doc::{Document, Format, ImportOptions, Progress};

/// The bytes are refused, or give a document that can be saved and opened again unchanged.
pub fn read(bytes: &[u8], format: Format) {
    let loaded =
        hodo_doc::read_bytes(bytes, format, &ImportOptions::default(), &Progress::default());
    if let Ok(loaded) = loaded {
        assert!(loaded.deviation.is_none_or(f64::is_finite));
        assert_eq!(Document::from_json(&loaded.document.to_json()), Ok(loaded.document));
    }
}
