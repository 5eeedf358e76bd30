//! Keys that a drawing can do without.
//!
//! Release 1 let any program put keys of its own in a file, under any name. So a value that makes
//! no sense here never stops the file from opening, and is written back as it was.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::Document;
use crate::document::attached::Listed;
use crate::model::Unknown;

/// A kind of attached thing as it is in a file.
pub(super) trait Stored: Listed {
    fn store(&self) -> Value;
    fn restore(raw: &Value) -> Result<Self, String>;

    /// Drops what it names in vain now that the paths are read. It may have something to say.
    fn review(&mut self, _: &Document) -> Option<&'static str> {
        None
    }
}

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

    /// The items of a list that `restore` accepts. Each of the others is kept as `unread`.
    pub fn each<T>(
        &mut self,
        key: &'static str,
        raw: Option<Value>,
        unread: &mut BTreeMap<(&'static str, usize), Value>,
        restore: impl Fn(&Value) -> Result<T, String>,
    ) -> Vec<T> {
        let Some(Value::Array(items)) = raw else { return self.list(key, raw, restore) };
        let (mut read, mut causes) = (Vec::new(), Vec::new());
        for (k, raw) in items.into_iter().enumerate() {
            match restore(&raw) {
                Ok(item) => read.push(item),
                Err(cause) => {
                    causes.push((k, cause));
                    unread.insert((key, k), raw);
                }
            }
        }
        self.notes.extend(causes.first().map(|(k, cause)| {
            let more = if causes.len() > 1 {
                format!(" So were {} more.", causes.len() - 1)
            } else {
                String::new()
            };
            format!("The file's {key}[{k}] was kept but not used: {cause}.{more}")
        }));
        read
    }
}

impl Document {
    /// Gives the items that could not be read the places that they will have among so many others.
    pub(super) fn close_up_unread(&mut self, key: &'static str, count: usize) {
        let own = Vec::from_iter(self.unread.extract_if((key, 0)..=(key, usize::MAX), |_, _| true));
        self.unread.extend(
            own.into_iter().zip(count..).map(|(((_, k), raw), last)| ((key, k.min(last)), raw)),
        );
    }

    /// A list as it is written, with the items that could not be read back in their places.
    pub(super) fn with_unread(&self, key: &'static str, mut ours: Option<Value>) -> Option<Value> {
        for ((_, k), raw) in self.unread.range((key, 0)..=(key, usize::MAX)) {
            let items = ours.get_or_insert(Value::Array(Vec::new())).as_array_mut()?;
            items.insert(items.len().min(*k), raw.clone());
        }
        ours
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
