//! The window's surface, and the device that draws on it.

use std::sync::Arc;
use std::time::Duration;

use winit::window::Window;

use crate::Error;
use crate::backend::gpu::{self, Gpu};

/// These store the shaders' colours as they are, where an sRGB format would encode them again.
const GAMMA_ENCODED_FORMATS: [wgpu::TextureFormat; 2] =
    [wgpu::TextureFormat::Rgba8Unorm, wgpu::TextureFormat::Bgra8Unorm];
const RETRY_DELAY: Duration = Duration::from_millis(10);
/// The pause grows with each failure in a row, so these take about two seconds.
const MAX_FAILURES: u32 = 20;
/// Some drivers call every frame suboptimal. So the swapchain is rebuilt for a suboptimal frame
/// only if it follows this many optimal ones.
const MIN_OPTIMAL_FRAMES: u32 = 60;

/// The outcome of asking for a frame's texture.
pub(super) enum Acquired {
    Target(wgpu::SurfaceTexture),
    RetryAfter(Duration),
    /// Nobody would see it; an event comes when that changes.
    Hidden,
}

pub(super) struct Surface {
    pub gpu: Gpu,
    pub format: wgpu::TextureFormat,
    /// The size and vsync of the swapchain, unless it must be rebuilt.
    configured: Option<([u32; 2], bool)>,
    optimal_frames: u32,
    failures: u32,
    /// `None` when it must be made anew.
    surface: Option<wgpu::Surface<'static>>,
    pub instance: wgpu::Instance,
    pub window: Arc<Window>,
}

impl Surface {
    pub fn open(
        window: Arc<Window>,
        instance: wgpu::Instance,
        adapter: Option<&str>,
    ) -> Result<Self, Error> {
        // Without a driver there is no surface either, and the missing driver is the better message.
        let surface = instance.create_surface(Arc::clone(&window));
        let adapter = pollster::block_on(gpu::choose(&instance, adapter, surface.as_ref().ok()))?;
        let gpu = pollster::block_on(Gpu::open(adapter))?;
        let surface = surface.map_err(cannot_draw)?;
        let formats = surface.get_capabilities(gpu.adapter()).formats;
        let preferred = formats.iter().find(|format| GAMMA_ENCODED_FORMATS.contains(format));
        let Some(&format) = preferred.or(formats.first()) else {
            let cause = format!("{} cannot show this window; see option `adapter`", gpu.name());
            return Err(cannot_draw(cause));
        };
        let (surface, optimal_frames) = (Some(surface), MIN_OPTIMAL_FRAMES);
        Ok(Self {
            gpu,
            format,
            configured: None,
            optimal_frames,
            failures: 0,
            surface,
            instance,
            window,
        })
    }

    pub fn max_side(&self) -> u32 {
        self.gpu.device().limits().max_texture_dimension_2d
    }

    pub fn acquire(&mut self, vsync: bool) -> Result<Acquired, Error> {
        let (size, max_side): ([u32; 2], _) = (self.window.inner_size().into(), self.max_side());
        if size.contains(&0) {
            return Ok(Acquired::Hidden);
        }
        if size.iter().any(|&side| side > max_side) {
            let name = self.gpu.name();
            return Err(cannot_draw(format!(
                "{name} draws at most {max_side} pixels a side; see option `window_size`"
            )));
        }
        let acquired = self.try_acquire(size, vsync);
        self.gpu.check()?;
        acquired.or_else(|cause| {
            (self.configured, self.surface, self.failures) = (None, None, self.failures + 1);
            match self.failures {
                ..=MAX_FAILURES => Ok(Acquired::RetryAfter(RETRY_DELAY * self.failures)),
                _ => Err(cannot_draw(cause)),
            }
        })
    }

    /// An error means that the surface must be made anew.
    fn try_acquire(&mut self, size: [u32; 2], vsync: bool) -> Result<Acquired, String> {
        use wgpu::CurrentSurfaceTexture as Current;
        use wgpu::PresentMode::{AutoNoVsync, AutoVsync};
        let create = || self.instance.create_surface(Arc::clone(&self.window));
        let surface = self.surface.take().map_or_else(create, Ok).map_err(|it| it.to_string())?;
        let (surface, gpu) = (self.surface.insert(surface), &self.gpu);
        if self.configured.replace((size, vsync)) != Some((size, vsync)) {
            let defaults = surface.get_default_config(gpu.adapter(), size[0], size[1]);
            let configuration = wgpu::SurfaceConfiguration {
                format: self.format,
                present_mode: if vsync { AutoVsync } else { AutoNoVsync },
                ..defaults.ok_or("the adapter no longer supports the surface")?
            };
            let _no_submissions = gpu.exclusive();
            in_error_scope(gpu, || surface.configure(gpu.device(), &configuration))?;
        }
        let target = match in_error_scope(gpu, || surface.get_current_texture())? {
            Current::Success(target) => {
                self.optimal_frames = self.optimal_frames.saturating_add(1);
                target
            }
            Current::Suboptimal(target) => {
                if std::mem::take(&mut self.optimal_frames) >= MIN_OPTIMAL_FRAMES {
                    self.configured = None;
                }
                target
            }
            Current::Outdated => {
                self.configured = None;
                return Ok(Acquired::RetryAfter(RETRY_DELAY));
            }
            Current::Timeout => return Ok(Acquired::RetryAfter(RETRY_DELAY)),
            Current::Occluded => return Ok(Acquired::Hidden),
            Current::Lost | Current::Validation => return Err("the surface was lost".into()),
        };
        self.failures = 0;
        Ok(Acquired::Target(target))
    }

    pub fn present(&self, target: wgpu::SurfaceTexture) {
        self.window.pre_present_notify();
        self.gpu.queue().present(target);
    }
}

/// Catches the surface's error, which would otherwise count as a fault of the device.
fn in_error_scope<T>(gpu: &Gpu, work: impl FnOnce() -> T) -> Result<T, String> {
    let scope = gpu.device().push_error_scope(wgpu::ErrorFilter::Validation);
    let outcome = work();
    let in_one_line =
        |error: wgpu::Error| Vec::from_iter(error.to_string().split_whitespace()).join(" ");
    pollster::block_on(scope.pop()).map(in_one_line).map_or(Ok(outcome), Err)
}

fn cannot_draw(cause: impl std::fmt::Display) -> Error {
    Error::Window(format!("cannot draw in the window: {cause}").into())
}
