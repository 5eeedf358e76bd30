//! What lives on a path and follows it. Each kind has a file here, and a row in
//! `document/attached.rs`.

pub(crate) mod fold;
pub(crate) mod label;
pub(crate) mod mark;
pub(crate) mod offset;

use crate::model::identity::Registry;
use crate::model::succession::Succession;
use crate::{FileError, NamedPath, PathId};

/// Gives the id of a path's copy, or `None` if it has none.
pub(crate) type Copies<'a> = &'a dyn Fn(PathId) -> Option<PathId>;

pub(crate) trait Attached: Clone + PartialEq + 'static {
    /// Its name in a message.
    const NOUN: &'static str;
    /// The most that the [sizes](Self::size) in one document may add up to.
    const MOST: usize;

    fn layer(&self) -> &Option<String>;

    /// The paths that it follows.
    fn paths(&self) -> &[PathId];

    /// What takes the place of all of a kind after a change, or `None` if they stay as they are.
    /// `paths` are all those of the document after it.
    fn followed(things: &[Self], paths: &[NamedPath], succession: &Succession)
    -> Option<Vec<Self>>;

    /// The same thing on copies of its paths, unless nothing of it is left without the others.
    fn on_copies(&self, copy: Copies) -> Option<Self>;

    /// Magnifies it about the origin, as its paths are.
    fn scale(&mut self, factor: f64);

    /// Fails if it could not be saved.
    fn check(&self) -> Result<(), FileError>;

    fn size(&self) -> usize {
        1
    }

    /// Gives ids to a kind that has them.
    fn enrol(_: &mut [Self], _: &mut Registry) {}

    /// Fails if all of a kind make no sense together.
    fn check_together(_: &[Self]) -> Result<(), FileError> {
        Ok(())
    }

    fn check_all(things: &[Self]) -> Result<(), FileError> {
        let (noun, most) = (Self::NOUN, Self::MOST);
        if things.iter().map(Self::size).sum::<usize>() > most {
            return Err(FileError::because(format!("too many {noun}s: the limit is {most}")));
        }
        let check =
            |(k, thing): (usize, &Self)| thing.check().map_err(|e| e.at(format!("{noun} {k}")));
        things.iter().enumerate().try_for_each(check)?;
        Self::check_together(things)
    }
}

/// For a kind whose things follow one by one. `follow` gives what takes the place of a thing, or
/// `None` if that stays as it is.
fn each_followed<T: Clone>(things: &[T], follow: impl Fn(&T) -> Option<Vec<T>>) -> Option<Vec<T>> {
    let first = things.iter().position(|thing| follow(thing).is_some())?;
    let rest = things[first..]
        .iter()
        .flat_map(|thing| follow(thing).unwrap_or_else(|| vec![thing.clone()]));
    Some(things[..first].iter().cloned().chain(rest).collect())
}
