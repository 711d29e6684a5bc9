//! Placing the components round the largest.
//!
//! The plane is cut into rows. Each component is a convex stack of intervals, and what has been
//! placed is one interval per row. Components slide in from the left or the right, each near its own
//! direction from the centre, so that packing again moves them little.

use std::f32::consts::PI;

use glam::{DVec3, Vec2, Vec3};

use super::levels::Level;

/// Rows are made taller than the gap where there would be more than this many.
const MAX_ROWS: f32 = 20_000.0;
/// How far from its own direction a component looks for a closer place, beyond its own height.
const SEARCHED_ROWS: i32 = 12;
const GOLDEN_ANGLE: f32 = 2.399_963;

/// The least and the greatest x in a row.
type Interval = [f32; 2];
const EMPTY: Interval = [f32::MAX, f32::MIN];

fn joined([left, right]: Interval, [other_left, other_right]: Interval) -> Interval {
    [left.min(other_left), right.max(other_right)]
}

/// A component's outline, about its own centre.
struct Outline {
    centre: Vec3,
    /// The height of row 0 above the centre: 0 or less.
    bottom: f32,
    rows: Vec<Interval>,
    is_pinned: bool,
}

impl Outline {
    fn area(&self, gap: f32, row_height: f32) -> f32 {
        self.rows.iter().map(|[left, right]| right - left + gap).sum::<f32>() * row_height
    }
}

/// Moves the components round the pinned ones, else the largest, with about `gap` between them.
/// With `keeps_directions` they stay on their side of the largest; otherwise the larger come first.
pub(super) fn pack(level: &Level, positions: &mut [Vec3], gap: f32, keeps_directions: bool) {
    if level.components.count() < 2 {
        return;
    }
    let (outlines, row_height) = outlines(level, positions, gap);
    let anchor = outlines.iter().position(|outline| outline.is_pinned).unwrap_or(0);
    let origin = outlines[anchor].centre;
    let mut heap = Heap {
        origin: origin.truncate(),
        row_height,
        gap,
        lowest_row: 0,
        rows: Default::default(),
    };
    let (fixed, mut loose): (Vec<usize>, Vec<usize>) =
        (0..outlines.len()).partition(|&index| index == anchor || outlines[index].is_pinned);
    fixed.iter().for_each(|&index| heap.add_where_it_is(&outlines[index]));
    let offset = |index: usize| (outlines[index].centre - origin).truncate();
    if keeps_directions {
        loose.sort_by(|&first, &second| {
            (first > 0)
                .cmp(&(second > 0))
                .then(offset(first).length_squared().total_cmp(&offset(second).length_squared()))
        });
    }

    let mut shifts = vec![Vec3::ZERO; outlines.len()];
    let mut area = outlines[anchor].area(gap, row_height);
    for (index, turn) in loose.into_iter().zip(0_u32..) {
        let outline = &outlines[index];
        let own_direction = if keeps_directions { offset(index).try_normalize() } else { None };
        let direction = own_direction.unwrap_or_else(|| {
            Vec2::from_angle(
                (f64::from(turn) * f64::from(GOLDEN_ANGLE) % std::f64::consts::TAU) as f32,
            )
        });
        area += outline.area(gap, row_height);
        shifts[index] = heap.add_near(outline, direction * (area / PI).sqrt()).extend(origin.z)
            - outline.centre;
    }
    for (position, &component) in positions.iter_mut().zip(&level.components.of_node) {
        *position += shifts[component as usize];
    }
}

/// The net push on each component per unit of its charge, from the `pushes` on unit charges at its nodes.
pub(super) fn mean_pushes(level: &Level, pushes: &[Vec3]) -> Vec<Vec3> {
    let mut totals = vec![(DVec3::ZERO, f64::MIN_POSITIVE); level.components.count()];
    for ((push, &charge), &component) in
        pushes.iter().zip(&level.system.charges).zip(&level.components.of_node)
    {
        let total = &mut totals[component as usize];
        *total = (total.0 + push.as_dvec3() * f64::from(charge), total.1 + f64::from(charge));
    }
    totals.into_iter().map(|(push, charge)| (push / charge).as_vec3()).collect()
}

