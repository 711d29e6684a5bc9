//! The labels on the canvas. A frame only places and paints them; the typesetter does the rest.

mod atlas;
mod typesetter;

use std::collections::VecDeque;
use std::sync::Arc;

use egui::epaint::RectShape;
use egui::{Rect, Shape, StrokeKind};
use foldhash::{HashMap, HashSet};
use glam::Vec2;

use super::canvas::{Overlay, on_canvas, on_screen};
use super::document::{Document, Snapshot};
use super::jobs::{SharedRunner, Task};
use super::style;
use crate::scene::fonts::{FontSource, Lettering, Sprite};
use crate::scene::labels::{
    Area, BASELINE_DROP, LEADER_OPACITY, LEADER_WIDTH, PLATE_BORDER_SHARE, Placed, Shortlist,
    arrange,
};
use crate::scene::{Looks, Picture, Scene, Theme, label_text};
use crate::{Graph, Style};
use atlas::Atlas;
use typesetter::{Fallbacks, Typesetter};

/// Shortlisting reads every node, so the pause between two runs grows with the graph.
const SHORTLIST_SECONDS_PER_NODE: f64 = 600e-9;
const MAX_REMEMBERED_WIDTHS: usize = 200_000;
const FIRST_ATLAS_SIDE: u32 = 1024;
const MAX_ATLAS_SIDE: u32 = 8192;

/// What the labels' places depend on, apart from their widths.
struct Inputs {
    picture: Picture,
    looks: Looks,
    snapshot: Arc<Snapshot>,
    reserved: Vec<Area>,
}

impl PartialEq for Inputs {
    fn eq(&self, other: &Self) -> bool {
        (self.picture, &self.reserved) == (other.picture, &other.reserved)
            && Arc::ptr_eq(&self.snapshot, &other.snapshot)
            && Arc::ptr_eq(&self.looks.nodes, &other.looks.nodes)
            && self.looks.chosen() == other.looks.chosen()
    }
}

/// All that is known of the labels of one graph, attribute and lettering.
#[derive(Default)]
struct Cache {
    key: Option<(Arc<Graph>, Option<String>, Lettering)>,
    placed: Vec<Placed>,
    inputs: Option<Inputs>,
    shortlist: Shortlist,
    /// By egui's clock.
    next_shortlist_time: f64,
    is_shortlist_stale: bool,
    width_ems: HashMap<usize, f32>,
    measuring: Task<Vec<(usize, f32)>>,
    drawing: VecDeque<Task<Vec<(usize, Sprite)>>>,
    /// The nodes whose sprites are in the atlas, or on their way.
    drawn: HashSet<usize>,
    atlas: Option<Atlas>,
}

pub(super) struct Labels {
    typesetter: Typesetter,
    fallbacks: Fallbacks,
    cache: Cache,
}

impl Labels {
    pub fn new(runner: SharedRunner, fonts: FontSource) -> Self {
        let (fallbacks, cache) = Default::default();
        Self { typesetter: Typesetter::new(runner, fonts), fallbacks, cache }
    }

    /// Starts afresh in `context`, which has neither the fonts nor the texture of an earlier one.
    pub fn attach(&mut self, context: &egui::Context) {
        (self.fallbacks, self.cache) = (self.typesetter.find_fallbacks(context), Cache::default());
    }

    pub fn install_fonts(&mut self, context: &egui::Context) {
        self.fallbacks.install(context);
    }

