//! The arguments that decide a layout.

use springloom::{Settings, Start, Style, View};

use super::console::Console;
use super::settings::SettingArgs;

#[derive(Clone, Debug, clap::Args)]
pub(super) struct PhysicsArgs {
    #[command(flatten)]
    pub settings: SettingArgs<Settings>,
    /// Leave aside the settings, looks, pins and camera that a JSON file has saved
    #[arg(long, help_heading = "Input")]
    ignore_view: bool,
}

impl PhysicsArgs {
    /// Refuses a variant of another model than the one typed, before a graph is read.
    pub fn check(&self) -> Result<(), springloom::Error> {
        match self.settings.get("model") {
            Some(_) => self.view(None, None, false).map(drop),
            None => Ok(()),
        }
    }

    /// The view to begin with: what was typed, over what was saved, over the defaults.
    pub fn view(
        &self,
        saved: Option<&View>,
        looks: Option<&SettingArgs<Style>>,
        has_positions: bool,
    ) -> Result<View, springloom::Error> {
        let base = if self.ignore_view { None } else { saved.cloned() };
        let typed = [&self.settings.typed[..], looks.map_or(&[], |looks| &looks.typed)].concat();
        base.unwrap_or_default().overruled(&typed, has_positions)
    }

    /// Warns of the options that do nothing in a run with `settings` that nobody can retune.
    pub fn warn_of_idle(&self, settings: &Settings, has_positions: bool, console: Console) {
        let is_typed = |name| self.settings.get(name).is_some();
        let ignores_positions = settings.start != Start::Given && settings.columns.pin.is_none();
        for (is_idle, option, circumstance) in [
            (
                is_typed("strong-gravity") && settings.gravity == 0.0,
                "--strong-gravity",
                "without --gravity",
            ),
            (is_typed("max-ticks") && settings.ticks.is_some(), "--max-ticks", "with --ticks"),
            (has_positions && ignores_positions, "--positions", "with this --start"),
        ] {
            if is_idle {
                console.warn_of_idle(&[option.to_owned()], circumstance);
            }
        }
    }
}
