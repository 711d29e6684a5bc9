//! Finding and choosing an adapter.

use wgpu::{Adapter, Backend, Backends, DeviceType};

use crate::physics::SimulationError;

/// Every adapter, the most capable first.
pub(crate) async fn adapters(instance: &wgpu::Instance) -> Vec<Adapter> {
    let mut adapters = instance.enumerate_adapters(Backends::all()).await;
    adapters.sort_by_cached_key(|adapter| {
        let info = adapter.get_info();
        let class = match info.device_type {
            DeviceType::DiscreteGpu => 0,
            DeviceType::IntegratedGpu => 1,
            DeviceType::VirtualGpu | DeviceType::Other => 2,
            DeviceType::Cpu => 3,
        };
        // Where one GPU is offered twice, DirectX has the slower shader compiler.
        (class, info.backend == Backend::Dx12)
    });
    adapters
}

pub(crate) fn is_software(adapter: &Adapter) -> bool {
    adapter.get_info().device_type == DeviceType::Cpu
}

/// The adapter with the `wanted` number or part of a name, else the best that can draw on `surface`.
pub(crate) async fn choose(
    instance: &wgpu::Instance,
    wanted: Option<&str>,
    surface: Option<&wgpu::Surface<'_>>,
) -> Result<Adapter, SimulationError> {
    let mut adapters = adapters(instance).await;
    let can_draw =
        |adapter: &Adapter| surface.is_none_or(|surface| adapter.is_surface_supported(surface));
    let (Some(wanted), false) = (wanted, adapters.is_empty()) else {
        return adapters.into_iter().find(can_draw).ok_or(SimulationError::NoAdapter);
    };
    let names: Vec<String> = adapters.iter().map(|adapter| adapter.get_info().name).collect();
    let Some(index) = find(&names, wanted) else {
        let numbered: Vec<_> =
            names.iter().zip(1..).map(|(name, number)| format!("{number}: {name}")).collect();
        return Err(SimulationError::UnknownAdapter {
            wanted: wanted.to_owned(),
            available: numbered.join("; "),
        });
    };
    if !can_draw(&adapters[index]) {
        let cause =
            "it cannot draw in this window; choose another with option `adapter`".to_owned();
        return Err(SimulationError::Device { adapter: names[index].clone(), cause });
    }
    Ok(adapters.swap_remove(index))
}

/// Small numbers count adapters from 1; larger ones, like `4090`, are parts of names.
fn find(names: &[String], wanted: &str) -> Option<usize> {
    match wanted.parse::<usize>() {
        Ok(number) if number < 100 => number.checked_sub(1).filter(|&index| index < names.len()),
        _ => names.iter().position(|name| name.to_lowercase().contains(&wanted.to_lowercase())),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn adapters_are_found_by_number_or_name() {
        let names = ["Fast 4090".to_owned(), "Soft (256 bits)".to_owned()];
        let found =
            ["1", "2", "0", "5", "4090", "soft", "none"].map(|wanted| super::find(&names, wanted));
        assert_eq!(found, [Some(0), Some(1), None, None, Some(0), Some(1), None]);
    }
}
