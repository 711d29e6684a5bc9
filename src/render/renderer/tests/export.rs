//! The exported picture agrees with the rendered one.

use super::*;
use crate::graph::{Column, GraphBuilder};
use crate::scene::export::tests::{decoded, written};
use crate::scene::export::{PictureFormat, Sheet};
use crate::scene::fonts::FontSource;
use crate::scene::{Scene, Style};

#[test]
fn a_png_matches_the_window() {
    let mut random = Random::new(5);
    let (mut builder, mut lines) = (GraphBuilder::numbered(8, Vec::new()), Column::new("line"));
    for _ in 0..20 {
        let (source, line) = (random.below(8), random.below(3));
        let edge = builder.edge(source as u32, ((source + random.below(3)) % 8) as u32);
        lines.set(edge, &line.to_string());
    }
    builder.add_edge_column(lines);
    builder.set_directed(true);
    let graph = &builder.build();
    let cases =
        [(None, 0.0, &[][..]), (Some("line"), 0.0, &[]), (None, 1.0, &[]), (None, 0.0, &[2])];
    for (edge_color, depth, chosen) in cases {
        let place =
            |node| Vec2::from_angle(node as f32 * 0.785).extend(depth * (node % 3 - 1) as f32);
        let positions = &Vec::from_iter((0..8).map(place));
        let style =
            &Style { edge_color: edge_color.map(String::from), legend: false, ..Style::default() };
        let mut looks = Looks::new(graph, style).unwrap();
        looks.emphasise(chosen);
        let mut camera = Camera { points_per_unit: 55.0, ..Camera::default() };
        camera.rotate(0.4);
        let density = LayoutSample::of(graph.adjacency(), positions).density;
        let picture = Picture::new(camera, Vec2::splat(SIDE as f32), density, style, &looks);
        let scene = Scene { graph, positions, looks: &looks, style, picture };
        let mut sheet = Sheet::of_view(scene, &[], Vec2::ONE, FontSource::default());
        // In the window, egui draws the selection rings, not the renderer.
        sheet.rings.clear();
        let exported = decoded(&written(&sheet, PictureFormat::Png, UVec2::splat(SIDE)).unwrap());
        let shown =
            pixels_of_last((graph.adjacency(), &looks), positions, &[picture], 1.0).pop().unwrap();
        let difference = |one: &[u8], other: &[u8]| {
            (0..3).map(|it| u32::from(one[it].abs_diff(other[it]))).sum::<u32>()
        };
        let error: u32 =
            exported.chunks(3).zip(&shown).map(|(one, other)| difference(one, other)).sum();
        let contrast: u32 =
            shown.iter().map(|pixel| difference(pixel, &picture.theme.background)).sum();
        assert!(
            error * 20 < contrast,
            "{error} against {contrast}: {edge_color:?}, {depth}, {chosen:?}"
        );
    }
}
