//! The examples at the end of each `--help`.

pub(super) const WINDOW: &str = "Examples:
  springloom                                   watch a generated graph unfold
  springloom edges.csv --nodes nodes.csv       explore your own
  springloom layout graph.gexf -o picture.svg  draw it without a window
  springloom help layout                       the options of a command";

pub(super) const LAYOUT: &str = "Examples:
  springloom layout edges.csv -o positions.csv
  springloom layout edges.csv --nodes nodes.csv --color group -o map.svg -o view.json
  springloom layout edges.csv -o page.html
  springloom layout graph.dot --model forceatlas2 --dimensions 3 -o graph.gexf";

pub(super) const INFO: &str = "Examples:
  springloom info graph.graphml
  springloom info flights.csv --source leaves --target lands --json";

pub(super) const MEASURE: &str = "Examples:
  springloom measure drawing.dot
  springloom measure edges.csv --positions ours.csv --positions theirs.csv
  springloom measure graphs/ --json";

pub(super) const GENERATE: &str = "Examples:
  springloom generate grid --nodes 10000 -o grid.txt
  springloom generate small-world --nodes 1000000 --edges 5000000 -o large.csv.gz";

pub(super) const BENCH: &str = "Examples:
  springloom bench large.csv.gz --backend gpu
  springloom bench large.csv.gz --tuning hardware --json
  springloom bench large.csv.gz --ticks 500 --timings ticks.json";

pub(super) const COMPLETIONS: &str = "Examples:
  source <(springloom completions bash)
  springloom completions fish > ~/.config/fish/completions/springloom.fish";

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[test]
    fn every_example_is_a_valid_call() {
        for line in [LAYOUT, INFO, MEASURE, GENERATE, BENCH]
            .iter()
            .flat_map(|examples| examples.lines().skip(1))
        {
            crate::cli::Call::try_parse_from(line.split_whitespace())
                .unwrap_or_else(|error| panic!("{line}: {error}"));
        }
    }
}
