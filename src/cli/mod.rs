//! The command line: one file per command.

mod adapters;
mod bench;
mod completions;
mod console;
mod destinations;
mod engine;
mod examples;
mod generate;
mod given;
mod info;
mod input;
mod interrupt;
mod job;
mod layout;
mod looks;
mod measure;
mod measure_report;
mod physics;
mod pictures;
#[cfg(feature = "viewer")]
mod view;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use console::Console;

/// Force-directed layout for large graphs.
///
/// Without a command, opens a window on GRAPH, or on a generated graph of 100,000 nodes.
#[derive(Parser)]
#[command(name = "springloom", version, args_conflicts_with_subcommands = true, after_help = examples::WINDOW)]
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
    /// Simulate without a window until the graph rests, then write the positions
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
    Adapters,
    /// Print a shell's completion script
    #[command(after_help = examples::COMPLETIONS)]
    Completions(completions::CompletionsArgs),
}

/// A mistake in the call that only shows after parsing. It ends the program with status 2.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct UsageError(String);

/// Runs the command that the process was called with.
pub fn main() -> ExitCode {
    let call = Call::parse();
    let console = call.console;
    let outcome = match call.command {
        Some(Command::Info(arguments)) => info::run(&arguments, console),
        Some(Command::Measure(arguments)) => measure::run(&arguments, console),
        Some(Command::Generate(arguments)) => generate::run(&arguments, console),
        Some(Command::Layout(arguments)) => layout::run(&arguments, console),
        Some(Command::Bench(arguments)) => bench::run(&arguments, console),
        Some(Command::Completions(arguments)) => completions::run(&arguments, console),
        Some(Command::Adapters) => adapters::run(console),
        #[cfg(feature = "viewer")]
        None => view::run(call.view, console),
        #[cfg(not(feature = "viewer"))]
        None => Err(UsageError("name a command; --help lists them".into()).into()),
    };
    match outcome {
        Err(error) if !is_closed_pipe(&error) => {
            console.error(&error);
            ExitCode::from(if error.is::<UsageError>() { 2 } else { 1 })
        }
        _ if interrupt::is_requested() => ExitCode::from(interrupt::EXIT_STATUS),
        _ => ExitCode::SUCCESS,
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<std::io::Error>());
    causes.any(|cause| cause.kind() == std::io::ErrorKind::BrokenPipe)
}
