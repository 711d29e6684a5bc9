//! Declaring a setting once: its name, type, default, limits and help.
//!
//! The command's flags, the window's panel, the saved view and the timings file are all made from
//! these declarations.

use std::fmt;
use std::ops::RangeInclusive;

/// One field of [`Settings`](crate::Settings) or [`Style`](crate::Style), to list, read or set by name.
///
/// ```
/// use springloom::{Settings, Value};
///
/// let mut settings = Settings::default();
/// let friction = Settings::DECLARED.iter().find(|setting| setting.name == "friction").unwrap();
/// friction.set(&mut settings, &Value::Number(0.5))?;
/// assert_eq!(settings.friction, 0.5);
/// assert!(friction.set(&mut settings, &Value::Number(7.0)).is_err());
/// # Ok::<(), springloom::SettingError>(())
/// ```
#[derive(Debug)]
pub struct Setting<Owner> {
    /// The name, with hyphens between its words.
    pub name: &'static str,
    /// The heading under which it is listed.
    pub group: &'static str,
    /// What sort of value it takes.
    pub kind: Kind,
    /// The numbers that it accepts.
    pub limits: Option<RangeInclusive<f32>>,
    /// The part of the limits that a slider covers, if it has a slider.
    pub slider: Option<RangeInclusive<f32>>,
    /// False for what describes a single run, and so is left out of a saved view.
    pub(crate) is_saved: bool,
    pub(crate) doc: &'static str,
    pub(crate) read: fn(&Owner) -> Value,
    /// Says whether the value had the right type.
    pub(crate) write: fn(&mut Owner, &Value) -> bool,
}

/// What sort of value a [`Setting`] takes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// [`Value::Switch`].
    Switch,
    /// [`Value::Number`].
    Number,
    /// [`Value::Count`].
    Count,
    /// [`Value::Size`].
    Size,
    /// [`Value::Text`]: the name of an attribute of the graph.
    Attribute,
    /// [`Value::Text`]: one of these names.
    Choice(&'static [Choice]),
}

/// One entry of a list to choose from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// Its name.
    pub name: &'static str,
    /// Other names that are accepted for it.
    pub aliases: &'static [&'static str],
    /// A sentence about it.
    pub help: &'static str,
}

/// The value of a [`Setting`].
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(untagged, expecting = "a setting must be a number, a text, true, false or a pair")]
#[non_exhaustive]
pub enum Value {
    /// No value, for a setting that may be left out.
    Unset,
    /// On or off.
    Switch(bool),
    /// A whole number. It also serves where any number is wanted.
    Count(u64),
    /// Any number.
    Number(f32),
    /// A width and a height.
    Size([f32; 2]),
    /// A name.
    Text(String),
}

/// A value that its setting does not accept.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{name} must be {expected}, not {value}")]
#[non_exhaustive]
pub struct SettingError {
    /// The setting's name.
    pub name: &'static str,
    /// What it accepts.
    pub expected: String,
    /// What it was given.
    pub value: Value,
}

impl<Owner> Setting<Owner> {
    /// The name with underscores, as files and keyword arguments spell it.
    pub fn key(&self) -> String {
        self.name.replace('-', "_")
    }

