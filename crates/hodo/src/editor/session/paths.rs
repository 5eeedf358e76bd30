//! Edits of whole paths and their nodes.

use std::fmt::Display;

use hodo_core::{Complex, Locks, Path, Preimage, Segment};
use hodo_doc::{Document, Edit, MOST_SEGMENTS, NamedPath, Place, Units};

use super::{Session, check_fits, explain};

/// The size of a pixel in millimetres at 96 to the inch, as in CSS.
pub const PIXEL: f64 = 25.4 / 96.0;

impl Session {
    /// The name of a path in lists.
    pub fn path_name(&self, index: usize) -> String {
        let name = self.document().paths.get(index).and_then(|named| named.name.clone());
        name.unwrap_or_else(|| format!("Path {}", index + 1))
    }

    /// Replaces the selected path by a function of what it was before this step.
    ///
    /// A failure leaves the last good path, and says why.
    pub fn change_path<E: Display>(
        &mut self,
        step: &'static str,
        change: impl FnOnce(&Path) -> Result<Path, E>,
    ) -> bool {
        self.selection.is_some_and(|place| self.change_path_at(place.path, step, change))
    }

    /// The same for any path.
    pub fn change_path_at<E: Display>(
        &mut self,
        index: usize,
        step: &'static str,
        change: impl FnOnce(&Path) -> Result<Path, E>,
    ) -> bool {
        let Some(before) = self.history.path_before(index) else { return false };
        let changed = change(before).map_err(|cause| cause.to_string()).and_then(|path| {
            let pairs = path.segments().iter().zip(before.segments());
            pairs.filter(|(new, old)| new != old).try_for_each(|(new, _)| check_fits(new))?;
            Ok(path)
        });
        match changed {
            Ok(path) => {
                // Its base would no longer fit between the neighbours.
                if self.document().live.as_ref().is_some_and(|live| live.place.path == index) {
                    self.edit(step, Edit::Live(None));
                }
                self.edit(step, Edit::Reshape(index, path));
                self.catch_up();
                true
            }
            Err(cause) => {
                self.warn(cause);
                false
            }
        }
    }

    /// Moves the selected path, from where it was before this step.
    pub fn move_path(&mut self, shift: Complex) {
        self.change_path("Move path", |path| {
            // Rounding far from the origin can open gaps that would show nearer to it.
            Path::new(path.translated(shift).segments().to_vec(), path.is_closed())
        });
    }

    /// The work of giving a path a length with its nodes kept, which another thread can do.
    pub fn path_at_length(
        &self,
        index: usize,
        length: f64,
    ) -> impl FnOnce() -> Result<Path, String> + use<> {
        let (locks, units) = (Locks::new(true, self.locks.tangents, false), self.document().units);
        let path = self.document().paths[index].path.clone();
        move || path.with_length(length, locks).map_err(|cause| explain(&cause, units))
    }

    /// Adds paths at the end, and selects the first of them.
    pub fn add_paths(&mut self, step: &'static str, paths: Vec<NamedPath>) -> bool {
        let all = self.document().paths.iter().chain(&paths);
        let fits = if all.map(|named| named.path.segments().len()).sum::<usize>() > MOST_SEGMENTS {
            Err(format!("a document holds at most {MOST_SEGMENTS} segments"))
        } else {
            paths.iter().flat_map(|named| named.path.segments()).try_for_each(check_fits)
        };
        if let Err(cause) = fits {
            self.warn(cause);
            return false;
        }
        let first = self.document().paths.len();
        for (i, named) in paths.into_iter().enumerate() {
            self.edit(step, Edit::Insert(first + i, named));
        }
        self.select(Some(Place { path: first, segment: 0 }));
        true
    }

    /// Adds the paths of another document at their true size. An empty one takes its unit.
    ///
    /// Returns whether they were added.
    pub fn import(&mut self, mut other: Document) -> bool {
        if self.document().paths.is_empty() {
            self.edit("Import", Edit::Units(other.units));
        }
        let size = |units: Units| units.millimetres().unwrap_or(PIXEL);
        let factor = size(other.units) / size(self.document().units);
        for named in other.paths.iter_mut().filter(|_| factor != 1.0) {
            match scaled(&named.path, factor) {
                Ok(path) => named.path = path,
                Err(cause) => {
                    self.warn(cause);
                    return false;
                }
            }
        }
        self.add_paths("Import", other.paths)
    }

    pub fn duplicate_path(&mut self, shift: Complex) {
        let Some(place) = self.selection else { return };
        let mut copy = self.document().paths[place.path].clone();
        copy.name = copy.name.map(|name| name + " copy");
        copy.path = copy.path.translated(shift);
        self.add_paths("Duplicate", vec![copy]);
    }

    pub fn delete_path(&mut self) {
        let Some(index) = self.selection.take().map(|place| place.path) else { return };
        if let Some(mut live) = self.document().live.clone().filter(|l| l.place.path >= index) {
            let stays = live.place.path > index;
            live.place.path -= usize::from(stays);
            self.edit("Delete path", Edit::Live(stays.then(|| Box::new(live))));
        }
        self.edit("Delete path", Edit::Remove(index));
        self.catch_up();
    }

    pub fn rename_path(&mut self, index: usize, name: &str) {
        let name = Some(name.trim().to_owned()).filter(|name| !name.is_empty());
        self.edit("Rename", Edit::Rename(index, name));
    }

    pub fn set_units(&mut self, units: Units) {
        self.edit("Change unit", Edit::Units(units));
    }

    /// Selects the segment after or before this one, going on through the paths.
    pub fn select_next(&mut self, forward: bool) {
        let paths = &self.document().paths;
        let last_of = |path: usize| paths[path].path.segments().len() - 1;
        let next = match self.selection {
            _ if paths.is_empty() => return,
            None => Place::default(),
            Some(Place { path, segment }) => match forward {
                true if segment < last_of(path) => Place { path, segment: segment + 1 },
                true => Place { path: (path + 1) % paths.len(), segment: 0 },
                false if segment > 0 => Place { path, segment: segment - 1 },
                false => {
                    let path = (path + paths.len() - 1) % paths.len();
                    Place { path, segment: last_of(path) }
                }
            },
        };
        self.select(Some(next));
    }
}

fn scaled(path: &Path, factor: f64) -> Result<Path, hodo_core::CurveError> {
    let scale = |segment: &Segment| {
        let w: Vec<_> = segment.preimage.coefficients().iter().map(|w| w * factor.sqrt()).collect();
        Ok(Segment::new(segment.start * factor, Preimage::new(&w)?))
    };
    Path::new(path.segments().iter().map(scale).collect::<Result<_, _>>()?, path.is_closed())
}
