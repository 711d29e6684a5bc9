//! Choosing the view, and how large it is, where there is no window to copy.

use std::collections::HashMap;

use glam::{UVec2, Vec2, Vec3, vec2};

use super::key::{Key, MARGIN};
use super::{Sheet, legends};
use crate::graph::Graph;
use crate::scene::camera::range_without_strays;
use crate::scene::fonts::{Faces, Line};
use crate::scene::labels::{Area, FEW_NODES, Placed, Shortlist, arrange};
use crate::scene::{Camera, LayoutSample, Looks, Picture, Scene, Style, label_text};

/// The longer side of a large graph's drawing, in points.
const CROWD_SIDE: f32 = 1500.0;
const CORNERS: [Vec2; 4] = [vec2(-1.0, 1.0), vec2(1.0, 1.0), vec2(1.0, -1.0), vec2(-1.0, -1.0)];

/// A layout that is to be pictured.
pub(crate) struct Framing<'a> {
    pub graph: &'a Graph,
    pub positions: &'a [Vec3],
    pub looks: &'a Looks,
    pub style: &'a Style,
    /// A camera to keep, and the size of its canvas. Without one the whole layout is fitted.
    pub seen: Option<(Camera, Vec2)>,
    /// Lines to print below the legends.
    pub caption: &'a [String],
}

/// One size, tried out.
struct Trial<'a> {
    scene: Scene<'a>,
    key_area: Option<Area>,
    labels: Vec<Placed>,
}

impl<'a> Framing<'a> {
    /// Without `pixels`, a small graph gets a sheet that is large enough for all its labels.
    pub fn sheet(&self, pixels: Option<UVec2>) -> Sheet<'a> {
        let mut faces = Faces::default();
        let key = Key::new(
            legends(self.looks, self.style),
            self.caption,
            &self.style.theme(),
            &mut faces,
        );
        let mut framer = Framer::new(self, key, faces);
        if let Some((camera, canvas)) = self.seen {
            // Other proportions show more, never less.
            let size = pixels.map_or(canvas, |pixels| {
                pixels.as_vec2() / (pixels.as_vec2() / canvas).min_element()
            });
            let scene = framer.seen_through(camera, size);
            let key_area = framer.key.area_in(scene.canvas(), CORNERS[0]);
            let trial = framer.labelled(scene, key_area);
            return Sheet::assemble(trial.scene, &trial.labels, framer.key, key_area, framer.faces);
        }
        let mut trial = framer.roomy();
        if let Some(pixels) = pixels.map(|pixels| pixels.as_vec2()) {
            // Spare pixels make a sharper picture; but where labels are wanting, they make room.
            let sharpest = if framer.is_small() { f32::INFINITY } else { 2.0 };
            let scale = (pixels / trial.scene.picture.size).min_element().clamp(1.0, sharpest);
            trial = framer.clear_of_key(|_| pixels / scale);
        }
        Sheet::assemble(trial.scene, &trial.labels, framer.key, trial.key_area, framer.faces)
    }
}

struct Framer<'a, 'b> {
    framing: &'b Framing<'a>,
    sample: LayoutSample,
    middle: Vec3,
    extent: Vec2,
    key: Key,
    faces: Faces,
    width_ems: HashMap<usize, f32>,
}

impl<'a, 'b> Framer<'a, 'b> {
    fn new(framing: &'b Framing<'a>, key: Key, faces: Faces) -> Self {
        let Framing { graph, positions, .. } = *framing;
        let ranges = [0, 1, 2].map(|axis| {
            let mut values: Vec<_> = positions.iter().map(|&at| at[axis]).collect();
            if values.len() > FEW_NODES {
                return range_without_strays(&mut values);
            }
            [f32::min, f32::max].map(|pick| values.iter().copied().reduce(pick).unwrap_or(0.0))
        });
        let [low, high] = [0, 1].map(|end| Vec3::from_array(ranges.map(|range| range[end])));
        let looks = framing.looks;
        let radii = looks.nodes.iter().map(|look| look.size).filter(|_| looks.has_true_radii);
        let extent = (high - low).truncate() + 2.0 * radii.fold(0.0, f32::max);
        let longer = Some(extent.max_element()).filter(|&side| side > 1e-12).unwrap_or(1.0);
        Self {
            framing,
            sample: LayoutSample::of(graph.adjacency(), positions),
            middle: low.midpoint(high),
            extent: extent.max(Vec2::splat(longer / 8.0)),
            key,
            faces,
            width_ems: HashMap::new(),
        }
    }