    /// What it does, in a sentence or two.
    pub fn help(&self) -> &'static str {
        self.doc.trim()
    }

    /// Its value in `owner`.
    pub fn get(&self, owner: &Owner) -> Value {
        (self.read)(owner)
    }

    /// Changes it in `owner`.
    ///
    /// # Errors
    /// If the value is of another kind, or beyond the limits. Then nothing changes.
    pub fn set(&self, owner: &mut Owner, value: &Value) -> Result<(), SettingError> {
        self.check_limits(value)?;
        if (self.write)(owner, value) {
            return Ok(());
        }
        let expected = match self.kind {
            Kind::Switch => "true or false".into(),
            Kind::Number => "a number".into(),
            Kind::Count => "a whole number, 0 or more".into(),
            Kind::Size => "a width and a height".into(),
            Kind::Attribute => "the name of an attribute".into(),
            Kind::Choice(choices) => {
                let names: Vec<_> = choices.iter().map(|choice| choice.name).collect();
                format!("one of {}", names.join(", "))
            }
        };
        Err(SettingError { name: self.name, expected, value: value.clone() })
    }

    pub(crate) fn check_limits(&self, value: &Value) -> Result<(), SettingError> {
        let Some(limits) = &self.limits else { return Ok(()) };
        let numbers = match value {
            Value::Size(sides) => sides.to_vec(),
            other => Vec::from_iter(f32::from_value(other)),
        };
        let Some(number) = numbers.into_iter().find(|number| !limits.contains(number)) else {
            return Ok(());
        };
        let expected = match limits.clone().into_inner() {
            (f32::MIN_POSITIVE, max) => format!("above 0 and at most {max}"),
            (min, max) => format!("from {min} to {max}"),
        };
        Err(SettingError { name: self.name, expected, value: Value::Number(number) })
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unset => formatter.write_str("none"),
            Self::Switch(is_on) => is_on.fmt(formatter),
            Self::Count(count) => count.fmt(formatter),
            Self::Number(number) => number.fmt(formatter),
            Self::Size([width, height]) => write!(formatter, "{width}x{height}"),
            Self::Text(text) => text.fmt(formatter),
        }
    }
}

/// The type of a declared field.
pub(crate) trait Field: Sized {
    const KIND: Kind;
    fn to_value(&self) -> Value;
    fn from_value(value: &Value) -> Option<Self>;
}

macro_rules! fields {
    ($($type:ty: $kind:ident, |$field:ident| $value:expr, $($pattern:pat => $converted:expr),+;)+) => {$(
        impl Field for $type {
            const KIND: Kind = Kind::$kind;

            fn to_value(&self) -> Value {
                let $field = self;
                $value
            }

            fn from_value(value: &Value) -> Option<Self> {
                match value {
                    $($pattern => $converted,)+
                    _ => None,
                }
            }
        }
    )+};
}

fields! {
    bool: Switch, |is_on| Value::Switch(*is_on), &Value::Switch(is_on) => Some(is_on);
    u64: Count, |count| Value::Count(*count), &Value::Count(count) => Some(count);
    u32: Count, |count| Value::Count((*count).into()), &Value::Count(count) => count.try_into().ok();
    f32: Number, |number| Value::Number(*number),
        &Value::Number(number) => Some(number), &Value::Count(count) => Some(count as f32);
    [f32; 2]: Size, |sides| Value::Size(*sides), &Value::Size(sides) => Some(sides);
    String: Attribute, |name| Value::Text(name.clone()), Value::Text(name) => Some(name.clone());
}

impl<Inner: Field> Field for Option<Inner> {
    const KIND: Kind = Inner::KIND;

    fn to_value(&self) -> Value {
        self.as_ref().map_or(Value::Unset, Inner::to_value)
    }

    fn from_value(value: &Value) -> Option<Self> {
        if *value == Value::Unset { Some(None) } else { Inner::from_value(value).map(Some) }
    }
}

