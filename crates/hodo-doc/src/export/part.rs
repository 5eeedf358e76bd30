//! Which part of a document is written.

use std::borrow::Cow;
use std::collections::HashSet;

use super::ExportOptions;
use crate::error::quoted;
use crate::{Document, FileError, Format, NamedPath, PathId, PathOffset};

/// A warning lists this many paths at most.
const MOST_NAMED: usize = 3;

/// The layers and the offsets that are written.
pub(super) struct Chosen<'a> {
    /// All the paths, which a stored offset needs even if they are not written.
    pub whole: &'a Document,
    pub document: Cow<'a, Document>,
    /// For each of its paths, the index in the whole.
    pub indices: Vec<usize>,
    /// The paths that give way to their stored offsets.
    pub replaced: HashSet<PathId>,
    pub warnings: Vec<String>,
    first_number: usize,
}

impl<'a> Chosen<'a> {
    /// The layers that were asked for, less the hidden ones if the format cannot hide them.
    pub fn new(
        whole: &'a Document,
        format: Format,
        options: &ExportOptions,
    ) -> Result<Self, FileError> {
        options.check()?;
        whole.check()?;
        let mut document = match &options.layers {
            Some(names) => Cow::Owned(whole.with_only(names)?),
            None => Cow::Borrowed(whole),
        };
        let (hidden, mut warnings) = (document.layers_where(|layer| layer.hidden), Vec::new());
        let count = document.paths.iter().filter(|named| hidden.contains(&named.layer)).count();
        if !matches!(format, Format::Hodo | Format::Svg | Format::Dxf)
            && document.layers.iter().any(|layer| layer.hidden)
        {
            warnings
                .extend((count > 0).then(|| format!("Left out paths on hidden layers: {count}.")));
            document = Cow::Owned(document.retaining(|layer| !hidden.contains(layer)));
        }
        if document.paths.is_empty() && document.offsets.is_empty() && !whole.paths.is_empty() {
            return Err(FileError::because("no path is on a layer that is shown or chosen"));
        }
        let is_offset = |((key, _), raw): (&(&str, usize), &serde_json::Value)| {
            *key == "offsets" && raw["paths"].is_array()
        };
        if format != Format::Hodo && whole.unread.iter().any(is_offset) {
            let cause = "the drawing has an offset that this version of Hodo cannot read";
            if format == Format::Gcode && options.layers.is_none() {
                let advice = "so its path would be cut in its place. Update Hodo, or choose the layers to cut";
                return Err(FileError::because(format!("{cause}, {advice}")));
            }
            warnings.push(format!("An offset is missing: {cause}."));
        }
        let layers: HashSet<_> = document.paths.iter().map(|named| &named.layer).collect();
        let indices =
            (0..whole.paths.len()).filter(|&i| layers.contains(&whole.paths[i].layer)).collect();
        let (replaced, first_number) = (HashSet::new(), options.first_number);
        let mut part = Self { whole, document, indices, replaced, warnings, first_number };
        if format == Format::Gcode && options.layers.is_none() {
            part.replace_sources();
        }
        part.convert_offsets(format, options)?;
        Ok(part)
    }

    /// A machine that cut a path and then its offset would spoil the part.
    fn replace_sources(&mut self) {
        for offset in &self.document.offsets {
            let task = offset.task(self.whole);
            let left_out: HashSet<_> = task.left_out().collect();
            let sources = task.paths().filter(|i| !left_out.contains(i));
            self.replaced.extend(sources.map(|i| self.whole.paths[i].id()));
        }
    }

    /// Makes ordinary paths of the stored offsets that are to be offset again, or would be saved
    /// without their paths.
    fn convert_offsets(
        &mut self,
        format: Format,
        options: &ExportOptions,
    ) -> Result<(), FileError> {
        let ids: HashSet<_> = self.document.paths.iter().map(NamedPath::id).collect();
        let must_go = |offset: &PathOffset| {
            options.moves_paths()
                || (format == Format::Hodo && !offset.paths.iter().all(|id| ids.contains(id)))
        };
        if self.document.offsets.iter().any(must_go) {
            let document = self.document.to_mut();
            for offset in document.offsets.extract_if(.., |offset| must_go(offset)) {
                document.paths.append(&mut offset.to_paths(self.whole)?);
            }
        }
        Ok(())
    }

    /// Some paths of the whole by their names, or else their numbers; `None` if there are none.
    pub fn naming(&self, indices: impl IntoIterator<Item = usize>) -> Option<String> {
        let name = |index: &usize| match self.whole.paths.get(*index) {
            Some(NamedPath { name: Some(name), .. }) => format!("path {}", quoted(name)),
            Some(_) => format!("path {}", index + self.first_number),
            None => "a stored offset".to_owned(),
        };
        let mut indices: Vec<_> = indices.into_iter().collect();
        indices.dedup();
        let mut names: Vec<_> = indices.iter().take(MOST_NAMED).map(name).collect();
        names.extend(
            (indices.len() > MOST_NAMED).then(|| format!("{} more", indices.len() - MOST_NAMED)),
        );
        let last = names.pop()?;
        Some(if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) })
    }

    /// The index in the whole of one of its paths. One that was a stored offset has none there.
    pub fn index(&self, path: usize) -> usize {
        self.indices.get(path).copied().unwrap_or(usize::MAX)
    }
}
