mod export;
mod looks;

use glam::{UVec2, Vec2, Vec3};

use super::programs::{CACHED_SHADER, COMPOSE_SHADER, NODE_FORMAT, PROJECT_SHADER, graph_shader};
use super::*;
use crate::backend::gpu::translation::{assert_translates, struct_bytes};
use crate::backend::gpu::{Gpu, Tuning};
use crate::graph::{Adjacency, Random};
use crate::render::buffers::PROJECTED_BYTES;
use crate::render::pipelines::{QUADS_PER_DRAW, pixels_after};
use crate::scene::edges::EdgeLook;
use crate::scene::looks::NodeLook;
use crate::scene::{Camera, DensityStats, Looks, Theme};

const SIDE: u32 = 128;

#[test]
fn the_shaders_translate_and_agree_with_the_host() {
    assert_translates("draw_graph", &graph_shader());
    assert_translates("draw_project", PROJECT_SHADER);
    assert_translates("draw_compose", COMPOSE_SHADER);
    assert_translates("draw_cached", CACHED_SHADER);
    assert_eq!(struct_bytes(&graph_shader(), "View"), size_of::<View>() as u64);
    assert_eq!(struct_bytes(&graph_shader(), "NodeLook"), size_of::<NodeLook>() as u64);
    assert_eq!(struct_bytes(&graph_shader(), "Projected"), PROJECTED_BYTES);
    assert_eq!(struct_bytes(&graph_shader(), "EdgeLook"), size_of::<EdgeLook>() as u64);
}

/// For each frame until the picture is complete, how much bluer each pixel is than the background.
fn frames(
    adjacency: &Adjacency,
    positions: &[Vec3],
    picture: &Picture,
    scale: f32,
) -> Vec<Vec<u8>> {
    frames_of_last(adjacency, positions, &[*picture], scale)
}

/// Draws each of `pictures` to completion, and returns the frames of the last.
fn frames_of_last(
    adjacency: &Adjacency,
    positions: &[Vec3],
    pictures: &[Picture],
    scale: f32,
) -> Vec<Vec<u8>> {
    let looks = Looks::plain(adjacency, &Theme::DARK);
    let blue = |pixel: &[u8; 4]| pixel[2].saturating_sub(Theme::DARK.background[2]);
    let frames = pixels_of_last((adjacency, &looks), positions, pictures, scale);
    frames.iter().map(|frame| frame.iter().map(blue).collect()).collect()
}

fn pixels_of_last(
    (adjacency, looks): (&Adjacency, &Looks),
    positions: &[Vec3],
    pictures: &[Picture],
    scale: f32,
) -> Vec<Vec<[u8; 4]>> {
    let gpu = Gpu::for_test(Tuning::SOFTWARE);
    let (device, queue) = (gpu.device(), gpu.queue());
    let mut renderer = Renderer::new(device, NODE_FORMAT);
    let scene = SceneBuffers::new(device, looks);
    renderer.show(&scene, &SceneBuffers::upload_positions(device, positions));
    let canvas = Canvas { origin: UVec2::ZERO, size: UVec2::splat(SIDE), pixels_per_point: scale };
    let target = texture(device, canvas.size, NODE_FORMAT);
    let mut frames = Vec::new();
    for picture in pictures {
        frames.clear();
        while frames.is_empty() || renderer.is_unfinished() {
            let mut encoder = device.create_command_encoder(&Default::default());
            renderer.draw(
                queue,
                &mut encoder,
                (picture, &LayoutSample::of(adjacency, positions), canvas),
                None,
            );
            let view = target.create_view(&Default::default());
            renderer.compose(&mut begin_pass(&mut encoder, &view, wgpu::LoadOp::Load, None));
            frames.push(pixels_after(&gpu, encoder, &target));
        }
    }
    frames
}

fn picture(points_per_unit: f32, scale: f32, density: DensityStats) -> Picture {
    let camera = Camera { points_per_unit, ..Camera::default() };
    Picture::plain(camera, SIDE as f32 / scale, density)
}

#[test]
fn discs_are_round_smooth_and_where_the_camera_says() {
    let positions = [Vec3::new(-1.0, 0.3, 0.0), Vec3::splat(50.0)];
    let held_at = Vec3::new(1.0, -0.2, 0.0);
    for scale in [1.0, 1.5, 2.0] {
        let mut picture = picture(
            20.0,
            scale,
            DensityStats { spacing: 2.0, fade_length: 8.0, edge_density: 0.1, depth: 0.0 },
        );
        picture.camera.rotate(0.6);
        picture.held = Some((1, held_at));
        let frame =
            frames(&Adjacency::from_edges(2, &[[0, 1]]), &positions, &picture, scale).remove(0);
        let pixel_of = |place| picture.camera.canvas_from_layout(place) * scale + SIDE as f32 / 2.0;
        let blue = |pixel: Vec2| frame[pixel.y as usize * SIDE as usize + pixel.x as usize];
        let (radius, full) = (picture.node_radius() * scale, blue(pixel_of(positions[0])));
        let along_edge = (pixel_of(held_at) - pixel_of(positions[0])).normalize();
        for direction in
            (0..16).map(|step| Vec2::from_angle(step as f32 * std::f32::consts::FRAC_PI_8))
        {
            for centre in [positions[0], held_at].map(pixel_of) {
                assert_eq!(blue(centre + direction * (radius - 2.5)), full);
                let is_beside_edge = direction.dot(along_edge).abs() < 0.9;
                assert!(!is_beside_edge || blue(centre + direction * (radius + 1.5)) == 0);
            }
        }
        assert!((10..full).contains(&blue(pixel_of(positions[0].midpoint(held_at)))), "the edge");
        assert!(frame.iter().collect::<std::collections::HashSet<_>>().len() > 20, "shades");
    }
}

