use glam::{Vec2, Vec3};

use super::*;
use crate::graph::{Graph, Random};
use crate::scene::{Camera, LayoutSample, Looks, Picture, Style};

struct Cloud {
    graph: Graph,
    positions: Vec<Vec3>,
    looks: Looks,
    style: Style,
    picture: Picture,
}

impl Cloud {
    /// Scattered nodes, of which the first are hubs.
    fn new(count: usize, seed: u64) -> Self {
        let mut random = Random::new(seed);
        let positions: Vec<_> =
            (0..count).map(|_| Vec3::new(random.unit(), random.unit(), 0.0)).collect();
        let edges =
            (1..count).map(|node| [node as u32, (random.unit().powi(3) * node as f32) as u32]);
        let graph = Graph::from_edges(count, edges.collect());
        let style = Style { label: Some("id".into()), ..Style::default() };
        let looks = Looks::plain(graph.adjacency(), &style.colours());
        let (size, density) =
            (Vec2::new(900.0, 700.0), LayoutSample::of(graph.adjacency(), &positions).density);
        let picture =
            Picture::new(Camera::default().fitted(&positions, size), size, density, &style, &looks);
        Self { graph, positions, looks, style, picture }
    }

    fn labels(&self, earlier: &[Placed], reserved: &[Area]) -> Vec<Placed> {
        let Self { graph, positions, looks, style, picture } = self;
        let scene = Scene { graph, positions, looks, style, picture: *picture };
        let shortlist = Shortlist::of(&scene, earlier.iter().map(|label| label.node));
        arrange(&scene, &shortlist, earlier, reserved, |node| Some(1.0 + (node % 7) as f32))
    }
}

#[test]
fn labels_never_overlap_nor_leave_the_canvas() {
    let reserved = Area::around(Vec2::new(-300.0, 200.0), Vec2::splat(150.0));
    for (seed, count) in (0..).zip([1, 40, 400, 990, 3000, 20_000]) {
        let (mut cloud, mut labels) = (Cloud::new(count, seed), Vec::new());
        for frame in 0..6 {
            labels = cloud.labels(&labels, &[reserved]);
            assert!(labels.len() >= count.min(10));
            for (index, label) in labels.iter().enumerate() {
                assert!(Area::around(Vec2::ZERO, cloud.picture.size).holds(&label.area));
                assert!(!label.area.meets(&reserved));
                assert!(labels[..index].iter().all(|other| !other.area.meets(&label.area)));
            }
            cloud.picture.camera.zoom(if frame < 3 { 0.8 } else { 1.5 }, Vec2::ZERO);
            cloud.picture.camera.rotate(0.3);
        }
    }
}

#[test]
fn labels_keep_their_places_while_the_view_drifts() {
    for count in [300, 20_000] {
        let mut cloud = Cloud::new(count, 1);
        let mut labels = cloud.labels(&[], &[]);
        let (mut shown, mut changed) = (0, 0);
        for _ in 0..20 {
            cloud.picture.camera.pan(Vec2::new(1.3, 0.7));
            cloud.picture.camera.zoom(1.002, Vec2::ZERO);
            let next = cloud.labels(&labels, &[]);
            let stays =
                |old: &Placed| next.iter().any(|new| (new.node, new.slot) == (old.node, old.slot));
            changed += labels.iter().filter(|old| !stays(old)).count();
            shown += labels.len();
            labels = next;
        }
        assert!(changed * 50 < shown, "{changed} of {shown} among {count} nodes");
    }
}

#[test]
fn hubs_come_first_and_zooming_in_brings_more() {
    let mut cloud = Cloud::new(20_000, 2);
    let far = cloud.labels(&[], &[]);
    assert_eq!(far[0].node, 0);
    cloud.picture.camera.zoom(16.0, Vec2::ZERO);
    let in_view = |label: &&Placed| cloud.picture.contains(cloud.positions[label.node]);
    assert!(cloud.labels(&far, &[]).len() > 50 + far.iter().filter(in_view).count());
}

#[test]
fn a_selected_leaf_and_its_neighbour_come_before_all_others() {
    let mut cloud = Cloud::new(20_000, 3);
    let before = cloud.labels(&[], &[]);
    cloud.looks.emphasise(&[19_999]);
    let labels = cloud.labels(&before, &[]);
    let neighbour = cloud.graph.adjacency().row(19_999)[0] as usize;
    assert_eq!([labels[0].node, labels[1].node], [19_999, neighbour]);
    assert!(labels[1].opacity == 1.0 && labels[2..].iter().all(|label| label.opacity < 1.0));
}

#[test]
fn a_crowd_shows_no_bare_numbers_unless_they_are_asked_for_or_selected() {
    let mut cloud = Cloud::new(20_000, 3);
    cloud.style.label = None;
    assert!(cloud.labels(&[], &[]).is_empty());
    cloud.looks.emphasise(&[19_999]);
    let labels = cloud.labels(&[], &[]);
    assert!(labels.len() == 2 && labels[0].plate.is_some() && labels[1].plate.is_none());
    cloud.picture.camera.zoom(16.0, Vec2::ZERO);
    assert!(cloud.labels(&[], &[]).len() > 30);
}

#[test]
fn where_labels_are_too_many_most_nodes_stay_uncovered() {
    let cloud = Cloud::new(900, 4);
    let labels = cloud.labels(&[], &[]);
    let centres = cloud.positions.iter().map(|&at| cloud.picture.camera.canvas_from_layout(at));
    let covered = centres.filter(|&at| labels.iter().any(|label| label.area.contains(at))).count();
    assert!(labels.len() > 40 && covered < 45, "{} labels cover {covered}", labels.len());
}

#[test]
fn a_label_is_one_short_line() {
    assert_eq!(one_line(" two\r\n lines\u{1b}"), "two lines");
    assert_eq!(one_line(&"é".repeat(500)), "é".repeat(47) + "…");
}
