//! Lists that are written without a branch: an entry is stored, and the end is moved or not.

/// All of `queue`, which is at least `length` long.
#[inline(always)]
pub(super) fn make_room<T: Clone + Default>(queue: &mut Vec<T>, length: usize) -> &mut [T] {
    if queue.len() < length {
        grow(queue, length);
    }
    queue
}

#[cold]
fn grow<T: Clone + Default>(queue: &mut Vec<T>, length: usize) {
    queue.resize(2 * length.max(256), T::default());
}
