//! The order in which a drawing is painted: its layers in theirs, and in each its shapes in theirs.

use std::collections::HashMap;

use super::picture::Figure;
use crate::{Document, Label};

/// Deeper sublayers become outermost ones. No reader takes many more levels.
const DEEPEST: usize = 128;

#[derive(Clone, Copy)]
pub(super) enum Item<'a> {
    Figure(&'a Figure<'a>),
    Label(&'a Label),
    /// By its index.
    Layer(usize),
}

impl Item<'_> {
    pub fn is_layer(&self) -> bool {
        matches!(self, Self::Layer(_))
    }
}

pub(super) struct Tree<'a> {
    pub outermost: Vec<Item<'a>>,
    /// For each layer.
    pub inside: Vec<Vec<Item<'a>>>,
}

impl<'a> Tree<'a> {
    /// A layer takes its place when something on it or on a later layer is first drawn, so what
    /// lay between two layers stays there. Labels lie on top in their layers.
    pub fn new(document: &'a Document, figures: &'a [Figure<'a>]) -> Self {
        let (mut indices, mut parents) = (HashMap::new(), Vec::<(Option<usize>, usize)>::new());
        for (index, layer) in document.layers.iter().enumerate() {
            let parent = layer.parent.as_ref().and_then(|name| indices.get(name).copied());
            let parent = parent.filter(|&parent: &usize| parents[parent].1 < DEEPEST);
            parents.push((parent, parent.map_or(0, |parent| parents[parent].1 + 1)));
            indices.entry(&layer.name).or_insert(index);
        }
        let mut tree = Self { outermost: Vec::new(), inside: vec![Vec::new(); parents.len()] };
        let mut placed = 0;
        let mut place_layers = |tree: &mut Self, count: usize| {
            (placed..count).for_each(|index| tree.push(parents[index].0, Item::Layer(index)));
            placed = placed.max(count);
        };
        let index = |layer: &Option<String>| indices.get(layer.as_ref()?).copied();
        for figure in figures {
            let layer = index(figure.first.layer);
            place_layers(&mut tree, layer.map_or(0, |layer| layer + 1));
            tree.push(layer, Item::Figure(figure));
        }
        place_layers(&mut tree, parents.len());
        document.labels.iter().for_each(|label| tree.push(index(&label.layer), Item::Label(label)));
        tree
    }

    fn push(&mut self, layer: Option<usize>, item: Item<'a>) {
        layer.map_or(&mut self.outermost, |layer| &mut self.inside[layer]).push(item);
    }

    /// The figures and the labels, from the bottom to the top.
    pub fn flattened(&self) -> Vec<Item<'a>> {
        let (mut all, mut stack) = (Vec::new(), vec![self.outermost.iter()]);
        while let Some(items) = stack.last_mut() {
            match items.next() {
                Some(Item::Layer(index)) => stack.push(self.inside[*index].iter()),
                Some(item) => all.push(*item),
                None => drop(stack.pop()),
            }
        }
        all
    }
}
