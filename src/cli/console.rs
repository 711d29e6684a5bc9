//! Results on standard output; progress, warnings and errors on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use springloom::Output;

const REDRAW_INTERVAL: Duration = Duration::from_millis(200);

#[derive(Clone, Copy, Debug, Default, clap::Args)]
#[command(next_help_heading = "Messages")]
pub(super) struct Console {
    /// Print the summary as one JSON object on standard output
    #[arg(long, global = true)]
    pub json: bool,
    /// Print only errors on standard error
    #[arg(short, long, global = true, conflicts_with = "verbose")]
    pub quiet: bool,
    /// Print more on standard error
    #[arg(short, long, global = true)]
    pub verbose: bool,
}

impl Console {
    /// Prints a result. Unlike `println!`, it does not panic on a closed pipe.
    pub fn print(self, result: impl Display) -> io::Result<()> {
        writeln!(io::stdout(), "{result}")
    }

    pub fn print_json(self, summary: &impl serde::Serialize) -> anyhow::Result<()> {
        Ok(self.print(serde_json::to_string(summary)?)?)
    }

    /// Shown unless `-q` is given.
    pub fn note(self, message: impl Display) {
        if !self.quiet {
            tell(message);
        }
    }

    /// Shown with `-v`.
    pub fn detail(self, message: impl Display) {
        if self.verbose {
            tell(message);
        }
    }

    pub fn warn(self, message: impl Display) {
        self.note(format_args!("warning: {}", with_flags(&message.to_string())));
    }

    pub fn warn_of_each(self, warnings: &[String]) {
        warnings.iter().for_each(|warning| self.warn(warning));
    }

    /// Warns of `options`, if there are any, that do nothing under some `circumstance`.
    pub fn warn_of_idle(self, options: &[String], circumstance: &str) {
        if !options.is_empty() {
            let verb = if options.len() == 1 { "has" } else { "have" };
            self.warn(format_args!("{} {verb} no effect {circumstance}", options.join(", ")));
        }
    }

    pub fn error(self, error: &anyhow::Error) {
        tell(format_args!("error: {}", with_flags(&format!("{error:#}"))));
    }

    /// A bar in indicatif's `template`, drawn only on a terminal and cleared when dropped.
    pub fn progress_bar(self, template: &str) -> ProgressBar {
        if self.quiet {
            return ProgressBar::hidden();
        }
        let style = ProgressStyle::with_template(template).expect("templates are literals");
        let bar = ProgressBar::no_length().with_style(style);
        if !bar.is_hidden() {
            // One step of a large job can take seconds.
            bar.enable_steady_tick(REDRAW_INTERVAL);
        }
        bar
    }

    /// Shows the `activity` and its time so far during `work`, which must print nothing.
    pub fn while_busy<T>(self, activity: &'static str, work: impl FnOnce() -> T) -> T {
        let _bar = self.progress_bar(&format!("{activity} {{spinner}} {{elapsed}}"));
        work()
    }

    /// The same for writing, unless one of `outputs` could be the terminal that shows it.
    pub fn while_writing<T>(self, outputs: &[Output], work: impl FnOnce() -> T) -> T {
        match outputs.iter().any(Output::is_standard_output) {
            true => work(),
            false => self.while_busy("writing", work),
        }
    }
}

/// A message of the library's, with the options that it names spelled as flags.
pub(super) fn with_flags(message: &str) -> String {
    springloom::spell_options(message, |name, value| match (name.replace('_', "-"), value) {
        (flag, None | Some("true")) => format!("--{flag}"),
        (flag, Some("false")) => format!("--no-{flag}"),
        (flag, Some(value)) => format!("--{flag} {value}"),
    })
}

/// A name as JSON and CSV spell it.
pub(super) fn key(name: &str) -> String {
    name.replace('-', "_")
}

fn tell(message: impl Display) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{message}");
}
