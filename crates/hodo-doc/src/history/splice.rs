use std::ops::Range;

use hodo_core::{Path, Segment};

use crate::Document;

/// The difference between two states of a path: some segments in place of a run of others.
#[derive(Debug)]
pub(super) struct Splice {
    path: usize,
    replaced: Range<usize>,
    pub segments: Vec<Segment>,
}

impl Splice {
    /// The splice that turns `from` into `to`, if both can be rebuilt from their segments.
    pub fn between(path: usize, from: &Path, to: &Path) -> Option<Self> {
        let (a, b) = (from.segments(), to.segments());
        for segments in [a, b] {
            Path::new(segments.to_vec(), from.is_closed()).ok()?;
        }
        let same = |(a, b): &(&Segment, &Segment)| a == b;
        let head = a.iter().zip(b).take_while(same).count();
        let tail = a[head..].iter().rev().zip(b[head..].iter().rev()).take_while(same).count();
        (from.is_closed() == to.is_closed()).then(|| Self {
            path,
            replaced: head..a.len() - tail,
            segments: b[head..b.len() - tail].to_vec(),
        })
    }

    /// Makes the change and returns its reverse.
    pub fn apply(self, document: &mut Document) -> Option<Self> {
        let path = &mut document.paths.get_mut(self.path)?.path;
        let mut all = path.segments().to_vec();
        let replaced = self.replaced.start..self.replaced.start + self.segments.len();
        let segments = all.splice(self.replaced, self.segments).collect();
        *path = Path::new(all, path.is_closed()).ok()?;
        Some(Self { path: self.path, replaced, segments })
    }
}
