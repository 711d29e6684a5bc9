//! Opacities with which strokes that are laid one over another look like ink that is summed.
//!
//! Summed ink darkens less and less, so the more ink lies about a stroke, the fainter it must be.

use glam::{UVec2, Vec2};

use super::marks::{Band, Marks};

const FINEST_CELL: f32 = 3.0;
const MAX_CELLS: f32 = 1e6;

/// Sets the opacity of each band of the whole graph, within a group whose opacity is returned.
pub(super) fn share_out_opacity(marks: &mut Marks) -> f32 {
    let (grid, densest) = (Grid::over(marks.picture.size), marks.opacity_of_ink(1e6));
    let mut densities = vec![0.0; grid.counts.element_product() as usize];
    for band in &marks.whole.bands {
        grid.deposits(band).for_each(|(cell, density)| densities[cell] += density);
    }
    let optical_depth = |ink| -(1.0 - marks.opacity_of_ink(ink) / densest).max(1e-3).ln();
    let opacity = |band: &Band| {
        let (own, mut depths, mut count) = (band.ink[0].midpoint(band.ink[1]), 0.0, 0.0);
        for (cell, deposit) in grid.deposits(band) {
            let ink = own + (densities[cell] - deposit).max(0.0);
            (depths, count) = (depths + optical_depth(ink) * own / ink, count + 1.0);
        }
        1.0 - (-depths / count).exp()
    };
    let opacities: Vec<f32> = marks.whole.bands.iter().map(opacity).collect();
    marks.whole.bands.iter_mut().zip(opacities).for_each(|(band, opacity)| band.opacity = opacity);
    densest
}

struct Grid {
    cell: f32,
    counts: UVec2,
}

impl Grid {
    fn over(size: Vec2) -> Self {
        let cell = (size.element_product() / MAX_CELLS).sqrt().max(FINEST_CELL);
        Self { cell, counts: (size / cell).as_uvec2() + 1 }
    }

    /// At least one cell along `band`, each with what the band adds to its mean ink.
    fn deposits(&self, band: &Band) -> impl Iterator<Item = (usize, f32)> {
        let ([start, end], ink) = (band.ends, band.ink[0].midpoint(band.ink[1]));
        let steps = (start.distance(end) / self.cell).ceil().max(1.0);
        let deposit = ink * band.width * start.distance(end) / (steps * self.cell * self.cell);
        (0..steps as u32).map(move |step| {
            let point = start.lerp(end, (step as f32 + 0.5) / steps);
            let cell = (point / self.cell).as_uvec2().min(self.counts - 1);
            ((cell.y * self.counts.x + cell.x) as usize, deposit)
        })
    }
}
