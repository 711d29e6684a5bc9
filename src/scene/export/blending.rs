//! Approximates the additive blending of edges with SVG's alpha blending.
//!
//! Opacity rises ever more slowly with the summed intensity, so a stroke must be fainter the more
//! other strokes lie around it.

use glam::{UVec2, Vec2};

use super::shapes::{Band, Shapes};

const MIN_CELL: f32 = 3.0;
const MAX_CELLS: f32 = 1e6;

/// Sets the opacity of each band in `shapes.whole`, and returns that of the group that holds
/// them.
pub(super) fn assign_opacities(shapes: &mut Shapes) -> f32 {
    let (grid, densest) = (Grid::over(shapes.picture.size), shapes.opacity_of_intensity(1e6));
    let mut densities = vec![0.0; grid.counts.element_product() as usize];
    for band in &shapes.whole.bands {
        grid.deposits(band).for_each(|(cell, density)| densities[cell] += density);
    }
    let optical_depth =
        |intensity| -(1.0 - shapes.opacity_of_intensity(intensity) / densest).max(1e-3).ln();
    let opacity = |band: &Band| {
        let (own, mut depths, mut count) =
            (band.intensity[0].midpoint(band.intensity[1]), 0.0, 0.0);
        for (cell, deposit) in grid.deposits(band) {
            let intensity = own + (densities[cell] - deposit).max(0.0);
            (depths, count) = (depths + optical_depth(intensity) * own / intensity, count + 1.0);
        }
        1.0 - (-depths / count).exp()
    };
    let opacities: Vec<f32> = shapes.whole.bands.iter().map(opacity).collect();
    shapes.whole.bands.iter_mut().zip(opacities).for_each(|(band, opacity)| band.opacity = opacity);
    densest
}

struct Grid {
    cell: f32,
    counts: UVec2,
}

impl Grid {
    fn over(size: Vec2) -> Self {
        let cell = (size.element_product() / MAX_CELLS).sqrt().max(MIN_CELL);
        Self { cell, counts: (size / cell).as_uvec2() + 1 }
    }

    /// The cells along `band`, at least one, each with what the band adds to the cell's mean
    /// intensity.
    fn deposits(&self, band: &Band) -> impl Iterator<Item = (usize, f32)> {
        let ([start, end], intensity) = (band.ends, band.intensity[0].midpoint(band.intensity[1]));
        let steps = (start.distance(end) / self.cell).ceil().max(1.0);
        let deposit =
            intensity * band.width * start.distance(end) / (steps * self.cell * self.cell);
        (0..steps as u32).map(move |step| {
            let point = start.lerp(end, (step as f32 + 0.5) / steps);
            let cell = (point / self.cell).as_uvec2().min(self.counts - 1);
            ((cell.y * self.counts.x + cell.x) as usize, deposit)
        })
    }
}
