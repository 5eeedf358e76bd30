//! Which part of a document is written, and which of that is material.

use std::borrow::Cow;
use std::collections::HashSet;

use hodo_core::Complex;

use super::options::ExportOptions;
use crate::error::quoted;
use crate::{
    Document, FileError, Format, NamedPath, OffsetTask, OperationKind, PathId, PathOffset, Progress,
};

/// A warning lists this many things at most.
const MOST_NAMED: usize = 3;

/// The layers and the offsets that are written.
pub(crate) struct Chosen<'a> {
    /// All the paths, which a stored offset needs even if they are not written.
    pub whole: &'a Document,
    pub document: Cow<'a, Document>,
    /// One for each of its paths.
    pub roles: Vec<Role>,
    /// For each path of the whole, whether it is hidden or is the background.
    pub(super) is_absent: Vec<bool>,
    /// The lines that stand for marks, folds and arrows, if the format is one of drawings.
    pub signs: Vec<NamedPath>,
    pub remarks: Remarks,
    pub progress: &'a Progress,
    first_number: usize,
}

/// What a chosen path is to a machine.
#[derive(Clone, Copy)]
pub(crate) struct Role {
    /// Its index in the whole. If it was a stored offset, that of the path which it follows.
    pub index: usize,
    pub is_offset: bool,
    /// The index of its operation.
    pub operation: Option<usize>,
    pub kind: OperationKind,
    /// Whether it is hidden, is the background, or gives way to its stored offset.
    pub is_spared: bool,
}

impl Role {
    /// Whether it takes part in deciding what is part and what is hole.
    pub fn is_material(self) -> bool {
        self.kind == OperationKind::Cut && !self.is_spared
    }
}

/// What there is to say about an export.
#[derive(Clone, Default)]
pub(crate) struct Remarks {
    pub warnings: Vec<String>,
    /// The places that they speak of.
    pub places: Vec<Complex>,
}

impl<'a> Chosen<'a> {
    /// The layers that were asked for, less the hidden ones if the format cannot hide them.
    pub fn new(
        whole: &'a Document,
        format: Format,
        options: &ExportOptions,
        progress: &'a Progress,
    ) -> Result<Self, FileError> {
        options.check()?;
        whole.check()?;
        let mut document = match &options.layers {
            Some(names) => Cow::Owned(whole.with_only(names)?),
            None => Cow::Borrowed(whole),
        };
        let (hidden, mut warnings) = (document.layers_where(|layer| layer.hidden), Vec::new());
        let shown = document.paths.iter().filter(|named| !hidden.contains(&named.layer));
        let shown: HashSet<_> = shown.map(|named| named.layer.clone()).collect();
        let count = document.paths.iter().filter(|named| hidden.contains(&named.layer)).count();
        if !matches!(format, Format::Hodo | Format::Svg | Format::Dxf)
            && document.layers.iter().any(|layer| layer.hidden)
        {
            warnings
                .extend((count > 0).then(|| format!("Left out paths on hidden layers: {count}.")));
            if format == Format::Gcode && document.offsets.iter().any(|o| hidden.contains(&o.layer))
            {
                warnings.push(
                    "A stored offset is on a hidden layer, so it is not cut in place of its paths."
                        .to_owned(),
                );
            }
            document = Cow::Owned(document.retaining(|layer| !hidden.contains(layer)));
        }
        if document.paths.is_empty() && document.offsets.is_empty() && !whole.paths.is_empty() {
            return Err(FileError::because("no path is on a layer that is shown or chosen"));
        }
        warnings.extend(check_unread(whole, format, options)?);

        let (hidden, background) = (whole.layers_where(|layer| layer.hidden), whole.background());
        let is_absent = |(i, named): (usize, &NamedPath)| {
            Some(i) == background
                || (hidden.contains(&named.layer) && !shown.contains(&named.layer))
        };
        let is_absent = whole.paths.iter().enumerate().map(is_absent).collect();
        let (remarks, first_number) =
            (Remarks { warnings, places: Vec::new() }, options.first_number);
        let mut part = Self {
            whole,
            document,
            roles: Vec::new(),
            is_absent,
            signs: Vec::new(),
            remarks,
            progress,
            first_number,
        };
        part.assign_roles();
        part.convert_offsets(format, options)?;
        part.make_signs(format, options);
        Ok(part)
    }

    /// What the curves of a stored offset depend on. A hidden layer that is chosen counts as shown.
    pub fn task(&self, offset: &PathOffset) -> OffsetTask {
        offset.task_without(self.whole, |i| self.is_absent[i])
    }

