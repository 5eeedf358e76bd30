//! What is selected. It holds ids, so it outlives edits; [`Selected`] has the indices of the moment.

use std::cell::{Cell, OnceCell};
use std::collections::{BTreeMap, BTreeSet};

use hodo_core::{Complex, Condition, PathPoint, SpanBase, SpanChange};
use hodo_doc::{Document, Label, LabelId, LayerSet, NodeId, PathId, Place, Span, SpanPlace};

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Selection {
    #[default]
    Nothing,
    Paths(BTreeSet<PathId>, BTreeSet<LabelId>),
    /// The paths whose nodes are on show, each with those that are selected.
    Nodes(BTreeMap<PathId, BTreeSet<NodeId>>),
    /// Reshaped as one curve.
    Span(Span),
    /// Reshaped by the paper's methods.
    Segment(Span),
}

/// The selection as indices into the document as it is now. Every list rises.
#[derive(Debug, Default)]
pub struct Selected {
    /// Those that are selected, or that hold the selected nodes or span.
    pub paths: Vec<usize>,
    pub labels: Vec<usize>,
    /// Each path that has selected nodes, with those.
    pub nodes: Vec<(usize, Vec<usize>)>,
    pub span: Option<SpanPlace>,
    /// Whether that is held as one segment.
    pub is_segment: bool,
    /// The measures of the span, once they are known.
    pub span_change: OnceCell<SpanChange>,
    pub span_size: OnceCell<f64>,
    /// The point that the sliders move, with the setting that it was found for.
    pub span_grip: Cell<Option<(Option<f64>, PathPoint)>>,
    /// What the rules ask of a drag of it, and whether they fix its length.
    pub demands: OnceCell<(Vec<Condition>, bool)>,
    span_base: OnceCell<Option<SpanBase>>,
    /// The number of segments in `paths`.
    pub size: usize,
    bounds: OnceCell<Option<[Complex; 2]>>,
}

impl Selection {
    /// By their indices.
    pub fn of_paths(
        document: &Document,
        paths: impl IntoIterator<Item = usize>,
        labels: impl IntoIterator<Item = usize>,
    ) -> Self {
        Self::Paths(
            paths.into_iter().map(|i| document.paths[i].id()).collect(),
            labels.into_iter().map(|i| document.labels[i].id()).collect(),
        )
    }

    /// The nodes of some paths, of which these are selected, by path and node.
    pub fn of_nodes(
        document: &Document,
        paths: &[usize],
        nodes: impl IntoIterator<Item = (usize, usize)>,
    ) -> Self {
        let mut shown: BTreeMap<_, BTreeSet<_>> =
            paths.iter().map(|&i| (document.paths[i].id(), BTreeSet::new())).collect();
        for (named, node) in nodes.into_iter().map(|(path, node)| (&document.paths[path], node)) {
            shown.entry(named.id()).or_default().insert(named.node_id(node));
        }
        Self::Nodes(shown)
    }

    pub fn of_span(document: &Document, place: SpanPlace) -> Self {
        document.span(place).map_or(Self::Nothing, Self::Span)
    }

    pub fn of_segment(document: &Document, place: Place) -> Self {
        document.span(place.into()).map_or(Self::Nothing, Self::Segment)
    }

    /// What the live modification acts on, if there is one.
    pub fn of_live(document: &Document) -> Option<Self> {
        let span = document.live_span.as_ref().map(|live| Self::of_span(document, live.place));
        document.live.as_ref().map(|live| Self::of_segment(document, live.place)).or(span)
    }

