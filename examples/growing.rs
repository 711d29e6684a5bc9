//! Adds and removes nodes while the simulation runs.

use springloom::{Graph, Settings, Simulation};

fn main() -> Result<(), springloom::Error> {
    let mut simulation = Simulation::new(Graph::from_pairs([(0, 1)]), Settings::default())?;
    simulation.pin(0, [0.0; 3])?;
    for node in 2..200 {
        simulation.add_edge(node / 2, node);
        for _ in 0..5 {
            simulation.step()?;
        }
    }
    simulation.remove_node(3)?;
    simulation.run()?;

    let layout = simulation.layout()?;
    println!("{} nodes after {} ticks", layout.graph().node_count(), simulation.ticks());
    println!(
        "the root is at {:?}, the newest node at {:?}",
        layout.position(0),
        layout.position(199)
    );
    Ok(())
}
