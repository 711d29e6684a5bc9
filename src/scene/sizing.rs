//! From the values of an attribute to sizes: radii as multiples of a typical node's.

use super::attribute::{Attribute, is_numeric};
use super::legend::{Legend, short};
use crate::graph::{Adjacency, Column, Graph};

const SMALLEST: f32 = 0.4;
const LARGEST: f32 = 6.0;
/// Columns of these names hold radii. Any other number stands for an area.
const RADIUS_NAMES: [&str; 2] = ["size", "radius"];

/// The column in which the file gives sizes, if it has one.
pub(super) fn given(graph: &Graph) -> Option<&Column> {
    RADIUS_NAMES.iter().filter_map(|name| graph.node_column(name)).find(|one| is_numeric(one))
}

/// Sizes that grow gently with the degree.
pub(super) fn plain(adjacency: &Adjacency) -> Vec<f32> {
    let mean_degree = adjacency.neighbours.len() as f32 / adjacency.node_count().max(1) as f32;
    let relative_degree = |node| (adjacency.degree(node) as f32 + 1.0) / (mean_degree + 1.0);
    (0..adjacency.node_count()).map(|node| relative_degree(node).powf(0.35).min(5.0)).collect()
}

/// Sizes by `attribute`, and their legend. The value of a community or component is its node count.
pub(super) fn by(attribute: Attribute, node_count: usize) -> (Vec<f32>, Option<Legend>) {
    let values: Vec<_> = match attribute.groups() {
        None => (0..node_count).map(|node| attribute.number(node)).collect(),
        Some(groups) => {
            let mut members = vec![0.0; node_count];
            groups.iter().for_each(|&group| members[group as usize] += 1.0);
            groups.iter().map(|&group| Some(members[group as usize])).collect()
        }
    };
    let known = || values.iter().flatten().copied();
    let range = known().reduce(f64::min).zip(known().reduce(f64::max));
    let Some((low, high)) = range.filter(|(low, high)| low < high) else {
        return (vec![1.0; node_count], None);
    };
    let is_radius = RADIUS_NAMES.iter().any(|name| name.eq_ignore_ascii_case(attribute.name()));
    let floor = low.min(0.0) / 2.0;
    let radius = |value: f64| {
        let share = (value / 2.0 - floor) / (high / 2.0 - floor);
        if is_radius { share } else { share.sqrt() }
    };
    let mean = known().map(radius).sum::<f64>() / known().count() as f64;
    // Compress the sizes above the mean, so that none exceeds `LARGEST`.
    let exponent = (f64::from(LARGEST).ln() / mean.recip().ln()).min(1.0);
    let size = |value: f64| match radius(value) / mean {
        large @ 1.0.. => large.powf(exponent) as f32,
        small => (small as f32).max(SMALLEST),
    };
    let missing = if is_radius { 1.0 } else { SMALLEST };
    let sizes = values.iter().map(|value| value.map_or(missing, size)).collect();
    let (title, note) =
        (attribute.name().into(), format!("size: {} to {}", short(low), short(high)));
    (sizes, Some(Legend { title, note: Some(note), ..Legend::default() }))
}
