//! Upright rectangles of a target's pixels.

use glam::UVec2;

/// A part of a target, in pixels. It is not empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Canvas {
    pub origin: UVec2,
    pub size: UVec2,
    pub pixels_per_point: f32,
}

impl Canvas {
    /// What lies at or after `start` and before `end`, if anything does.
    pub fn part_between(self, [start, end]: [UVec2; 2]) -> Option<Self> {
        let (origin, end) = (start.max(self.origin), end.min(self.end()));
        origin.cmplt(end).all().then(|| Self { origin, size: end - origin, ..self })
    }

    /// Parts that hold each pixel outside `holes` once.
    pub(super) fn without(self, holes: &[Self]) -> Vec<Self> {
        holes.iter().fold(vec![self], |parts, hole| {
            parts.into_iter().flat_map(|part| part.around(*hole)).flatten().collect()
        })
    }

    /// Keeps the pass's draws to this part.
    pub fn confine(self, pass: &mut wgpu::RenderPass) {
        pass.set_scissor_rect(self.origin.x, self.origin.y, self.size.x, self.size.y);
    }

    fn end(self) -> UVec2 {
        self.origin + self.size
    }

    fn around(self, hole: Self) -> [Option<Self>; 4] {
        let Some(hole) = self.part_between([hole.origin, hole.end()]) else {
            return [Some(self), None, None, None];
        };
        let (start, end) = (hole.origin, hole.end());
        let above = [UVec2::ZERO, UVec2::MAX.with_y(start.y)];
        let below = [end.with_x(0), UVec2::MAX];
        let left = [start.with_x(0), end.with_x(start.x)];
        let right = [start.with_x(end.x), end.with_x(u32::MAX)];
        [above, below, left, right].map(|corners| self.part_between(corners))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Random;

    #[test]
    fn the_parts_hold_each_uncovered_pixel_once() {
        let mut random = Random::new(3);
        let mut any = || {
            let [origin, size] =
                [(); 2].map(|()| UVec2::from([(); 2].map(|()| random.bits() as u32 % 8)));
            Canvas { origin, size: size + 1, pixels_per_point: 1.0 }
        };
        for round in 0..500 {
            let (whole, holes) = (any(), Vec::from_iter((0..round % 5).map(|_| any())));
            let parts = whole.without(&holes);
            for pixel in (0..256).map(|index| UVec2::new(index % 16, index / 16)) {
                let holds = |it: &&Canvas| (it.origin.cmple(pixel) & pixel.cmplt(it.end())).all();
                let is_uncovered = holds(&&whole) && !holes.iter().any(|hole| holds(&hole));
                assert_eq!(parts.iter().filter(holds).count(), usize::from(is_uncovered));
            }
        }
    }
}
