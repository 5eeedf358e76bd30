//! Keys that a drawing can do without.
//!
//! Release 1 let any program put keys of its own in a file, under any name. So a value that makes
//! no sense here never stops the file from opening, and is written back as it was.

use serde_json::Value;

use crate::document::Unknown;

/// Reads the optional keys of one object.
pub(super) struct Reader<'a> {
    pub unknown: &'a mut Unknown,
    pub notes: &'a mut Vec<String>,
}

impl Reader<'_> {
    /// The value of a key, if it has one that `restore` accepts.
    pub fn read<T>(
        &mut self,
        key: &str,
        raw: Option<Value>,
        restore: impl FnOnce(&Value) -> Result<T, String>,
    ) -> Option<T> {
        let raw = raw?;
        let set_aside = |cause| {
            let start = format!("A \"{key}\" was kept but not used");
            if !self.notes.iter().any(|note| note.starts_with(&start)) {
                self.notes.push(format!("{start}: {cause}."));
            }
            self.unknown.insert(key.to_owned(), raw.clone());
        };
        restore(&raw).map_err(set_aside).ok()
    }

    /// The same for a list, which is empty unless every item is accepted.
    pub fn list<T>(
        &mut self,
        key: &str,
        raw: Option<Value>,
        restore: impl Fn(&Value) -> Result<T, String>,
    ) -> Vec<T> {
        let all =
            |raw: &Value| raw.as_array().ok_or("it is no list")?.iter().map(restore).collect();
        self.read(key, raw, all).unwrap_or_default()
    }
}

/// What to write for a key: our own value, or else the one that was set aside.
pub(super) fn or_unread(ours: Option<Value>, key: &str, unknown: &mut Unknown) -> Option<Value> {
    let unread = unknown.shift_remove(key);
    ours.or(unread)
}

/// `None` for an empty list, which is not written.
pub(super) fn list<T>(items: &[T], store: impl Fn(&T) -> Value) -> Option<Value> {
    (!items.is_empty()).then(|| items.iter().map(store).collect())
}
