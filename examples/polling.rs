//! Drives a session from a loop of its own, as an event loop would: no call waits for the GPU.

use std::time::Duration;

use springloom::{Graph, GraphKind, Hardware, Session, Status, View};

#[expect(clippy::disallowed_methods, reason = "this loop stands in for an event loop")]
fn main() -> Result<(), springloom::Error> {
    let graph = Graph::generate(GraphKind::Communities, 10_000, 1)?;
    let mut session =
        pollster::block_on(Session::open(graph, View::default(), &Hardware::default()))?;
    let mut snapshots = 0;
    loop {
        match session.poll()? {
            // An event loop would draw the positions here.
            Status::Working => snapshots += usize::from(session.poll_snapshot()?.is_some()),
            Status::Waiting => std::thread::sleep(Duration::from_micros(250)),
            Status::Done => break,
        }
    }
    println!("{snapshots} snapshots, and at rest on the {}", session.engine());
    Ok(())
}
