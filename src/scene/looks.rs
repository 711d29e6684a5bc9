//! The colour and size of each node and edge.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};

use super::attribute::{Attribute, EdgeAttribute, LooksError};
use super::colouring::{Colouring, holds_colours};
use super::theme::opaque;
use super::{Colour, Edges, Legend, Style, Theme, sizing};
use crate::graph::{Adjacency, Column, Graph, Random};

/// Nodes above this size are drawn after the rest.
const PROMINENT_SIZE: f32 = 1.8;
/// The strength of the nodes and edges outside the emphasis.
pub(crate) const DIMMED: f32 = 0.2;

/// WGSL: `NodeLook` in `draw_shared.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct NodeLook {
    colour: [u8; 4],
    /// The radius, as a multiple of [`super::Picture::node_radius`].
    pub size: f32,
}

impl NodeLook {
    pub fn colour(self) -> Colour {
        let [red, green, blue, _] = self.colour;
        [red, green, blue]
    }
}

/// How a graph looks from any camera. A clone shares its parts.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Looks {
    /// By the node's index.
    pub nodes: Arc<[NodeLook]>,
    /// The order of drawing: shuffled, but with the largest nodes last, so that they are on top and
    /// in every draft.
    pub node_order: Arc<[u32]>,
    pub edges: Arc<Edges>,
    pub legends: Arc<[Legend]>,
    pub emphasis: Option<Arc<Emphasis>>,
    /// Whether the sizes are radii in layout units.
    pub has_true_radii: bool,
}

/// The selection and its neighbourhood, which are drawn again at full strength over the dimmed
/// graph.
#[derive(Debug, PartialEq)]
pub(crate) struct Emphasis {
    pub chosen: Vec<u32>,
    /// The neighbours of the chosen nodes and then those nodes, in the order of drawing.
    pub nodes: Vec<u32>,
    /// The edges of the chosen nodes.
    pub edges: Edges,
    /// For each node of the graph, whether it is among `nodes`.
    pub is_highlighted: Vec<bool>,
}

impl Looks {
    /// Finding the communities of a large graph takes a while, the first time.
    pub fn new(graph: &Graph, style: &Style) -> Result<Self, LooksError> {
        let (theme, node_count) = (style.colours(), graph.node_count());
        let colour_attribute = match &style.color {
            Some(name) => Attribute::of_nodes(graph, name, "color")?,
            None => given_colours(graph.node_columns(), node_count)
                .unwrap_or(Attribute::Community(graph)),
        };
        let size_attribute = match &style.size {
            Some(name) => Some(Attribute::for_size(graph, name)?),
            None => sizing::given(graph).map(Attribute::Column),
        };
        let edge_attribute = match &style.edge_color {
            Some(name) => Some(Attribute::of_edges(graph, name)?),
            None => {
                given_colours(graph.edge_columns(), graph.edges().len()).map(EdgeAttribute::Own)
            }
        };

        // If only the edges' colour was chosen, use plain nodes: community colours would be
        // confused with it.
        let has_plain_nodes = style.color.is_none()
            && style.edge_color.is_some()
            && matches!(colour_attribute, Attribute::Community(_));
        let Colouring { colours, legend } = if has_plain_nodes {
            Colouring { colours: vec![Some(theme.plain_node); node_count], legend: None }
        } else {
            Colouring::by(colour_attribute, node_count, &theme)
        };
        let (sizes, size_legend) = match size_attribute {
            Some(attribute) => sizing::by(attribute, node_count),
            None => (sizing::plain(graph.adjacency()), None),
        };
        let (edge_colours, edge_legend) = edge_attribute
            .map(|attribute| edge_colouring(graph, attribute, &theme))
            .unwrap_or_default();
        let repeats_nodes = |edges: &Legend| {
            style.color.is_some() && legend == Some(Legend { is_of_edges: false, ..edges.clone() })
        };
        let edge_legend = edge_legend.filter(|edges| !repeats_nodes(edges));
        // Only attributes that the user chose get a legend.
        let legends =
            [(legend, &style.color), (edge_legend, &style.edge_color), (size_legend, &style.size)];
        let legends = legends.into_iter().filter_map(|(legend, name)| name.as_ref().and(legend));
        let colours = colours.into_iter().map(|colour| colour.unwrap_or(theme.neutral));
        let looks = Self::of(node_looks(colours, &sizes), Edges::new(graph, &edge_colours));
        Ok(Self { legends: legends.collect(), ..looks })
    }

    /// Looks in a single colour, to show until [`Self::new`] is done.
    pub fn plain(adjacency: &Adjacency, theme: &Theme) -> Self {
        let nodes = node_looks(std::iter::repeat(theme.palette[0]), &sizing::plain(adjacency));
        Self::of(nodes, Edges::plain(adjacency.pairs().collect()))
    }

