//! The thread that finds fonts, shapes labels and turns them into pixels.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

use egui::epaint::text::{FallbackRequest, FontInsert, FontPriority, InsertFontFamily};
use egui::{FontData, FontFamily};

use crate::scene::fonts::{Faces, Lettering, Line, Sprite};

/// Each is answered as a whole, so that the order of importance holds among its labels.
pub(super) enum Order {
    Measure {
        edition: u64,
        texts: Vec<(usize, String)>,
    },
    Draw {
        edition: u64,
        lettering: Lettering,
        texts: Vec<(usize, String)>,
    },
    /// For the interface's own text.
    FindFont(char),
}

pub(super) enum Delivery {
    WidthsInEms(Vec<(usize, f32)>),
    Sprites(Vec<(usize, Sprite)>),
}

/// The thread ends when this is dropped.
pub(super) struct Typesetter {
    pub context: egui::Context,
    orders: Arc<Sender<Order>>,
    pub deliveries: Receiver<(u64, Delivery)>,
}

impl Typesetter {
    pub fn start(context: &egui::Context) -> Self {
        let ((orders, inbox), (outbox, deliveries)) = (mpsc::channel(), mpsc::channel());
        let (orders, served) = (Arc::new(orders), context.clone());
        std::thread::spawn(move || serve(&served, &inbox, &outbox));
        // Weakly, or the context and the thread would keep each other alive.
        let font_orders = Arc::downgrade(&orders);
        context.add_font_provider(Arc::new(
            move |request: &FallbackRequest<'_>| -> Option<FontInsert> {
                let character = request.cluster.chars().next()?;
                font_orders.upgrade()?.send(Order::FindFont(character)).ok().and(None)
            },
        ));
        Self { context: context.clone(), orders, deliveries }
    }

    pub fn order(&self, order: Order) {
        // Should a broken font have ended the thread, the window goes on without new labels.
        let _ = self.orders.send(order);
    }
}

fn serve(context: &egui::Context, orders: &Receiver<Order>, deliveries: &Sender<(u64, Delivery)>) {
    let (mut faces, mut installed) = (Faces::default(), Vec::new());
    for order in orders {
        let delivery = match order {
            Order::Measure { edition, texts } => {
                let measure =
                    |(node, text): (_, String)| (node, Line::shape(&text, &mut faces).width_ems);
                (edition, Delivery::WidthsInEms(texts.into_iter().map(measure).collect()))
            }
            Order::Draw { edition, lettering, texts } => {
                let draw = |(node, text): (_, String)| {
                    (node, Sprite::of(&Line::shape(&text, &mut faces), lettering))
                };
                (edition, Delivery::Sprites(texts.into_iter().map(draw).collect()))
            }
            Order::FindFont(character) => {
                let is_new = |face: &_| !installed.iter().any(|other| Arc::ptr_eq(face, other));
                if let Some(face) = faces.find(character).filter(is_new) {
                    let last_in =
                        |family| InsertFontFamily { family, priority: FontPriority::Lowest };
                    context.add_font(FontInsert {
                        name: format!("fallback {}", installed.len()),
                        data: FontData::from_blob(face.file.clone(), face.index),
                        families: [FontFamily::Proportional, FontFamily::Monospace]
                            .map(last_in)
                            .into(),
                    });
                    installed.push(face);
                    context.request_repaint();
                }
                continue;
            }
        };
        if deliveries.send(delivery).is_err() {
            return;
        }
        context.request_repaint();
    }
}
