//! Maps an attribute to colours: literal colours, categories, or a continuous scale.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::attribute::{Attribute, has_name, is_numeric};
use super::legend::{Legend, Ramp, short};
use super::theme::along_ramp;
use super::{Colour, Theme};
use crate::graph::{Column, Graph, colour};

/// With more distinct integers than this, an attribute is a scale rather than categories.
const MAX_NUMBERED_CATEGORIES: usize = 24;
/// With more groups than the palette has colours, they reuse this many, the most distinct ones.
const GROUP_COLOURS: usize = 10;

pub(super) struct Colouring {
    /// `None` for a row without a value.
    pub colours: Vec<Option<Colour>>,
    pub legend: Option<Legend>,
}

impl Colouring {
    pub fn by(attribute: Attribute, rows: usize, theme: &Theme) -> Self {
        match attribute {
            Attribute::Community(graph) | Attribute::Component(graph) => {
                Self::of_groups(attribute, graph, theme)
            }
            Attribute::Column(column) if holds_colours(column, rows) => {
                let colour = |row| {
                    let [red, green, blue, _] = colour::parse(column.text(row)?)?;
                    Some(theme.made_visible([red, green, blue]))
                };
                Self { colours: (0..rows).map(colour).collect(), legend: None }
            }
            _ if is_scale(attribute, rows) => Self::of_scale(attribute, rows, theme),
            _ => Self::of_categories(attribute, rows, theme),
        }
    }

    /// The largest groups get the palette in order; each of the others, the colour that it has the
    /// fewest edges to.
    fn of_groups(attribute: Attribute, graph: &Graph, theme: &Theme) -> Self {
        let (groups, adjacency) = (attribute.groups().unwrap_or_default(), graph.adjacency());
        let mut nodes: Vec<_> = (0..groups.len()).collect();
        radsort::sort_by_key(&mut nodes, |&node| groups[node]);
        let count = nodes.last().map_or(0, |&node| groups[node] as usize + 1);
        let repeats = count > theme.palette.len();
        let mut chosen = vec![None; groups.len()];
        let each_group = || nodes.chunk_by(|&one, &other| groups[one] == groups[other]);
        for members in each_group() {
            let mut colour = groups[members[0]] as usize;
            if repeats && colour >= GROUP_COLOURS {
                let mut edges_to = [0_u32; GROUP_COLOURS];
                let neighbours = members.iter().flat_map(|&member| adjacency.row(member));
                neighbours
                    .filter_map(|&neighbour| chosen[neighbour as usize])
                    .for_each(|colour: usize| edges_to[colour] += 1);
                let in_turn = (colour..colour + GROUP_COLOURS).map(|next| next % GROUP_COLOURS);
                colour = in_turn.min_by_key(|&colour| edges_to[colour]).unwrap_or(0);
            }
            members.iter().for_each(|&member| chosen[member] = Some(colour));
        }
        let listed = &theme.palette[..if repeats { GROUP_COLOURS } else { count }];
        let names = each_group().zip(1..).map(|(members, rank)| group_name(graph, rank, members));
        let legend = Legend {
            title: attribute.name().into(),
            swatches: listed.iter().zip(names).map(|(&colour, name)| (name, colour)).collect(),
            note: repeats.then(|| format!("{} smaller ones repeat these", count - listed.len())),
            ..Legend::default()
        };
        let colours = chosen.iter().map(|&colour| Some(theme.palette[colour?])).collect();
        Self { colours, legend: Some(legend) }
    }

    /// Categories never share a colour, or the legend would mislead. Those beyond the palette, the
    /// smallest, are grey.
    fn of_categories(attribute: Attribute, rows: usize, theme: &Theme) -> Self {
        let mut numbers = HashMap::<_, _, foldhash::fast::RandomState>::default();
        // The first row of each category, and how many it has.
        let mut tallies: Vec<(usize, usize)> = Vec::new();
        let category = |row| {
            let number = *numbers.entry(attribute.text(row)?).or_insert_with(|| {
                tallies.push((row, 0));
                tallies.len() - 1
            });
            tallies[number].1 += 1;
            Some(number)
        };
        let categories: Vec<_> = (0..rows).map(category).collect();
        let mut ranking: Vec<_> = (0..tallies.len()).collect();
        ranking.sort_by_key(|&category| Reverse(tallies[category].1));
        let mut colour_of = vec![theme.neutral; tallies.len()];
        let mut swatches = Vec::new();
        for (&category, &colour) in ranking.iter().zip(theme.palette) {
            colour_of[category] = colour;
            swatches.push((attribute.text(tallies[category].0).unwrap_or_default().into(), colour));
        }
        let number = |(text, _): &(String, Colour)| text.parse::<i64>().ok();
        if swatches.iter().all(|swatch| number(swatch).is_some()) {
            swatches.sort_by_key(number);
        }
        match tallies.len() - swatches.len() {
            0 => {}
            1 => swatches.push(("1 other".into(), theme.neutral)),
            others => swatches.push((format!("{others} others"), theme.neutral)),
        }
        let colours = categories.iter().map(|&category| Some(colour_of[category?])).collect();
        let legend = Legend { title: attribute.name().into(), swatches, ..Legend::default() };
        Self { colours, legend: Some(legend) }
    }

