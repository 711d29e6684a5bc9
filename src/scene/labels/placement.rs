//! Giving labels places beside their nodes, so that no two overlap.

use std::f32::consts::TAU;

use glam::Vec2;

use super::occlusion::OcclusionMap;
use super::occupancy::Occupancy;
use crate::scene::area::Area;

pub(super) const LINE_HEIGHT: f32 = 12.0;
/// Between a node's rim and its label.
const GAP: f32 = 2.5;
const DIRECTIONS: u8 = 16;
/// How much further out each ring of slots lies. Beyond the first, a leader line joins the label to
/// its node.
const RINGS: [f32; 3] = [0.0, 12.0, 26.0];
/// How much cheaper another slot must be before a shown label moves, in [`OcclusionMap`]'s units.
const MOVE_COST: f32 = 60.0;
const PLATE_MARGIN: Vec2 = Vec2::new(5.0, 4.0);
/// How much of the text's colour the border of a plate has.
pub(crate) const PLATE_BORDER_SHARE: f32 = 0.8;

/// One of the candidate positions around a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot(u8);

impl Slot {
    fn ring(self) -> usize {
        usize::from(self.0 / DIRECTIONS)
    }

    fn direction(self) -> Vec2 {
        Vec2::from_angle(f32::from(self.0 % DIRECTIONS) * TAU / f32::from(DIRECTIONS))
    }

    /// Readers look to the right first, then left, above and below, and at corners last.
    fn penalty(self) -> f32 {
        const BY_DIRECTION: [u8; DIRECTIONS as usize] =
            [0, 5, 5, 7, 3, 7, 6, 6, 1, 6, 5, 6, 2, 6, 4, 4];
        f32::from(BY_DIRECTION[usize::from(self.0 % DIRECTIONS)]) + 45.0 * self.ring() as f32
    }
}

/// Which slots a label may take.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    /// Left, right, above or below.
    Sides,
    Around,
    /// Also the outer rings, with a leader line.
    Leaders,
}

/// What a label's position must satisfy.
#[derive(Clone, Copy)]
pub(super) struct Constraints {
    /// The least space to the other labels.
    pub spacing: Vec2,
    pub reach: Reach,
    /// How much of the drawing the label may hide, in [`OcclusionMap`]'s units. `None` for no
    /// limit.
    pub max_hidden: Option<f32>,
}

/// A label that is to be placed.
pub(super) struct Request {
    pub node: usize,
    pub centre: Vec2,
    pub radius: f32,
    pub width: f32,
    /// Where it was in the last frame.
    pub earlier: Option<Slot>,
    pub constraints: Constraints,
    pub has_plate: bool,
    pub opacity: f32,
}

/// A label in its place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placed {
    pub node: usize,
    pub slot: Slot,
    pub area: Area,
    /// Which point of the text is nearest the node: -1 its left end, 0 its middle, 1 its right end.
    pub anchor: f32,
    /// A line from the node's rim to a label in an outer ring.
    pub leader: Option<[Vec2; 2]>,
    /// A box behind the label of a selected node, in the background's colour and with a border.
    pub plate: Option<Area>,
    /// Less than 1 while the selection lies elsewhere, or the node far back.
    pub opacity: f32,
}

impl Placed {
    /// The area that the label covers, with its plate.
    pub fn footprint(&self) -> Area {
        self.plate.unwrap_or(self.area)
    }
}

impl Request {
    fn at(&self, slot: Slot) -> Placed {
        let (direction, size) = (slot.direction(), Vec2::new(self.width, LINE_HEIGHT));
        // A node whose label has a plate has a ring too.
        let (gap, margin) =
            if self.has_plate { (2.0 * GAP, PLATE_MARGIN) } else { (GAP, Vec2::ZERO) };
        let touch = self.centre + direction * (self.radius + gap + RINGS[slot.ring()]);
        // Near the top and the bottom the label slides along; elsewhere its end faces the node.
        let shift = (direction * Vec2::new(1.5, 1.42)).clamp(Vec2::NEG_ONE, Vec2::ONE);
        let area = Area::around(touch + shift * (size / 2.0 + margin), size);
        let plate = self.has_plate.then(|| area.grown(margin));
        let leader = (slot.ring() > 0).then(|| [self.centre + direction * self.radius, touch]);
        let anchor = -(shift.x * 0.8).round();
        Placed { node: self.node, slot, area, anchor, leader, plate, opacity: self.opacity }
    }
}

/// The canvas, and what labels must keep clear of.
pub(super) struct Obstacles<'a> {
    pub canvas: Area,
    pub reserved: &'a [Area],
    /// `None` if too many nodes are in view to avoid them.
    pub occlusion: Option<OcclusionMap>,
}

