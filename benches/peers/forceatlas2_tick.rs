//! Prints the forceatlas2 crate's milliseconds per tick. Arguments: POINTS EDGES TICKS.
//! race.py builds this outside the project, because that crate is AGPL.

use std::error::Error;
use std::time::Instant;

use forceatlas2::{Layout, Node, Settings, Vec2};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [points_path, edges_path, ticks] = &arguments[..] else {
        return Err("expected POINTS EDGES TICKS".into());
    };
    let ticks: u32 = ticks.parse()?;

    let mut nodes = Vec::new();
    for line in std::fs::read_to_string(points_path)?.lines() {
        let (x, y) = line.split_once(' ').ok_or("a point needs two coordinates")?;
        let (pos, speed) = (Vec2::new(x.parse()?, y.parse()?), Vec2::new(0.0, 0.0));
        nodes.push(Node { pos, speed, old_speed: speed, size: 1.0, mass: 1.0 });
    }
    let mut edges = Vec::new();
    for line in std::fs::read_to_string(edges_path)?.lines() {
        let (source, target) = line.split_once(' ').ok_or("an edge needs two ends")?;
        edges.push(((source.parse()?, target.parse()?), 1.0));
    }

    let settings = Settings { theta: 1.0, ..Settings::default() };
    let mut layout = Layout::<f32, 2>::from_positioned(settings, nodes, edges);
    // The first tick starts the threads and allocates the tree.
    layout.iteration();
    let started = Instant::now();
    for _ in 0..ticks {
        layout.iteration();
    }
    println!("{}", started.elapsed().as_secs_f64() * 1e3 / f64::from(ticks));
    Ok(())
}
