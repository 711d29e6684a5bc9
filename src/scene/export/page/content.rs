//! What the viewer is told. `viewer/data.js` has the types of the same fields.

use std::io;

use glam::{Vec2, Vec3};
use serde::Serialize;
use serde_json::{Value, json};

use super::packing::Arrays;
use crate::graph::{Column, Graph};
use crate::scene::attribute::has_name;
use crate::scene::export::shapes::Disc;
use crate::scene::fonts::{HALO_OPACITY, HALO_WIDTH, TEXT_SIZE};
use crate::scene::labels::{DIMMED_OPACITY, FEW_NODES};
use crate::scene::looks::DIMMED;
use crate::scene::picture::{DENSEST_OPACITY, LONE_EDGE_BOOST};
use crate::scene::theme::opaque;
use crate::scene::{Camera, Colour, LayoutSample, Legend, Looks, Picture, Style, ThemeName};
use crate::scene::{label_text, marks};

/// A layout to write as a page.
pub(crate) struct Page<'a> {
    pub graph: &'a Graph,
    pub positions: &'a [Vec3],
    pub dark: &'a Looks,
    pub light: &'a Looks,
    pub style: &'a Style,
    /// A camera to keep, and the size of its canvas. Without one the whole layout is fitted.
    pub seen: Option<(Camera, Vec2)>,
    /// Lines to show below the legends.
    pub caption: &'a [String],
    pub title: &'a str,
}

#[derive(Serialize)]
struct Header<'a> {
    ids: Vec<&'a str>,
    /// `None` where the label is the node's name, which the ids or a column hold already.
    labels: Vec<Option<String>>,
    columns: Vec<ColumnValues<'a>>,
    #[serde(flatten)]
    rest: Value,
}

#[derive(Serialize)]
struct ColumnValues<'a> {
    name: &'a str,
    values: Vec<&'a str>,
}

impl<'a> ColumnValues<'a> {
    fn of(column: &'a Column) -> Self {
        let values = (0..column.stored_rows()).map(|row| column.text(row).unwrap_or_default());
        Self { name: column.name(), values: values.collect() }
    }
}

impl Page<'_> {
    pub(super) fn packed(&self) -> io::Result<String> {
        let Self { graph, positions, style, .. } = *self;
        // Sizes, order and selection are those of the theme that the page opens in.
        let looks = if style.theme == Some(ThemeName::Light) { self.light } else { self.dark };
        let density = LayoutSample::of(graph.adjacency(), positions).density;
        let picture = Picture::new(Camera::default(), Vec2::ONE, density, style, looks);
        let nodes = 0..graph.node_count();
        let is_named = |node| u32::from(style.label.is_some() || has_name(graph, node));
        let label = |node| {
            let text = label_text(graph, style.label.as_deref(), node);
            (text != graph.label(node)).then_some(text)
        };
        let name_column = graph.label_column().and_then(|names| {
            graph.node_columns().iter().position(|column| std::ptr::eq(column, names))
        });
        let highlight_opacity =
            |step: u8| marks::highlighted_edge_opacity((f32::from(step) / 4.0).exp2() as usize);

        let mut arrays = Arrays::default();
        let rest = json!({
            "arrays": {
                "positions": arrays.add(bytemuck::cast_slice(positions).iter().copied()),
                "sizes": arrays.add(looks.nodes.iter().map(|look| look.size.to_bits())),
                "order": arrays.add(looks.node_order.iter().copied()),
                "isNamed": arrays.add(nodes.clone().map(is_named)),
                "themes": {
                    "dark": theme(ThemeName::Dark, self.dark, style, &mut arrays),
                    "light": theme(ThemeName::Light, self.light, style, &mut arrays),
                },
            },
            "nameColumn": name_column,
            "constants": constants(&picture),
            "looks": looks_by_zoom(picture),
            "highlightOpacities": Vec::from_iter((0..=128).map(highlight_opacity)),
            "density": {
                "spacing": density.spacing,
                "fadeLength": density.fade_length,
                "depth": density.depth,
            },
            "hasEdgeColours": looks.edges.has_colours,
            "hasTrueRadii": looks.has_true_radii,
            "hasLabels": style.labels,
            "caption": self.caption,
            "theme": style.theme.map(ThemeName::name),
            "selected": if let [node] = looks.chosen() { Some(node) } else { None },
            "camera": self.seen.map(camera),
        });
        arrays.packed_with(&Header {
            ids: nodes.clone().map(|node| graph.id(node)).collect(),
            labels: nodes.map(label).collect(),
            columns: graph.node_columns().iter().map(ColumnValues::of).collect(),
            rest,
        })
    }
}

