/// What was skipped or ignored: each kind once, with its count and its first place.
#[derive(Default)]
pub(super) struct Remarks(Vec<Remark>);

/// Further kinds are counted together, for a file can invent any number of them.
const MOST_KINDS: usize = 60;

struct Remark {
    what: String,
    count: usize,
    first: String,
}

impl Remarks {
    /// `what` starts a sentence. `place` is slow, and is asked only the first time.
    pub fn add(&mut self, what: &str, place: impl FnOnce() -> String) {
        let is_full = self.0.len() >= MOST_KINDS && self.0.iter().all(|old| old.what != what);
        let what = if is_full { "Skipped other things" } else { what };
        match self.0.iter_mut().find(|remark| remark.what == what) {
            Some(remark) => remark.count += 1,
            None => self.0.push(Remark { what: what.to_owned(), count: 1, first: place() }),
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
