//! A force law and a cooling function of one's own. They run on the CPU and on a GPU alike.

use springloom::{CoolingCurve, CustomLaw, Graph, GraphKind, Settings};

fn main() -> Result<(), springloom::Error> {
    let screened_push = |distance: f64| (-distance / 20.0).exp() / distance;
    let stiffening_pull = |length: f64| length.powi(3);
    let settings = Settings::default()
        .custom_law(CustomLaw::new(screened_push, stiffening_pull)?)
        .cooling_curve(CoolingCurve::new(|done| (1.0 - done).powi(2))?);

    let layout = springloom::layout_with(&Graph::generate(GraphKind::Grid, 400, 1)?, settings)?;
    let diagonal = layout.distance(0, 399).expect("the grid has these nodes");
    println!("the grid's diagonal is {diagonal:.1} long");
    Ok(())
}
