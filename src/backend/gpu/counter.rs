//! Noticing work that a driver dropped.
//!
//! Metal reports a command buffer that its watchdog killed as complete. So each submission ends by
//! counting itself on the device, and whatever is read back is trusted only if the count is right.

use super::buffers::{Buffers, filled};
use super::device::Gpu;
use super::kernel::{Kernel, Pass};
use super::readback::Readback;
use super::shaders::Shader;
use crate::physics::SimulationError;

/// Not 0, which is what a dropped read-back would hold.
const FIRST_COUNT: u32 = 1;

pub(super) struct Counter {
    buffer: wgpu::Buffer,
    kernel: Kernel,
    expected: u32,
    /// From the last read, as the window asks for the positions again and again.
    spare: Option<Readback>,
}

impl Counter {
    pub fn new(gpu: &Gpu, buffers: &Buffers) -> Self {
        let buffer = filled(gpu, "counter", &[FIRST_COUNT]);
        let kernel = Kernel::new(gpu, buffers, Shader::Counter, &[&buffer]);
        Self { buffer, kernel, expected: FIRST_COUNT, spare: None }
    }

    /// Call at the end of each submission.
    pub fn encode(&mut self, pass: &mut Pass<'_>) {
        self.expected = self.expected.wrapping_add(1);
        self.kernel.run_workgroups(pass, 1, 1);
    }

    /// Starts to read `sources`, which hold records of four floats.
    pub fn read(&mut self, gpu: &Gpu, sources: &[&wgpu::Buffer]) -> CheckedRead {
        let sources = [sources, &[&self.buffer]].concat();
        let bytes = sources.iter().map(|source| source.size()).sum();
        let spare = self.spare.take().filter(|spare| spare.bytes() == bytes);
        let mut readback = spare.unwrap_or_else(|| Readback::new(gpu, bytes));
        let submission = readback.submit(gpu, &sources);
        CheckedRead { readback, submission, expected: self.expected }
    }

    /// Empties `slot` once its records have arrived, and returns what `convert` makes of them.
    pub fn take<T>(
        &mut self,
        slot: &mut Option<CheckedRead>,
        gpu: &Gpu,
        convert: impl FnOnce(&[[f32; 4]]) -> T,
    ) -> Result<Option<T>, SimulationError> {
        gpu.collect()?;
        let Some(mut read) = slot.take_if(|read| read.readback.has_arrived()) else {
            return Ok(None);
        };
        let converted = read.readback.read(gpu, |bytes| {
            let (records, count) = bytes.split_at(bytes.len() - size_of::<u32>());
            if bytemuck::pod_read_unaligned::<u32>(count) != read.expected {
                return Err(gpu.failure("the driver dropped work without reporting it"));
            }
            // wgpu aligns a mapping to 8 bytes.
            Ok(Some(convert(bytemuck::cast_slice(records))))
        })?;
        self.spare = Some(read.readback);
        converted
    }
}

/// Records on their way to the host, followed by the count.
pub(super) struct CheckedRead {
    readback: Readback,
    submission: wgpu::SubmissionIndex,
    expected: u32,
}

impl CheckedRead {
    pub fn awaited(&self) -> Option<&wgpu::SubmissionIndex> {
        (!self.readback.has_arrived()).then_some(&self.submission)
    }
}
