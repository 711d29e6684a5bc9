//! A view as options of the command line.

use std::borrow::Cow;

use super::View;
use crate::physics::{Model, Setting, Start};

/// What the command line can say of one setting.
#[derive(PartialEq)]
enum Said {
    /// Only leaving the option out says this.
    Nothing,
    Flag,
    Value(String),
}

impl View {
    /// The options that give this view's settings and looks to a graph whose file holds `saved`.
    pub fn options(&self, saved: Option<&Self>) -> Vec<String> {
        let changes = |from: &Self| {
            let pairs = self.said().into_iter().zip(from.said());
            let changed = pairs.filter(|(now, before)| now != before);
            let words = changed.map(|((name, said), _)| match said {
                Said::Nothing => None,
                Said::Flag => Some(vec![format!("--{name}")]),
                Said::Value(value) if value.starts_with('-') || name == "simmer" => {
                    Some(vec![format!("--{name}={value}")])
                }
                Said::Value(value) => Some(vec![format!("--{name}"), value]),
            });
            words.collect::<Option<Vec<_>>>().map(|words| words.concat())
        };
        saved.and_then(changes).unwrap_or_else(|| {
            let afresh = saved.map(|_| "--ignore-view".to_owned());
            afresh.into_iter().chain(changes(&Self::default()).unwrap_or_default()).collect()
        })
    }

    /// What of these options a saved file gives back.
    pub fn as_reopened(&self) -> Self {
        let mut view = self.clone();
        let settings = &mut view.settings;
        (settings.start, settings.ticks, settings.columns.pin) = (Start::Given, None, None);
        view
    }

    fn said(&self) -> Vec<(&'static str, Said)> {
        fn value(value: impl ToString) -> Said {
            Said::Value(value.to_string())
        }
        let flag = |is_set| if is_set { Said::Flag } else { Said::Nothing };
        let name = |attribute: &Option<String>| attribute.as_ref().map_or(Said::Nothing, value);
        let Self { settings, style, .. } = self;
        let frame = settings.frame.map(|[width, height]| format!("{width}x{height}"));
        let is_model = |model: Model| settings.model == model;
        let sliders = Setting::ALL.map(|setting| (setting.name(), value(setting.value(settings))));
        let others = [
            ("model", value(settings.model.name())),
            ("dimensions", value(settings.dimensions.count())),
            ("start", value(settings.start.name())),
            ("seed", value(settings.seed)),
            ("ticks", settings.ticks.map_or(Said::Nothing, value)),
            ("max-ticks", value(settings.max_ticks)),
            ("cooling", value(settings.cooling.name())),
            ("simmer", value(settings.simmer)),
            ("shake", value(settings.shakes)),
            ("cutoff", settings.cutoff.map_or(Said::Nothing, value)),
            ("frame", name(&frame)),
            // Under another model these do nothing, and a cutoff overrules the grid's.
            (
                "grid-variant",
                flag(
                    settings.grid_variant
                        && is_model(Model::FruchtermanReingold)
                        && settings.cutoff.is_none(),
                ),
            ),
            ("linlog", flag(settings.lin_log && is_model(Model::ForceAtlas2))),
            ("strong-gravity", flag(settings.strong_gravity)),
            ("no-pack", flag(!settings.pack)),
            ("node-charge", name(&settings.columns.charge)),
            ("pin", name(&settings.columns.pin)),
            ("edge-stiffness", name(&settings.columns.stiffness)),
            ("edge-length", name(&settings.columns.length)),
            ("color", name(&style.color)),
            ("size", name(&style.size)),
            ("label", name(&style.label)),
            ("edge-color", name(&style.edge_color)),
            ("theme", value(style.theme.name())),
            ("node-scale", value(style.node_scale)),
            ("edge-width", value(style.edge_width)),
            ("edge-opacity", value(style.edge_opacity)),
            ("no-labels", flag(!style.labels)),
            ("no-arrowheads", flag(!style.arrowheads)),
            ("no-legend", flag(!style.legend)),
        ];
        sliders.into_iter().chain(others).collect()
    }
}

/// A word as the platform's shell takes it: POSIX, or PowerShell on Windows.
pub(crate) fn quoted(word: &str) -> Cow<'_, str> {
    let is_plain = |letter: char| letter.is_alphanumeric() || "-_./:+".contains(letter);
    let bare = if word.starts_with("--") { word.replacen('=', "", 1) } else { word.to_owned() };
    if !bare.is_empty() && bare.chars().all(is_plain) {
        return word.into();
    }
    format!("'{}'", word.replace('\'', if cfg!(windows) { "''" } else { r"'\''" })).into()
}
