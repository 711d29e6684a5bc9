//! Adds edges by their ids, in batches.

use super::GraphBuilder;
use super::interner::canonical_number;
use super::texts::Texts;

const BATCH_EDGES: usize = 256;

/// In a large graph each look-up of an id misses the cache. Batching lets the misses overlap.
pub(crate) struct EdgeQueue<'a> {
    builder: &'a mut GraphBuilder,
    /// The edges whose ids are both numbers.
    waiting: Vec<[u64; 2]>,
    /// The ends of all later edges of the batch, once an id is not a number.
    waiting_texts: Texts,
    /// Empty, and kept for its allocation.
    spare: Vec<[u64; 2]>,
}

impl<'a> EdgeQueue<'a> {
    pub fn new(builder: &'a mut GraphBuilder) -> Self {
        Self { builder, waiting: Vec::new(), waiting_texts: Texts::default(), spare: Vec::new() }
    }

    /// Adds an edge, and its ends if they are new. Returns its row.
    #[inline]
    pub fn push(&mut self, source: &str, target: &str) -> usize {
        if self.waiting_count() >= BATCH_EDGES {
            self.flush();
        }
        match (canonical_number(source), canonical_number(target), self.waiting_texts.len()) {
            (Some(first), Some(second), 0) => self.waiting.push([first, second]),
            _ => {
                self.waiting_texts.push(source);
                self.waiting_texts.push(target);
            }
        }
        self.edge_count() - 1
    }

    /// Adds the edges that `find` lists by the numbers that are their ids. Meanwhile the ids of the
    /// batch before are looked up.
    pub fn push_numbered<T: Send>(
        &mut self,
        find: impl FnOnce(&mut Vec<[u64; 2]>) -> T + Send,
    ) -> T {
        let mut batch = std::mem::take(&mut self.spare);
        let (result, ()) = rayon::join(|| find(&mut batch), || self.flush());
        self.spare = std::mem::replace(&mut self.waiting, batch);
        result
    }

    /// The edges so far.
    pub fn edge_count(&self) -> usize {
        self.builder.edges.len() + self.waiting_count()
    }

    /// The nodes so far, if all ends in the pending batch are new.
    pub fn most_nodes(&self) -> usize {
        self.builder.node_count() + 2 * self.waiting_count()
    }

    fn waiting_count(&self) -> usize {
        self.waiting.len() + self.waiting_texts.len() / 2
    }

    pub fn set_weight(&mut self, row: usize, weight: f32) {
        self.builder.set_weight(row, weight);
    }

    /// The nodes so far, without those of the pending batch.
    pub fn flushed_node_count(&self) -> usize {
        self.builder.node_count()
    }

    /// The builder, with every edge so far in it.
    pub fn builder(&mut self) -> &mut GraphBuilder {
        self.flush();
        self.builder
    }

    fn flush(&mut self) {
        let count = self.waiting_count();
        let GraphBuilder { ids, edges, .. } = &mut *self.builder;
        let first = edges.len();
        edges.resize(first + count, [0; 2]);
        let (numbered, named) = edges[first..].split_at_mut(self.waiting.len());
        ids.intern_numbers(self.waiting.as_flattened(), numbered.as_flattened_mut());
        ids.intern_texts(&self.waiting_texts, named.as_flattened_mut());
        self.waiting_texts.clear();
        self.waiting.clear();
    }
}

impl Drop for EdgeQueue<'_> {
    fn drop(&mut self) {
        self.flush();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Random;

    #[test]
    fn batches_give_the_same_graph_as_single_edges() {
        let random = &mut Random::new(2);
        let (mut batched, mut single) = (GraphBuilder::new(), GraphBuilder::new());
        let mut queue = EdgeQueue::new(&mut batched);
        for _ in 0..5000 {
            let ends = [(); 2].map(|()| match random.below(2000) {
                number @ 0..2 => format!("0{number}"),
                number @ 2..50 => format!("{number}000000000"),
                number @ 50..52 => format!("n{}", random.below(number)),
                number => number.to_string(),
            });
            let [source, target] = ends.each_ref().map(|id| single.node(id));
            assert_eq!(queue.push(&ends[0], &ends[1]), single.edge(source, target));
        }
        drop(queue);
        let (batched, single) = (batched.build(), single.build());
        assert_eq!(batched.edges(), single.edges());
        assert!((0..single.node_count()).all(|node| batched.id(node) == single.id(node)));
    }
}