    fn of_scale(attribute: Attribute, rows: usize, theme: &Theme) -> Self {
        let values: Vec<_> = (0..rows).map(|row| attribute.number(row)).collect();
        let Some(scale) = Scale::of(values.iter().flatten().copied().collect()) else {
            return Self { colours: vec![None; rows], legend: None };
        };
        let colours =
            values.iter().map(|&value| Some(along_ramp(theme.ramp, scale.share(value?)))).collect();
        let ticks = [scale.low, scale.middle(), scale.high].map(short);
        let ramp = Some(Ramp { colours: theme.ramp, ticks });
        let legend = Legend { title: attribute.name().into(), ramp, ..Legend::default() };
        Self { colours, legend: Some(legend) }
    }
}

/// The group's number, followed by the name of its highest-degree node if that has one.
fn group_name(graph: &Graph, number: usize, members: &[usize]) -> String {
    let hub = members.iter().copied().min_by_key(|&node| Reverse(graph.adjacency().degree(node)));
    match hub.filter(|&hub| has_name(graph, hub)) {
        Some(hub) => format!("{number} · {}", graph.label(hub)),
        None => number.to_string(),
    }
}

/// Whether most of the column's first values parse as colours.
pub(super) fn holds_colours(column: &Column, rows: usize) -> bool {
    const SAMPLE: usize = 200;
    let texts = (0..rows).filter_map(|row| column.text(row)).take(SAMPLE);
    let votes = texts.map(|text| if colour::parse(text).is_some() { 1 } else { -1 });
    votes.sum::<i32>() > 0
}

fn is_scale(attribute: Attribute, rows: usize) -> bool {
    let has_many_or_fractions = || {
        let mut seen = HashSet::new();
        (0..rows).filter_map(|row| attribute.number(row)).any(|number| {
            seen.insert(number.to_bits());
            number.fract() != 0.0 || seen.len() > MAX_NUMBERED_CATEGORIES
        })
    };
    match attribute {
        Attribute::Degree(_) => true,
        Attribute::Weight(_) => has_many_or_fractions(),
        Attribute::Column(column) => is_numeric(column) && has_many_or_fractions(),
        _ => false,
    }
}

/// Linear, or logarithmic where a few high values would leave all the rest in one colour.
struct Scale {
    low: f64,
    high: f64,
    /// The share of the range at which a logarithmic scale starts to bend.
    knee: Option<f64>,
}

impl Scale {
    fn of(mut values: Vec<f64>) -> Option<Self> {
        const SKEWED_SHARE: f64 = 0.1;
        let low = values.iter().copied().reduce(f64::min)?;
        let high = values.iter().copied().reduce(f64::max)?;
        let linear = Self { low, high, knee: None };
        values.retain(|&value| value > low);
        let middle = values.len() / 2;
        let median = (!values.is_empty())
            .then(|| linear.linear_share(*values.select_nth_unstable_by(middle, f64::total_cmp).1));
        let knee = median.filter(|&share| share < SKEWED_SHARE).map(|share| share.max(1e-12) / 2.0);
        Some(Self { knee, ..linear })
    }

    /// Halves the values first, because the difference of two finite numbers can overflow.
    fn linear_share(&self, value: f64) -> f64 {
        let range = self.high / 2.0 - self.low / 2.0;
        if range > 0.0 { (value / 2.0 - self.low / 2.0) / range } else { 0.5 }
    }

    fn share(&self, value: f64) -> f32 {
        let share = self.linear_share(value);
        self.knee.map_or(share, |knee| (share / knee).ln_1p() / knee.recip().ln_1p()) as f32
    }

    fn middle(&self) -> f64 {
        let share = self.knee.map_or(0.5, |knee| knee * (0.5 * knee.recip().ln_1p()).exp_m1());
        self.low * (1.0 - share) + self.high * share
    }
}
