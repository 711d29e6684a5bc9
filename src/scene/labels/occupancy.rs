//! A spatial index of the areas that labels have taken.

use glam::{IVec2, Vec2};

use crate::scene::area::Area;

/// Areas, each with the number of its owner, in a grid of buckets.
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

    /// The owners of the areas that overlap `area`. An owner may be repeated.
    pub fn meeting(&self, area: Area) -> impl Iterator<Item = usize> {
        let near = self.buckets_under(area).flat_map(|bucket| &self.buckets[bucket]);
        near.filter(move |(_, other)| other.meets(&area)).map(|(owner, _)| *owner)
    }
}