/// Each component's outline, and the height of a row.
fn outlines(level: &Level, positions: &[Vec3], gap: f32) -> (Vec<Outline>, f32) {
    let nodes = || {
        positions
            .iter()
            .zip(&level.components.of_node)
            .map(|(&position, &component)| (position, component as usize))
    };
    let mut boxes = vec![(Vec3::MAX, Vec3::MIN); level.components.count()];
    for (position, component) in nodes() {
        boxes[component] = (boxes[component].0.min(position), boxes[component].1.max(position));
    }
    let pinned =
        || nodes().zip(&level.system.pinned).filter(|&(_, &pinned)| pinned).map(|(node, _)| node);
    let farthest_pin =
        pinned().map(|(position, _)| (position.y - boxes[0].0.y).abs()).fold(0.0, f32::max);
    let room = boxes.iter().map(|(low, high)| (high.y - low.y).powi(2)).sum::<f32>().sqrt();
    let row_height = gap.max(room.max(farthest_pin) / MAX_ROWS);

    let blank = |&(low, high): &(Vec3, Vec3)| Outline {
        centre: low.midpoint(high),
        bottom: (low.y - high.y) / 2.0,
        rows: vec![EMPTY; ((high.y - low.y) / row_height).ceil() as usize + 1],
        is_pinned: false,
    };
    let mut outlines: Vec<Outline> = boxes.iter().map(blank).collect();
    pinned().for_each(|(_, component)| outlines[component].is_pinned = true);
    for (position, component) in nodes() {
        let outline = &mut outlines[component];
        // A node between two rows takes both, so outlines in different rows are a whole row apart.
        let row = (position.y - boxes[component].0.y) / row_height;
        for row in [row.floor(), row.ceil()] {
            outline.rows[row as usize] =
                joined(outline.rows[row as usize], [position.x - outline.centre.x; 2]);
        }
    }
    for outline in outlines.iter_mut().filter(|outline| outline.rows.len() > 2) {
        make_convex(&mut outline.rows, 0, -1.0);
        make_convex(&mut outline.rows, 1, 1.0);
    }
    (outlines, row_height)
}

/// Fills the bays of one `side`, which faces `outward`, so that the outline covers the edges too.
fn make_convex(rows: &mut [Interval], side: usize, outward: f32) {
    let mut hull: Vec<Vec2> = Vec::new();
    for (row, interval) in
        rows.iter().enumerate().filter(|(_, interval)| interval[side] != EMPTY[side])
    {
        let point = Vec2::new(row as f32, interval[side] * outward);
        while let [.., before, last] = hull[..]
            && (last - before).perp_dot(point - before) >= 0.0
        {
            hull.pop();
        }
        hull.push(point);
    }
    for pair in hull.windows(2) {
        for (row, interval) in
            rows.iter_mut().enumerate().take(pair[1].x as usize).skip(pair[0].x as usize)
        {
            interval[side] =
                pair[0].lerp(pair[1], (row as f32 - pair[0].x) / (pair[1].x - pair[0].x)).y
                    * outward;
        }
    }
}

/// What has been placed. Row 0 and x = 0 lie at `origin`.
struct Heap {
    origin: Vec2,
    row_height: f32,
    gap: f32,
    lowest_row: i32,
    rows: std::collections::VecDeque<Interval>,
}

impl Heap {
    fn row(&self, row: i32) -> Interval {
        usize::try_from(row - self.lowest_row)
            .ok()
            .and_then(|index| self.rows.get(index))
            .copied()
            .unwrap_or(EMPTY)
    }

    fn add(&mut self, outline: &Outline, first_row: i32, x: f32) {
        while self.lowest_row > first_row {
            self.rows.push_front(EMPTY);
            self.lowest_row -= 1;
        }
        let first = (first_row - self.lowest_row) as usize;
        self.rows.resize(self.rows.len().max(first + outline.rows.len()), EMPTY);
        for (taken, &[left, right]) in self.rows.range_mut(first..).zip(&outline.rows) {
            *taken = joined(*taken, [left + x, right + x]);
        }
    }

    fn add_where_it_is(&mut self, outline: &Outline) {
        let offset = outline.centre.truncate() - self.origin;
        let row = (offset.y + outline.bottom) / self.row_height;
        self.add(outline, row.floor() as i32, offset.x);
        self.add(outline, row.ceil() as i32, offset.x);
    }

    /// Slides `outline` in at about the height of `wish`, and returns where its centre came to lie.
    fn add_near(&mut self, outline: &Outline, wish: Vec2) -> Vec2 {
        let height = outline.rows.len() as i32;
        let possible = self.lowest_row - height..=self.lowest_row + self.rows.len() as i32;
        let wished_row = (((wish.y + outline.bottom) / self.row_height).round() as i32)
            .clamp(*possible.start(), *possible.end());
        let range = SEARCHED_ROWS + height / 2;
        let stride = (range / (2 * SEARCHED_ROWS)).max(1) as usize;
        let side = wish.x.signum();
        let place = |first_row: i32| {
            let clearance = |(&[left, right], row): (&Interval, i32)| {
                let [taken_left, taken_right] = self.row(row);
                self.gap + if side > 0.0 { taken_right - left } else { right - taken_left }
            };
            let distance =
                outline.rows.iter().zip(first_row..).map(clearance).fold(f32::MIN, f32::max);
            // Above or below the heap, it rests against the heap's tip.
            let [tip_left, tip_right] =
                self.row(first_row.clamp(self.lowest_row, possible.end() - 1));
            let x = if distance > f32::MIN / 2.0 {
                distance * side
            } else {
                tip_left.midpoint(tip_right)
            };
            (first_row, Vec2::new(x, first_row as f32 * self.row_height - outline.bottom))
        };
        let candidates = (wished_row - range..=wished_row + range)
            .step_by(stride)
            .filter(|row| possible.contains(row));
        let closer = |best: (i32, Vec2), other: (i32, Vec2)| {
            if other.1.length_squared() < best.1.length_squared() { other } else { best }
        };
        let (first_row, centre) = candidates.map(place).fold(place(wished_row), closer);
        self.add(outline, first_row, centre.x);
        self.origin + centre
    }
}
