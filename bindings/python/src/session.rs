//! A layout in motion.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use serde_json::json;
use springloom::{Condition, Error, Measure, Output, Plan};

use crate::errors::{all_with_keywords, exception, invalid};
use crate::graph::Graph;
use crate::layout::Layout;
use crate::process::{HardwareArguments, ProcessOwned, note_use_of_gpu};
use crate::view::View;
use crate::worker::{Control, Worker, internal_error};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct PlanArguments {
    tries: Option<u32>,
    best: Option<String>,
    until: Option<String>,
    project: bool,
    no_overlap: bool,
    radius: Option<String>,
    log_every: Option<u64>,
}

impl PlanArguments {
    fn plan(self) -> PyResult<Plan> {
        let best = self.best.map(|name| name.parse::<Measure>()).transpose();
        let until = self.until.map(|text| text.parse::<Condition>()).transpose();
        let best = best.map_err(|cause| invalid("best", cause))?.unwrap_or_default();
        let mut plan = Plan::default().best(best).project(self.project).no_overlap(self.no_overlap);
        plan.until = until.map_err(|cause| invalid("until", cause))?;
        (plan.tries, plan.radius, plan.log_every) = (self.tries, self.radius, self.log_every);
        Ok(plan)
    }
}

/// The name of a method of the session, the ids that it takes, and its numbers.
type Edit = (String, Vec<String>, Vec<f32>);

/// A tick's number, its milliseconds, and those of its stages.
type Timing = (u64, f64, Vec<(&'static str, f64)>);

fn apply(session: &mut springloom::Session, (name, ids, numbers): &Edit) -> Result<(), Error> {
    match (name.as_str(), &ids[..], &numbers[..]) {
        ("add_node", [id], []) => session.add_node(id),
        ("add_edge", [source, target], []) => session.add_edge(source, target),
        ("remove_node", [id], []) => session.remove_node(id)?,
        ("remove_edge", [one, other], []) => session.remove_edge(one, other)?,
        ("set_charge", [id], &[charge]) => session.set_charge(id, charge)?,
        ("set_stiffness", [one, other], &[factor]) => session.set_stiffness(one, other, factor)?,
        ("set_length", [one, other], &[factor]) => session.set_length(one, other, factor)?,
        ("pin", [id], &[x, y, z]) => session.pin(id, [x, y, z])?,
        ("unpin", [id], []) => session.unpin(id)?,
        ("reheat", [], []) => session.reheat(),
        ("shake", [], []) => session.shake(),
        _ => return Err(Error::InvalidArgument(format!("there is no such edit: {name}"))),
    }
    Ok(())
}

#[pyclass(frozen, module = "springloom._core")]
pub struct Session {
    session: ProcessOwned<Arc<Mutex<springloom::Session>>>,
    worker: Py<Worker>,
    /// False while it has something that a forked child must not use: a GPU, or a file of timings.
    may_be_inherited: bool,
    was_found_idle: AtomicBool,
}

impl Session {
    fn with<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut springloom::Session, &Control) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        self.check_process()?;
        let session = Arc::clone(&self.session);
        self.worker.get().run(py, move |control| {
            let mut session = session.lock().map_err(|_| internal_error())?;
            // An interrupted call may have waited for the lock, and must not act after later ones.
            if control.is_abandoned() {
                return Err(PyRuntimeError::new_err("the call was interrupted"));
            }
            work(&mut session, control).map_err(exception)
        })
    }

    fn check_process(&self) -> PyResult<()> {
        if !self.session.is_inherited() || self.was_found_idle.load(Ordering::Relaxed) {
            return Ok(());
        }
        // A lock that was held at the fork is never released in the child.
        if self.may_be_inherited && self.session.try_lock().is_ok() {
            self.was_found_idle.store(true, Ordering::Relaxed);
            return Ok(());
        }
        Err(PyRuntimeError::new_err(
            "this Simulation was running, recording timings or using a GPU when the process \
             forked; make a new one in the child",
        ))
    }
}

