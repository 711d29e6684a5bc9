//! Telling the options that were typed from those that have their default.

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command};

/// The ids of the options on the command line. It must be flattened in ahead of those that it is
/// asked about, since parsing uses them up.
#[derive(Clone, Debug)]
pub(super) struct Given(Vec<String>);

impl Given {
    pub fn has(&self, id: &str) -> bool {
        self.0.iter().any(|given| given == id)
    }

    /// Those of `Options` that were typed and are `wanted`, as `--name`; a positional one as `NAME`.
    pub fn among<Options: clap::Args>(&self, is_wanted: impl Fn(&Arg) -> bool) -> Vec<String> {
        let name = |option: &Arg| match option.get_long() {
            Some(long) => format!("--{long}"),
            None => option.get_id().as_str().to_uppercase(),
        };
        let command = Options::augment_args(Command::new(""));
        let typed = command.get_arguments().filter(|option| self.has(option.get_id().as_str()));
        typed.filter(|option| is_wanted(option)).map(name).collect()
    }
}

impl clap::FromArgMatches for Given {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let is_typed = |id: &&str| matches.value_source(id) == Some(ValueSource::CommandLine);
        Ok(Self(matches.ids().map(clap::Id::as_str).filter(is_typed).map(String::from).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}

impl clap::Args for Given {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}