pub(super) fn colour_word(colour: Colour) -> u32 {
    u32::from_le_bytes(opaque(colour))
}

/// The edges are here too, since parallel edges of one colour share a stroke.
fn theme(name: ThemeName, looks: &Looks, style: &Style, arrays: &mut Arrays) -> Value {
    let edges = &looks.edges;
    let own = |colour: Option<Colour>| colour.map_or(0, colour_word);
    // The lane in the upper half, and a bit for the arrowhead at each end.
    let shapes = edges.looks.iter().map(|look| {
        let heads = u32::from(look.points_at(0)) | (u32::from(look.points_at(1)) << 1);
        (u32::from(look.lane.cast_unsigned()) << 16) | heads
    });
    // Plain edges have no looks, and get zeros.
    let zeros = std::iter::repeat_n(0, edges.len() - edges.looks.len());
    let legends = if style.legend { &looks.legends[..] } else { &[] };
    json!({
        "background": colour_word(name.theme().background),
        "text": colour_word(name.theme().text),
        "legends": Vec::from_iter(legends.iter().map(legend)),
        "nodeColours": arrays.add(looks.nodes.iter().map(|look| colour_word(look.colour()))),
        "ends": arrays.add(edges.ends.as_flattened().iter().copied()),
        "edgeColours": arrays.add((0..edges.len()).map(|edge| own(edges.look(edge).colour()))),
        "edgeShapes": arrays.add(shapes.chain(zeros)),
        "loops": arrays.add(edges.loops.iter().flat_map(|one| [one.node, own(one.colour())])),
    })
}

fn legend(Legend { title, is_of_edges, swatches, ramp, note }: &Legend) -> Value {
    let swatches = swatches.iter().map(|(name, colour)| (name, colour_word(*colour)));
    let ramp = ramp.as_ref().map(|ramp| {
        let colours = Vec::from_iter(ramp.colours.iter().copied().map(colour_word));
        json!({ "colours": colours, "ticks": ramp.ticks })
    });
    json!({
        "title": title,
        "isOfEdges": is_of_edges,
        "swatches": Vec::from_iter(swatches),
        "ramp": ramp,
        "note": note,
    })
}

fn camera((camera, size): (Camera, Vec2)) -> Value {
    let axes = Vec3::AXES.map(|axis| (camera.view_from_layout.inverse() * axis).to_array());
    json!({
        "centre": camera.centre.to_array(),
        "axes": axes,
        "scale": camera.points_per_unit,
        "size": size.to_array(),
    })
}

/// The sizes and opacities of the marks over the whole range of zooms. The viewer interpolates
/// between the rows, and so needs none of the formulas.
fn looks_by_zoom(mut picture: Picture) -> Vec<Value> {
    const ROWS_PER_DOUBLING: i16 = 6;
    let row = |step: i16| {
        let spacing_in_points = (f32::from(step) / f32::from(ROWS_PER_DOUBLING)).exp2();
        picture.camera.points_per_unit = spacing_in_points / picture.density.spacing;
        json!({
            "scale": picture.camera.points_per_unit,
            "nodeRadius": picture.node_radius(),
            "edgeWidth": picture.edge_width(),
            "edgeOpacity": picture.edge_opacity(),
            "arrowheadLength": picture.arrowhead_length(),
            "detailOpacity": picture.detail_opacity(),
        })
    };
    (-20 * ROWS_PER_DOUBLING..=15 * ROWS_PER_DOUBLING).map(row).collect()
}

fn constants(picture: &Picture) -> Value {
    json!({
        "arrowheadSpread": marks::ARROWHEAD_SPREAD,
        "densestOpacity": DENSEST_OPACITY,
        "depthFade": marks::DEPTH_FADE,
        "depthGrowth": picture.depth_growth(),
        "dimmed": DIMMED,
        "dimmedLabelOpacity": DIMMED_OPACITY,
        "fewNodes": FEW_NODES,
        "haloOpacity": HALO_OPACITY,
        "haloWidth": HALO_WIDTH,
        "highlightedEdgeWidth": marks::HIGHLIGHTED_EDGE_WIDTH,
        "lanePitch": marks::LANE_PITCH,
        "loneEdgeBoost": LONE_EDGE_BOOST,
        "loopLift": marks::LOOP_LIFT,
        "loopShare": marks::LOOP_SHARE,
        "minEdgeStrength": marks::MIN_EDGE_STRENGTH,
        "minRadius": Disc::MIN_RADIUS,
        "textSize": TEXT_SIZE,
    })
}
