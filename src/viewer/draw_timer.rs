//! Submits the drawing of the graph, and measures it for the renderer's budget and the timings.

use web_time::Instant;

use crate::backend::gpu::{Gpu, PassTimer};
use crate::render::{Budget, Canvas, Renderer, Work};
use crate::scene::{LayoutSample, Picture};

/// Passes may overlap on the device, so their sum may exceed the wall time, but not by this factor.
const MAX_OVERLAP: f64 = 4.0;

/// The front end's clock.
pub(crate) trait WallClock {
    fn now(&self) -> Instant;
    /// Waits until `gpu` has finished `submission`, and tells the time.
    fn after(&self, gpu: &Gpu, submission: wgpu::SubmissionIndex) -> Instant;
}

/// A frame whose timestamps are on their way.
struct Pending {
    frame: u64,
    began: Instant,
    /// Unless the budget has its wall time, or nothing to learn.
    work: Option<Work>,
}

pub(super) struct DrawTimer {
    gpu: Gpu,
    clock: Box<dyn WallClock>,
    passes: PassTimer<Pending>,
    /// Whether the latest timestamps were plausible.
    trusts_timestamps: bool,
}

impl DrawTimer {
    pub fn new(gpu: &Gpu, clock: Box<dyn WallClock>) -> Self {
        Self { gpu: gpu.clone(), clock, passes: PassTimer::new(gpu), trusts_timestamps: false }
    }

    /// Draws the next batch, and says whether [`Self::take_finished`] will report `frame`.
    ///
    /// The batch is a submission of its own, which does not wait for the display. Without timestamps
    /// it is awaited: a callback would come with the next frame, and make any device seem slow.
    pub fn draw(
        &mut self,
        frame: u64,
        renderer: &mut Renderer,
        goal: (&Picture, &LayoutSample, Canvas),
    ) -> bool {
        let Self { gpu, clock, passes, trusts_timestamps } = self;
        let mut encoder = gpu.device().create_command_encoder(&Default::default());
        let mut reading = passes.begin();
        let mut work = renderer.draw(gpu.queue(), &mut encoder, goal, reading.as_mut());
        let (awaited, is_timed) = (work.take_if(|_| !*trusts_timestamps), reading.is_some());
        if let Some(reading) = reading {
            passes.end(reading, &mut encoder, Pending { frame, began: clock.now(), work });
        }
        let commands = encoder.finish();
        let Some(work) = awaited else {
            gpu.queue().submit([commands]);
            return is_timed;
        };
        // Ticks that are ahead in the queue must not count.
        let began = clock.after(gpu, gpu.queue().submit([]));
        let ended = clock.after(gpu, gpu.queue().submit([commands]));
        renderer.budget.learn(work, (ended - began).as_secs_f32() * 1e3);
        is_timed
    }

    /// Each frame whose timestamps have arrived, with its milliseconds if they are plausible.
    pub fn take_finished(&mut self, budget: &mut Budget) -> Vec<(u64, Option<f64>)> {
        let (finished, now) = (self.passes.take_finished(), self.clock.now());
        let conclude = |(Pending { frame, began, work }, pass_ms): (_, Option<Vec<f64>>)| {
            if pass_ms.as_ref().is_some_and(Vec::is_empty) {
                return (frame, None);
            }
            let max_ms = MAX_OVERLAP * (now - began).as_secs_f64() * 1e3;
            let ms =
                pass_ms.map(|passes| passes.iter().sum()).filter(|&ms| 0.0 < ms && ms <= max_ms);
            self.trusts_timestamps = ms.is_some();
            if let Some((work, ms)) = work.zip(ms) {
                budget.learn(work, ms as f32);
            }
            (frame, ms)
        };
        finished.into_iter().map(conclude).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::time::Duration;

    use glam::{UVec2, Vec3};

    use super::*;
    use crate::graph::Adjacency;
    use crate::render::SceneBuffers;
    use crate::scene::{Camera, Looks, Theme};

    /// The time, and what each submission adds to it.
    struct FakeClock(Cell<Instant>, Duration);

    impl WallClock for FakeClock {
        fn now(&self) -> Instant {
            self.0.get()
        }

        fn after(&self, gpu: &Gpu, _: wgpu::SubmissionIndex) -> Instant {
            gpu.poll(wgpu::PollType::wait_indefinitely()).unwrap();
            self.0.update(|now| now + self.1);
            self.now()
        }
    }

    #[test]
    fn without_timestamps_the_wall_time_decides_between_drafts_and_whole_pictures() {
        let gpu = Gpu::private_for_test(wgpu::Features::empty());
        let (device, adjacency) = (gpu.device(), Adjacency::from_edges(50_000, &[]));
        let positions: Vec<_> = (0..50_000)
            .map(|node| Vec3::new((node % 250) as f32, (node / 250) as f32, 0.0))
            .collect();
        let sample = LayoutSample::of(&adjacency, &positions);
        let picture = Picture::plain(Camera::default(), 512.0, sample.density);
        let canvas = Canvas { origin: UVec2::ZERO, size: UVec2::splat(512), pixels_per_point: 1.0 };
        let scene = SceneBuffers::new(device, &Looks::plain(&adjacency, &Theme::DARK));
        let positions = SceneBuffers::upload_positions(device, &positions);
        for (ms, wanted) in [(1, [true, true, false, false]), (100, [true; 4])] {
            let clock = FakeClock(Instant::now().into(), Duration::from_millis(ms));
            let mut timer = DrawTimer::new(&gpu, Box::new(clock));
            let mut renderer = Renderer::new(device, wgpu::TextureFormat::Rgba8Unorm);
            let are_drafts = [0, 1, 2, 3].map(|frame| {
                renderer.show(&scene, &positions);
                assert!(!timer.draw(frame, &mut renderer, (&picture, &sample, canvas)));
                renderer.is_unfinished()
            });
            assert_eq!(are_drafts, wanted, "{ms} ms");
        }
    }
}
