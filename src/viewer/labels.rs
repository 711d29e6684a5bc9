//! The labels on the canvas. A frame only places and stamps them; the typesetter does the rest.

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use egui::epaint::RectShape;
use egui::{Rect, Shape, StrokeKind};
use foldhash::{HashMap, HashSet};
use glam::Vec2;

use super::atlas::Atlas;
use super::canvas::{Overlay, on_canvas, on_screen};
use super::document::Document;
use super::style;
use super::typesetter::{Delivery, Order, Typesetter};
use crate::graph::Graph;
use crate::scene::fonts::Lettering;
use crate::scene::labels::{
    Area, BASELINE_DROP, LEADER_OPACITY, LEADER_WIDTH, PLATE_BORDER_SHARE, Placed, Shortlist,
    arrange,
};
use crate::scene::{Looks, Picture, Scene, Style, Theme, label_text};

/// A pass over all nodes waits this long for each, so that it takes a small share of the time.
const SHORTLIST_INTERVAL_PER_NODE: Duration = Duration::from_nanos(600);
const MAX_REMEMBERED_WIDTHS: usize = 200_000;
const FIRST_ATLAS_SIDE: u32 = 1024;
const LARGEST_ATLAS_SIDE: u32 = 8192;

/// What the texts and their pixels depend on.
struct Edition {
    number: u64,
    graph: Weak<Graph>,
    attribute: Option<String>,
    lettering: Lettering,
}

/// What the places depend on, apart from the widths.
struct Occasion {
    picture: Picture,
    looks: Looks,
    snapshot_number: u64,
    reserved: Vec<Area>,
}

impl Occasion {
    fn is_like(&self, other: &Self) -> bool {
        (self.picture, self.snapshot_number) == (other.picture, other.snapshot_number)
            && self.reserved == other.reserved
            && Arc::ptr_eq(&self.looks.nodes, &other.looks.nodes)
            && self.looks.chosen() == other.looks.chosen()
    }
}

#[derive(Default)]
pub(super) struct Labels {
    /// Counts the changes of the positions.
    pub snapshot_number: u64,
    placed: Vec<Placed>,
    typesetter: Option<Typesetter>,
    edition: Option<Edition>,
    occasion: Option<Occasion>,
    shortlist: Shortlist,
    shortlisted: Option<Instant>,
    is_shortlist_stale: bool,
    width_ems: HashMap<usize, f32>,
    is_measuring: bool,
    atlas: Option<Atlas>,
    /// Those in the atlas, or on their way.
    drawn: HashSet<usize>,
}

impl Labels {
    /// What was shown last.
    pub fn placed(&self) -> &[Placed] {
        &self.placed
    }

    /// From here on the interface finds fonts for any script. Call it in every frame.
    pub fn attend(&mut self, context: &egui::Context) {
        if self.typesetter.as_ref().is_none_or(|typesetter| typesetter.context != *context) {
            *self = Self { typesetter: Some(Typesetter::start(context)), ..Self::default() };
        }
    }

    fn hide(&mut self) {
        (self.occasion, self.shortlisted) = (None, None);
        self.placed.clear();
    }

    /// The labels of `picture`, which fills `rect`.
    pub fn shape(
        &mut self,
        context: &egui::Context,
        rect: Rect,
        document: &Document,
        style: &Style,
        (picture, overlay): (Picture, &Overlay),
    ) -> Shape {
        let Document { graph, looks, snapshot, status, .. } = document;
        // While the graph unfolds, its nodes stand in heaps.
        if !style.labels || status.coarse_node_count.is_some() {
            self.hide();
            return Shape::Noop;
        }
        let scene = &Scene { graph, positions: &snapshot.positions, looks, style, picture };
        let lettering = Lettering::of(&scene.picture.theme, context.pixels_per_point());
        let edition = self.revise(graph, scene, lettering);
        let has_news = self.take_deliveries(context, edition);
        let area = |it: &Rect| Area { low: on_canvas(rect, it.min), high: on_canvas(rect, it.max) };
        let occasion = Occasion {
            picture: scene.picture,
            looks: scene.looks.clone(),
            snapshot_number: self.snapshot_number,
            reserved: overlay.covered.iter().map(area).collect(),
        };
        let has_changed = self.occasion.as_ref().is_none_or(|last| !last.is_like(&occasion));
        self.is_shortlist_stale |= has_changed;
        if self.renew_shortlist(context, scene) || has_changed || has_news {
            let width_ems = |node| self.width_ems.get(&node).copied();
            self.placed =
                arrange(scene, &self.shortlist, &self.placed, &occasion.reserved, width_ems);
            self.order_missing(scene, edition, lettering);
        }
        self.occasion = Some(occasion);
        let pointed = overlay.pointed.map(|(node, name)| (node, area(&name)));
        self.paint(rect, scene, pointed, context.pixels_per_point())
    }

    /// Forgets what no longer holds, and returns the edition's number.
    fn revise(&mut self, graph: &Arc<Graph>, scene: &Scene, lettering: Lettering) -> u64 {
        let (graph, attribute) = (Arc::downgrade(graph), &scene.style.label);
        let last = self.edition.as_ref();
        let same_texts =
            last.filter(|last| last.graph.ptr_eq(&graph) && last.attribute == *attribute);
        if let Some(edition) = same_texts.filter(|last| last.lettering == lettering) {
            return edition.number;
        }
        let number = last.map_or(0, |last| last.number + 1);
        self.edition = Some(Edition { number, graph, attribute: attribute.clone(), lettering });
        self.hide();
        self.width_ems.clear();
        self.drawn.clear();
        self.atlas.iter_mut().for_each(Atlas::clear);
        self.is_measuring = false;
        number
    }

