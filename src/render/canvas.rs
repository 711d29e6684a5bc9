//! The rectangle of a render target that is drawn to.

use glam::UVec2;

/// A part of a target, in pixels. It is not empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Canvas {
    pub origin: UVec2,
    pub size: UVec2,
    pub pixels_per_point: f32,
}

impl Canvas {
    /// The intersection with the rectangle from `start` to `end`, which is exclusive. `None` if it
    /// is empty.
    pub fn part_between(self, [start, end]: [UVec2; 2]) -> Option<Self> {
        let (origin, end) = (start.max(self.origin), end.min(self.origin + self.size));
        origin.cmplt(end).all().then(|| Self { origin, size: end - origin, ..self })
    }

    /// Sets the pass's scissor rectangle to this canvas.
    pub fn confine(self, pass: &mut wgpu::RenderPass) {
        pass.set_scissor_rect(self.origin.x, self.origin.y, self.size.x, self.size.y);
    }
}
