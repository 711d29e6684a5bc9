//! `springloom completions`.

use super::console::Console;

#[derive(Debug, clap::Args)]
pub(super) struct CompletionsArgs {
    shell: clap_complete::Shell,
}

pub(super) fn run(
    arguments: &CompletionsArgs,
    mut command: clap::Command,
    console: Console,
) -> anyhow::Result<()> {
    // The generator panics when it cannot write, so it does not get standard output itself.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "springloom", &mut script);
    Ok(console.print(String::from_utf8_lossy(&script).trim_end())?)
}