    fn take_deliveries(&mut self, context: &egui::Context, edition: u64) -> bool {
        let deliveries = self.typesetter.iter().flat_map(|it| it.deliveries.try_iter());
        let current: Vec<_> = deliveries.filter(|(number, _)| *number == edition).collect();
        let mut has_news = false;
        for (_, delivery) in current {
            match delivery {
                Delivery::WidthsInEms(widths) => {
                    self.width_ems.extend(widths);
                    (self.is_measuring, has_news) = (false, true);
                }
                Delivery::Sprites(sprites) => {
                    let atlas =
                        self.atlas.get_or_insert_with(|| Atlas::new(context, FIRST_ATLAS_SIDE));
                    if !sprites.iter().all(|(node, sprite)| atlas.insert(*node, sprite)) {
                        has_news |= self.make_room(context);
                    }
                }
            }
        }
        has_news
    }

    /// Starts a fresh atlas, unless not even the largest can hold what is on show.
    fn make_room(&mut self, context: &egui::Context) -> bool {
        let largest = LARGEST_ATLAS_SIDE.min(context.input(|input| input.max_texture_side) as u32);
        let side = self.atlas.as_ref().map_or(0, Atlas::side);
        let is_mostly_stale = self.drawn.len() > 4 * self.placed.len();
        if side >= largest && self.drawn.len() <= self.placed.len() {
            return false;
        }
        let side = if is_mostly_stale { side } else { largest.min(2 * side) };
        self.atlas = Some(Atlas::new(context, side));
        self.drawn.clear();
        true
    }

    fn renew_shortlist(&mut self, context: &egui::Context, scene: &Scene) -> bool {
        let interval = SHORTLIST_INTERVAL_PER_NODE * scene.positions.len() as u32;
        let wait =
            self.shortlisted.map_or(Duration::ZERO, |last| interval.saturating_sub(last.elapsed()));
        if !self.is_shortlist_stale {
            return false;
        }
        if !wait.is_zero() {
            context.request_repaint_after(wait);
            return false;
        }
        self.shortlist = Shortlist::of(scene, self.placed.iter().map(|label| label.node));
        (self.shortlisted, self.is_shortlist_stale) = (Some(Instant::now()), false);
        true
    }

    fn order_missing(&mut self, scene: &Scene, edition: u64, lettering: Lettering) {
        let Some(typesetter) = &self.typesetter else { return };
        let with_text = |node| (node, label_text(scene.graph, scene.style.label.as_deref(), node));
        let placed = self.placed.iter().map(|label| label.node);
        let texts: Vec<_> = placed.filter(|&node| self.drawn.insert(node)).map(with_text).collect();
        if !texts.is_empty() {
            typesetter.order(Order::Draw { edition, lettering, texts });
        }
        // One order at a time, so that none pile up while the view rushes on.
        if self.is_measuring {
            return;
        }
        if self.width_ems.len() > MAX_REMEMBERED_WIDTHS {
            self.width_ems.retain(|node, _| self.drawn.contains(node));
        }
        let unknown = self.shortlist.nodes().filter(|node| !self.width_ems.contains_key(node));
        let texts: Vec<_> = unknown.map(with_text).collect();
        self.is_measuring = !texts.is_empty();
        if self.is_measuring {
            typesetter.order(Order::Measure { edition, texts });
        }
    }

    fn paint(
        &self,
        rect: Rect,
        scene: &Scene,
        pointed: Option<(usize, Area)>,
        scale: f32,
    ) -> Shape {
        let Some(atlas) = &self.atlas else { return Shape::Noop };
        let on_screen = |point| on_screen(rect, point);
        let is_hidden = |label: &Placed| {
            pointed.is_some_and(|(node, name)| node == label.node || name.meets(&label.footprint()))
        };
        let (mut mesh, mut shapes) = (atlas.mesh(), Vec::new());
        let Theme { text, background, .. } = scene.picture.theme;
        let shown = self.placed.iter().filter(|label| !is_hidden(label));
        for &Placed { node, area, leader, plate, opacity, .. } in shown {
            let baseline_start = Vec2::new(area.low.x, area.centre().y + BASELINE_DROP);
            atlas.stamp(&mut mesh, node, on_screen(baseline_start), scale, opacity);
            if let Some(ends) = leader {
                let ink = style::colour(text).gamma_multiply(LEADER_OPACITY * opacity);
                shapes.push(Shape::line_segment(ends.map(on_screen), (LEADER_WIDTH, ink)));
            }
            if let Some(Area { low, high }) = plate {
                let (plate, fill) = (
                    Rect::from_two_pos(on_screen(low), on_screen(high)),
                    style::colour(background),
                );
                let border = (1.0, fill.lerp_to_gamma(style::colour(text), PLATE_BORDER_SHARE));
                shapes.push(RectShape::new(plate, 4, fill, border, StrokeKind::Inside).into());
            }
        }
        shapes.push(mesh.into());
        Shape::Vec(shapes)
    }
}
