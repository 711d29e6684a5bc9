//! Keeps the best of several tries, parts its nodes, and saves it as a picture and as a view.

use springloom::{ExportOptions, Graph, GraphKind, Measure, Plan, Session, Settings, Style};

fn main() -> Result<(), springloom::Error> {
    let mut session =
        Session::new(Graph::generate(GraphKind::ScaleFree, 80, 1)?, Settings::default())?;
    session.set_style(Style::default().color("community").size("degree"))?;
    session.set_plan(
        Plan::default().tries(5).best(Measure::Crossings).no_overlap(true).radius("degree"),
    )?;
    session.run()?;
    for score in &session.outcome().scores {
        println!("seed {}: {} crossings", score.seed, Measure::Crossings.brief(score.estimate));
    }

    let layout = session.layout()?;
    for name in ["springloom-best.png", "springloom-best.json"] {
        let path = std::env::temp_dir().join(name);
        layout.save_with(&path, &ExportOptions::default().image_size([1200, 900]))?;
        println!("wrote seed {} to {}", session.settings().seed, path.display());
    }
    Ok(())
}
