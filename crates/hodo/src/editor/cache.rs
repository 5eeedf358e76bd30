//! A value that is kept until its input changes.

pub struct Cache<K, V>(Option<(K, V)>);

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq, V> Cache<K, V> {
    /// The value for `key`, computed only if the last call had another key.
    pub fn get(&mut self, key: K, compute: impl FnOnce(&K) -> V) -> &V {
        self.0.take_if(|(old, _)| *old != key);
        let entry = || {
            let value = compute(&key);
            (key, value)
        };
        &self.0.get_or_insert_with(entry).1
    }

    /// Stores a value that is known already.
    pub fn set(&mut self, key: K, value: V) {
        self.0 = Some((key, value));
    }
}