    fn is_small(&self) -> bool {
        self.framing.positions.len() <= FEW_NODES
    }

    /// Room for the outermost labels.
    fn margins(&self) -> Vec2 {
        if self.is_small() && self.framing.style.labels {
            vec2(140.0, 72.0)
        } else {
            Vec2::splat(48.0)
        }
    }

    /// The smallest sheet on which the labels sit well, within reason.
    fn roomy(&mut self) -> Trial<'a> {
        const GROWTH: f32 = 1.12;
        let root = (self.framing.positions.len() as f32).sqrt();
        let (shape, margins) = (self.extent / self.extent.max_element(), self.margins());
        let least_height = self.key.size.y + 2.0 * MARGIN;
        let mut side = if self.is_small() { (45.0 * root).max(320.0) } else { CROWD_SIDE };
        loop {
            let size = (shape * side + margins).max(vec2(0.0, least_height));
            let trial = self.clear_of_key(|column| (size + Vec2::X * column).ceil());
            if !self.is_small() || !self.framing.style.labels {
                return trial;
            }
            let wanted = self.width_ems.values().filter(|&&width| width > 0.0).count();
            let is_complete = trial.labels.len() == wanted;
            if (is_complete && (side > 130.0 * root || trial.is_tidy())) || side > 300.0 * root {
                return trial;
            }
            side *= GROWTH;
        }
    }

    /// Puts the key in an empty corner, or else in a column of its own. `size_with` gives the
    /// sheet's size for the width of that column.
    fn clear_of_key(&mut self, size_with: impl Fn(f32) -> Vec2) -> Trial<'a> {
        let mut scene = self.scene(size_with(0.0), 0.0);
        let in_corners = CORNERS.map(|corner| self.key.area_in(scene.canvas(), corner));
        let mut key_area = in_corners.into_iter().flatten().find(|area| {
            let surroundings = area.grown(self.margins() / 4.0);
            (0..scene.positions.len()).all(|node| !surroundings.contains(scene.centre(node)))
        });
        if key_area.is_none() && self.key.size != Vec2::ZERO {
            let column = self.key.size.x + MARGIN;
            scene = self.scene(size_with(column), column);
            key_area = self.key.area_in(scene.canvas(), CORNERS[0]);
        }
        self.labelled(scene, key_area)
    }

    fn labelled(&mut self, scene: Scene<'a>, key_area: Option<Area>) -> Trial<'a> {
        let mut labels = Vec::new();
        if scene.style.labels {
            let shortlist = Shortlist::for_print(&scene);
            labels = arrange(&scene, &shortlist, &[], key_area.as_slice(), |node| {
                let text = || label_text(scene.graph, scene.style.label.as_deref(), node);
                let measure = || Line::shape(&text(), &mut self.faces).width_ems;
                Some(*self.width_ems.entry(node).or_insert_with(measure))
            });
        }
        Trial { scene, key_area, labels }
    }

    /// The layout as large as fits in `size`, to the right of a `column`.
    fn scene(&self, size: Vec2, column: f32) -> Scene<'a> {
        let beside = (size - Vec2::X * column).max(size / 2.0);
        let room = (beside - self.margins()).max(0.8 * beside.min(Vec2::splat(300.0)));
        let mut camera = Camera {
            centre: self.middle,
            points_per_unit: (room / self.extent).min_element(),
            ..Camera::default()
        };
        camera.pan((size - beside) / 2.0);
        self.seen_through(camera, size)
    }

    fn seen_through(&self, camera: Camera, size: Vec2) -> Scene<'a> {
        let Framing { graph, positions, looks, style, .. } = *self.framing;
        let picture = Picture::new(camera, size, self.sample.density, style, looks);
        Scene { graph, positions, looks, style, picture }
    }
}

impl Trial<'_> {
    /// Whether no label covers a node, and hardly any needs a line to its own.
    fn is_tidy(&self) -> bool {
        const LABELS_PER_LEADER: usize = 25;
        let Self { scene, labels, .. } = self;
        let covers_node = |label: &Placed| {
            (0..scene.positions.len()).any(|node| {
                let centre = scene.centre(node);
                centre.clamp(label.area.low, label.area.high).distance(centre)
                    < scene.radius(node) - 1.0
            })
        };
        let leader_count = labels.iter().filter(|label| label.leader.is_some()).count();
        leader_count * LABELS_PER_LEADER <= labels.len() && !labels.iter().any(covers_node)
    }
}
