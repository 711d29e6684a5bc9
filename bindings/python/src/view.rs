//! Settings and looks, by their keywords.

use std::collections::BTreeMap;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use springloom::{Kind, Setting, Settings, Start, Style, Value};

use crate::errors::exception;

#[derive(FromPyObject)]
enum Argument {
    Switch(bool),
    Count(u64),
    Number(f32),
    Text(String),
    Size([f32; 2]),
}

type Arguments = BTreeMap<String, Option<Argument>>;

fn value_of(argument: &Option<Argument>) -> Value {
    match argument {
        None => Value::Unset,
        Some(Argument::Switch(is_on)) => Value::Switch(*is_on),
        Some(Argument::Count(count)) => Value::Count(*count),
        Some(Argument::Number(number)) => Value::Number(*number),
        Some(Argument::Text(text)) => Value::Text(text.clone()),
        Some(Argument::Size(sides)) => Value::Size(*sides),
    }
}

fn object_of(py: Python<'_>, value: Value) -> PyResult<Py<PyAny>> {
    // By way of its text, 0.15 in single precision stays 0.15.
    let widened = |number: f32| number.to_string().parse().unwrap_or(f64::from(number));
    match value {
        Value::Switch(is_on) => is_on.into_py_any(py),
        Value::Count(count) => count.into_py_any(py),
        Value::Number(number) => widened(number).into_py_any(py),
        Value::Size([width, height]) => (widened(width), widened(height)).into_py_any(py),
        Value::Text(text) => text.into_py_any(py),
        _ => Ok(py.None()),
    }
}

#[pyclass(frozen, module = "springloom._core")]
pub struct View(pub springloom::View);

#[pymethods]
impl View {
    /// With exactly these `values`, as [`Self::values`] gave them.
    #[new]
    fn new(values: Arguments, pins: Vec<usize>, is_at_rest: bool) -> PyResult<Self> {
        fn restore<Owner>(
            all: &[Setting<Owner>],
            owner: &mut Owner,
            values: &Arguments,
        ) -> PyResult<()> {
            all.iter().try_for_each(|setting| match values.get(&setting.key()) {
                Some(argument) => setting.set(owner, &value_of(argument)).map_err(exception),
                None => Ok(()),
            })
        }
        let mut view = springloom::View::default();
        restore(Settings::DECLARED, &mut view.settings, &values)?;
        restore(Style::DECLARED, &mut view.style, &values)?;
        (view.pins, view.is_at_rest) = (pins, is_at_rest);
        Ok(Self(view))
    }

    fn __getnewargs__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyDict>, Vec<usize>, bool)> {
        Ok((self.values(py)?, self.0.pins.clone(), self.0.is_at_rest))
    }

    fn overruled(&self, arguments: Arguments, has_positions: bool) -> PyResult<Self> {
        let values = Vec::from_iter(arguments.iter().map(|(key, it)| (key.as_str(), value_of(it))));
        self.0.clone().overruled(&values, has_positions).map(Self).map_err(exception)
    }

    /// For going on from the layout that this view belongs to, as from a saved one.
    fn resumed(&self) -> Self {
        let mut view = self.0.clone();
        (view.settings.start, view.settings.ticks, view.settings.columns.pin) =
            (Start::Given, None, None);
        Self(view)
    }

    fn with_pins(&self, pins: Vec<usize>) -> Self {
        let mut view = self.0.clone();
        view.pins = pins;
        Self(view)
    }

    fn values<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let settings = Settings::DECLARED.iter().map(|it| (it.key(), it.get(&self.0.settings)));
        let looks = Style::DECLARED.iter().map(|it| (it.key(), it.get(&self.0.style)));
        let values = PyDict::new(py);
        for (key, value) in settings.chain(looks) {
            values.set_item(key, object_of(py, value)?)?;
        }
        Ok(values)
    }
}

/// Keyword, kind, choices and help.
type Declaration = (String, &'static str, Vec<&'static str>, &'static str);

/// The settings, and the looks.
#[pyfunction]
pub fn declared() -> (Vec<Declaration>, Vec<Declaration>) {
    fn describe<Owner>(setting: &Setting<Owner>) -> Declaration {
        let (kind, choices) = match setting.kind {
            Kind::Switch => ("switch", &[][..]),
            Kind::Number => ("number", &[][..]),
            Kind::Count => ("count", &[][..]),
            Kind::Size => ("size", &[][..]),
            Kind::Choice(choices) => ("choice", choices),
            _ => ("text", &[][..]),
        };
        (setting.key(), kind, choices.iter().map(|choice| choice.name).collect(), setting.help())
    }
    (
        Settings::DECLARED.iter().map(describe).collect(),
        Style::DECLARED.iter().map(describe).collect(),
    )
}
