//! The labels, boxes and colours that yEd and yEd Live put within a `data` element.

use glam::Vec3;

use crate::formats::collector::{Collector, Item};
use crate::formats::xml::Tag;

#[derive(Clone, Copy)]
pub(super) enum Part {
    /// The looks of a group when open and when closed, of which one is active.
    Realizers,
    Label,
    Other,
}

/// What is known within one `data` element.
#[derive(Default)]
pub(super) struct Graphics {
    has_label: bool,
    has_colour: bool,
    is_group: bool,
    realizers_before_active: i64,
}

impl Graphics {
    /// Returns `None` for an element whose children are to be skipped.
    pub fn open(
        &mut self,
        collector: &mut Collector,
        item: Item,
        parent: Part,
        name: &str,
        tag: &Tag,
    ) -> Result<Option<Part>, String> {
        if let Part::Realizers = parent {
            self.realizers_before_active -= 1;
            return Ok((self.realizers_before_active == -1).then_some(Part::Other));
        }
        match (name, item) {
            ("Realizers", _) => {
                let [active] = tag.get(["active"])?;
                let active: u8 = active.and_then(|it| it.parse().ok()).unwrap_or(0);
                (self.realizers_before_active, self.is_group) = (active.into(), true);
                return Ok(Some(Part::Realizers));
            }
            ("NodeLabel" | "EdgeLabel" | "Label.Text", _) => return Ok(Some(Part::Label)),
            ("Label", _) => {
                let [text] = tag.get(["Text"])?;
                self.label(collector, item, &text.unwrap_or_default())?;
            }
            ("Geometry", Item::Node(node)) => {
                self.place(collector, node, tag, ["x", "y", "width", "height"])?;
            }
            ("RectD", Item::Node(node)) => {
                self.place(collector, node, tag, ["X", "Y", "Width", "Height"])?;
            }
            ("Fill", Item::Node(_)) | ("LineStyle", Item::Edge(_)) if !self.has_colour => {
                self.has_colour = true;
                collector.set_colour(item, tag.get(["color"])?[0].as_deref())?;
            }
            _ => {}
        }
        Ok(Some(Part::Other))
    }

    /// Keeps the first label that is not blank.
    pub fn label(
        &mut self,
        collector: &mut Collector,
        item: Item,
        text: &str,
    ) -> Result<(), String> {
        let label = Some(text.trim()).filter(|text| !text.is_empty() && !self.has_label);
        self.has_label |= label.is_some();
        collector.set_built_in(item, "label", label)
    }

    /// yEd gives the top left corner of a box, with y down.
    fn place(
        &self,
        collector: &mut Collector,
        node: u32,
        tag: &Tag,
        names: [&str; 4],
    ) -> Result<(), String> {
        let [left, top, width, height] = tag.get(names)?.map(|it| it?.trim().parse::<f32>().ok());
        let (width, height) = (width.unwrap_or(0.0), height.unwrap_or(0.0));
        if let (Some(left), Some(top)) = (left, top) {
            collector.set_position(node, Vec3::new(left + width / 2.0, -top - height / 2.0, 0.0));
        }
        // A group's box encloses its members, so it is not used as a size.
        let radius = width.min(height) / 2.0;
        let size =
            (radius > 0.0 && radius.is_finite() && !self.is_group).then(|| radius.to_string());
        collector.set_built_in(Item::Node(node), "size", size.as_deref())
    }
}
