//! Ordering the nodes along the curve: a parallel sample sort, with a radix sort in each bucket.

use rayon::prelude::*;

use super::Cpu;
use super::keys::hilbert_keys;
use super::lanes::{LANES, vectorized};
use super::tree::Tree;

/// A bucket of this many entries is sorted within a core's own cache.
const BUCKET_LENGTH: usize = 16_384;
const MAX_BUCKETS: usize = 256;
const SAMPLES_PER_BUCKET: usize = 32;

/// A key, and the rank that it belongs to.
type Entry = [u32; 2];

#[derive(Default)]
pub(super) struct Sort {
    entries: Vec<Entry>,
}

impl Sort {
    /// Sorts `order`, in which `tree` was built. Nodes with equal keys keep their order.
    pub fn run<const D: usize>(&mut self, cpu: Cpu, tree: &Tree, order: &mut [u32]) {
        self.entries.resize(tree.nodes.len(), [0; 2]);
        let bounds = tree.bounds();
        let tasks = self
            .entries
            .par_chunks_mut(4096)
            .zip(tree.nodes.par_chunks(4096))
            .zip(order.par_chunks(4096));
        tasks.for_each(|((entries, nodes), ranks)| {
            vectorized!(cpu, simd => {
                for (entries, nodes) in entries.as_chunks_mut::<LANES>().0.iter_mut().zip(nodes.as_chunks().0) {
                    let keys = hilbert_keys::<_, D>(simd, nodes, &bounds);
                    for lane in 0..LANES {
                        entries[lane][0] = keys[lane];
                    }
                }
            });
            entries.iter_mut().zip(ranks).for_each(|(entry, &rank)| entry[1] = rank);
        });
        sort_into(&mut self.entries[..order.len()], order);
    }
}

fn sort_into(entries: &mut [Entry], order: &mut [u32]) {
    let bucket_count = entries.len().div_ceil(BUCKET_LENGTH).min(MAX_BUCKETS);
    if bucket_count <= 1 {
        return sort_bucket(entries, order);
    }
    let stride = entries.len() / (bucket_count * SAMPLES_PER_BUCKET);
    let mut sample: Vec<u32> = entries.iter().step_by(stride).map(|entry| entry[0]).collect();
    sample.sort_unstable();
    let splitters: Vec<u32> =
        (1..bucket_count).map(|bucket| sample[bucket * SAMPLES_PER_BUCKET]).collect();

    let chunk_length = entries.len().div_ceil(bucket_count);
    let starts: Vec<Vec<usize>> = entries
        .par_chunks_mut(chunk_length)
        .map(|chunk| group_by_bucket(chunk, &splitters))
        .collect();

    let pieces = |bucket: usize| {
        entries
            .chunks(chunk_length)
            .zip(&starts)
            .map(move |(chunk, starts)| &chunk[starts[bucket]..starts[bucket + 1]])
    };
    let mut rest = order;
    let buckets: Vec<&mut [u32]> = (0..bucket_count)
        .filter_map(|bucket| rest.split_off_mut(..pieces(bucket).map(<[Entry]>::len).sum()))
        .collect();
    buckets.into_par_iter().enumerate().for_each(|(bucket, order)| {
        sort_bucket(&mut pieces(bucket).collect::<Vec<_>>().concat(), order);
    });
}

/// Returns where each bucket starts, and last where the chunk ends.
fn group_by_bucket(chunk: &mut [Entry], splitters: &[u32]) -> Vec<usize> {
    // The order is mostly right already, so long runs of entries fall into one bucket.
    let mut runs = Vec::new();
    let mut starts = vec![0; splitters.len() + 2];
    let unsorted = chunk.to_vec();
    let mut rest = unsorted.as_slice();
    while let Some(first) = rest.first() {
        let bucket = splitters.partition_point(|&splitter| splitter < first[0]);
        let low = bucket.checked_sub(1).map_or(0, |before| splitters[before] + 1);
        let keys = low..=splitters.get(bucket).copied().unwrap_or(u32::MAX);
        let (run, later) = rest.split_at(
            rest.iter().position(|entry| !keys.contains(&entry[0])).unwrap_or(rest.len()),
        );
        starts[bucket + 1] += run.len();
        runs.push((bucket, run));
        rest = later;
    }
    for bucket in 1..starts.len() {
        starts[bucket] += starts[bucket - 1];
    }
    let mut next = starts.clone();
    for (bucket, run) in runs {
        chunk[next[bucket]..][..run.len()].copy_from_slice(run);
        next[bucket] += run.len();
    }
    starts
}

fn sort_bucket(entries: &mut [Entry], order: &mut [u32]) {
    if entries.len() < 512 {
        entries.sort_by_key(|entry| entry[0]);
    } else {
        radsort::sort_by_key(entries, |entry| entry[0]);
    }
    order.iter_mut().zip(entries).for_each(|(rank, entry)| *rank = entry[1]);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Random;

    #[test]
    fn the_sort_is_right_and_stable_at_awkward_sizes() {
        let mut random = Random::new(3);
        for count in [1, 2, 511, 512, BUCKET_LENGTH, BUCKET_LENGTH + 1, 100_003] {
            for (mask, base) in [(u32::MAX, 0), (0x8000_0101, 0), (0, 0), (1, u32::MAX - 1)] {
                let mut entries: Vec<Entry> = (0..count as u32)
                    .map(|rank| [base + (random.bits() as u32 & mask), rank])
                    .collect();
                let mut expected = entries.clone();
                expected.sort_unstable();
                let mut order = vec![0; count];
                sort_into(&mut entries, &mut order);
                assert!(order.iter().eq(expected.iter().map(|entry| &entry[1])), "{count} keys");
            }
        }
    }
}
