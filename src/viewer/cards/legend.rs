//! The legends, in the lower left corner of the picture.

use egui::{Align2, Color32, FontId, Label, Rect, RichText, Sense, Ui, vec2};

use crate::scene::{Legend, Ramp};
use crate::viewer::{style, text, widgets};

const WIDEST: f32 = 190.0;
const ROW_HEIGHT: f32 = 15.0;

pub(in crate::viewer) fn show(ui: &Ui, canvas: Rect, legends: &[Legend]) {
    let area = egui::Area::new(ui.scope_id().with("legends")).order(egui::Order::Background);
    let corner = canvas.left_bottom() + vec2(12.0, -28.0);
    let area = area.pivot(Align2::LEFT_BOTTOM).fixed_pos(corner).fade_in(false);
    area.constrain_to(canvas).show(ui.ctx(), |ui| {
        widgets::card(ui).inner_margin(9).show(ui, |ui| {
            ui.set_max_width(WIDEST);
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.spacing_mut().interact_size.y = ROW_HEIGHT;
            let height = (canvas.height() - 120.0).max(40.0);
            let scrolled = egui::ScrollArea::vertical().max_height(height);
            scrolled.min_scrolled_height(height).show(ui, |ui| {
                for (index, legend) in legends.iter().enumerate() {
                    ui.add_space(if index > 0 { 8.0 } else { 0.0 });
                    show_one(ui, legend);
                }
            });
        });
    });
}

fn show_one(ui: &mut Ui, legend: &Legend) {
    ui.add(Label::new(RichText::new(&legend.title).color(style::tones(ui).bright)).truncate());
    ui.add_space(3.0);
    for (text, colour) in &legend.swatches {
        ui.horizontal(|ui| {
            let width = if legend.is_of_edges { 20.0 } else { 10.0 };
            let (cell, _) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::hover());
            let (centre, colour) = (cell.center(), style::colour(*colour));
            match legend.is_of_edges {
                true => ui.painter().hline(cell.x_range(), centre.y, (4.0, colour)),
                false => ui.painter().circle_filled(centre, width / 2.0, colour),
            };
            ui.add(Label::new(RichText::new(text::displayed(text)).size(11.5)).truncate());
        });
    }
    if let Some(ramp) = &legend.ramp {
        show_ramp(ui, ramp);
    }
    if let Some(note) = &legend.note {
        ui.add_space(2.0);
        ui.label(widgets::small(note));
    }
}

fn show_ramp(ui: &mut Ui, ramp: &Ramp) {
    let (cell, _) = ui.allocate_exact_size(vec2(WIDEST, 26.0), Sense::hover());
    let mut bar = egui::Mesh::default();
    let at = |share| egui::lerp(cell.x_range(), share);
    for (stop, &colour) in (0..).zip(ramp.colours) {
        let (x, colour): (f32, Color32) =
            (at(stop as f32 / (ramp.colours.len() - 1) as f32), style::colour(colour));
        bar.colored_vertex(egui::pos2(x, cell.top()), colour);
        bar.colored_vertex(egui::pos2(x, cell.top() + 10.0), colour);
        if stop > 0 {
            bar.add_triangle(2 * stop - 2, 2 * stop - 1, 2 * stop);
            bar.add_triangle(2 * stop - 1, 2 * stop, 2 * stop + 1);
        }
    }
    ui.painter().add(bar);
    let anchors = [Align2::LEFT_BOTTOM, Align2::CENTER_BOTTOM, Align2::RIGHT_BOTTOM];
    for (anchor, tick) in anchors.into_iter().zip(&ramp.ticks) {
        let (font, colour) = (FontId::proportional(11.0), style::tones(ui).text);
        ui.painter().text(anchor.pos_in_rect(&cell), anchor, tick, font, colour);
    }
}
