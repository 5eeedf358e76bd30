//! Holding a document, or a part that is about to go into one, against the limits.

use super::attached::{Listed, each_kind};
use super::operations::check_operations;
use crate::limits::{MOST_RULED, check_counts, check_page, check_segment, check_segment_count};
use crate::model::style::check_style;
use crate::{Document, FileError, NamedPath, Rule, Underlay};

impl Document {
    /// Fails if it could not be saved and read again.
    pub(crate) fn check(&self) -> Result<(), FileError> {
        fn attached<T: Listed>(document: &Document) -> Result<(), FileError> {
            T::check_all(T::of(document))
        }
        check_segment_count(self.segment_count())?;
        check_counts(self.layers.len(), 0)?;
        check_rules(&self.rules)?;
        check_operations(&self.operations)?;
        each_kind!(attached(self)).into_iter().collect::<Result<(), _>>()?;
        self.underlay.as_ref().map_or(Ok(()), Underlay::check)?;
        self.page.map_or(Ok(()), check_page)?;
        self.paths.iter().enumerate().try_for_each(|(i, named)| check_path(i, named))
    }
}

pub(crate) fn check_rules(rules: &[Rule]) -> Result<(), FileError> {
    if rules.iter().map(|rule| rule.paths().count()).sum::<usize>() > MOST_RULED {
        let cause = format!("too many rules: they may name {MOST_RULED} spans");
        return Err(FileError::because(cause));
    }
    rules.iter().enumerate().try_for_each(|(k, rule)| {
        rule.check_form().map_err(|cause| FileError::because(cause).at(format!("rule {k}")))
    })
}

fn check_path(index: usize, named: &NamedPath) -> Result<(), FileError> {
    let motion = named.motion.map_or(Ok(()), |limits| limits.check()).map_err(FileError::because);
    check_style(&named.style).and(motion).map_err(|error| error.at(format!("path {index}")))?;
    named.path.segments().iter().enumerate().try_for_each(|(j, segment)| {
        check_segment(segment).map_err(|error| error.at(format!("path {index}, segment {j}")))
    })
}
