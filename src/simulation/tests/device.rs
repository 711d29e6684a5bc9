//! What only the WGSL back end has: submissions, slices, limits and faults.

use std::sync::Arc;

use super::forces::{cloud, tick_at};
use super::*;
use crate::physics::{Dimensions, Law, SimulationError, Stage, WorkCounts};
use crate::simulation::fallback::FallbackBackend;

fn impatient() -> Engine {
    on_gpu(Gpu::for_test(Tuning { submission_ms: 0.0, min_slice_visits: 1e5, ..Tuning::HARDWARE }))
}

/// Fills each submission with ticks, however slow they are.
fn patient() -> Gpu {
    Gpu::for_test(Tuning { submission_ms: 1e9, ..Tuning::HARDWARE })
}

fn counts(run: &Run) -> WorkCounts {
    run.backend.inner().unwrap().work_counts().unwrap()
}

#[test]
fn neither_the_tuning_nor_sharing_submissions_changes_a_result() {
    let graph = generated(GraphKind::ScaleFree, 300);
    let run = |gpu: Gpu| {
        let mut run = started(&graph, for_ticks(150), on_gpu(gpu)).unwrap();
        (0..77).for_each(|_| while !run.step().unwrap() {});
        run.drag(3, Vec3::X);
        run.run().unwrap();
        let timings = run.backend.take_timings();
        assert!(timings.iter().map(|timing| timing.tick).eq(1..=run.ticks()));
        assert!(timings.iter().all(|timing| timing.stage_ms.is_some()));
        (run.positions().unwrap(), counts(&run).submissions as f64 / run.ticks() as f64)
    };
    let (together, alone) = (run(patient()), run(Gpu::for_test(Tuning::SOFTWARE).drawn_with()));
    assert!(together.0 == alone.0);
    assert!(together.1 < 0.4 && alone.1 >= 1.0, "{} and {} per tick", together.1, alone.1);
}

#[test]
fn a_device_that_also_draws_holds_no_tick_back() {
    let gpu = patient().drawn_with();
    let mut run = started(&star(50), for_ticks(60), on_gpu(gpu.clone())).unwrap();
    for _ in 0..50 {
        assert!(run.step().unwrap());
        let buffer = run.backend.inner().unwrap().position_buffer(None).unwrap();
        let drawn = crate::backend::gpu::read::<[f32; 4]>(&gpu, &buffer).unwrap();
        assert_eq!(Vec3::from_slice(&drawn[1]), run.positions().unwrap()[1]);
    }
}

/// Large enough for three dispatches of the tree, and with a hub.
#[test]
fn a_tick_that_does_not_sort_takes_few_dispatches() {
    let (mut system, positions) = cloud(66_000, Dimensions::Two);
    Arc::make_mut(&mut system).adjacency = star(65_999).adjacency().clone();
    let mut backend = on_gpu(patient().drawn_with()).load(&system, &positions).unwrap();
    let cold = Tick { heat: 0.0, cutoff: Some(0.1), ..tick_at(2.0, Law::SPRING) };
    (0..5).for_each(|_| assert!(backend.step(&cold)));
    let counts = backend.work_counts().unwrap();
    assert_eq!((counts.ticks_without_sort, counts.dispatches_without_sort), (1, 8));
}

#[test]
fn a_calm_layout_is_seldom_sorted_and_a_stirred_one_at_once() {
    let (system, positions) = cloud(600, Dimensions::Two);
    let mut backend = engines()[0].load(&system, &positions).unwrap();
    let mut sorts = |heat, ticks| {
        (0..ticks)
            .for_each(|_| while !backend.step(&Tick { heat, ..tick_at(0.8, Law::SPRING) }) {});
        backend.positions();
        let timings = backend.take_timings().into_iter();
        timings.filter(|timing| timing.stage_ms.unwrap()[Stage::Sort as usize] > 0.0).count()
    };
    assert_eq!(sorts(0.0, 40), 4);
    assert_eq!(sorts(1.0, 4), 4);
    assert!(sorts(1.0, 40) > 0);
}

#[test]
fn under_auto_small_levels_run_on_the_cpu() {
    let graph = generated(GraphKind::Grid, 2500);
    for may_fall_back in [true, false] {
        let engine = Engine::cpu().with_gpu(patient(), may_fall_back);
        let mut run = started(&graph, seeded(), engine.clone()).unwrap();
        let is_on_device = |run: &Run| run.backend.inner().unwrap().position_buffer(None).is_some();
        assert!(!run.is_on_full_graph());
        assert_eq!(is_on_device(&run), !may_fall_back);
        assert_eq!(run.backend.engine().to_string(), engine.to_string());
        // A coarse level's size decides; the full graph stays where it was put.
        for (count, is_large) in [(4999, false), (5000, true)] {
            let mut backend = FallbackBackend::new(engine.clone(), cloud(9000, Dimensions::Two).0);
            let (level, positions) = cloud(count, Dimensions::Two);
            backend.load(level, positions).unwrap();
            let has_buffer = backend.inner().unwrap().position_buffer(None).is_some();
            assert_eq!(has_buffer, is_large || !may_fall_back);
        }
        while may_fall_back && !run.is_on_full_graph() {
            run.step().unwrap();
        }
        assert!(is_on_device(&run));
    }
}

#[test]
fn slicing_a_tick_or_folding_its_dispatches_changes_nothing() {
    let graph = generated(GraphKind::ScaleFree, 2000);
    let whole = laid_out(&graph, for_ticks(10), &engines()[0]);
    let mut sliced = started(&graph, for_ticks(10), impatient()).unwrap();
    assert!(!sliced.step().unwrap());
    sliced.run().unwrap();
    assert!(sliced.positions().unwrap() == whole);
    assert!(sliced.backend.take_timings().iter().map(|timing| timing.tick).eq(1..=10));

    let folded = on_gpu(Gpu::for_test(Tuning { workgroups_per_row: 2, ..Tuning::HARDWARE }));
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
    let gpu = Gpu::for_test(Tuning::HARDWARE);
    let mut simulation =
        started(&graph, settings, Engine::cpu().with_gpu(gpu.clone(), true)).unwrap();
    assert!(simulation.backend.warnings[0].contains("too large"));
    assert!(matches!(simulation.set_engine(on_gpu(gpu)), Err(SimulationError::TooLarge { .. })));
    assert_eq!(simulation.backend.engine().backend_name(), "cpu");
    assert_eq!(simulation.positions().unwrap().len(), 3_200_000);
}

#[test]
fn the_stage_times_hold_each_pass_s_first_dispatch() {
    // The exact walk is a pass of one dispatch, and by far the most work.
    let settings = Settings { theta: 0.0, ..for_ticks(5) };
    let engine = on_gpu(Gpu::private_for_test(wgpu::Features::TIMESTAMP_QUERY));
    let timings =
        at_rest(&generated(GraphKind::ScaleFree, 1500), settings, &engine).backend.take_timings();
    // A busy machine only ever adds time, so each stage is judged by its quickest tick.
    let quickest_ms = Stage::ALL.map(|stage| {
        let times = timings.iter().map(|timing| timing.stage_ms.unwrap()[stage as usize]);
        times.min_by(f64::total_cmp).unwrap()
    });
    let largest_ms = quickest_ms.into_iter().fold(f64::MIN_POSITIVE, f64::max);
    assert_eq!(quickest_ms[Stage::Repulsion as usize], largest_ms, "{quickest_ms:?}");
}
