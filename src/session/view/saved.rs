//! The JSON under the key `springloom`, as docs/formats.md describes it.
//!
//! Users keep these files. A setting may be added, as a missing one takes its default. Renaming one,
//! or changing its default or meaning, needs a new [`VERSION`] and a reader for the old one.

use glam::{Quat, Vec2, Vec3};
use serde::{Deserialize, Serialize, Serializer};

use super::{View, Viewpoint};
use crate::formats::Loaded;
use crate::graph::Graph;
use crate::physics::{Columns, Settings, Start, System};
use crate::scene::{Camera, Style, ThemeName};
use crate::setting::{Setting, Value};

const VERSION: u64 = 1;

#[derive(Deserialize)]
struct Versioned {
    version: u64,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct SavedView<Values> {
    version: u64,
    settings: Values,
    looks: Values,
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

/// Settings as they are read. They stay JSON, since an unknown key may hold anything.
type ReadValues = serde_json::Map<String, serde_json::Value>;

/// Settings by their keys, written in the order of their declaration.
struct WrittenValues(Vec<(String, Value)>);

impl WrittenValues {
    fn of<Owner>(declared: &[Setting<Owner>], owner: &Owner) -> Self {
        let saved = declared.iter().filter(|setting| setting.is_saved);
        Self(saved.map(|setting| (setting.key(), setting.get(owner))).collect())
    }
}

impl Serialize for WrittenValues {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

fn restore<Owner: Default>(
    declared: &[Setting<Owner>],
    values: &ReadValues,
) -> Result<Owner, String> {
    let mut owner = Owner::default();
    for setting in declared.iter().filter(|setting| setting.is_saved) {
        let key = setting.key();
        let Some(json) = values.get(&key) else { continue };
        let value = Value::deserialize(json).map_err(|_| format!("{key} cannot be {json}"))?;
        let outcome = setting.set(&mut owner, &value);
        outcome.map_err(|error| format!("{key} must be {}, not {json}", error.expected))?;
    }
    Ok(owner)
}

#[derive(Serialize, Deserialize)]
#[serde(default)]
struct SavedCamera {
    center: [f32; 3],
    rotation: [f32; 4],
    scale: f32,
    canvas: [f32; 2],
}

impl View {
    /// The view that was saved with a graph. One that cannot be used becomes a warning in the report.
    pub fn take_from(loaded: &mut Loaded) -> Option<Self> {
        let text = loaded.report.saved_view.take()?;
        let warnings = &mut loaded.report.warnings;
        let view = read(&text, &loaded.graph, warnings);
        view.map_err(|cause| warnings.push(format!("the saved view is ignored: {cause}"))).ok()
    }

    pub(in crate::session) fn to_json(&self, graph: &Graph) -> String {
        write(self, graph)
    }
}

fn write(view: &View, graph: &Graph) -> String {
    let theme = view.style.theme.unwrap_or(ThemeName::Dark);
    let saved = SavedView {
        version: VERSION,
        settings: WrittenValues::of(Settings::DECLARED, &view.settings),
        looks: WrittenValues::of(Style::DECLARED, &view.style.clone().theme(theme)),
        camera: view.viewpoint.map(SavedCamera::from),
        pins: view.pins.iter().map(|&node| SavedId::Text(graph.id(node).to_owned())).collect(),
    };
    serde_json::to_string(&saved).expect("plain fields always make JSON")
}

fn read(text: &str, graph: &Graph, warnings: &mut Vec<String>) -> Result<View, String> {
    // serde's line and column count from the start of the view, not of the file, so drop them.
    let cause = |error: serde_json::Error| {
        let told = error.to_string();
        told.rsplit_once(" at line ").map_or(told.as_str(), |(cause, _)| cause).to_owned()
    };
    let Versioned { version } = serde_json::from_str(text).map_err(cause)?;
    if version != VERSION {
        return Err(format!("it has version {version}, and this springloom reads {VERSION}"));
    }
    let saved: SavedView<ReadValues> = serde_json::from_str(text).map_err(cause)?;
    let mut settings = restore(Settings::DECLARED, &saved.settings)?;
    if settings.columns != Columns::default() {
        System::new(graph, &settings).map_err(|error| error.to_string())?;
    }
    let mut style = restore(Style::DECLARED, &saved.looks)?;
    style.theme.get_or_insert(ThemeName::Dark);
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