    /// Finds it in the document. It lets go of what is gone, hidden or locked.
    pub(super) fn resolve(&mut self, document: &Document) -> Selected {
        let protected = protected(document);
        let paths_where = |test: &dyn Fn(PathId) -> bool| -> Vec<usize> {
            let paths = document.paths.iter().enumerate();
            paths
                .filter(|(_, named)| test(named.id()) && !protected.contains(&named.layer))
                .map(|(i, _)| i)
                .collect()
        };
        let mut found = Selected::default();
        match self {
            Self::Nothing => {}
            Self::Paths(paths, labels) => {
                found.paths = paths_where(&|id| paths.contains(&id));
                let is_selected = |label: &Label| {
                    labels.contains(&label.id()) && !protected.contains(&label.layer)
                };
                found.labels = (0..document.labels.len())
                    .filter(|&i| is_selected(&document.labels[i]))
                    .collect();
                *self = Self::of_paths(
                    document,
                    found.paths.iter().copied(),
                    found.labels.iter().copied(),
                );
            }
            Self::Nodes(shown) => {
                found.paths = paths_where(&|id| shown.contains_key(&id));
                for (&i, named) in found.paths.iter().map(|i| (i, &document.paths[*i])) {
                    let ids = &shown[&named.id()];
                    let nodes: Vec<_> = (0..named.path.node_count())
                        .filter(|&node| ids.contains(&named.node_id(node)))
                        .collect();
                    found.nodes.extend((!nodes.is_empty()).then_some((i, nodes)));
                }
            }
            Self::Span(span) | Self::Segment(span) => {
                found.span = document
                    .locate(*span)
                    .filter(|place| !protected.contains(&document.paths[place.path].layer));
                found.paths = found
                    .span
                    .map_or_else(|| paths_where(&|id| id == span.path), |place| vec![place.path]);
                if found.span.is_none() {
                    *self = Self::of_paths(document, found.paths.iter().copied(), []);
                }
            }
        }
        if found.paths.is_empty() && found.labels.is_empty() {
            *self = Self::Nothing;
        }
        found.is_segment = matches!(self, Self::Segment(_));
        found.size = found.paths.iter().map(|&i| document.paths[i].path.segments().len()).sum();
        found
    }
}

impl Selected {
    /// The selected segment.
    pub fn place(&self) -> Option<Place> {
        self.span.filter(|_| self.is_segment).map(SpanPlace::start)
    }

    /// The selected span, unless it is held as one segment.
    pub fn as_one_curve(&self) -> Option<SpanPlace> {
        self.span.filter(|_| !self.is_segment)
    }

    /// The selected span as it is.
    pub fn span_base(&self, document: &Document) -> Option<&SpanBase> {
        let base = |span: SpanPlace| document.paths[span.path].span_base(span).ok();
        self.span_base.get_or_init(|| self.span.and_then(base)).as_ref()
    }

    /// Each selected node with its path.
    pub fn each_node(&self) -> impl Iterator<Item = (usize, usize)> {
        self.nodes.iter().flat_map(|(path, nodes)| nodes.iter().map(|node| (*path, *node)))
    }

    pub fn has_node(&self, path: usize, node: usize) -> bool {
        let nodes =
            self.nodes.binary_search_by_key(&path, |(path, _)| *path).map(|k| &self.nodes[k].1);
        nodes.is_ok_and(|nodes| nodes.binary_search(&node).is_ok())
    }

    /// The box round the selected nodes, or else round the paths, or else round the labels.
    pub fn bounds(&self, document: &Document) -> Option<[Complex; 2]> {
        let nodes =
            self.each_node().filter_map(|(path, node)| document.paths[path].path.node(node));
        let paths = self.paths.iter().flat_map(|&i| document.paths[i].path.bounds());
        let labels = self.labels.iter().flat_map(|&i| document.labels[i].corners());
        *self.bounds.get_or_init(|| {
            bounds_of(nodes).or_else(|| bounds_of(paths)).or_else(|| bounds_of(labels))
        })
    }
}

/// The lower left and upper right corners of the box round some points.
pub fn bounds_of(points: impl IntoIterator<Item = Complex>) -> Option<[Complex; 2]> {
    points.into_iter().map(|p| [p, p]).reduce(|[low, high], [p, _]| {
        [
            Complex::new(low.re.min(p.re), low.im.min(p.im)),
            Complex::new(high.re.max(p.re), high.im.max(p.im)),
        ]
    })
}

/// The layers whose paths cannot be selected.
pub fn protected(document: &Document) -> LayerSet<'_> {
    document.layers_where(|layer| layer.hidden || layer.locked)
}
