//! Simulating a part of the graph, while the whole graph's simulation is set aside untouched.

use std::sync::Arc;

use super::Worker;
use crate::physics::{Settings, SimulationError, Start};
use crate::render::SceneBuffers;
use crate::scene::Looks;
use crate::simulation::Simulation;
use crate::viewer::document::Document;
use crate::viewer::growing::PartPlan;
use crate::viewer::messages::{Event, Report};

impl Worker<'_> {
    pub(super) fn show_part(&mut self, plan: PartPlan) -> Result<(), SimulationError> {
        let simulation = simulate(&plan, &self.simulation)?;
        let earlier = (
            std::mem::replace(&mut self.graph, plan.graph),
            std::mem::replace(&mut self.simulation, simulation),
        );
        self.whole.get_or_insert(earlier);
        self.announce_view(plan.looks)
    }

    pub(super) fn show_whole(&mut self, looks: Looks) -> Result<(), SimulationError> {
        let Some((graph, mut simulation)) = self.whole.take() else { return Ok(()) };
        // The back end may have been switched, or lost, meanwhile.
        let engine = self.simulation.engine();
        if engine.adapter_name() != simulation.engine().adapter_name()
            && let Err(error) = simulation.set_engine(engine.clone())
        {
            self.window.report(Report::Warning(error.to_string()));
        }
        (self.graph, self.simulation) = (graph, simulation);
        self.announce_view(looks)
    }

    fn announce_view(&mut self, looks: Looks) -> Result<(), SimulationError> {
        let positions = self.simulation.positions()?;
        self.simulation.take_snapshot();
        self.window.send(Event::SceneBuffers(SceneBuffers::new(self.gpu.device(), &looks)));
        self.has_moved = true;
        self.publish_positions(Some(&positions), true);
        let (snapshot, status) = (self.snapshot(positions), self.status());
        let document = Document::new(Arc::clone(&self.graph), looks, snapshot, status);
        self.window.report(Report::ViewChanged(Box::new(document)));
        Ok(())
    }
}

/// The part at its planned positions, with the settings and on the back end of `earlier`.
fn simulate(plan: &PartPlan, earlier: &Simulation) -> Result<Simulation, SimulationError> {
    let settings = earlier.settings().clone();
    let unmoved = Settings { start: Start::Given, ticks: Some(0), ..settings.clone() };
    let mut simulation = Simulation::new(&plan.graph, unmoved, earlier.engine().clone())?;
    simulation.set_settings(settings)?;
    simulation.set_pinned(0..plan.graph.node_count(), false);
    simulation.set_pinned(plan.pinned.iter().copied(), true);
    match &plan.moving {
        Some(nodes) => simulation.settle_only(nodes.iter().copied()),
        None => simulation.reheat(),
    }
    Ok(simulation)
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;
    use crate::graph::Graph;
    use crate::scene::Theme;
    use crate::simulation::Engine;

    #[test]
    fn newcomers_spread_out_while_the_rest_stays_put() {
        let mut graph = Graph::from_edges(5, vec![[0, 1], [1, 2], [1, 3], [1, 4]]);
        let earlier = Simulation::new(&graph, Settings::default(), Engine::Cpu(Default::default()));
        let placed = [Vec3::new(40.0, 7.0, 0.0), Vec3::new(41.0, 7.0, 0.0)];
        graph.set_positions([&placed[..], &[Vec3::NAN; 3]].concat());
        let looks = Looks::plain(graph.adjacency(), &Theme::DARK);
        let plan = PartPlan {
            graph: graph.into(),
            looks,
            pinned: Vec::new(),
            moving: Some(vec![2, 3, 4]),
        };
        let mut simulation = simulate(&plan, &earlier.unwrap()).unwrap();
        simulation.run().unwrap();
        let positions = simulation.positions().unwrap();
        assert_eq!(positions[..2], placed);
        let is_clear = |at: &Vec3| (0.5..5.0).contains(&at.distance(placed[1]));
        assert!(positions[2..].iter().all(is_clear), "{positions:?}");
    }
}