    fn of(nodes: Arc<[NodeLook]>, edges: Edges) -> Self {
        let mut node_order: Vec<_> = (0..nodes.len() as u32).collect();
        Random::new(0).shuffle(&mut node_order);
        radsort::sort_by_cached_key(&mut node_order, |&node| {
            nodes[node as usize].size.max(PROMINENT_SIZE)
        });
        Self {
            nodes,
            node_order: node_order.into(),
            edges: edges.into(),
            legends: Arc::default(),
            emphasis: None,
            has_true_radii: false,
        }
    }

    /// With discs of exactly these radii, in layout units, at any zoom and depth.
    pub fn with_radii(self, radii: &[f32]) -> Self {
        let nodes = node_looks(self.nodes.iter().map(|look| look.colour()), radii);
        Self { nodes, has_true_radii: true, ..self }
    }

    /// The looks of the graph whose node `i` is `nodes[i]` of this one, with the edges among them.
    pub fn of_part(&self, nodes: &[u32]) -> Self {
        let mut new_index = vec![None; self.nodes.len()];
        (0..).zip(nodes).for_each(|(new, &old)| new_index[old as usize] = Some(new));
        let edges = self.edges.filter_map(|[one, other]| {
            Some([new_index[one as usize]?, new_index[other as usize]?])
        });
        let part = Self::of(nodes.iter().map(|&node| self.nodes[node as usize]).collect(), edges);
        Self { legends: Arc::clone(&self.legends), has_true_radii: self.has_true_radii, ..part }
    }

    /// Highlights `chosen`, their edges and their neighbours, and dims the rest. With none chosen,
    /// nothing is dimmed.
    pub fn emphasise(&mut self, chosen: &[u32]) {
        if chosen == self.chosen() {
            return;
        }
        self.emphasis = (!chosen.is_empty()).then(|| {
            let mut is_chosen = vec![false; self.nodes.len()];
            chosen.iter().for_each(|&node| is_chosen[node as usize] = true);
            let edges = self
                .edges
                .filter_map(|ends| ends.iter().any(|&end| is_chosen[end as usize]).then_some(ends));
            let mut is_highlighted = is_chosen.clone();
            edges.ends.as_flattened().iter().for_each(|&end| is_highlighted[end as usize] = true);
            let mut nodes: Vec<_> = self
                .node_order
                .iter()
                .copied()
                .filter(|&node| is_highlighted[node as usize])
                .collect();
            nodes.sort_by_key(|&node| is_chosen[node as usize]);
            Arc::new(Emphasis { chosen: chosen.to_vec(), nodes, edges, is_highlighted })
        });
    }

    /// What [`Self::emphasise`] was given last.
    pub fn chosen(&self) -> &[u32] {
        self.emphasis.as_ref().map_or(&[], |emphasis| &emphasis.chosen)
    }

    /// [`DIMMED`] while there is an emphasis, and otherwise 1.
    pub(crate) fn dimming(&self) -> f32 {
        if self.emphasis.is_some() { DIMMED } else { 1.0 }
    }

    pub fn is_dimmed(&self, node: usize) -> bool {
        self.emphasis.as_ref().is_some_and(|emphasis| !emphasis.is_highlighted[node])
    }
}

fn given_colours(columns: &[Column], rows: usize) -> Option<Attribute<'_>> {
    let mut named = ["color", "colour"].into_iter().filter_map(|name| Column::named(columns, name));
    named.find(|column| holds_colours(column, rows)).map(Attribute::Column)
}

fn edge_colouring(
    graph: &Graph,
    attribute: EdgeAttribute,
    theme: &Theme,
) -> (Vec<Option<Colour>>, Option<Legend>) {
    let Colouring { colours, legend } = match attribute {
        EdgeAttribute::Own(own) => Colouring::by(own, graph.edges().len(), theme),
        EdgeAttribute::OfSource(of_nodes) => {
            let Colouring { colours, legend } = Colouring::by(of_nodes, graph.node_count(), theme);
            let of_source = |&[source, _]: &[u32; 2]| colours[source as usize];
            Colouring { colours: graph.edges().iter().map(of_source).collect(), legend }
        }
    };
    // An edge without a value is grey if there is a legend, where its nodes' colours would suggest
    // a value.
    let missing = legend.as_ref().map(|_| theme.neutral);
    let colours = colours.into_iter().map(|colour| colour.or(missing)).collect();
    (colours, legend.map(|legend| Legend { is_of_edges: true, ..legend }))
}

fn node_looks(colours: impl Iterator<Item = Colour>, sizes: &[f32]) -> Arc<[NodeLook]> {
    colours.zip(sizes).map(|(colour, &size)| NodeLook { colour: opaque(colour), size }).collect()
}

#[cfg(test)]
pub(crate) mod tests;
