//! Lays a graph out and saves it: `cargo run --release --example export -- [GRAPH]`.

use springloom::Graph;

fn main() -> Result<(), springloom::Error> {
    let graph = match std::env::args().nth(1) {
        Some(path) => Graph::open(path)?,
        None => Graph::from_pairs([
            ("yarn", "warp"),
            ("yarn", "weft"),
            ("warp", "cloth"),
            ("weft", "cloth"),
            ("cloth", "coat"),
        ]),
    };
    let layout = springloom::layout(&graph)?;
    for (id, [x, y, _]) in layout.positions().take(5) {
        println!("{id}: {x:.2}, {y:.2}");
    }
    for name in ["layout.csv", "layout.gexf", "layout.svg"] {
        let path = std::env::temp_dir().join(name);
        layout.save(&path)?;
        println!("wrote {}", path.display());
    }
    Ok(())
}
