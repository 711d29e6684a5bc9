//! Offline checks that a shader would load on every platform.

use naga::back::{hlsl, msl, spv};
use naga::valid::{Capabilities, ValidationFlags, Validator};

fn parse(name: &str, source: &str) -> naga::Module {
    naga::front::wgsl::parse_str(source)
        .unwrap_or_else(|error| panic!("{name}: {}", error.emit_to_string(source)))
}

/// Panics unless `source` is valid without optional capabilities, and becomes SPIR-V, MSL and HLSL.
pub(crate) fn assert_translates(name: &str, source: &str) {
    let module = parse(name, source);
    let info = Validator::new(ValidationFlags::all(), Capabilities::empty())
        .validate(&module)
        .unwrap_or_else(|error| panic!("{name}: {}", error.emit_to_string(source)));

    spv::write_vec(&module, &info, &spv::Options::default(), None)
        .unwrap_or_else(|error| panic!("{name} as SPIR-V: {error}"));

    let options = msl::Options { lang_version: (2, 1), ..Default::default() };
    let (_, metal) = msl::write_string(&module, &info, &options, &msl::PipelineOptions::default())
        .unwrap_or_else(|error| panic!("{name} as MSL: {error}"));

    let mut text = String::new();
    let direct =
        hlsl::Writer::new(&mut text, &hlsl::Options::default(), &hlsl::PipelineOptions::default())
            .write(&module, &info, None)
            .unwrap_or_else(|error| panic!("{name} as HLSL: {error}"));

    assert!(!module.entry_points.is_empty(), "{name} has no entry point");
    assert!(
        metal.entry_point_names.iter().all(Result::is_ok),
        "{name} as MSL: {:?}",
        metal.entry_point_names
    );
    assert!(
        direct.entry_point_names.iter().all(Result::is_ok),
        "{name} as HLSL: {:?}",
        direct.entry_point_names
    );
}

/// The size of the WGSL struct called `name`.
pub(crate) fn struct_bytes(source: &str, name: &str) -> u64 {
    let module = parse(name, source);
    let found = module.types.iter().find(|(_, candidate)| candidate.name.as_deref() == Some(name));
    u64::from(found.unwrap_or_else(|| panic!("no struct {name}")).1.inner.size(module.to_ctx()))
}
