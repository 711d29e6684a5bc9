//! Lays one graph out under each model, and compares the drawings by their measures.

use springloom::{Effort, Estimate, Graph, GraphKind, Model, Settings};

fn main() -> Result<(), springloom::Error> {
    let graph = Graph::generate(GraphKind::SmallWorld, 1000, 1)?;
    let value = |estimate: Option<Estimate>| estimate.map_or(f64::NAN, |estimate| estimate.value);
    println!("{:22} crossings  neighbourhood  stress", "model");
    for &model in Model::ALL {
        let layout = springloom::layout_with(&graph, Settings::default().model(model))?;
        println!(
            "{:22} {:9} {:14.3} {:7.3}",
            model.name(),
            layout.crossings(Effort::Exact).value,
            value(layout.neighbourhood(Effort::Exact)),
            value(layout.stress(Effort::Exact)),
        );
    }
    Ok(())
}
