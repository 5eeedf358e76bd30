//! A span as it is typed: `A:B` or `all`.

use hodo_doc::{Document, SpanPlace};

use super::failure::Failure;

/// The first and the last node; `None` for all of the path.
#[derive(Clone, Copy)]
pub(super) struct Nodes(Option<[usize; 2]>);

pub(super) fn nodes(text: &str) -> Result<Nodes, &'static str> {
    let both = || text.split_once(':').and_then(|(a, b)| Some([a.parse().ok()?, b.parse().ok()?]));
    match text {
        "all" => Ok(Nodes(None)),
        _ => both().map(|ends| Nodes(Some(ends))).ok_or("expected two nodes such as 0:3, or all"),
    }
}

impl Nodes {
    /// In a path that the document has.
    pub(super) fn place(self, document: &Document, path: usize) -> Result<SpanPlace, Failure> {
        let curve = &document.paths[path].path;
        let (all, is_closed) = (curve.segments().len(), curve.is_closed());
        // In a closed path, the node after the last is the first again.
        let [from, to] = self.0.unwrap_or([0, all]);
        let to = if is_closed && to == all { 0 } else { to };
        check(document, path, &[from, to])?;
        let count =
            if is_closed { (to + all - from - 1) % all + 1 } else { to.saturating_sub(from) };
        match count {
            0 => Err(Failure::usage("in an open path, a span A:B needs A before B")),
            _ => Ok(SpanPlace { path, first: from, count }),
        }
    }
}

/// Fails unless a path has these nodes.
pub(super) fn check(document: &Document, path: usize, nodes: &[usize]) -> Result<(), Failure> {
    let last = document.paths[path].path.node_count() - 1;
    nodes.iter().find(|&&node| node > last).map_or(Ok(()), |node| {
        Err(Failure::Usage(format!("there is no node {node} in path {path}; the last is {last}")))
    })
}
