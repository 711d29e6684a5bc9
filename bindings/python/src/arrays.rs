//! Arrays and attributes between NumPy and Rust. Arrays come as buffers and leave as bytes.

use bytemuck::Pod;
use pyo3::buffer::{Element, PyBuffer};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use springloom::AttributeValues;

/// Marks a missing value in an array of whole numbers, as in `_attributes.py`.
const MISSING: i64 = i64::MIN;

/// A copy of an array's elements in row order.
pub struct Array<T>(pub Vec<T>);

impl<T: Element> FromPyObject<'_, '_> for Array<T> {
    type Error = PyErr;

    fn extract(array: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        // An empty buffer may have any address, which PyO3 would refuse as misaligned.
        if array.len()? == 0 {
            return Ok(Self(Vec::new()));
        }
        PyBuffer::get(&array)?.to_vec(array.py()).map(Self)
    }
}

impl<T: Copy> Array<T> {
    pub fn rows<const WIDTH: usize>(&self) -> &[[T; WIDTH]] {
        self.0.as_chunks().0
    }
}

pub fn bytes<'py>(py: Python<'py>, values: &[impl Pod]) -> Bound<'py, PyBytes> {
    PyBytes::new(py, bytemuck::cast_slice(values))
}

/// Name, kind, values and texts. The values are the bytes of 64-bit numbers: floats for the kind
/// `number`, and else integers, which for `text` are indices into the texts.
#[derive(FromPyObject, IntoPyObject)]
pub struct Attribute(pub String, String, Vec<u8>, Vec<String>);

impl Attribute {
    pub fn values(&self) -> PyResult<AttributeValues<'_>> {
        let Self(_, kind, bytes, texts) = self;
        let words = bytes.as_chunks().0.iter().copied();
        let integers =
            words.clone().map(i64::from_ne_bytes).map(|it| (it != MISSING).then_some(it));
        let text =
            |index: Option<i64>| texts.get(usize::try_from(index?).ok()?).map(String::as_str);
        Ok(match kind.as_str() {
            "number" => AttributeValues::Numbers(words.map(f64::from_ne_bytes).map(Some).collect()),
            "integer" => AttributeValues::Integers(integers.collect()),
            "boolean" => AttributeValues::Booleans(integers.map(|it| Some(it? != 0)).collect()),
            "text" => AttributeValues::Texts(integers.map(text).collect()),
            _ => {
                return Err(PyValueError::new_err(format!("no attribute is of the kind {kind:?}")));
            }
        })
    }

    /// `None` for a kind that is newer than this module.
    pub fn of((name, values): (&str, AttributeValues)) -> Option<Self> {
        let word = |value: Option<i64>| value.unwrap_or(MISSING).to_ne_bytes();
        let mut texts = Vec::new();
        let (kind, bytes) = match values {
            AttributeValues::Numbers(all) => {
                ("number", all.iter().flat_map(|it| it.unwrap_or(f64::NAN).to_ne_bytes()).collect())
            }
            AttributeValues::Integers(all) => ("integer", all.into_iter().flat_map(word).collect()),
            AttributeValues::Booleans(all) => {
                ("boolean", all.into_iter().flat_map(|it| word(it.map(i64::from))).collect())
            }
            AttributeValues::Texts(all) => {
                let mut indices = std::collections::HashMap::new();
                let mut index = |text: &'_ str| {
                    *indices.entry(text.to_owned()).or_insert_with_key(|text| {
                        texts.push(text.clone());
                        texts.len() as i64 - 1
                    })
                };
                ("text", all.into_iter().flat_map(|text| word(text.map(&mut index))).collect())
            }
            _ => return None,
        };
        Some(Self(name.into(), kind.into(), bytes, texts))
    }
}
