//! Records how long each tick takes.

use springloom::{Graph, GraphKind, Settings, Simulation, TickTiming};

fn main() -> Result<(), springloom::Error> {
    let graph = Graph::generate(GraphKind::SmallWorld, 20_000, 1)?;
    let mut simulation = Simulation::new(graph, Settings::default())?;
    simulation.run()?;

    println!("on the {}, in all:", simulation.engine());
    let mut totals = std::collections::BTreeMap::new();
    for (stage, ms) in simulation.take_timings().iter().flat_map(TickTiming::stages) {
        *totals.entry(stage).or_insert(0.0) += ms;
    }
    for (stage, ms) in totals {
        println!("{stage:>10} {ms:7.1} ms");
    }

    let trace = std::env::temp_dir().join("ticks.json");
    simulation.record_timings(&trace)?;
    simulation.reheat();
    simulation.run()?;
    simulation.finish_recording()?;
    println!("open {} in Perfetto", trace.display());
    Ok(())
}
