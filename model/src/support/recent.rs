use std::{
    collections::VecDeque,
    sync::{Mutex, MutexGuard, PoisonError},
};

/// The values that were used last, for work that always gives the same value for the same key.
///
/// No lock is held during that work, so two threads may both do it.
pub struct Recent<K, V> {
    capacity: usize,
    /// The latest first.
    entries: Mutex<VecDeque<(K, V)>>,
}

impl<K: PartialEq, V: Clone> Recent<K, V> {
    pub const fn new(capacity: usize) -> Self {
        Self { capacity, entries: Mutex::new(VecDeque::new()) }
    }

    fn entries(&self) -> MutexGuard<'_, VecDeque<(K, V)>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn get(&self, key: &K) -> Option<V> {
        let mut entries = self.entries();
        let place = entries.iter().position(|(known, _)| known == key)?;
        let entry = entries.remove(place)?;
        entries.push_front(entry);
        Some(entries[0].1.clone())
    }

    pub fn put(&self, key: K, value: &V) {
        let mut entries = self.entries();
        entries.retain(|(known, _)| *known != key);
        entries.push_front((key, value.clone()));
        entries.truncate(self.capacity);
    }
}

#[cfg(test)]
mod tests {
    use std::{sync::Arc, thread};

    use super::Recent;

    #[test]
    fn what_was_used_longest_ago_goes_first() {
        let recent = Recent::new(2);
        for key in ['a', 'b', 'b'] {
            recent.put(key, &key);
        }
        assert_eq!(recent.get(&'a'), Some('a'));
        recent.put('c', &'c');
        assert_eq!(['a', 'b', 'c'].map(|key| recent.get(&key)), [Some('a'), None, Some('c')]);
    }

    #[test]
    fn threads_get_their_own_values_and_no_more_are_kept_than_fit() {
        let (recent, token) = (Recent::new(3), Arc::new(()));
        let work = || {
            for key in (0..2000).map(|number| number * number % 11) {
                recent.put(key, &(2 * key, token.clone()));
                assert!(recent.get(&key).is_none_or(|(value, _)| value == 2 * key));
            }
        };
        thread::scope(|scope| (0..4).for_each(|_| _ = scope.spawn(work)));
        assert_eq!(Arc::strong_count(&token), 1 + 3);
    }
}
