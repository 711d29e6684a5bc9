//! The panel's timings: a plot, percentiles, pacing and the Record button.

use std::collections::VecDeque;
use std::num::NonZeroU32;

use egui::{Color32, RichText, Ui, vec2};
use egui_plot::{Bar, BarChart, Line, Plot};

use crate::scene::Theme;
use crate::session::recording::{FrameTiming, STAGES, mean_tick};
use crate::viewer::action::Action;
use crate::viewer::state::State;
use crate::viewer::timeline::percentiles;
use crate::viewer::{style, text, widgets};

const PLOTTED_FRAMES: usize = 90;
/// The stages, then ticks whose stages are unknown, then drawing.
const LAYERS: usize = STAGES.len() + 2;

type History = VecDeque<FrameTiming>;

pub(super) fn show(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    ui.add_space(2.0);
    widgets::section(ui, "Timings", |ui| record_button(ui, state, actions));
    let alert = style::tones(ui).alert;
    let notice = match (state.timeline.recording(), &state.timeline.outcome) {
        (Some(recording), _) => {
            let (frames, path) = (text::grouped(recording.frames), recording.path.display());
            Some(widgets::small(format!("{frames} frames in {path}")).color(alert))
        }
        (None, Some(Ok(notice))) => Some(widgets::small(notice)),
        (None, Some(Err(error))) => Some(widgets::small(text::explained(error)).color(alert)),
        (None, None) => None,
    };
    if let Some(notice) = notice {
        ui.label(notice);
    }
    let history = state.timeline.history();
    plot(ui, history);
    legend(ui, history);
    table(ui, history);
    let latest_tick = history.iter().rev().find_map(|frame| frame.ticks.last());
    if latest_tick.is_some_and(|tick| tick.stage_ms.is_none()) {
        ui.label(widgets::small(
            "This adapter gives no timestamps: ticks are wall time, without stages.",
        ));
    }
    pacing(ui, state, actions);
}

fn record_button(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    if state.timeline.recording().is_some() {
        let stop = ui.button(RichText::new("Stop recording").color(style::tones(ui).alert));
        return actions.extend(stop.clicked().then_some(Action::ToggleRecording));
    }
    let tooltip =
        "Write each frame's timings and slider values to a new file in the working folder.";
    actions.extend(widgets::button(ui, "Record", tooltip).then_some(Action::ToggleRecording));
    let name = |is_trace| if is_trace { "Perfetto" } else { "CSV" };
    let menu = egui::ComboBox::from_id_salt("recording format").width(76.0);
    menu.selected_text(name(state.records_trace)).show_ui(ui, |ui| {
        for is_trace in [false, true] {
            if ui.selectable_label(state.records_trace == is_trace, name(is_trace)).clicked() {
                actions.push(Action::SetRecordsTrace(is_trace));
            }
        }
    });
}

fn layer_colour(layer: usize) -> Color32 {
    if layer == LAYERS - 1 {
        Color32::GRAY.gamma_multiply(0.6)
    } else {
        style::colour(Theme::DARK.palette[layer])
    }
}

fn layer_ms(frame: &FrameTiming) -> [f64; LAYERS] {
    let mut layers = [0.0; LAYERS];
    for tick in &frame.ticks {
        match tick.stage_ms {
            Some(stages) => layers.iter_mut().zip(stages).for_each(|(sum, stage)| *sum += stage),
            None => layers[LAYERS - 2] += tick.tick_ms,
        }
    }
    layers[LAYERS - 1] = frame.draw_ms.unwrap_or(0.0);
    layers
}

fn plot(ui: &mut Ui, history: &History) {
    let bright = style::tones(ui).bright;
    let mut layers: [Vec<Bar>; LAYERS] = Default::default();
    let (mut frame_times, mut heights) = (Vec::new(), Vec::new());
    for (place, frame) in (0..PLOTTED_FRAMES).rev().zip(history.iter().rev()) {
        let (place, mut base) = (place as f64 + 0.5, 0.0);
        for (layer, time) in layer_ms(frame).into_iter().enumerate().filter(|&(_, time)| time > 0.0)
        {
            let bar = Bar::new(place, time).base_offset(base).width(1.0);
            layers[layer].push(bar.fill(layer_colour(layer)).stroke(egui::Stroke::NONE));
            base += time;
        }
        frame_times.push([place, frame.frame_ms]);
        heights.push(frame.frame_ms.max(base));
    }
    // One slow frame must not flatten the rest.
    let top = round_up(percentiles(heights).map_or(10.0, |[_, high, _]| 1.1 * high));
    let plot = Plot::new("timings").height(104.0).show_axes(false).show_grid(false);
    let shown = plot
        .sense(egui::Sense::hover())
        .allow_scroll(false)
        .allow_zoom(false)
        .show_x(false)
        .show_y(false)
        .show(ui, |plot| {
            plot.set_plot_bounds_x(0.0..=PLOTTED_FRAMES as f64);
            plot.set_plot_bounds_y(0.0..=top);
            for bars in layers {
                plot.bar_chart(BarChart::new("", bars).allow_hover(false));
            }
            plot.line(Line::new("frame", frame_times).color(bright).width(1.0).allow_hover(false));
        });
    let corner = shown.response.rect.left_top() + vec2(5.0, 3.0);
    let (font, weak) = (egui::FontId::proportional(11.0), style::tones(ui).weak);
    ui.painter().text(corner, egui::Align2::LEFT_TOP, format!("{top} ms"), font, weak);
}

