//! The colours of a picture.

/// Gamma-encoded red, green and blue.
pub(crate) type Colour = [u8; 3];

/// A background, and colours that stand out on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Theme {
    pub background: Colour,
    /// For categories, the largest first.
    pub palette: &'static [Colour],
}

impl Theme {
    /// The palette starts with Okabe and Ito's colours for colour-blind readers, the darker ones
    /// lightened for this background, and ends with three pale tints.
    pub const DARK: Self = Self {
        background: [0x0d, 0x10, 0x17],
        palette: &[
            [0x56, 0xb4, 0xe9],
            [0xe6, 0x9f, 0x00],
            [0x1f, 0xbf, 0x92],
            [0xd9, 0x82, 0xb5],
            [0xf0, 0xe4, 0x42],
            [0x55, 0x80, 0xf0],
            [0xf0, 0x6a, 0x30],
            [0xa8, 0xe6, 0xf0],
            [0xb5, 0x9c, 0xff],
            [0xff, 0xc2, 0xb0],
        ],
    };

    /// The colour of a category; colours repeat when the palette runs out.
    pub fn category(&self, index: usize) -> Colour {
        self.palette[index % self.palette.len()]
    }
}
