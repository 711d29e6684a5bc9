//! Balls, and a tree that finds those that overlap.

use glam::Vec3;

const LEAF_SIZE: usize = 12;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ball {
    pub centre: Vec3,
    pub radius: f32,
}

impl Ball {
    /// Touching is no overlap. Double precision keeps rounding from hiding one.
    pub fn overlaps(self, other: Self) -> bool {
        let reach = f64::from(self.radius) + f64::from(other.radius);
        self.centre.as_dvec3().distance_squared(other.centre.as_dvec3()) < reach * reach
    }

    pub fn scaled(self, factor: f32) -> Self {
        Self { radius: self.radius * factor, ..self }
    }

    fn bounds(self) -> Bounds {
        Bounds { low: self.centre - self.radius, high: self.centre + self.radius }
    }
}

#[derive(Clone, Copy)]
struct Bounds {
    low: Vec3,
    high: Vec3,
}

impl Bounds {
    const EMPTY: Self = Self { low: Vec3::INFINITY, high: Vec3::NEG_INFINITY };

    fn joined(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    fn meets(self, other: Self) -> bool {
        (self.low.cmple(other.high) & other.low.cmple(self.high)).all()
    }
}

/// Partitions `items` at `middle` across their longest extent. Returns the axis and the place.
pub(super) fn bisect<T>(items: &mut [T], middle: usize, at: impl Fn(&T) -> Vec3) -> (usize, f32) {
    let points = items.iter().map(|item| Bounds { low: at(item), high: at(item) });
    let bounds = points.fold(Bounds::EMPTY, Bounds::joined);
    let axis = (bounds.high - bounds.low).max_position();
    items.select_nth_unstable_by(middle, |one, other| at(one)[axis].total_cmp(&at(other)[axis]));
    (axis, at(&items[middle])[axis])
}

/// A k-d tree with bounding boxes. Cell 1 is the root, and cell `n` holds `2n` and `2n + 1`.
pub(super) struct BallTree {
    cuts: Vec<(usize, f32)>,
    bounds: Vec<Bounds>,
    leaves: Vec<Vec<(usize, Ball)>>,
}

impl BallTree {
    /// Holds no ball yet, and is balanced for balls that lie about where these do.
    pub fn shaped_for(balls: &[Ball]) -> Self {
        let leaf_count = (balls.len() / LEAF_SIZE).next_power_of_two();
        let mut tree = Self {
            cuts: vec![(0, 0.0); leaf_count],
            bounds: vec![Bounds::EMPTY; 2 * leaf_count],
            leaves: vec![Vec::new(); leaf_count],
        };
        tree.cut(1, &mut balls.iter().map(|ball| ball.centre).collect::<Vec<_>>());
        tree
    }

    /// Holds `balls`, under their indices.
    pub fn of(balls: &[Ball]) -> Self {
        let mut tree = Self::shaped_for(balls);
        balls.iter().enumerate().for_each(|(index, &ball)| tree.insert(index, ball));
        tree
    }

    fn cut(&mut self, cell: usize, centres: &mut [Vec3]) {
        if cell < self.cuts.len() {
            let middle = centres.len() / 2;
            self.cuts[cell] = bisect(centres, middle, |&centre| centre);
            self.cut(2 * cell, &mut centres[..middle]);
            self.cut(2 * cell + 1, &mut centres[middle..]);
        }
    }

    pub fn insert(&mut self, index: usize, ball: Ball) {
        let mut cell = 1;
        loop {
            self.bounds[cell] = self.bounds[cell].joined(ball.bounds());
            let Some(&(axis, place)) = self.cuts.get(cell) else { break };
            cell = 2 * cell + usize::from(ball.centre[axis] >= place);
        }
        self.leaves[cell - self.cuts.len()].push((index, ball));
    }

    /// Whether `accepts` holds for the index of any ball that overlaps `ball`. Stops at the first.
    pub fn any(&self, ball: Ball, mut accepts: impl FnMut(usize) -> bool) -> bool {
        let (bounds, mut cell) = (ball.bounds(), 1);
        loop {
            if self.bounds[cell].meets(bounds) {
                if cell < self.cuts.len() {
                    cell *= 2;
                    continue;
                }
                let leaf = &self.leaves[cell - self.cuts.len()];
                if leaf.iter().any(|&(index, other)| ball.overlaps(other) && accepts(index)) {
                    return true;
                }
            }
            // On to the next sibling of the cell, or of its nearest ancestor that has one.
            cell = (cell + 1) >> cell.trailing_ones();
            if cell == 1 {
                return false;
            }
        }
    }
}
