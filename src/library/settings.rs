//! Builder methods for the option structs.

use std::path::PathBuf;

use crate::formats::{Format, ReadOptions};
use crate::physics::{
    Columns, Cooling, CoolingCurve, CustomLaw, Dimensions, Model, Settings, Start,
};

/// One method per field, named like it. An optional field's method takes the value itself.
macro_rules! setters {
    ($options:ty { $($field:ident: $value:ty),* $(,)? } $(into { $($text_field:ident: $text:ty),+ $(,)? })?) => {
        impl $options {
            $(
                #[doc = concat!("Sets [`", stringify!($field), "`](#structfield.", stringify!($field), ").")]
                #[must_use]
                pub fn $field(self, $field: $value) -> Self {
                    Self { $field: $field.into(), ..self }
                }
            )*
            $($(
                #[doc = concat!("Sets [`", stringify!($text_field), "`](#structfield.", stringify!($text_field), ").")]
                #[must_use]
                pub fn $text_field(self, $text_field: impl Into<$text>) -> Self {
                    Self { $text_field: Some($text_field.into()), ..self }
                }
            )+)?
        }
    };
}

setters!(Settings {
    model: Model,
    stiffness: f32,
    charge: f32,
    friction: f32,
    time_step: f32,
    gravity: f32,
    rest_length: f32,
    theta: f32,
    dimensions: Dimensions,
    start: Start,
    seed: u64,
    ticks: u64,
    max_ticks: u64,
    cutoff: f32,
    frame: [f32; 2],
    grid_variant: bool,
    lin_log: bool,
    strong_gravity: bool,
    cooling: Cooling,
    simmer: f32,
    shakes: u32,
    pack: bool,
    columns: Columns,
    custom_law: CustomLaw,
    cooling_curve: CoolingCurve,
});

setters!(Columns {} into { charge: String, pin: String, stiffness: String, length: String });

setters!(ReadOptions { format: Format, delimiter: u8, header: bool } into {
    encoding: String,
    source: String,
    target: String,
    weight: String,
    nodes: PathBuf,
    positions: PathBuf,
});
