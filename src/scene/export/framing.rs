//! Chooses the camera and the size of an exported picture when there is no window to copy.

use std::collections::HashMap;

use glam::{UVec2, Vec2, Vec3, vec2};

use super::legend_box::{LegendBox, MARGIN};
use super::sheet::{Sheet, legends};
use crate::graph::Graph;
use crate::scene::camera::range_without_outliers;
use crate::scene::fonts::{Faces, FontSource, Line};
use crate::scene::labels::{Area, FEW_NODES, Placed, Shortlist, arrange};
use crate::scene::{Camera, LayoutSample, Looks, Picture, Scene, Style, label_text};

/// The longer side of a large graph's drawing, in points.
const LARGE_GRAPH_SIDE: f32 = 1500.0;
const CORNERS: [Vec2; 4] = [vec2(-1.0, 1.0), vec2(1.0, 1.0), vec2(1.0, -1.0), vec2(-1.0, -1.0)];

/// A layout to export, with everything that decides its picture.
pub(crate) struct Framing<'a> {
    pub graph: &'a Graph,
    pub positions: &'a [Vec3],
    pub looks: &'a Looks,
    pub style: &'a Style,
    /// A camera to keep, and the size of its canvas. Without one the whole layout is fitted.
    pub seen: Option<(Camera, Vec2)>,
    /// Lines to print below the legends.
    pub caption: &'a [String],
    pub fonts: FontSource,
}

/// The result of trying one size of sheet.
struct Trial<'a> {
    scene: Scene<'a>,
    legend_area: Option<Area>,
    labels: Vec<Placed>,
}

impl<'a> Framing<'a> {
    /// Without `pixels`, a small graph gets a sheet that is large enough for all its labels.
    pub fn sheet(&self, pixels: Option<UVec2>) -> Sheet<'a> {
        let mut faces = Faces::new(self.fonts);
        let legend_box = LegendBox::new(
            legends(self.looks, self.style),
            self.caption,
            &self.style.colours(),
            &mut faces,
        );
        let mut framer = Framer::new(self, legend_box, faces);
        if let Some((camera, canvas)) = self.seen {
            // For another aspect ratio, extend the view rather than crop it.
            let size = pixels.map_or(canvas, |pixels| {
                pixels.as_vec2() / (pixels.as_vec2() / canvas).min_element()
            });
            let scene = framer.seen_through(camera, size);
            let legend_area = framer.legend_box.area_in(scene.canvas(), CORNERS[0]);
            let trial = framer.labelled(scene, legend_area);
            return Sheet::assemble(
                trial.scene,
                &trial.labels,
                framer.legend_box,
                legend_area,
                framer.faces,
            );
        }
        let mut trial = framer.smallest_tidy();
        if let Some(pixels) = pixels.map(|pixels| pixels.as_vec2()) {
            // Extra pixels make the picture sharper. For a large graph, those beyond two per point
            // make room for more labels instead.
            let max_scale = if framer.is_small() { f32::INFINITY } else { 2.0 };
            let scale = (pixels / trial.scene.picture.size).min_element().clamp(1.0, max_scale);
            trial = framer.fit_beside_legend(|_| pixels / scale);
        }
        Sheet::assemble(
            trial.scene,
            &trial.labels,
            framer.legend_box,
            trial.legend_area,
            framer.faces,
        )
    }
}

struct Framer<'a, 'b> {
    framing: &'b Framing<'a>,
    sample: LayoutSample,
    middle: Vec3,
    extent: Vec2,
    legend_box: LegendBox,
    faces: Faces,
    width_ems: HashMap<usize, f32>,
}

impl<'a, 'b> Framer<'a, 'b> {
    fn new(framing: &'b Framing<'a>, legend_box: LegendBox, faces: Faces) -> Self {
        let Framing { graph, positions, looks, .. } = *framing;
        let ranges = [0, 1, 2].map(|axis| {
            let mut values: Vec<_> = positions.iter().map(|&at| at[axis]).collect();
            if values.len() > FEW_NODES {
                return range_without_outliers(&mut values);
            }
            [f32::min, f32::max].map(|pick| values.iter().copied().reduce(pick).unwrap_or(0.0))
        });
        let [low, high] = [0, 1].map(|end| Vec3::from_array(ranges.map(|range| range[end])));
        let mut extent = (high - low).truncate();
        if looks.has_true_radii {
            extent += 2.0 * looks.nodes.iter().map(|look| look.size).fold(0.0, f32::max);
        }
        let longer = if extent.max_element() > 1e-12 { extent.max_element() } else { 1.0 };
        Self {
            framing,
            sample: LayoutSample::of(graph.adjacency(), positions),
            middle: low.midpoint(high),
            extent: extent.max(Vec2::splat(longer / 8.0)),
            legend_box,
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

    /// The smallest sheet on which all labels sit well, up to a limit that grows with the node
    /// count.
    fn smallest_tidy(&mut self) -> Trial<'a> {
        const GROWTH: f32 = 1.12;
        let root = (self.framing.positions.len() as f32).sqrt();
        let (shape, margins) = (self.extent / self.extent.max_element(), self.margins());
        let min_height = self.legend_box.size.y + 2.0 * MARGIN;
        let mut side = if self.is_small() { (45.0 * root).max(320.0) } else { LARGE_GRAPH_SIDE };
        loop {
            let size = (shape * side + margins).max(vec2(0.0, min_height));
            let trial = self.fit_beside_legend(|column| (size + Vec2::X * column).ceil());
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

    /// Puts the legend box in an empty corner, or else in a column of its own. `size_with` gives
    /// the sheet's size for the width of that column.
    fn fit_beside_legend(&mut self, size_with: impl Fn(f32) -> Vec2) -> Trial<'a> {
        let mut scene = self.scene(size_with(0.0), 0.0);
        let in_corners = CORNERS.map(|corner| self.legend_box.area_in(scene.canvas(), corner));
        let mut legend_area = in_corners.into_iter().flatten().find(|area| {
            let surroundings = area.grown(self.margins() / 4.0);
            (0..scene.positions.len()).all(|node| !surroundings.contains(scene.centre(node)))
        });
        if legend_area.is_none() && self.legend_box.size != Vec2::ZERO {
            let column = self.legend_box.size.x + MARGIN;
            scene = self.scene(size_with(column), column);
            legend_area = self.legend_box.area_in(scene.canvas(), CORNERS[0]);
        }
        self.labelled(scene, legend_area)
    }

    fn labelled(&mut self, scene: Scene<'a>, legend_area: Option<Area>) -> Trial<'a> {
        let mut labels = Vec::new();
        if scene.style.labels {
            let shortlist = Shortlist::for_print(&scene);
            labels = arrange(&scene, &shortlist, &[], legend_area.as_slice(), |node| {
                let text = || label_text(scene.graph, scene.style.label.as_deref(), node);
                let measure = || Line::shape(&text(), &mut self.faces).width_ems;
                Some(*self.width_ems.entry(node).or_insert_with(measure))
            });
        }
        Trial { scene, legend_area, labels }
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
    /// Whether no label covers a node, and hardly any needs a leader line.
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