/// Places `requests` in order, and leaves out those that find no room.
pub(super) fn place(requests: &[Request], obstacles: &Obstacles) -> Vec<Placed> {
    const IMPROVEMENT_ROUNDS: usize = 2;
    let mut taken = Occupancy::new(obstacles.canvas);
    obstacles.reserved.iter().for_each(|&area| taken.insert(usize::MAX, area));
    let mut placer = Placer { requests, obstacles, taken, placed: vec![None; requests.len()] };
    for (label, request) in requests.iter().enumerate() {
        let kept = request.earlier.map(|slot| request.at(slot));
        let kept = kept.filter(|kept| placer.is_free(label, kept));
        placer.set(label, kept.or_else(|| placer.best(label)));
    }
    if obstacles.occlusion.is_some() {
        for _ in 0..IMPROVEMENT_ROUNDS {
            (0..requests.len()).for_each(|label| placer.improve(label));
        }
    }
    placer.placed.into_iter().flatten().collect()
}

struct Placer<'a> {
    requests: &'a [Request],
    obstacles: &'a Obstacles<'a>,
    taken: Occupancy,
    placed: Vec<Option<Placed>>,
}

impl Placer<'_> {
    fn set(&mut self, label: usize, place: Option<Placed>) {
        if let Some(old) = std::mem::replace(&mut self.placed[label], place) {
            self.taken.remove(label, old.footprint());
        }
        if let Some(new) = place {
            self.taken.insert(label, new.footprint());
        }
    }

    fn options(&self, label: usize) -> impl Iterator<Item = Placed> {
        let (count, step) = match self.requests[label].constraints.reach {
            Reach::Sides => (DIRECTIONS, usize::from(DIRECTIONS / 4)),
            Reach::Around => (DIRECTIONS, 1),
            Reach::Leaders => (DIRECTIONS * RINGS.len() as u8, 1),
        };
        (0..count).step_by(step).map(move |slot| self.requests[label].at(Slot(slot)))
    }

    fn blockers(&self, label: usize, place: &Placed) -> impl Iterator<Item = usize> {
        let request = &self.requests[label];
        // A shown label needs less room to stay than it did to appear, so that it does not flicker.
        let share = if request.earlier == Some(place.slot) { 0.5 } else { 1.0 };
        let needed = place.footprint().grown(share * request.constraints.spacing);
        self.taken.meeting(needed).filter(move |&other| other != label)
    }

    /// Whether `place` would do if no other label were in the way.
    fn is_allowed(&self, label: usize, place: &Placed) -> bool {
        let limit =
            self.requests[label].constraints.max_hidden.zip(self.obstacles.occlusion.as_ref());
        self.obstacles.canvas.holds(&place.footprint())
            && limit.is_none_or(|(max_hidden, occlusion)| occlusion.under(place.area) <= max_hidden)
    }

    fn is_free(&self, label: usize, place: &Placed) -> bool {
        self.is_allowed(label, place) && self.blockers(label, place).next().is_none()
    }

    fn cost(&self, label: usize, place: &Placed) -> f32 {
        /// Close to another node or edge, a label might be taken for that one's.
        const SURROUNDINGS: Vec2 = Vec2::new(5.0, 4.0);
        let hidden = self.obstacles.occlusion.as_ref().map_or(0.0, |occlusion| {
            occlusion.under(place.area) + 0.1 * occlusion.under(place.area.grown(SURROUNDINGS))
        });
        let is_kept = self.requests[label].earlier == Some(place.slot);
        hidden + place.slot.penalty() - if is_kept { MOVE_COST } else { 0.0 }
    }

    fn best(&self, label: usize) -> Option<Placed> {
        let free = self.options(label).filter(|place| self.is_free(label, place));
        let with_costs = free.map(|place| (self.cost(label, &place), place));
        with_costs.min_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, place)| place)
    }

    /// Moves a label to a better place, if need be by moving one other out of the way.
    fn improve(&mut self, label: usize) {
        const MAX_ATTEMPTS: usize = 6;
        self.set(label, self.best(label).or(self.placed[label]));
        let own = self.placed[label];
        let own_cost = own.map_or(f32::INFINITY, |place| self.cost(label, &place));
        let mut moves: Vec<_> = self
            .options(label)
            .map(|place| (own_cost - self.cost(label, &place), place))
            .filter(|(gain, place)| *gain > 0.0 && self.is_allowed(label, place))
            .filter_map(|(gain, place)| {
                let mut blockers = self.blockers(label, &place);
                let other = blockers.next().filter(|&other| other < self.requests.len())?;
                blockers.all(|next| next == other).then_some((gain, place, other))
            })
            .collect();
        moves.sort_by(|one, other| other.0.total_cmp(&one.0));
        for (gain, place, other) in moves.into_iter().take(MAX_ATTEMPTS) {
            let Some(theirs) = self.placed[other] else { continue };
            self.set(label, Some(place));
            let loss = |moved: &Placed| self.cost(other, moved) - self.cost(other, &theirs);
            if let Some(moved) = self.best(other).filter(|moved| loss(moved) < gain) {
                return self.set(other, Some(moved));
            }
            self.set(label, own);
        }
    }
}
