//! Users' text as XML.

use crate::formats::{counted, written_columns};
use crate::graph::Graph;
pub(crate) use crate::xml_text::{DECLARATION, Escaped, stand_in};

/// Warns of the texts that [`Escaped`] has to change.
pub(in crate::formats) fn unwritable_warning(graph: &Graph) -> Option<String> {
    let count = written_columns::texts(graph)
        .filter(|text| text.contains(|character| stand_in(character).is_some()))
        .count();
    (count > 0).then(|| {
        let texts = counted(count, "text");
        format!("XML cannot hold the control characters in {texts}; they became symbols such as ␛ (JSON keeps them)")
    })
}
