//! Axis-aligned rectangles on the canvas.

use glam::Vec2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Area {
    pub low: Vec2,
    pub high: Vec2,
}

impl Area {
    pub fn around(centre: Vec2, size: Vec2) -> Self {
        Self { low: centre - size / 2.0, high: centre + size / 2.0 }
    }

    pub fn centre(&self) -> Vec2 {
        self.low.midpoint(self.high)
    }

    pub fn shifted(&self, by: Vec2) -> Self {
        Self { low: self.low + by, high: self.high + by }
    }

    pub fn grown(&self, margin: Vec2) -> Self {
        Self { low: self.low - margin, high: self.high + margin }
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.low.cmplt(other.high).all() && other.low.cmplt(self.high).all()
    }

    pub fn contains(&self, point: Vec2) -> bool {
        self.low.cmple(point).all() && point.cmple(self.high).all()
    }

    pub fn holds(&self, other: &Self) -> bool {
        self.low.cmple(other.low).all() && other.high.cmple(self.high).all()
    }

    /// The part of a segment that lies inside.
    pub fn clip(&self, [start, end]: [Vec2; 2]) -> Option<[Vec2; 2]> {
        let [enter, leave] = self.shares_inside([start, end])?;
        Some([start.lerp(end, enter), start.lerp(end, leave)])
    }

    /// Where a segment enters and leaves the area, from 0 at its start to 1 at its end.
    pub fn shares_inside(&self, [start, end]: [Vec2; 2]) -> Option<[f32; 2]> {
        let step = end - start;
        let step = Vec2::select(step.cmpeq(Vec2::ZERO), Vec2::splat(1e-12), step);
        let (to_low, to_high) = ((self.low - start) / step, (self.high - start) / step);
        let enter = to_low.min(to_high).max_element().max(0.0);
        let leave = to_low.max(to_high).min_element().min(1.0);
        (step.is_finite() && enter <= leave).then_some([enter, leave])
    }
}
