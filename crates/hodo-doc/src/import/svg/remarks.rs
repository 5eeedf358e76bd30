use roxmltree::Node;

use super::xml;

/// What was skipped or ignored: each kind once, with its count and its first place.
#[derive(Default)]
pub(super) struct Remarks(Vec<Remark>);

struct Remark {
    what: String,
    count: usize,
    first: String,
}

impl Remarks {
    /// `what` starts a sentence, and comes from a fixed set.
    pub fn add(&mut self, what: &str, node: Node) {
        match self.0.iter_mut().find(|remark| remark.what == what) {
            Some(remark) => remark.count += 1,
            None => {
                self.0.push(Remark { what: what.to_owned(), count: 1, first: xml::place(node) })
            }
        }
    }

    pub fn sentences(self) -> Vec<String> {
        let sentence = |Remark { what, count, first }| match count {
            1 => format!("{what} ({first})."),
            _ => format!("{what} ({count} times, first at {first})."),
        };
        self.0.into_iter().map(sentence).collect()
    }
}
