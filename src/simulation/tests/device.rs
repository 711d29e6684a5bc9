//! What only the WGSL back end has: slices, limits and faults.

use super::forces::{cloud, tick_at};
use super::*;
use crate::physics::{Dimensions, Law, SimulationError};

fn impatient() -> Engine {
    on_gpu(Gpu::for_test(Tuning { slice_ms: 0.0, min_slice_nodes: 1, ..Tuning::SOFTWARE }))
}

#[test]
fn slicing_a_tick_or_folding_its_dispatches_changes_nothing() {
    let graph = generated(GraphKind::ScaleFree, 5000);
    let whole = laid_out(&graph, for_ticks(10), &engines()[0]);
    let mut sliced = started(&graph, for_ticks(10), impatient()).unwrap();
    assert!(!sliced.step().unwrap());
    sliced.run().unwrap();
    assert!(sliced.positions().unwrap() == whole);
    assert!(sliced.backend.take_timings().iter().map(|timing| timing.tick).eq(1..=10));

    let folded = on_gpu(Gpu::for_test(Tuning { workgroups_per_row: 2, ..Tuning::SOFTWARE }));
    assert!(laid_out(&graph, for_ticks(10), &folded) == whole);
}

#[test]
fn a_slow_tick_is_dropped_when_theta_changes() {
    let (system, positions) = cloud(5000, Dimensions::Two);
    let moved = |slices_at_theta_zero| {
        let mut backend = impatient().load(&system, &positions).unwrap();
        for _ in 0..slices_at_theta_zero {
            assert!(!backend.step(&tick_at(0.0, Law::SPRING)));
        }
        while !backend.step(&tick_at(1.0, Law::SPRING)) {}
        backend.positions()
    };
    assert!(moved(3) == moved(0));
}

#[test]
fn without_timestamp_queries_ticks_get_wall_time() {
    let engine = on_gpu(Gpu::private_for_test(wgpu::Features::empty()));
    let timings = at_rest(&star(50), for_ticks(5), &engine).backend.take_timings();
    assert_eq!(timings.len(), 5);
    assert!(timings.iter().all(|timing| timing.stage_ms.is_none()));
    assert!(timings.iter().any(|timing| timing.tick_ms > 0.0));
}

#[test]
fn a_graph_beyond_the_limits_is_refused() {
    let (system, positions) = cloud(3_200_000, Dimensions::Three);
    let error = engines()[0].load(&system, &positions).err().unwrap();
    assert!(
        error.to_string().ends_with("it needs a buffer of 131 MiB, and the limit is 128 MiB"),
        "{error}"
    );
}

#[test]
fn a_lost_device_is_an_error() {
    let gpu = Gpu::private_for_test(wgpu::Features::TIMESTAMP_QUERY);
    let mut simulation = started(&star(50), Settings::default(), on_gpu(gpu.clone())).unwrap();
    simulation.step().unwrap();
    gpu.device().destroy();
    assert!(matches!(simulation.run(), Err(SimulationError::Device { .. })));
    assert!(matches!(simulation.positions(), Err(SimulationError::Device { .. })));
}

#[test]
fn the_cpu_goes_on_from_the_last_positions_and_makes_up_the_lost_ticks() {
    let gpu = Gpu::private_for_test(wgpu::Features::TIMESTAMP_QUERY);
    let engine = Engine::cpu().with_gpu(gpu.clone(), true);
    let mut simulation = started(&star(50), for_ticks(30), engine).unwrap();
    let step_ten_times = |run: &mut Run| (0..10).for_each(|_| assert!(run.step().unwrap()));
    step_ten_times(&mut simulation);
    simulation.positions().unwrap();
    step_ten_times(&mut simulation);
    let last_seen = simulation.last_positions();
    gpu.device().destroy();
    while simulation.backend.engine().is_gpu() {
        simulation.backend.is_idle().unwrap();
    }
    assert_eq!(simulation.positions().unwrap(), last_seen);
    assert!(
        matches!(&simulation.backend.warnings[..], [warning] if warning.ends_with("going on with the CPU"))
    );

    let kept = simulation.ticks();
    assert!((10..20).contains(&kept), "{kept}");
    simulation.backend.take_timings();
    simulation.run().unwrap();
    assert!(simulation.backend.take_timings().iter().map(|timing| timing.tick).eq(kept + 1..=30));
}

#[test]
fn under_auto_the_cpu_takes_a_graph_that_is_too_large() {
    let graph = Graph::from_edges(3_200_000, Vec::new());
    let settings = Settings {
        dimensions: Dimensions::Three,
        start: crate::physics::Start::Random,
        ..for_ticks(0)
    };
    let gpu = Gpu::for_test(Tuning::SOFTWARE);
    let mut simulation =
        started(&graph, settings, Engine::cpu().with_gpu(gpu.clone(), true)).unwrap();
    assert!(simulation.backend.warnings[0].contains("too large"));
    assert!(matches!(simulation.set_engine(on_gpu(gpu)), Err(SimulationError::TooLarge { .. })));
    assert_eq!(simulation.backend.engine().backend_name(), "cpu");
    assert_eq!(simulation.positions().unwrap().len(), 3_200_000);
}

#[test]
fn the_stage_times_hold_each_pass_s_first_dispatch() {
    use crate::physics::Stage;
    // The exact walk is a pass of one dispatch, and by far the most work.
    let settings = Settings { theta: 0.0, ..for_ticks(5) };
    let engine = on_gpu(Gpu::private_for_test(wgpu::Features::TIMESTAMP_QUERY));
    let timings =
        at_rest(&generated(GraphKind::ScaleFree, 4000), settings, &engine).backend.take_timings();
    // A busy machine only ever adds time, so each stage is judged by its quickest tick.
    let quickest_ms = Stage::ALL.map(|stage| {
        let times = timings.iter().map(|timing| timing.stage_ms.unwrap()[stage as usize]);
        times.min_by(f64::total_cmp).unwrap()
    });
    let largest_ms = quickest_ms.into_iter().fold(f64::MIN_POSITIVE, f64::max);
    assert_eq!(quickest_ms[Stage::Repulsion as usize], largest_ms, "{quickest_ms:?}");
}
