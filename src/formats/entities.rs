//! HTML's character entities, which GML and Graphviz use too.

use std::borrow::Cow;

const MAX_NAME_BYTES: usize = 10;
/// A character, and the entity names of it and of the code points that follow it.
const RUNS: [(char, &str); 9] = [
    (
        '\u{a0}',
        "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg \
         plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 \
         iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave \
         Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute \
         Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave \
         eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml \
         divide oslash ugrave uacute ucirc uuml yacute thorn yuml",
    ),
    (
        'Α',
        "Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi Rho",
    ),
    ('Σ', "Sigma Tau Upsilon Phi Chi Psi Omega"),
    (
        'α',
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho",
    ),
    ('ς', "sigmaf sigma tau upsilon phi chi psi omega"),
    ('←', "larr uarr rarr darr harr"),
    ('–', "ndash mdash"),
    ('‘', "lsquo rsquo sbquo"),
    ('“', "ldquo rdquo bdquo"),
];

/// Replaces entities by their characters. Whatever is no known entity stays as it is.
pub(super) fn decode(text: &str) -> Cow<'_, str> {
    let Some((before, rest)) = text.split_once('&') else { return text.into() };
    let mut decoded = before.to_owned();
    for piece in rest.split('&') {
        let entity = piece.split_once(';').filter(|(name, _)| name.len() <= MAX_NAME_BYTES);
        let known = entity.and_then(|(name, after)| Some((character(name)?, after)));
        let (first, after) = known.unwrap_or(('&', piece));
        decoded.push(first);
        decoded.push_str(after);
    }
    decoded.into()
}

fn character(name: &str) -> Option<char> {
    if let Some(number) = name.strip_prefix('#') {
        let (digits, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |hex| (hex, 16));
        return char::from_u32(u32::from_str_radix(digits, radix).ok().filter(|&code| code != 0)?);
    }
    Some(match name {
        "amp" => '&',
        "quot" => '"',
        "apos" => '\'',
        "lt" => '<',
        "gt" => '>',
        "euro" => '€',
        "bull" => '•',
        "hellip" => '…',
        _ => RUNS.iter().find_map(|&(first, names)| {
            (first..).zip(names.split(' ')).find(|&(_, other)| other == name).map(|found| found.0)
        })?,
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn known_entities_are_decoded_once_and_the_rest_is_kept() {
        assert_eq!(super::decode("&auml;&yuml;&Omega;&omega;&rarr;&#233;&#x1F600;"), "äÿΩω→é😀");
        assert_eq!(super::decode("&amp;lt; R&D; &#0; &#xD800; &"), "&lt; R&D; &#0; &#xD800; &");
    }
}
