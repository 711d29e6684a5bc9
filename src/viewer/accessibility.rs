//! Lists a frame's widgets by label, from egui's AccessKit tree, so that tests can find them.

use egui::accesskit::{Node, Role, TreeUpdate};
use egui::{Rect, pos2};

#[derive(Clone, Debug)]
pub(crate) struct Widget {
    pub role: Role,
    pub label: String,
    /// In points.
    pub rect: Rect,
}

/// The widgets that have a label, from the top of the window down.
pub(crate) fn widgets(tree: &TreeUpdate) -> Vec<Widget> {
    fn own_label(node: &Node) -> Option<&str> {
        if node.role() == Role::Label { node.value() } else { node.label() }
    }
    let widget = |node: &Node| {
        let labelling = tree.nodes.iter().find(|(id, _)| node.labelled_by().contains(id));
        let label = own_label(node).or_else(|| own_label(&labelling?.1))?.to_owned();
        let bounds = node.bounds()?;
        let [min, max] =
            [(bounds.x0, bounds.y0), (bounds.x1, bounds.y1)].map(|(x, y)| pos2(x as f32, y as f32));
        Some(Widget { role: node.role(), label, rect: Rect { min, max } })
    };
    let mut widgets: Vec<_> = tree.nodes.iter().filter_map(|(_, node)| widget(node)).collect();
    widgets.sort_by_key(|Widget { rect, .. }| (rect.center().y as i32, rect.left() as i32));
    widgets
}
