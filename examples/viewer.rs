//! Opens the window on a graph built in code: each number is linked to its divisors by a prime.

use springloom::{Graph, Settings};

fn main() -> Result<(), springloom::Error> {
    let steps = |number: u32| [2, 3, 5, 7].map(|prime| (number, number * prime));
    let graph = Graph::from_pairs((1..2000).flat_map(steps).filter(|&(_, product)| product < 4000));
    springloom::view(graph, Settings::default())
}
