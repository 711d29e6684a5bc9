//! The command line: one file per command. It uses only what the library offers to everyone.

#![allow(clippy::disallowed_methods, reason = "the command runs on an operating system")]

mod adapters;
mod bench;
mod completions;
mod console;
mod destinations;
mod engine;
mod examples;
mod failure;
mod generate;
mod given;
mod info;
mod input;
mod interrupt;
mod job;
mod layout;
mod measure;
mod physics;
mod settings;
#[cfg(feature = "viewer")]
mod shell;
mod values;
#[cfg(feature = "viewer")]
mod view;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand};

use console::Console;
use failure::UsageError;

const USAGE_STATUS: u8 = 2;

/// Force-directed layout for large graphs.
///
/// Without a command, opens a window on GRAPH, or on a generated graph of 100,000 nodes.
#[derive(Parser)]
#[command(name = "springloom", version, after_help = examples::WINDOW)]
#[command(override_usage = "springloom [OPTIONS] [GRAPH]\n       springloom <COMMAND> [OPTIONS]")]
struct Call {
    #[command(subcommand)]
    command: Option<Command>,
    #[cfg(feature = "viewer")]
    #[command(flatten)]
    view: view::ViewArgs,
    #[command(flatten)]
    console: Console,
}

#[derive(Subcommand)]
enum Command {
    /// Simulate without a window until the graph rests, then write positions or pictures
    #[command(after_help = examples::LAYOUT)]
    Layout(Box<layout::LayoutArgs>),
    /// Say what was read from a graph file
    #[command(after_help = examples::INFO)]
    Info(info::InfoArgs),
    /// Score one drawing, compare several, or sum up many graphs
    #[command(after_help = examples::MEASURE)]
    Measure(measure::MeasureArgs),
    /// Write a generated graph
    #[command(after_help = examples::GENERATE)]
    Generate(generate::GenerateArgs),
    /// Time --ticks ticks on the full graph, stage by stage
    #[command(after_help = examples::BENCH)]
    Bench(bench::BenchArgs),
    /// List the GPUs, their limits, and the back end that auto picks
    Adapters(adapters::AdaptersArgs),
    /// Print a shell's completion script
    #[command(after_help = examples::COMPLETIONS)]
    Completions(completions::CompletionsArgs),
}

/// Runs the command that the process was called with.
pub fn main() -> ExitCode {
    ExitCode::from(main_with(std::env::args_os().collect()))
}

/// Runs the command with `words`, the program's name first, and returns its exit status. It takes
/// over Ctrl-C and rayon's global pool, so it can be called once in a process.
pub fn main_with(words: Vec<OsString>) -> u8 {
    if let Some(mistake) = unknown_command(words.iter().cloned()) {
        Console::default().error(&mistake.into());
        return USAGE_STATUS;
    }
    let call = Call::parse_from(words);
    let console = call.console;
    match run(call) {
        Err(error) if !failure::is_closed_pipe(&error) => {
            console.error(&error);
            if failure::is_usage(&error) { USAGE_STATUS } else { 1 }
        }
        _ if interrupt::is_requested() => interrupt::EXIT_STATUS,
        _ => 0,
    }
}

fn run(call: Call) -> anyhow::Result<()> {
    let console = call.console;
    #[cfg(feature = "viewer")]
    if call.command.is_some() {
        call.view.check_unused()?;
    }
    match call.command {
        Some(Command::Info(arguments)) => info::run(&arguments, console),
        Some(Command::Measure(arguments)) => measure::run(&arguments, console),
        Some(Command::Generate(arguments)) => generate::run(&arguments, console),
        Some(Command::Layout(arguments)) => layout::run(&arguments, console),
        Some(Command::Bench(arguments)) => bench::run(&arguments, console),
        Some(Command::Completions(arguments)) => {
            completions::run(&arguments, Call::command(), console)
        }
        Some(Command::Adapters(arguments)) => adapters::run(&arguments, console),
        #[cfg(feature = "viewer")]
        None => view::run(call.view, console),
        #[cfg(not(feature = "viewer"))]
        None => Err(UsageError("name a command; --help lists them".into()).into()),
    }
}

/// A misspelt command would pass for the window's GRAPH, and be blamed on the words after it.
fn unknown_command(mut words: impl Iterator<Item = OsString>) -> Option<UsageError> {
    let word = words.nth(1)?.into_string().ok()?;
    if !word.chars().all(char::is_alphabetic) || Path::new(&word).exists() {
        return None;
    }
    let commands = Command::augment_subcommands(clap::Command::new(""));
    let error = commands.try_get_matches_from(["", &word]).err()?;
    let advice = match error.get(ContextKind::SuggestedSubcommand) {
        Some(similar) => format!("did you mean {similar}?"),
        None => "--help lists the commands".to_owned(),
    };
    (error.kind() == ErrorKind::InvalidSubcommand)
        .then(|| UsageError(format!("there is no command or file named {word:?}; {advice}")))
}
