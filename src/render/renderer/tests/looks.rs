//! The rendered pixels agree with the positions and colours that `scene::marks` gives.

use super::*;
use crate::graph::{Graph, GraphBuilder};
use crate::scene::looks::tests::graph;
use crate::scene::{Colour, Style, ThemeName};

const PAIR: [Vec3; 2] = [Vec3::new(-1.0, -0.4, 0.0), Vec3::new(1.0, 0.4, 0.0)];

/// The picture, and the colour at each point of it.
fn drawn(
    graph: &Graph,
    looks: &Looks,
    style: &Style,
    at: &[Vec3],
) -> (Picture, impl Fn(Vec2) -> Colour + use<>) {
    let depth = LayoutSample::of(graph.adjacency(), at).density.depth;
    let density = DensityStats { spacing: 2.0, fade_length: 20.0, edge_density: 0.1, depth };
    let camera = Camera { points_per_unit: 45.0, ..Camera::default() };
    let picture = Picture::new(camera, Vec2::splat(SIDE as f32), density, style, looks);
    let pixels = pixels_of_last((graph.adjacency(), looks), at, &[picture], 1.0).pop().unwrap();
    (picture, move |point: Vec2| {
        let pixel = (point + SIDE as f32 / 2.0).as_uvec2();
        let [red, green, blue, _] = pixels[(pixel.y * SIDE + pixel.x) as usize];
        [red, green, blue]
    })
}

#[track_caller]
fn assert_near(seen: Colour, wanted: Colour) {
    assert!((0..3).all(|one| seen[one].abs_diff(wanted[one]) <= 6), "{seen:?} for {wanted:?}");
}

#[test]
fn parallel_edges_of_different_colours_lie_side_by_side_in_both_themes() {
    let graph = graph(&[[0, 1], [1, 0], [0, 1], [1, 0]], &[], &["line a b c a"]);
    for theme in [ThemeName::Dark, ThemeName::Light] {
        let style =
            Style { edge_color: Some("line".into()), theme: Some(theme), ..Style::default() };
        let looks = Looks::new(&graph, &style).unwrap();
        let (picture, colour_at) = drawn(&graph, &looks, &style, &PAIR);
        assert_eq!(looks.edges.len(), 3);
        for stroke in (0..3).map(picture.strokes(&looks, &PAIR)) {
            assert_near(colour_at(stroke.ends[0].midpoint(stroke.ends[1])), stroke.colours[0]);
        }
        assert_eq!(colour_at(Vec2::splat(50.0)), style.colours().background);
    }
}

#[test]
fn an_arrowhead_points_at_the_target_only() {
    for (edge, target) in [([0, 1], 1), ([1, 0], 0)] {
        let mut builder = GraphBuilder::numbered(2, vec![edge]);
        builder.set_directed(true);
        let (graph, style) = (builder.build(), Style::default());
        let looks = Looks::new(&graph, &style).unwrap();
        let (picture, colour_at) = drawn(&graph, &looks, &style, &PAIR);
        let heads = picture.strokes(&looks, &PAIR)(0).arrowheads;
        let ([tip, wing, _], None) = (heads[target].unwrap(), heads[1 - target]) else { panic!() };
        let base = heads[target].unwrap()[2].midpoint(wing);
        let beside_line = base.lerp(wing, 0.65).lerp(tip, 0.1);
        assert!(colour_at(beside_line)[2] > 100 && colour_at(-beside_line)[2] < 60);
        let without = Style { arrowheads: false, ..style };
        assert!(drawn(&graph, &looks, &without, &PAIR).1(beside_line)[2] < 60);
    }
}

#[test]
fn a_loop_is_a_ring_above_its_node_also_when_highlighted_and_in_a_part() {
    let (graph, style) = (graph(&[[0, 1], [1, 1], [1, 1]], &[], &[]), Style::default());
    let mut looks = Looks::new(&graph, &style).unwrap();
    assert_eq!(looks.of_part(&[1]).edges.loops[0].node, 0);
    for (chosen, is_strong) in [(&[][..], true), (&[1], true), (&[0], false)] {
        looks.emphasise(chosen);
        let (picture, colour_at) = drawn(&graph, &looks, &style, &PAIR);
        let [only] = looks.edges.loops[..] else { panic!("one loop") };
        let ring = picture.ring_of_loop(&looks, only, &PAIR);
        assert_eq!(colour_at(ring.centre - Vec2::Y * ring.radius)[2] > 100, is_strong);
        assert_eq!(colour_at(ring.centre), picture.theme.background);
    }
}

#[test]
fn an_emphasis_dims_all_but_the_neighbourhood() {
    let (graph, style) = (graph(&[[0, 1], [1, 2]], &[], &[]), Style::default());
    let positions = [PAIR[0], PAIR[1], Vec3::NEG_Y];
    let mut looks = Looks::new(&graph, &style).unwrap();
    looks.emphasise(&[0]);
    let (picture, colour_at) = drawn(&graph, &looks, &style, &positions);
    let discs = [0, 1, 2].map(|node| picture.disc(&looks, node, positions[node]));
    discs.iter().for_each(|disc| assert_near(colour_at(disc.centre), disc.colour));
    assert!(discs[1].colour == looks.nodes[1].colour() && discs[2].colour[2] < 80);
    let [highlighted, dim] =
        [0, 2].map(|end| colour_at(discs[1].centre.midpoint(discs[end].centre))[2]);
    assert!(highlighted > 150 && dim < 50, "{highlighted} and {dim}");
}

#[test]
fn the_nearer_node_is_larger_stronger_and_on_top() {
    let (graph, style) = (graph(&[[0, 1]], &["color #f00 #0f0"], &[]), Style::default());
    let looks = Looks::new(&graph, &style).unwrap();
    for (near, far, positions) in [(0, 1, [Vec3::Z, Vec3::NEG_Z]), (1, 0, [Vec3::NEG_Z, Vec3::Z])] {
        let (picture, colour_at) = drawn(&graph, &looks, &style, &positions);
        let [front, back] = [near, far].map(|node| picture.disc(&looks, node, positions[node]));
        assert!(
            front.radius > 1.5 * back.radius
                && front.colour[near] > 2 * (back.colour[far] / 2) + 60
        );
        assert_near(colour_at(Vec2::ZERO), front.colour);
        assert_near(colour_at(Vec2::X * (front.radius - 3.0)), front.colour);
    }
}

#[test]
fn true_radii_are_drawn_in_layout_units() {
    let (graph, style) =
        (graph(&[[0, 1]], &[], &[]), Style { node_scale: 3.0, ..Style::default() });
    let looks = Looks::new(&graph, &style).unwrap().with_radii(&[0.2, 0.6]);
    let (picture, colour_at) = drawn(&graph, &looks, &style, &PAIR);
    let disc = picture.disc(&looks, 1, PAIR[1]);
    assert!((disc.radius - 27.0).abs() < 1e-3);
    assert_near(colour_at(disc.centre + Vec2::Y * 24.0), disc.colour);
    assert_eq!(colour_at(disc.centre + Vec2::Y * 29.0), picture.theme.background);
}