    /// The labels of the last frame.
    pub fn placed(&self) -> &[Placed] {
        &self.cache.placed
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
        let (Document { graph, looks, snapshot, status, .. }, cache) = (document, &mut self.cache);
        // While the graph unfolds, many nodes share one position.
        if !style.labels || status.coarse_node_count.is_some() {
            (cache.inputs, cache.next_shortlist_time, cache.placed) = (None, 0.0, Vec::new());
            return Shape::Noop;
        }
        let scene = &Scene { graph, positions: &snapshot.positions, looks, style, picture };
        let lettering = Lettering::of(&picture.theme, context.pixels_per_point());
        let is_current = cache.key.as_ref().is_some_and(|key| {
            Arc::ptr_eq(&key.0, graph) && (&key.1, key.2) == (&style.label, lettering)
        });
        if !is_current {
            let key = Some((Arc::clone(graph), style.label.clone(), lettering));
            *cache = Cache { key, ..Cache::default() };
        }
        let has_news = cache.collect(context);
        let area = |it: &Rect| Area { low: on_canvas(rect, it.min), high: on_canvas(rect, it.max) };
        let reserved = overlay.covered.iter().map(area).collect();
        let inputs = Inputs { picture, looks: looks.clone(), snapshot: snapshot.clone(), reserved };
        let has_changed = cache.inputs.as_ref() != Some(&inputs);
        cache.is_shortlist_stale |= has_changed;
        if cache.renew_shortlist(context, scene) || has_changed || has_news {
            let width_ems = |node| cache.width_ems.get(&node).copied();
            cache.placed =
                arrange(scene, &cache.shortlist, &cache.placed, &inputs.reserved, width_ems);
            cache.typeset_missing(&self.typesetter, scene, lettering);
        }
        cache.inputs = Some(inputs);
        let pointed = overlay.pointed.map(|(node, name)| (node, area(&name)));
        cache.paint(rect, scene, pointed, context.pixels_per_point())
    }
}

impl Cache {
    /// Takes what the typesetter has finished. Says whether the labels must be placed again.
    fn collect(&mut self, context: &egui::Context) -> bool {
        let widths = self.measuring.take().and_then(Result::ok);
        let mut has_news = widths.is_some();
        self.width_ems.extend(widths.unwrap_or_default());
        while let Some(sprites) = self.drawing.front_mut().and_then(Task::take) {
            self.drawing.pop_front();
            let atlas = self.atlas.get_or_insert_with(|| Atlas::new(context, FIRST_ATLAS_SIDE));
            if !sprites.iter().flatten().all(|(node, sprite)| atlas.insert(*node, sprite)) {
                has_news |= self.make_room(context);
            }
        }
        has_news
    }

    /// Starts a fresh atlas, unless not even the largest can hold what is on show.
    fn make_room(&mut self, context: &egui::Context) -> bool {
        let largest = MAX_ATLAS_SIDE.min(context.input(|input| input.max_texture_side) as u32);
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
        let now = context.input(|input| input.time);
        if !self.is_shortlist_stale {
            return false;
        }
        if now < self.next_shortlist_time {
            context.request_repaint_after_secs((self.next_shortlist_time - now) as f32);
            return false;
        }
        self.shortlist = Shortlist::of(scene, self.placed.iter().map(|label| label.node));
        self.next_shortlist_time = now + SHORTLIST_SECONDS_PER_NODE * scene.positions.len() as f64;
        self.is_shortlist_stale = false;
        true
    }

    fn typeset_missing(&mut self, typesetter: &Typesetter, scene: &Scene, lettering: Lettering) {
        let with_text = |node| (node, label_text(scene.graph, scene.style.label.as_deref(), node));
        let placed = self.placed.iter().map(|label| label.node);
        let texts: Vec<_> = placed.filter(|&node| self.drawn.insert(node)).map(with_text).collect();
        if !texts.is_empty() {
            self.drawing.push_back(typesetter.shape(texts, move |it| Sprite::of(&it, lettering)));
        }
        // One job at a time, so that none pile up while the view moves quickly.
        if self.measuring.is_busy() {
            return;
        }
        if self.width_ems.len() > MAX_REMEMBERED_WIDTHS {
            self.width_ems.retain(|node, _| self.drawn.contains(node));
        }
        let unknown = self.shortlist.nodes().filter(|node| !self.width_ems.contains_key(node));
        let texts: Vec<_> = unknown.map(with_text).collect();
        if !texts.is_empty() {
            self.measuring = typesetter.shape(texts, |line| line.width_ems);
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
                let plate = Rect::from_two_pos(on_screen(low), on_screen(high));
                let fill = style::colour(background);
                let border = (1.0, fill.lerp_to_gamma(style::colour(text), PLATE_BORDER_SHARE));
                shapes.push(RectShape::new(plate, 4, fill, border, StrokeKind::Inside).into());
            }
        }
        shapes.push(mesh.into());
        Shape::Vec(shapes)
    }
}
