//! A scene together with its labels and legends, placed for export.

use glam::Vec2;

use super::legend_box::LegendBox;
use super::shapes::{Band, RoundedRect, Text};
use crate::scene::fonts::{Faces, FontSource};
use crate::scene::labels::{
    Area, BASELINE_DROP, LEADER_OPACITY, LEADER_WIDTH, PLATE_BORDER_SHARE, Placed,
};
use crate::scene::marks::Ring;
use crate::scene::theme::mix;
use crate::scene::{Legend, Looks, Scene, Style, label_text};

/// A page to export: a scene with its labels and legends in place, ready to be written.
pub(crate) struct Sheet<'a> {
    pub(super) scene: Scene<'a>,
    /// The rings around the selected nodes.
    pub rings: Vec<Ring>,
    pub(super) leaders: Vec<Band>,
    pub(super) plates: Vec<RoundedRect>,
    pub(super) labels: Vec<Text>,
    pub(super) legend_box: LegendBox,
}

impl<'a> Sheet<'a> {
    /// A copy of what the window shows. `legend_corner` holds the signs of that corner's x and y.
    pub fn of_view(
        scene: Scene<'a>,
        labels: &[Placed],
        legend_corner: Vec2,
        fonts: FontSource,
    ) -> Self {
        let mut faces = Faces::new(fonts);
        let legends = legends(scene.looks, scene.style);
        let legend_box = LegendBox::new(legends, &[], &scene.picture.theme, &mut faces);
        let legend_area = legend_box.area_in(scene.canvas(), legend_corner);
        Self::assemble(scene, labels, legend_box, legend_area, faces)
    }

    pub(super) fn assemble(
        scene: Scene<'a>,
        placed: &[Placed],
        mut legend_box: LegendBox,
        legend_area: Option<Area>,
        mut faces: Faces,
    ) -> Self {
        let origin = scene.canvas().low;
        legend_box.shift(legend_area.map_or(Vec2::ZERO, |area| (area.low - origin).round()));
        let placed =
            placed.iter().filter(|label| legend_area.is_none_or(|area| !area.meets(&label.area)));
        let leader = |label: &Placed| {
            let ends = label.leader?.map(|end| end - origin);
            let (colours, opacity) =
                ([scene.picture.theme.text; 2], LEADER_OPACITY * label.opacity);
            Some(Band { ends, colours, width: LEADER_WIDTH, opacity, intensity: [0.0; 2] })
        };
        let text = |&Placed { node, area, anchor, opacity, .. }: &Placed| {
            let content = label_text(scene.graph, scene.style.label.as_deref(), node);
            let offset = Vec2::new(anchor * (area.high.x - area.low.x) / 2.0, BASELINE_DROP);
            Text {
                opacity,
                ..Text::new(content, area.centre() + offset - origin, anchor, &mut faces)
            }
        };
        let leaders = placed.clone().filter_map(leader).collect();
        let theme = scene.picture.theme;
        let border = mix(theme.background, theme.text, PLATE_BORDER_SHARE);
        let plates = placed.clone().filter_map(|label| label.plate);
        let plate =
            |area: Area| RoundedRect::bordered(area.shifted(-origin), border, theme.background);
        let plates = plates.flat_map(plate).collect();
        let rings = scene.rings(scene.looks.chosen());
        let rings = rings.into_iter().map(|ring| ring.shifted(-origin)).collect();
        Self { scene, rings, leaders, plates, labels: placed.map(text).collect(), legend_box }
    }

    pub fn label_count(&self) -> usize {
        self.labels.len()
    }
}

pub(super) fn legends<'a>(looks: &'a Looks, style: &Style) -> &'a [Legend] {
    if style.legend { &looks.legends } else { &[] }
}
