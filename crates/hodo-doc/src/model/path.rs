//! A path of a drawing, and the ids and pins that its nodes keep while its curve changes.

use std::collections::BTreeMap;
use std::sync::Arc;

use hodo_core::{Complex, Join, MotionLimits, Path};

use super::Unknown;
use super::identity::{Identity, NodeRecord};
use super::piece::{self, Member, PieceRole};
use super::source::{self, Source};
use crate::{NodeId, PathId, Style};

/// Nodes this near, as a share of the path's length, are in the same place.
const SAME_PLACE: f64 = 1e-9;
/// Drawing programs make an id of one of these and a number.
const MADE_UP: [&str; 11] = [
    "path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "use", "svg", "xmlid",
    "svgid",
];

/// A path in a [`Document`](crate::Document).
///
/// Two are equal if they are drawn alike and have the same pins, whatever their ids.
///
/// ```
/// use hodo_core::{Complex, Segment};
/// use hodo_doc::NamedPath;
///
/// let hem = NamedPath::new(Some("Hem".into()), Segment::line(Complex::ZERO, Complex::ONE).into());
/// let mut pinned = hem.clone();
/// pinned.set_pinned(0, true);
/// assert_ne!(pinned, hem);
/// assert!(pinned.reversed().is_pinned(1));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedPath {
    /// What the designer calls it.
    pub name: Option<String>,
    /// Its geometry.
    pub path: Path,
    /// The name of its [`Layer`](crate::Layer).
    pub layer: Option<String>,
    /// How it is painted.
    pub style: Style,
    /// Consecutive paths with one number, layer and style are one shape, such as an outline and
    /// its holes. They are filled together.
    pub shape: Option<u32>,
    /// The limits of a [motion](hodo_core::Motion) along it, in the document's unit and in seconds.
    pub motion: Option<MotionLimits>,
    pub(crate) identity: Identity,
    pub(crate) member: Option<Arc<Member>>,
    pub(crate) sources: Arc<[Source]>,
    pub(crate) unknown: Unknown,
    pub(crate) unknown_in_motion: Unknown,
    /// By segment index; most segments have none.
    pub(crate) unknown_in_segments: BTreeMap<usize, Unknown>,
}

impl NamedPath {
    /// A plain line on no layer, with an optional name.
    pub fn new(name: Option<String>, path: Path) -> Self {
        Self {
            name,
            path,
            layer: None,
            style: Style::default(),
            shape: None,
            motion: None,
            identity: Identity::default(),
            member: None,
            sources: Arc::default(),
            unknown: Unknown::new(),
            unknown_in_motion: Unknown::new(),
            unknown_in_segments: BTreeMap::new(),
        }
    }

