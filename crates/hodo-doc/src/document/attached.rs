//! The list of the kinds of attached things. All that treats them alike goes through it.

use std::mem::swap;

use crate::attached::Attached;
use crate::model::identity::Registry;
use crate::model::succession::Succession;
use crate::{Document, Fold, Label, Mark, PathOffset};

/// A kind of attached thing, with its list in a document.
pub(crate) trait Listed: Attached {
    /// The name of that list, in a document and in a file.
    const KEY: &'static str;

    fn of(document: &Document) -> &Vec<Self>;
    fn of_mut(document: &mut Document) -> &mut Vec<Self>;
    fn in_list(list: &List) -> Option<&Vec<Self>>;
    fn list(things: Vec<Self>) -> List;
}

/// `$d` is a dollar sign, which a macro cannot write into another by itself.
macro_rules! kinds {
    ($d:tt $($field:ident: $kind:ident,)*) => {
        /// All the attached things of one kind.
        #[derive(Clone, Debug, PartialEq)]
        pub enum List {
            $($kind(Vec<$kind>),)*
        }

        impl List {
            pub(crate) fn swap_with(&mut self, document: &mut Document) {
                match self { $(Self::$kind(things) => swap(things, &mut document.$field),)* }
            }

            pub(crate) fn is_in(&self, document: &Document) -> bool {
                match self { $(Self::$kind(things) => *things == document.$field,)* }
            }

            pub(crate) fn enrol(&mut self, registry: &mut Registry) {
                match self { $(Self::$kind(things) => $kind::enrol(things, registry),)* }
            }
        }

        $(impl Listed for $kind {
            const KEY: &'static str = stringify!($field);

            fn of(document: &Document) -> &Vec<Self> { &document.$field }
            fn of_mut(document: &mut Document) -> &mut Vec<Self> { &mut document.$field }
            fn list(things: Vec<Self>) -> List { List::$kind(things) }
            fn in_list(list: &List) -> Option<&Vec<Self>> {
                if let List::$kind(things) = list { Some(things) } else { None }
            }
        })*

        // A new field of a document does not compile until it is named here or in the table.
        const _: fn(Document) = |Document {
            $($field: _,)* units: _, paths: _, layers: _, rules: _, page: _, underlay: _,
            operations: _, pixel_size: _, live: _, live_span: _, view: _, garment: _, unknown: _, unread: _,
        }| {};

        /// Calls a generic function once for each kind, and gives an array of the results.
        macro_rules! for_each_kind {
            ($d function:ident($d($d argument:expr),*)) => {
                [$($d function::<crate::$kind>($d($d argument),*)),*]
            };
        }
        pub(crate) use for_each_kind as each_kind;
    };
}

kinds! { $
    labels: Label,
    offsets: PathOffset,
    marks: Mark,
    folds: Fold,
}

impl Document {
    /// The lists of attached things that change when they follow a change of paths.
    pub(crate) fn attached_after(&self, succession: &Succession) -> Vec<List> {
        fn followed<T: Listed>(document: &Document, succession: &Succession) -> Option<List> {
            T::followed(T::of(document), &document.paths, succession).map(T::list)
        }
        each_kind!(followed(self, succession)).into_iter().flatten().collect()
    }
}
