//! Upright rectangles on the canvas, and finding which of them meet.

use glam::{IVec2, Vec2};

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

    /// How far along a segment it enters and leaves.
    pub fn shares_inside(&self, [start, end]: [Vec2; 2]) -> Option<[f32; 2]> {
        let step = end - start;
        let step = Vec2::select(step.cmpeq(Vec2::ZERO), Vec2::splat(1e-12), step);
        let (to_low, to_high) = ((self.low - start) / step, (self.high - start) / step);
        let enter = to_low.min(to_high).max_element().max(0.0);
        let leave = to_low.max(to_high).min_element().min(1.0);
        (step.is_finite() && enter <= leave).then_some([enter, leave])
    }
}

/// Numbered areas in a grid of buckets.
pub(super) struct Occupancy {
    low: Vec2,
    counts: IVec2,
    buckets: Vec<Vec<(usize, Area)>>,
}

impl Occupancy {
    const BUCKET: Vec2 = Vec2::new(96.0, 32.0);

    pub fn new(canvas: Area) -> Self {
        let counts = ((canvas.high - canvas.low) / Self::BUCKET).as_ivec2().max(IVec2::ZERO) + 1;
        let buckets = vec![Vec::new(); counts.element_product() as usize];
        Self { low: canvas.low, counts, buckets }
    }

    fn buckets_under(&self, area: Area) -> impl Iterator<Item = usize> + use<> {
        let [first, last] = [area.low, area.high].map(|corner| {
            ((corner - self.low) / Self::BUCKET).as_ivec2().clamp(IVec2::ZERO, self.counts - 1)
        });
        let columns = self.counts.x;
        (first.y..=last.y)
            .flat_map(move |y| (first.x..=last.x).map(move |x| (y * columns + x) as usize))
    }

    pub fn insert(&mut self, owner: usize, area: Area) {
        self.buckets_under(area).for_each(|bucket| self.buckets[bucket].push((owner, area)));
    }

    pub fn remove(&mut self, owner: usize, area: Area) {
        for bucket in self.buckets_under(area) {
            self.buckets[bucket].retain(|(other, _)| *other != owner);
        }
    }

    /// The owners of what meets `area`, some perhaps more than once.
    pub fn meeting(&self, area: Area) -> impl Iterator<Item = usize> {
        let near = self.buckets_under(area).flat_map(|bucket| &self.buckets[bucket]);
        near.filter(move |(_, other)| other.meets(&area)).map(|(owner, _)| *owner)
    }
}
