//! Colours as files spell them.

use color::Srgb;

/// Red, green, blue and opacity from `#rgb`, `#rrggbb`, `#rrggbbaa`, `rgb(...)`, `hsl(...)`, or a
/// name of CSS or X11. Where the two disagree on a name, CSS wins.
pub(crate) fn parse(text: &str) -> Option<[u8; 4]> {
    let text = text.trim();
    css(text).or_else(|| x11(&text.replace(' ', "").to_ascii_lowercase()))
}

/// `#rrggbb`.
pub(crate) fn hex([red, green, blue, _]: [u8; 4]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn css(text: &str) -> Option<[u8; 4]> {
    let colour = color::parse_color(Some(text).filter(|text| text.is_ascii())?).ok()?;
    Some(colour.to_alpha_color::<Srgb>().to_rgba8().to_u8_array())
}

/// X11 adds `gray0` to `gray100`, and four shades of a hue, such as `red3`, which are approximated.
fn x11(name: &str) -> Option<[u8; 4]> {
    let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
    let hue = match stem {
        "navyblue" => [0, 0, 128, 255],
        "lightgoldenrod" => [238, 221, 130, 255],
        "lightslateblue" => [132, 112, 255, 255],
        "violetred" => [208, 32, 144, 255],
        _ if stem.starts_with('#') => return None,
        _ => css(stem)?,
    };
    let (channels, brightest) = match (stem, name[stem.len()..].parse::<u8>()) {
        _ if stem == name => return Some(hue),
        ("gray" | "grey", Ok(percent @ 0..=100)) => ([1; 3], 2.55 * f32::from(percent)),
        (_, Ok(shade @ 1..=4)) => {
            ([hue[0], hue[1], hue[2]], [255.0, 238.0, 205.0, 139.0][usize::from(shade) - 1])
        }
        _ => return None,
    };
    let scale = brightest / f32::from(channels.into_iter().max()?.max(1));
    let [red, green, blue] = channels.map(|channel| (f32::from(channel) * scale).round() as u8);
    Some([red, green, blue, 255])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_spellings_are_understood() {
        for text in ["#f00", "#FF0000", "#ff000080", "rgb(255, 0, 0)", " Red ", "red1"] {
            assert_eq!(parse(text).map(hex).as_deref(), Some("#ff0000"), "{text}");
        }
        assert_eq!(parse("#01020304"), Some([1, 2, 3, 4]));
        assert_eq!(parse("gray40"), Some([102, 102, 102, 255]));
        assert_eq!(parse("green3"), Some([0, 205, 0, 255]));
        assert_eq!(parse("Navy Blue"), Some([0, 0, 128, 255]));
        assert_eq!(["", "7", "#12", "#fff12", "red5", "é", "plaid"].map(parse), [None; 7]);
    }
}
