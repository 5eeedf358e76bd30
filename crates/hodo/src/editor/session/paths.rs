//! Edits of whole paths and their nodes.

use std::fmt::Display;

use hodo_core::{Complex, Locks, Path};
use hodo_doc::{Edit, MOST_SEGMENTS, NamedPath, Place, Progress};

use super::{Session, check_fits, explain};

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
    ) -> impl FnOnce(&Progress) -> Result<Path, String> + use<> {
        let (locks, units) = (Locks::new(true, self.locks.tangents, false), self.document().units);
        let path = self.document().paths[index].path.clone();
        move |progress| {
            let changed = path.with_length_unless(length, locks, &|| progress.is_cancelled());
            changed.map_err(|cause| explain(&cause, units))
        }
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

    pub fn duplicate_path(&mut self, shift: Complex) {
        let Some(place) = self.selection else { return };
        let mut copy = self.document().paths[place.path].clone();
        copy.name = copy.name.map(|name| name + " copy");
        // It is a shape of its own, and no further hole in its original.
        copy.shape = None;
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

    /// Selects the segment after or before this one, going on through the paths.
    pub fn select_next(&mut self, forward: bool) {
        let paths = &self.document().paths;
        let last_of = |path: usize| paths[path].path.segments().len() - 1;
        let (present, editable) = (self.selection, || self.editable_paths());
        let next = match (present, forward) {
            (Some(place), true) if place.segment < last_of(place.path) => {
                Some(Place { segment: place.segment + 1, ..place })
            }
            (Some(place), false) if place.segment > 0 => {
                Some(Place { segment: place.segment - 1, ..place })
            }
            (Some(place), false) => {
                let path = editable().rfind(|&i| i < place.path).or_else(|| editable().next_back());
                path.map(|path| Place { path, segment: last_of(path) })
            }
            _ => {
                let path = editable()
                    .find(|&i| present.is_some_and(|place| i > place.path))
                    .or_else(|| editable().next());
                path.map(|path| Place { path, segment: 0 })
            }
        };
        self.select(next);
    }
}
