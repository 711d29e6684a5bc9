//! Giving labels places beside their nodes, so that no two overlap.

use std::f32::consts::TAU;

use glam::Vec2;

use super::area::Occupancy;
use super::clutter::Clutter;
use super::{Area, LINE_HEIGHT};

/// Between a node's rim and its label.
const GAP: f32 = 2.5;
const DIRECTIONS: u8 = 16;
/// How much further out each ring of slots lies. Beyond the first, a line leads to the label.
const RINGS: [f32; 3] = [0.0, 12.0, 26.0];
/// What a label that is on show must gain to move, in [`Clutter`]'s units.
const RELUCTANCE: f32 = 60.0;

/// One of the places round a node.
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
    fn awkwardness(self) -> f32 {
        const BY_DIRECTION: [u8; DIRECTIONS as usize] =
            [0, 5, 5, 7, 3, 7, 6, 6, 1, 6, 5, 6, 2, 6, 4, 4];
        f32::from(BY_DIRECTION[usize::from(self.0 % DIRECTIONS)]) + 45.0 * self.ring() as f32
    }
}

/// A label that wants a place.
pub(super) struct Request {
    pub node: usize,
    pub centre: Vec2,
    pub radius: f32,
    pub width: f32,
    /// Where it was in the last frame.
    pub earlier: Option<Slot>,
    /// Whether it is so wanted that it needs no empty space round it.
    pub is_favoured: bool,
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
    /// From the node's rim to a label that stands further off.
    pub leader: Option<[Vec2; 2]>,
    /// Less than 1 while the selection lies elsewhere.
    pub opacity: f32,
}

impl Request {
    fn at(&self, slot: Slot) -> Placed {
        let (direction, half) = (slot.direction(), Vec2::new(self.width, LINE_HEIGHT) / 2.0);
        let touch = self.centre + direction * (self.radius + GAP + RINGS[slot.ring()]);
        // Near the top and the bottom the label slides along; elsewhere its end faces the node.
        let shift = (direction * Vec2::new(1.5, 1.42)).clamp(Vec2::NEG_ONE, Vec2::ONE);
        let area = Area::around(touch + shift * half, 2.0 * half);
        let leader = (slot.ring() > 0).then(|| [self.centre + direction * self.radius, touch]);
        let anchor = -(shift.x * 0.8).round();
        Placed { node: self.node, slot, area, anchor, leader, opacity: self.opacity }
    }
}

/// The canvas, and what labels must keep clear of.
pub(super) struct Ground<'a> {
    pub canvas: Area,
    pub reserved: &'a [Area],
    /// The least space between two labels.
    pub spacing: Vec2,
    /// Only where nodes are few; then every label is worth some trouble.
    pub clutter: Option<Clutter>,
}

/// Serves `requests` in order, and leaves out those that find no room.
pub(super) fn place(requests: &[Request], ground: &Ground) -> Vec<Placed> {
    const POLISHING_ROUNDS: usize = 2;
    let mut taken = Occupancy::new(ground.canvas);
    ground.reserved.iter().for_each(|&area| taken.insert(usize::MAX, area));
    let mut board = Board { requests, ground, taken, placed: vec![None; requests.len()] };
    for (label, request) in requests.iter().enumerate() {
        let kept = request.earlier.map(|slot| request.at(slot));
        let kept = kept.filter(|kept| board.is_free(label, kept));
        board.set(label, kept.or_else(|| board.best(label)));
    }
    if ground.clutter.is_some() {
        for _ in 0..POLISHING_ROUNDS {
            (0..requests.len()).for_each(|label| board.improve(label));
        }
    }
    board.placed.into_iter().flatten().collect()
}

struct Board<'a> {
    requests: &'a [Request],
    ground: &'a Ground<'a>,
    taken: Occupancy,
    placed: Vec<Option<Placed>>,
}

impl Board<'_> {
    fn set(&mut self, label: usize, place: Option<Placed>) {
        if let Some(old) = std::mem::replace(&mut self.placed[label], place) {
            self.taken.remove(label, old.area);
        }
        if let Some(new) = place {
            self.taken.insert(label, new.area);
        }
    }

    fn options(&self, label: usize) -> impl Iterator<Item = Placed> {
        let is_worth_trouble = self.ground.clutter.is_some() || self.requests[label].is_favoured;
        let (count, step) = match is_worth_trouble {
            true => (DIRECTIONS * RINGS.len() as u8, 1),
            false => (DIRECTIONS, usize::from(DIRECTIONS / 4)),
        };
        (0..count).step_by(step).map(move |slot| self.requests[label].at(Slot(slot)))
    }

    fn blockers(&self, label: usize, place: &Placed) -> impl Iterator<Item = usize> {
        let request = &self.requests[label];
        // One that is on show needs less room to stay than it did to appear, so it does not blink.
        let spacing = if request.is_favoured { super::TIGHT_SPACING } else { self.ground.spacing };
        let spacing = spacing * if request.earlier == Some(place.slot) { 0.5 } else { 1.0 };
        self.taken.meeting(place.area.grown(spacing)).filter(move |&other| other != label)
    }

    fn is_free(&self, label: usize, place: &Placed) -> bool {
        self.ground.canvas.holds(&place.area) && self.blockers(label, place).next().is_none()
    }

    fn cost(&self, label: usize, place: &Placed) -> f32 {
        /// Close to another node or edge, a label might be taken for that one's.
        const SURROUNDINGS: Vec2 = Vec2::new(5.0, 4.0);
        let hidden = self.ground.clutter.as_ref().map_or(0.0, |clutter| {
            clutter.under(place.area) + 0.1 * clutter.under(place.area.grown(SURROUNDINGS))
        });
        let is_kept = self.requests[label].earlier == Some(place.slot);
        hidden + place.slot.awkwardness() - if is_kept { RELUCTANCE } else { 0.0 }
    }

    fn best(&self, label: usize) -> Option<Placed> {
        let free = self.options(label).filter(|place| self.is_free(label, place));
        let priced = free.map(|place| (self.cost(label, &place), place));
        priced.min_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, place)| place)
    }

    /// Moves a label to a better place, if need be by moving one other out of the way.
    fn improve(&mut self, label: usize) {
        const MOST_ATTEMPTS: usize = 6;
        self.set(label, self.best(label).or(self.placed[label]));
        let own = self.placed[label];
        let own_cost = own.map_or(f32::INFINITY, |place| self.cost(label, &place));
        let mut wishes: Vec<_> = self
            .options(label)
            .map(|place| (own_cost - self.cost(label, &place), place))
            .filter(|(gain, place)| *gain > 0.0 && self.ground.canvas.holds(&place.area))
            .filter_map(|(gain, place)| {
                let mut blockers = self.blockers(label, &place);
                let other = blockers.next().filter(|&other| other < self.requests.len())?;
                blockers.all(|next| next == other).then_some((gain, place, other))
            })
            .collect();
        wishes.sort_by(|one, other| other.0.total_cmp(&one.0));
        for (gain, place, other) in wishes.into_iter().take(MOST_ATTEMPTS) {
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