    fn assign_roles(&mut self) {
        // A machine that cut a path and then its offset would spoil the part.
        let (mut sources, hidden) = (HashSet::new(), self.document.layers_where(|l| l.hidden));
        for offset in self.document.offsets.iter().filter(|offset| !hidden.contains(&offset.layer))
        {
            let task = self.task(offset);
            let left_out: HashSet<_> = task.left_out().collect();
            sources.extend(task.paths().filter(|i| !left_out.contains(i)));
        }
        let layers: HashSet<_> = self.document.paths.iter().map(|named| &named.layer).collect();
        let assignment = self.whole.assignment();
        let role = |(index, named): (usize, &NamedPath)| {
            let operation = assignment.of_path(named);
            let kind = assignment.kind(operation);
            let is_spared =
                self.is_absent[index] || (kind == OperationKind::Cut && sources.contains(&index));
            layers.contains(&named.layer).then_some(Role {
                index,
                is_offset: false,
                operation,
                kind,
                is_spared,
            })
        };
        self.roles = self.whole.paths.iter().enumerate().filter_map(role).collect();
    }

    /// Makes ordinary paths of the stored offsets that are to be offset again, that an operation
    /// may be for, or that would be saved without their paths.
    fn convert_offsets(
        &mut self,
        format: Format,
        options: &ExportOptions,
    ) -> Result<(), FileError> {
        let (whole, assignment) = (self.whole, self.whole.assignment());
        let ids: HashSet<PathId> = self.document.paths.iter().map(NamedPath::id).collect();
        let must_go = |offset: &PathOffset| match format {
            _ if options.moves_paths() => true,
            Format::Hodo => !offset.paths.iter().all(|id| ids.contains(id)),
            Format::Gcode => !whole.operations.is_empty(),
            _ => false,
        };
        if !self.document.offsets.iter().any(must_go) {
            return Ok(());
        }
        let gone: Vec<_> = self.document.to_mut().offsets.extract_if(.., |o| must_go(o)).collect();
        for offset in gone {
            let mut remarks = std::mem::take(&mut self.remarks);
            let contours = self.stored_contours(&offset, &mut remarks)?;
            self.remarks = remarks;
            let is_spared =
                self.document.layers_where(|layer| layer.hidden).contains(&offset.layer);
            for (index, named) in offset.paths_along(whole, &contours)? {
                // Without an operation of its own, it is cut as its path would have been.
                let source = Some(&whole.paths[index]).filter(|source| assignment.is_cut(source));
                let own = assignment.of_layer(offset.layer.as_deref());
                let operation = own.or(source.and_then(|source| assignment.of_path(source)));
                self.roles.push(Role {
                    index,
                    is_offset: true,
                    operation,
                    kind: assignment.kind(operation),
                    is_spared,
                });
                self.document.to_mut().paths.push(named);
            }
        }
        Ok(())
    }

    /// Some paths of the whole by their names, or else their numbers; `None` if there are none.
    pub fn naming(&self, indices: impl IntoIterator<Item = usize>) -> Option<String> {
        let name = |index: usize| match self.whole.paths[index].given_name() {
            Some(name) => format!("path {}", quoted(name)),
            None => format!("path {}", index + self.first_number),
        };
        let mut seen = HashSet::new();
        listing(indices.into_iter().filter(|index| seen.insert(*index)).map(name))
    }

    /// Whether a path is written with a stored offset beside it, which is what is cut.
    pub fn has_allowance(&self, role: Role) -> bool {
        role.is_spared && !role.is_offset && !self.is_absent[role.index]
    }

    /// The index in the whole of one of its paths.
    pub fn index(&self, path: usize) -> usize {
        self.roles[path].index
    }
}

/// "A, B, C and 4 more"; `None` if there is nothing to list.
pub(crate) fn listing(mut items: impl Iterator<Item = String>) -> Option<String> {
    let mut named: Vec<_> = items.by_ref().take(MOST_NAMED).collect();
    named.extend(Some(items.count()).filter(|rest| *rest > 0).map(|rest| format!("{rest} more")));
    let last = named.pop()?;
    Some(if named.is_empty() { last } else { format!("{} and {last}", named.join(", ")) })
}

/// Refuses G-code that would be wrong without something in the file which could not be read, or
/// gives a warning.
fn check_unread(
    whole: &Document,
    format: Format,
    options: &ExportOptions,
) -> Result<Option<String>, FileError> {
    let has = |list: &str, test: fn(&serde_json::Value) -> bool| {
        whole.unread.iter().any(|((key, _), raw)| *key == list && test(raw))
    };
    if format == Format::Gcode
        && (has("operations", |raw| raw["do"].is_string())
            || has("marks", |raw| raw["kind"] == "tab"))
    {
        return Err(FileError::because(
            "the drawing has an operation or a tab that cannot be used, so the cut would be wrong. \
             Correct it in the file, or update Hodo",
        ));
    }
    if format == Format::Hodo || !has("offsets", |raw| raw["paths"].is_array()) {
        return Ok(None);
    }
    let cause = "the drawing has an offset that this version of Hodo cannot read";
    if format == Format::Gcode && options.layers.is_none() {
        let advice =
            "so its path would be cut in its place. Update Hodo, or choose the layers to cut";
        return Err(FileError::because(format!("{cause}, {advice}")));
    }
    Ok(Some(format!("An offset is missing: {cause}.")))
}
