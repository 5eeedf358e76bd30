use std::collections::HashMap;

use crate::NamedPath;

/// What a layer's name may not hold. `^` would start a control character.
const FORBIDDEN: [char; 15] =
    ['<', '>', '/', '\\', '"', ':', ';', '?', '*', '|', ',', '=', '`', '^', '\u{2028}'];
/// In bytes.
const LONGEST: usize = 255;

/// A layer for each name that a path has. Paths without one are on layer 0.
pub(super) struct Layers {
    pub names: Vec<String>,
    by_path: Vec<usize>,
}

impl Layers {
    pub fn new(paths: &[NamedPath]) -> Self {
        let mut names = vec!["0".to_owned()];
        // Layers do not tell upper from lower case.
        let mut known = HashMap::from([(String::new(), 0), ("0".to_owned(), 0)]);
        let layer = |named: &NamedPath| {
            let name = named.name.as_deref().unwrap_or_default();
            let name = name.replace(|c: char| c.is_control() || FORBIDDEN.contains(&c), "_");
            let name = name[..name.floor_char_boundary(LONGEST)].trim();
            *known.entry(name.to_lowercase()).or_insert_with(|| {
                names.push(name.to_owned());
                names.len() - 1
            })
        };
        let by_path = paths.iter().map(layer).collect();
        Self { names, by_path }
    }

    pub fn of(&self, path: usize) -> &str {
        &self.names[self.by_path[path]]
    }
}
