//! The JSON under the key `springloom`, as docs/formats.md describes it.
//!
//! Users keep these files, so the types here change only by gaining fields that have a default.
//! Anything else needs a new [`VERSION`] and a reader for the old one.

use glam::{Quat, Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::{View, Viewpoint};
use crate::graph::Graph;
use crate::physics::{Columns, Cooling, Dimensions, Model, Settings, Start, System};
use crate::scene::{Camera, Style, ThemeName};

const VERSION: u64 = 1;

#[derive(Deserialize)]
struct Versioned {
    version: u64,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct SavedView {
    version: u64,
    settings: SavedSettings,
    looks: SavedLooks,
    camera: Option<SavedCamera>,
    pins: Vec<SavedId>,
}

/// Tools that rewrite a file may turn the id `"7"` into `7`.
#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "a pin must be a node's id")]
enum SavedId {
    Text(String),
    Whole(i64),
}

#[derive(Serialize, Deserialize)]
#[serde(default)]
struct SavedSettings {
    model: String,
    dimensions: usize,
    stiffness: f32,
    charge: f32,
    friction: f32,
    time_step: f32,
    gravity: f32,
    rest_length: f32,
    theta: f32,
    seed: u64,
    max_ticks: u64,
    cooling: String,
    simmer: f32,
    shake: u32,
    cutoff: Option<f32>,
    frame: Option<[f32; 2]>,
    grid_variant: bool,
    linlog: bool,
    strong_gravity: bool,
    pack: bool,
    node_charge: Option<String>,
    edge_stiffness: Option<String>,
    edge_length: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(default)]
struct SavedLooks {
    color: Option<String>,
    size: Option<String>,
    label: Option<String>,
    edge_color: Option<String>,
    theme: String,
    node_scale: f32,
    edge_width: f32,
    edge_opacity: f32,
    labels: bool,
    arrowheads: bool,
    legend: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(default)]
struct SavedCamera {
    center: [f32; 3],
    rotation: [f32; 4],
    scale: f32,
    canvas: [f32; 2],
}

pub(super) fn write(view: &View, graph: &Graph) -> String {
    let saved = SavedView {
        version: VERSION,
        settings: (&view.settings).into(),
        looks: (&view.style).into(),
        camera: view.viewpoint.map(SavedCamera::from),
        pins: view.pins.iter().map(|&node| SavedId::Text(graph.id(node).to_owned())).collect(),
    };
    serde_json::to_string(&saved).expect("plain fields always make JSON")
}

pub(super) fn read(text: &str, graph: &Graph, warnings: &mut Vec<String>) -> Result<View, String> {
    // The place would be one within the key's value, and mislead.
    let cause = |error: serde_json::Error| {
        let told = error.to_string();
        told.rsplit_once(" at line ").map_or(told.as_str(), |(cause, _)| cause).to_owned()
    };
    let Versioned { version } = serde_json::from_str(text).map_err(cause)?;
    if version != VERSION {
        return Err(format!("it has version {version}, and this springloom reads {VERSION}"));
    }
    let saved: SavedView = serde_json::from_str(text).map_err(cause)?;
    let (mut settings, mut style) = (saved.settings.checked(graph)?, saved.looks.checked()?);
    let viewpoint = saved.camera.map(SavedCamera::checked).transpose()?;
    warnings
        .extend(style.forget_unusable(graph).map(|error| format!("in the saved view, {error}")));
    let find = |id: &SavedId| match id {
        SavedId::Text(text) => graph.find(text),
        SavedId::Whole(number) => graph.find(&number.to_string()),
    };
    let pins: Vec<usize> = saved.pins.iter().filter_map(find).collect();
    if pins.len() < saved.pins.len() {
        warnings.push(format!("{} of the saved pins named no node", saved.pins.len() - pins.len()));
    }
    if graph.positions().is_none() {
        return Ok(View { settings, style, ..View::default() });
    }
    settings.start = Start::Given;
    Ok(View { settings, style, pins, viewpoint, is_at_rest: true })
}

fn named<T: Copy>(all: &[T], name: fn(T) -> &'static str, text: &str) -> Result<T, String> {
    all.iter().copied().find(|&choice| name(choice) == text).ok_or_else(|| {
        let names: Vec<_> = all.iter().copied().map(name).collect();
        format!("{text:?} is none of {}", names.join(", "))
    })
}

impl Default for SavedSettings {
    fn default() -> Self {
        (&Settings::default()).into()
    }
}

/// The start and the number of ticks describe one run, and the pins' attribute is in the pins.
impl From<&Settings> for SavedSettings {
    fn from(settings: &Settings) -> Self {
        Self {
            model: settings.model.name().into(),
            dimensions: settings.dimensions.count(),
            stiffness: settings.stiffness,
            charge: settings.charge,
            friction: settings.friction,
            time_step: settings.time_step,
            gravity: settings.gravity,
            rest_length: settings.rest_length,
            theta: settings.theta,
            seed: settings.seed,
            max_ticks: settings.max_ticks,
            cooling: settings.cooling.name().into(),
            simmer: settings.simmer,
            shake: settings.shakes,
            cutoff: settings.cutoff,
            frame: settings.frame,
            grid_variant: settings.grid_variant,
            linlog: settings.lin_log,
            strong_gravity: settings.strong_gravity,
            pack: settings.pack,
            node_charge: settings.columns.charge.clone(),
            edge_stiffness: settings.columns.stiffness.clone(),
            edge_length: settings.columns.length.clone(),
        }
    }
}

impl SavedSettings {
    fn checked(self, graph: &Graph) -> Result<Settings, String> {
        let settings = Settings {
            model: named(Model::ALL, Model::name, &self.model)?,
            dimensions: match self.dimensions {
                2 => Dimensions::Two,
                3 => Dimensions::Three,
                other => return Err(format!("dimensions must be 2 or 3, not {other}")),
            },
            stiffness: self.stiffness,
            charge: self.charge,
            friction: self.friction,
            time_step: self.time_step,
            gravity: self.gravity,
            rest_length: self.rest_length,
            theta: self.theta,
            seed: self.seed,
            max_ticks: self.max_ticks,
            cooling: named(Cooling::ALL, Cooling::name, &self.cooling)?,
            simmer: self.simmer,
            shakes: self.shake,
            cutoff: self.cutoff,
            frame: self.frame,
            grid_variant: self.grid_variant,
            lin_log: self.linlog,
            strong_gravity: self.strong_gravity,
            pack: self.pack,
            columns: Columns {
                charge: self.node_charge,
                pin: None,
                stiffness: self.edge_stiffness,
                length: self.edge_length,
            },
            ..Settings::default()
        };
        settings.validate().map_err(|error| error.to_string())?;
        if settings.columns != Columns::default() {
            System::new(graph, &settings).map_err(|error| error.to_string())?;
        }
        Ok(settings)
    }
}

impl Default for SavedLooks {
    fn default() -> Self {
        (&Style::default()).into()
    }
}

impl From<&Style> for SavedLooks {
    fn from(style: &Style) -> Self {
        Self {
            color: style.color.clone(),
            size: style.size.clone(),
            label: style.label.clone(),
            edge_color: style.edge_color.clone(),
            theme: style.theme.name().into(),
            node_scale: style.node_scale,
            edge_width: style.edge_width,
            edge_opacity: style.edge_opacity,
            labels: style.labels,
            arrowheads: style.arrowheads,
            legend: style.legend,
        }
    }
}

impl SavedLooks {
    fn checked(self) -> Result<Style, String> {
        let factor =
            |name, value| Style::check_factor(value).map_err(|cause| format!("{name} {cause}"));
        Ok(Style {
            color: self.color,
            size: self.size,
            label: self.label,
            edge_color: self.edge_color,
            theme: named(&[ThemeName::Dark, ThemeName::Light], ThemeName::name, &self.theme)?,
            node_scale: factor("node_scale", self.node_scale)?,
            edge_width: factor("edge_width", self.edge_width)?,
            edge_opacity: factor("edge_opacity", self.edge_opacity)?,
            labels: self.labels,
            arrowheads: self.arrowheads,
            legend: self.legend,
        })
    }
}

impl Default for SavedCamera {
    fn default() -> Self {
        Viewpoint { camera: Camera::default(), size: Vec2::new(980.0, 800.0) }.into()
    }
}

impl From<Viewpoint> for SavedCamera {
    fn from(Viewpoint { camera, size }: Viewpoint) -> Self {
        Self {
            center: camera.centre.to_array(),
            rotation: camera.view_from_layout.to_array(),
            scale: camera.points_per_unit,
            canvas: size.to_array(),
        }
    }
}

impl SavedCamera {
    fn checked(self) -> Result<Viewpoint, String> {
        let (centre, rotation) = (Vec3::from(self.center), Quat::from_array(self.rotation));
        let is_sound = centre.is_finite()
            && rotation.length().is_normal()
            && (1e-20..=1e20).contains(&self.scale)
            && self.canvas.iter().all(|side| (1.0..=1e5).contains(side));
        if !is_sound {
            return Err("its camera has a number out of range".into());
        }
        // Normalising again would change the last digits.
        let view_from_layout =
            if rotation.is_normalized() { rotation } else { rotation.normalize() };
        let camera = Camera { centre, view_from_layout, points_per_unit: self.scale };
        Ok(Viewpoint { camera, size: self.canvas.into() })
    }
}