    /// Its name, unless that is an id which a drawing program made up, such as `path846` or `rect12-3`.
    #[doc(hidden)]
    pub fn given_name(&self) -> Option<&str> {
        let is_made_up = |name: &str| {
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || "-_".contains(c));
            stem.len() < name.len() && MADE_UP.contains(&&*stem.to_ascii_lowercase())
        };
        self.name.as_deref().filter(|name| !is_made_up(name))
    }

    /// The name of the garment's piece that it belongs to.
    pub fn piece(&self) -> Option<&str> {
        self.member.as_ref().map(|member| &*member.piece)
    }

    /// What it is to that piece.
    pub fn role(&self) -> Option<PieceRole> {
        self.member.as_ref().map(|member| member.role)
    }

    /// For an outline, how many are cut, such as `1,1` for a right and a left one.
    pub fn quantity(&self) -> Option<&str> {
        piece::value(&self.member.as_ref()?.block.as_ref()?.items, piece::QUANTITY)
    }

    pub(crate) fn member_mut(&mut self) -> Option<&mut Member> {
        self.member.as_mut().map(Arc::make_mut)
    }

    /// Whether the two are filled together if they are next to each other.
    pub(crate) fn is_one_shape_with(&self, other: &Self) -> bool {
        self.shape.is_some()
            && (self.shape, &self.layer, &self.style) == (other.shape, &other.layer, &other.style)
    }

    /// Its id, which it gets when a document is made or read, or when a change adds it.
    pub fn id(&self) -> PathId {
        self.identity.path
    }

    fn records(&self) -> Option<&[NodeRecord]> {
        Some(&self.identity.nodes[..]).filter(|nodes| nodes.len() == self.path.node_count())
    }

    pub(crate) fn record(&self, node: usize) -> NodeRecord {
        let stored = self.records().and_then(|nodes| nodes.get(node).copied());
        stored.unwrap_or_else(|| NodeRecord::new(NodeId(node as u64), self.path.join(node)))
    }

    /// The id of the node with this index.
    pub fn node_id(&self, node: usize) -> NodeId {
        self.record(node).id
    }

    /// The index of a node, if the path still has it.
    pub fn node_index(&self, id: NodeId) -> Option<usize> {
        // In a path that has gained and lost no node, they are the same.
        let guess = usize::try_from(id.0).ok().filter(|&node| node < self.path.node_count());
        guess.into_iter().chain(0..self.path.node_count()).find(|&node| self.node_id(node) == id)
    }

    /// How the segments are meant to meet at a node; `None` at an open end.
    ///
    /// A corner stays one even while its sides are in line. [`Path::join`] says how they do meet.
    pub fn join(&self, node: usize) -> Option<Join> {
        self.record(node).join
    }

    /// Says how the segments are meant to meet at a node. The curve stays as it is.
    pub fn set_join(&mut self, node: usize, join: Join) {
        self.write_records();
        let joins = self.identity.nodes.get_mut(node).and_then(|record| record.join.as_mut());
        joins.into_iter().for_each(|old| *old = join);
    }

    /// Whether a node stays where it is while the path is reshaped.
    pub fn is_pinned(&self, node: usize) -> bool {
        self.records().and_then(|nodes| nodes.get(node)).is_some_and(|record| record.is_pinned)
    }

    /// Where its pinned nodes are.
    #[doc(hidden)]
    pub fn pins(&self) -> Vec<Complex> {
        let pinned = (0..self.path.node_count()).filter(|&node| self.is_pinned(node));
        pinned.filter_map(|node| self.path.node(node)).collect()
    }

    /// Pins a node, or lets it go.
    pub fn set_pinned(&mut self, node: usize, is_pinned: bool) {
        self.write_records();
        self.identity
            .nodes
            .get_mut(node)
            .into_iter()
            .for_each(|record| record.is_pinned = is_pinned);
    }

    /// Puts it in the piece of another name.
    pub(crate) fn set_piece(&mut self, name: &str) {
        self.member_mut().into_iter().for_each(|member| name.clone_into(&mut member.piece));
        if self.role() == Some(PieceRole::Outline) {
            self.name = Some(name.to_owned());
        }
    }

    /// Makes this the next state of another path.
    pub(crate) fn take_id_of(&mut self, other: &Self) {
        self.write_records();
        self.identity.path = other.id();
    }

    /// Gives every node a record, if they have none.
    pub(crate) fn write_records(&mut self) {
        if self.records().is_none() {
            let nodes: Vec<_> = (0..self.path.node_count()).map(|node| self.record(node)).collect();
            self.identity = Identity { path: self.id(), next: nodes.len() as u64, nodes };
        }
    }

    /// This path with another curve.
    ///
    /// If that has as many nodes and is as closed, each keeps its id wherever it has gone.
    /// Otherwise this is [`rebuilt`](Self::rebuilt).
    pub fn reshaped(&self, path: Path) -> Self {
        if (path.node_count(), path.is_closed()) != (self.path.node_count(), self.path.is_closed())
        {
            return self.rebuilt(path);
        }
        let mut named = self.holding(path);
        let segments = self.path.segments().iter().zip(named.path.segments()).enumerate();
        let changed = segments.filter(|(_, (old, new))| old.preimage != new.preimage);
        for node in changed.flat_map(|(i, _)| [i, self.path.end_node(i)]) {
            if let Some(record) = named.identity.nodes.get_mut(node) {
                *record = record.fitting(named.path.join(node));
            }
        }
        named
    }

    /// This path with another curve. Each node that is where an old one was takes its id.
    pub fn rebuilt(&self, path: Path) -> Self {
        self.rebuilt_from(path, |node| self.path.node(node))
    }

    /// The same, where `place` says where each old node has gone.
    pub(crate) fn rebuilt_from(
        &self,
        path: Path,
        place: impl Fn(usize) -> Option<Complex>,
    ) -> Self {
        let count = self.path.node_count();
        let mut old: Vec<_> =
            (0..count).filter_map(|node| Some((place(node)?, Some(self.record(node))))).collect();
        old.sort_by(|a, b| sorting_key(a.0).total_cmp(&sorting_key(b.0)));
        let mut next = if self.records().is_some() { self.identity.next } else { count as u64 };
        let reach = SAME_PLACE * path.arc_length() + 1e-14 * path.segments()[0].start.l1_norm();
        let record = |node: usize| {
            let (at, join) = (path.node(node).unwrap_or_default(), path.join(node));
            let first =
                old.partition_point(|(other, _)| sorting_key(*other) < sorting_key(at) - reach);
            let near = old[first..]
                .iter_mut()
                .take_while(|(other, _)| sorting_key(*other) <= sorting_key(at) + reach);
            let kept = near
                .filter(|(other, _)| (other - at).norm() <= reach)
                .find_map(|(_, record)| record.take());
            kept.map(|record| record.fitting(join)).unwrap_or_else(|| {
                next += 1;
                NodeRecord::new(NodeId(next - 1), join)
            })
        };
        let nodes = (0..path.node_count()).map(record).collect();
        let mut named = self.holding(path);
        named.identity = Identity { path: self.id(), nodes, next };
        let sources = source::intact(&self.sources, named.path.segments());
        named.sources = sources.into_iter().map(|(_, source)| source.clone()).collect();
        named
    }

    /// A clone with another curve, which does not copy the old one.
    pub(crate) fn holding(&self, path: Path) -> Self {
        Self {
            name: self.name.clone(),
            path,
            layer: self.layer.clone(),
            style: self.style.clone(),
            shape: self.shape,
            motion: self.motion,
            identity: self.identity.clone(),
            member: self.member.clone(),
            sources: self.sources.clone(),
            unknown: self.unknown.clone(),
            unknown_in_motion: self.unknown_in_motion.clone(),
            unknown_in_segments: self.unknown_in_segments.clone(),
        }
    }

    /// Whether it is equal, and has the same ids and joins too.
    pub(crate) fn is_identical_to(&self, other: &Self) -> bool {
        self == other && (self.id(), &self.identity.nodes) == (other.id(), &other.identity.nodes)
    }
}

/// Orders points along a slanting axis, so that those of an upright line do not all tie.
pub(crate) fn sorting_key(at: Complex) -> f64 {
    0.8 * at.re + 0.6 * at.im
}
