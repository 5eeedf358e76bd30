//! Carries the keys that a stored type does not know, at any depth, from a load to a save.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::model::Unknown;

/// Reads a `T`, and the keys that it ignored, grouped by the JSON pointer of their object.
pub(super) fn split<T: Serialize + DeserializeOwned>(raw: &Value) -> Result<(T, Unknown), String> {
    let known: T = serde_path_to_error::deserialize(raw).map_err(|error| error.to_string())?;
    let mut surplus = Unknown::new();
    collect(raw, &join(&known, &Unknown::new()), "", &mut surplus);
    Ok((known, surplus))
}

fn collect(raw: &Value, known: &Value, pointer: &str, surplus: &mut Unknown) {
    let (Some(raw), Some(known)) = (raw.as_object(), known.as_object()) else { return };
    let mut here = Unknown::new();
    for (key, value) in raw {
        match known.get(key) {
            Some(inner) => collect(value, inner, &format!("{pointer}/{key}"), surplus),
            None => drop(here.insert(key.clone(), value.clone())),
        }
    }
    if !here.is_empty() {
        surplus.insert(pointer.to_owned(), here.into());
    }
}

/// The JSON of `known`, with the keys from [`split`] back in those objects that still exist.
pub(super) fn join(known: &impl Serialize, surplus: &Unknown) -> Value {
    let mut joined = serde_json::to_value(known).unwrap_or_default();
    for (pointer, keys) in surplus {
        if let Some(Value::Object(object)) = joined.pointer_mut(pointer) {
            for (key, value) in keys.as_object().into_iter().flatten() {
                object.entry(key).or_insert_with(|| value.clone());
            }
        }
    }
    joined
}