#[test]
fn a_draft_is_about_as_bright_as_the_full_picture_and_neither_is_saturated() {
    let (count, mut random) = (5_000, Random::new(1));
    let positions: Vec<_> =
        (0..count).map(|_| Vec3::new(random.unit() - 0.5, random.unit() - 0.5, 0.0)).collect();
    let edges: Vec<_> = (0..40_000).map(|_| [0; 2].map(|_| random.below(count) as u32)).collect();
    let adjacency = Adjacency::from_edges(count, &edges);
    let picture = picture(100.0, 1.0, LayoutSample::of(&adjacency, &positions).density);
    let frames = frames(&adjacency, &positions, &picture, 1.0);
    assert!(frames.len() > 2);
    let brightness = |frame: &[u8]| frame.iter().map(|&blue| f32::from(blue)).sum::<f32>();
    let (draft, full) = (brightness(&frames[0]), brightness(&frames[frames.len() - 1]));
    assert!((0.9..1.1).contains(&(draft / full)), "{draft} against {full}");
    let solid = 100.0 * 100.0 * f32::from(Theme::DARK.palette[0][2] - Theme::DARK.background[2]);
    assert!((0.2..0.8).contains(&(full / solid)), "{}", full / solid);
}

#[test]
fn an_edge_is_drawn_wherever_it_falls_among_the_draws_of_quads() {
    // Separate edges, all far outside the canvas but for those at the seams.
    let count = QUADS_PER_DRAW + 2;
    let edges: Vec<_> = (0..count as u32).map(|edge| [2 * edge, 2 * edge + 1]).collect();
    let adjacency = Adjacency::from_edges(2 * count, &edges);
    let drawn = Looks::plain(&adjacency, &Theme::DARK).edges;
    let mut positions = vec![Vec3::X * 1e4; 2 * count];
    let seams = [0, QUADS_PER_DRAW - 1, QUADS_PER_DRAW, count - 1];
    for (row, edge) in seams.into_iter().enumerate() {
        for (node, x) in drawn.ends[edge].into_iter().zip([-40.0, 40.0]) {
            positions[node as usize] = Vec3::new(x, -0.5 - 10.0 * row as f32, 0.0);
        }
    }
    let density = DensityStats { spacing: 1.0, fade_length: 1e3, edge_density: 1e-3, depth: 0.0 };
    let frame = frames(&adjacency, &positions, &picture(1.0, 1.0, density), 1.0).pop().unwrap();
    let middles = [64, 74, 84, 94].map(|row| frame[(row * SIDE + SIDE / 2) as usize]);
    assert!(middles[0] > 50 && middles == [middles[0]; 4], "{middles:?}");
}

#[test]
fn a_graph_without_nodes_is_the_background() {
    let picture = picture(
        1.0,
        1.0,
        DensityStats { spacing: 1.0, fade_length: 1.0, edge_density: 1.0, depth: 0.0 },
    );
    let frames = frames(&Adjacency::from_edges(0, &[]), &[], &picture, 1.0);
    assert_eq!(frames, [vec![0; (SIDE * SIDE) as usize]]);
}

#[test]
fn a_moved_view_starts_from_the_finished_picture_and_ends_as_if_drawn_afresh() {
    let place = |node: u32| Vec3::new((node % 200) as f32 - 70.0, (node / 200) as f32 - 120.0, 0.0);
    let mut random = Random::new(1);
    // A lattice with holes, so that a misplaced picture differs.
    let is_kept = |at: &Vec3| (at.x / 9.0).sin() + (at.y / 7.0 + 1.0).sin() > -0.6;
    let positions: Vec<_> = (0..40_000).map(place).filter(is_kept).collect();
    let edges: Vec<_> =
        (0..500).map(|_| random.below(999) as u32).map(|node| [node, node + 1]).collect();
    let adjacency = Adjacency::from_edges(positions.len(), &edges);
    let first = picture(1.0, 1.0, LayoutSample::of(&adjacency, &positions).density);
    let mut moved = first;
    moved.camera.rotate(std::f32::consts::FRAC_PI_2);
    moved.camera.pan(Vec2::new(20.0, 10.0));
    let afresh = frames(&adjacency, &positions, &moved, 1.0).pop().unwrap();
    let frames = frames_of_last(&adjacency, &positions, &[first, moved], 1.0);
    assert!(frames[frames.len() - 1] == afresh);
    let covered = (11..SIDE).flat_map(|y| (21..SIDE).map(move |x| (y * SIDE + x) as usize));
    let worst = covered.map(|pixel| frames[0][pixel].abs_diff(afresh[pixel])).max();
    assert!(worst < Some(16), "{worst:?}");
    assert!(frames[0][..9 * SIDE as usize].iter().any(|&blue| blue > 50), "the margin is drafted");
}
