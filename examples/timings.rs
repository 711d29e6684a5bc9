//! Records how long each tick takes.

use springloom::{Graph, GraphKind, Session, Settings, TickTiming};

fn main() -> Result<(), springloom::Error> {
    let graph = Graph::generate(GraphKind::SmallWorld, 20_000, 1)?;
    let mut session = Session::new(graph, Settings::default())?;
    session.run()?;

    println!("on the {}, in all:", session.engine());
    let mut totals = std::collections::BTreeMap::new();
    for (stage, ms) in session.take_timings().iter().flat_map(TickTiming::stages) {
        *totals.entry(stage).or_insert(0.0) += ms;
    }
    for (stage, ms) in totals {
        println!("{stage:>10} {ms:7.1} ms");
    }

    let trace = std::env::temp_dir().join("ticks.json");
    session.record_timings(&trace)?;
    session.reheat();
    session.run()?;
    session.finish_recording()?;
    println!("open {} in Perfetto", trace.display());
    Ok(())
}