/// The next of a few round numbers, so that the plot's scale seldom changes.
fn round_up(time_ms: f64) -> f64 {
    let decade = 10_f64.powf(time_ms.max(1.0).log10().floor());
    [1.0, 1.5, 2.0, 3.0, 5.0].into_iter().find(|step| step * decade >= time_ms).unwrap_or(10.0)
        * decade
}

/// Each stage's colour, and its mean time per tick.
fn legend(ui: &mut Ui, history: &History) {
    let ticks: Vec<_> = history.iter().flat_map(|frame| frame.ticks.iter().copied()).collect();
    let (_, stage_ms) = mean_tick(&ticks);
    let stages = STAGES.iter().zip(stage_ms).enumerate().map(|(layer, (stage, time))| {
        (layer, format!("{} {}", stage.name(), time.map(milliseconds).unwrap_or_default()))
    });
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(4.0, 2.0);
        ui.spacing_mut().interact_size.y = 13.0;
        ui.columns(3, |columns| {
            for (place, (layer, text)) in
                stages.chain([(LAYERS - 1, "draw".to_owned())]).enumerate()
            {
                columns[place % 3].horizontal(|ui| {
                    let (swatch, _) = ui.allocate_exact_size(vec2(7.0, 7.0), egui::Sense::hover());
                    ui.painter().rect_filled(swatch, 2, layer_colour(layer));
                    ui.label(widgets::small(text));
                });
            }
        });
    });
}

fn table(ui: &mut Ui, history: &History) {
    let rows: [(&str, Vec<f64>); 3] = [
        ("Frame", history.iter().map(|frame| frame.frame_ms).collect()),
        ("Tick", history.iter().flat_map(|frame| &frame.ticks).map(|tick| tick.tick_ms).collect()),
        ("Draw", history.iter().filter_map(|frame| frame.draw_ms).collect()),
    ];
    ui.add_space(2.0);
    let bright = style::tones(ui).bright;
    ui.columns(4, |columns| {
        let mut row = |cells: [RichText; 4]| {
            for (index, (column, cell)) in columns.iter_mut().zip(cells).enumerate() {
                let align = if index == 0 { egui::Align::Min } else { egui::Align::Max };
                column.spacing_mut().item_spacing.y = 2.0;
                column.with_layout(egui::Layout::top_down(align), |ui| ui.label(cell));
            }
        };
        row(["ms", "median", "95th", "99th"].map(widgets::small));
        for (name, times) in rows {
            let [median, high, highest] = percentiles(times)
                .map_or(["–"; 3].map(String::from), |times| times.map(milliseconds));
            row([name.into(), RichText::new(median).color(bright), high.into(), highest.into()]);
        }
    });
    ui.add_space(2.0);
}

fn milliseconds(time_ms: f64) -> String {
    format!("{time_ms:.*}", if time_ms < 1.0 { 2 } else { usize::from(time_ms < 100.0) })
}

fn pacing(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    ui.horizontal(|ui| {
        let mut vsync = state.vsync;
        let tooltip = "Wait for the display. Switch it off to see what a frame really costs.";
        if ui.checkbox(&mut vsync, "Vsync").on_hover_text(tooltip).changed() {
            actions.push(Action::SetVsync(vsync));
        }
        widgets::at_right(ui, |ui| {
            let mut ticks = state.pace.ticks_per_frame.map_or(0, NonZeroU32::get);
            let format =
                |ticks: f64, _| if ticks < 1.0 { "auto".into() } else { ticks.to_string() };
            let parse = |text: &str| text.trim().replace("auto", "0").parse().ok();
            let number = egui::DragValue::new(&mut ticks).range(0..=u32::MAX).speed(0.1);
            let number = ui.add(number.custom_formatter(format).custom_parser(parse));
            let tooltip = "Drag or type. 0 is auto: as many as fit, up to 120 a second.";
            if number.labelled_by(ui.label("Ticks per frame").id).on_hover_text(tooltip).changed() {
                actions.push(Action::SetTicksPerFrame(NonZeroU32::new(ticks)));
            }
        });
    });
}
