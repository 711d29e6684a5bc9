//! The colours of a picture.

use crate::setting::named_choice;
use glam::Vec3;

/// Gamma-encoded red, green and blue.
pub(crate) type Colour = [u8; 3];

named_choice! {
    /// A picture's background, with the colours that suit it.
    ThemeName {
        /// For a screen.
        Dark = "dark",
        /// For paper.
        Light = "light",
    }
}

impl ThemeName {
    pub(crate) fn theme(self) -> Theme {
        match self {
            Self::Dark => Theme::DARK,
            Self::Light => Theme::LIGHT,
        }
    }
}

/// A background, and colours that stand out on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Theme {
    pub background: Colour,
    pub text: Colour,
    /// For missing values, and for categories beyond the palette.
    pub neutral: Colour,
    /// For nodes while the edges carry the colours.
    pub plain_node: Colour,
    /// For categories, the largest first.
    pub palette: &'static [Colour],
    /// For a scale. The contrast with the background rises all along it.
    pub ramp: &'static [Colour],
}

// Each palette starts with Okabe and Ito's colours, fitted to the background. Each further colour
// is the one farthest in Oklab from those before, in normal vision and in the three dichromacies.
const DARK_PALETTE: [Colour; 20] = colours([
    0x56b4e9, 0xe69f00, 0x12a878, 0xd982b5, 0xf0e442, 0x5570f0, 0xe5532a, 0x30e8a8, 0x9838b0,
    0xc01858, 0xa05000, 0xa0b888, 0xa880f8, 0x9078a8, 0xd0c0f8, 0xb8f8b8, 0xf8c088, 0x009808,
    0xa0d840, 0x708858,
]);
const LIGHT_PALETTE: [Colour; 20] = colours([
    0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0x780890, 0x88b870, 0x900000,
    0x8870f8, 0x885870, 0x5840c8, 0xc82048, 0x506838, 0x60e888, 0xd0d000, 0xb838a0, 0x005020,
    0x604078, 0x888848,
]);

impl Theme {
    pub const DARK: Self = Self {
        background: colour(0x0d1017),
        text: colour(0xe8ecf4),
        neutral: colour(0x5c6473),
        plain_node: colour(0xe8ecf4),
        palette: &DARK_PALETTE,
        ramp: &colours([0x4b48a8, 0x3379b8, 0x22a5a0, 0x74cf62, 0xfbe93a]),
    };
    pub const LIGHT: Self = Self {
        background: colour(0xffffff),
        text: colour(0x1b2029),
        neutral: colour(0xb4b9c2),
        plain_node: colour(0x39404d),
        palette: &LIGHT_PALETTE,
        ramp: &colours([0xd9cf45, 0x5cbb6a, 0x21918c, 0x39568c, 0x440a5c]),
    };

    /// A file's colour, unless it would vanish, as black does on the dark background.
    pub(super) fn made_visible(&self, colour: Colour) -> Colour {
        const MIN_DIFFERENCE: u8 = 32;
        let differs =
            |channel: usize| colour[channel].abs_diff(self.background[channel]) >= MIN_DIFFERENCE;
        if (0..3).any(differs) { colour } else { mix(colour, self.text, 0.35) }
    }
}

/// The colour at `share`, from 0 to 1, of a ramp of two colours or more.
pub(super) fn along_ramp(ramp: &[Colour], share: f32) -> Colour {
    let place = share.clamp(0.0, 1.0) * (ramp.len() - 1) as f32;
    let below = (place as usize).min(ramp.len() - 2);
    mix(ramp[below], ramp[below + 1], place - below as f32)
}

pub(super) fn opaque([red, green, blue]: Colour) -> [u8; 4] {
    [red, green, blue, u8::MAX]
}

/// Each channel from 0 to 1.
pub(crate) fn unit_rgb(colour: Colour) -> Vec3 {
    Vec3::from_array(colour.map(f32::from)) / 255.0
}

/// `share` of the way from one colour to another.
#[inline]
pub(crate) fn mix(from: Colour, to: Colour, share: f32) -> Colour {
    std::array::from_fn(|channel| {
        (f32::from(from[channel]) * (1.0 - share) + f32::from(to[channel]) * share + 0.5) as u8
    })
}

const fn colour(hex: u32) -> Colour {
    let [_, red, green, blue] = hex.to_be_bytes();
    [red, green, blue]
}

const fn colours<const COUNT: usize>(hexes: [u32; COUNT]) -> [Colour; COUNT] {
    let (mut all, mut index) = ([[0; 3]; COUNT], 0);
    while index < COUNT {
        all[index] = colour(hexes[index]);
        index += 1;
    }
    all
}
