//! Adds and removes nodes while the simulation runs.

use springloom::{Graph, Session, Settings};

fn main() -> Result<(), springloom::Error> {
    let mut session = Session::new(Graph::from_pairs([(0, 1)]), Settings::default())?;
    session.pin(0, [0.0; 3])?;
    for node in 2..200 {
        session.add_edge(node / 2, node);
        for _ in 0..5 {
            session.step()?;
        }
    }
    session.remove_node(3)?;
    session.run()?;

    let layout = session.layout()?;
    println!("{} nodes after {} ticks", layout.graph().node_count(), session.ticks());
    println!(
        "the root is at {:?}, the newest node at {:?}",
        layout.position(0),
        layout.position(199)
    );
    Ok(())
}