#[pymethods]
impl Session {
    #[new]
    fn new(
        graph: &Graph,
        view: &View,
        hardware: HardwareArguments,
        plan: Option<PlanArguments>,
        timings: Option<PathBuf>,
        worker: Bound<'_, Worker>,
    ) -> PyResult<Self> {
        let (graph, view, hardware) = (graph.0.clone(), view.0.clone(), hardware.hardware()?);
        let plan = plan.map(PlanArguments::plan).transpose()?;
        let (session, may_be_inherited) = worker.get().run(worker.py(), move |control| {
            let mut session =
                springloom::Session::with_view(graph, view, &hardware).map_err(exception)?;
            let is_gpu = session.engine().is_gpu();
            if is_gpu {
                note_use_of_gpu();
            }
            plan.into_iter().try_for_each(|plan| session.set_plan(plan)).map_err(exception)?;
            if let Some(path) = &timings
                && !control.is_abandoned()
            {
                session.record_timings(path).map_err(exception)?;
            }
            Ok((session, !is_gpu && timings.is_none()))
        })?;
        let (session, worker) = (ProcessOwned::new(Arc::new(Mutex::new(session))), worker.unbind());
        Ok(Self { session, worker, may_be_inherited, was_found_idle: AtomicBool::new(false) })
    }

    /// So many steps, or with `None` all, but none at rest. The progress is that of `tries` runs.
    fn step(&self, py: Python<'_>, steps: Option<u64>, tries: u32) -> PyResult<()> {
        self.with(py, move |session, control| {
            let mut taken = 0;
            session.run_while(|session| {
                let of_tries =
                    (session.outcome().scores.len() as f32 + session.progress()) / tries as f32;
                control.set_progress(steps.map_or(of_tries, |steps| taken as f32 / steps as f32));
                taken += 1;
                steps.is_none_or(|steps| taken <= steps) && !control.is_abandoned()
            })
        })
    }

    fn edit(&self, py: Python<'_>, edits: Vec<Edit>) -> PyResult<()> {
        self.with(py, move |session, _| edits.iter().try_for_each(|edit| apply(session, edit)))
    }

    /// Takes the settings and the looks of `view`.
    fn retune(&self, py: Python<'_>, view: &View, is_restart: bool) -> PyResult<()> {
        let springloom::View { settings, style, .. } = view.0.clone();
        self.with(py, move |session, _| {
            session.set_style(style)?;
            if is_restart { session.restart(settings) } else { session.retune(settings) }
        })
    }

    fn view(&self, py: Python<'_>) -> PyResult<View> {
        self.with(py, |session, _| Ok(View(session.view())))
    }

    fn layout(&self, py: Python<'_>) -> PyResult<Layout> {
        self.with(py, |session, _| Ok(Layout { layout: session.layout()?, view: session.view() }))
    }

    /// As JSON.
    fn status(&self, py: Python<'_>) -> PyResult<String> {
        self.with(py, |session, _| {
            let status = json!({
                "backend": session.engine().backend_name(),
                "adapter": session.engine().adapter_name(),
                "model": session.describe_model(),
                "seed": session.settings().seed,
                "ticks": session.ticks(),
                "settled": session.is_settled(),
                "tries": session.outcome().scores,
                "projected_along": session.outcome().projected_along,
                "is_at_rest": session.is_at_rest(),
                "is_unfolding": session.coarse_node_count().is_some(),
                "progress": session.progress(),
            });
            Ok(status.to_string())
        })
    }

    fn take_warnings(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.with(py, |session, _| Ok(all_with_keywords(&session.take_warnings())))
    }

    fn take_timings(&self, py: Python<'_>) -> PyResult<Vec<Timing>> {
        self.with(py, |session, _| {
            let timings = session.take_timings().into_iter();
            Ok(timings
                .map(|timing| (timing.tick, timing.tick_ms, timing.stages().collect()))
                .collect())
        })
    }

    fn finish_recording(&self, py: Python<'_>) -> PyResult<()> {
        self.with(py, |session, _| session.finish_recording())
    }

    fn save_log(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        self.with(py, |session, _| {
            Ok(Output::check(path)?.write_table(&session.outcome().log_table())?)
        })
    }
}