/// Declares a struct of settings, with its `Default`, a builder method per field, and `DECLARED`.
///
/// A field reads `name: Type = default => "setting-name" in "Group", property = value, …;` and its
/// doc comment is its help. An `Option` field gives its builder's argument in square brackets.
/// Fields under `other` are no settings themselves, but may hold some, listed under `nested`.
macro_rules! settings {
    (
        $(#[$attribute:meta])*
        $owner:ident {$(
            $(#[doc = $doc:literal])+
            $field:ident: $type:ty $([$argument:ty])? = $default:expr => $name:literal in $group:literal
            $(, $property:ident = $value:expr)*;
        )+}
        $(other {$($(#[$other_doc:meta])+ $other:ident: $other_type:ty $([$other_argument:ty])?;)+})?
        $(nested {$(
            $(#[doc = $nested_doc:literal])+
            $outer:ident.$inner:ident: $nested_type:ty => $nested_name:literal in $nested_group:literal
            $(, $nested_property:ident = $nested_value:expr)*;
        )+})?
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct $owner {
            $(
                $(#[doc = $doc])+
                #[doc = concat!("\n\n`default = ", stringify!($default), $("`, `", stringify!($property = $value),)* "`")]
                pub $field: $type,
            )+
            $($($(#[$other_doc])+ pub $other: $other_type,)+)?
        }

        impl Default for $owner {
            fn default() -> Self {
                Self { $($field: $default,)+ $($($other: Default::default(),)+)? }
            }
        }

        impl $owner {
            /// Every setting, with its name, limits and help.
            pub const DECLARED: &[$crate::setting::Setting<Self>] = &[
                $($crate::setting::declared!($field: $type, $name, $group, [$($doc)+] $(, $property = $value)*),)+
                $($($crate::setting::declared!(
                    $outer.$inner: $nested_type, $nested_name, $nested_group, [$($nested_doc)+]
                    $(, $nested_property = $nested_value)*
                ),)+)?
            ];

            $($crate::setting::builder!($field: $type $([$argument])?);)+
            $($($crate::setting::builder!($other: $other_type $([$other_argument])?);)+)?

            pub(crate) fn check_limits(&self) -> Result<(), $crate::setting::SettingError> {
                Self::DECLARED.iter().try_for_each(|setting| setting.check_limits(&setting.get(self)))
            }
        }
    };
}

macro_rules! declared {
    ($($path:ident).+: $type:ty, $name:literal, $group:literal, [$($doc:literal)+] $(, $property:ident = $value:expr)*) => {{
        use $crate::setting::{Field, Setting};
        #[allow(unused_mut, reason = "a setting may have no properties")]
        let mut setting = Setting {
            name: $name,
            group: $group,
            kind: <$type>::KIND,
            limits: None,
            slider: None,
            is_saved: true,
            doc: concat!($($doc),+),
            read: |owner: &Self| owner.$($path).+.to_value(),
            write: |owner, value| <$type>::from_value(value).map(|new| owner.$($path).+ = new).is_some(),
        };
        $(setting.$property = $value;)*
        setting
    }};
}

/// A builder method named like its field. For an `Option` it takes the type in square brackets.
macro_rules! builder {
    ($field:ident: $type:ty) => {
        $crate::setting::builder!($field, $type, $field);
    };
    ($field:ident: $type:ty [$argument:ty]) => {
        $crate::setting::builder!($field, $argument, Some($field.into()));
    };
    ($field:ident, $argument:ty, $value:expr) => {
        #[doc = concat!("Sets [`", stringify!($field), "`](#structfield.", stringify!($field), ").")]
        #[must_use]
        pub fn $field(self, $field: $argument) -> Self {
            Self { $field: $value, ..self }
        }
    };
}

/// Declares an enum whose variants have names. A variant's first line of documentation is its help.
///
/// Deriving the argument parser's trait instead would tie the public interface to its version.
macro_rules! named_choice {
    ($(#[$attribute:meta])* $choice:ident {
        $(#[doc = $help:literal] $(#[$detail:meta])* $variant:ident = $name:literal $(| $alias:literal)*,)+
    }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $choice {
            $(#[doc = $help] $(#[$detail])* $variant,)+
        }

        impl $choice {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),+];
            /// Their names and help, in the same order.
            pub const CHOICES: &[$crate::setting::Choice] = &[$(
                $crate::setting::Choice { name: $name, aliases: &[$($alias),*], help: $help.trim_ascii() }
            ),+];

            /// Its name in arguments and files.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }

            /// The choice with this name or alias, in any letter case.
            pub fn named(name: &str) -> Option<Self> {
                match name.to_ascii_lowercase().as_str() {
                    $($name $(| $alias)* => Some(Self::$variant),)+
                    _ => None,
                }
            }
        }

        impl $crate::setting::Field for $choice {
            const KIND: $crate::setting::Kind = $crate::setting::Kind::Choice(Self::CHOICES);

            fn to_value(&self) -> $crate::setting::Value {
                $crate::setting::Value::Text(self.name().into())
            }

            fn from_value(value: &$crate::setting::Value) -> Option<Self> {
                let $crate::setting::Value::Text(name) = value else { return None };
                Self::named(name)
            }
        }
    };
}

pub(crate) use {builder, declared, named_choice, settings};
