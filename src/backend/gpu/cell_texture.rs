//! A copy of the tree as a texture. A software driver loads from a buffer lane by lane, and from a
//! texture for all lanes at once.

use super::Gpu;

pub(super) const WIDTH: u32 = 1024;
/// Each texel is four floats.
const ROW_BYTES: u32 = 16 * WIDTH;

pub(super) struct CellTexture(wgpu::Texture);

impl CellTexture {
    /// `None` where the walk is to read the buffer itself.
    pub fn new(gpu: &Gpu, tree_bytes: u64) -> Option<Self> {
        let height = u32::try_from(tree_bytes.div_ceil(ROW_BYTES.into())).ok()?;
        let fits = height <= gpu.device().limits().max_texture_dimension_2d;
        (gpu.tuning.walks_a_texture && fits).then(|| {
            Self(gpu.device().create_texture(&wgpu::TextureDescriptor {
                label: Some("cells"),
                size: wgpu::Extent3d { width: WIDTH, height, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format: wgpu::TextureFormat::Rgba32Float,
                usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
                view_formats: &[],
            }))
        })
    }

    /// The size of the buffer that fills it.
    pub fn bytes(&self) -> u64 {
        u64::from(self.0.height()) * u64::from(ROW_BYTES)
    }

    pub fn view(&self) -> wgpu::TextureView {
        self.0.create_view(&Default::default())
    }

    pub fn fill(&self, encoder: &mut wgpu::CommandEncoder, buffer: &wgpu::Buffer) {
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(ROW_BYTES), ..Default::default() };
        let source = wgpu::TexelCopyBufferInfo { buffer, layout };
        encoder.copy_buffer_to_texture(source, self.0.as_image_copy(), self.0.size());
    }
}
