//! What must hold for any bytes given to any reader.

use hodo_doc::{Document, ExportOptions, Format, ImportOptions, Progress};

/// The bytes are refused, or give a document that can be saved and opened again unchanged.
pub fn read(bytes: &[u8], format: Format) {
    let mut options = ImportOptions::default();
    read_with(bytes, format, &options);
    if format == Format::Points {
        options.edges = true;
        read_with(bytes, format, &options);
    }
}

fn read_with(bytes: &[u8], format: Format, options: &ImportOptions) {
    if let Ok(loaded) = hodo_doc::read_bytes(bytes, format, options, &Progress::default()) {
        if loaded.is_airfoil {
            let (document, options) = (&loaded.document, ExportOptions::default());
            _ = hodo_doc::export_bytes(document, Format::Airfoil, &options, &Progress::default());
        }
        assert!(loaded.deviation.is_none_or(f64::is_finite));
        if loaded.document.has_pieces() {
            let mut options = ExportOptions::default();
            options.astm = true;
            // It may be refused, but must not panic or hang.
            _ = hodo_doc::export_bytes(&loaded.document, format, &options, &Progress::default());
        }
        assert_eq!(Document::from_json(&loaded.document.to_json()), Ok(loaded.document));
    }
}
