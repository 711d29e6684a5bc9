//! Assembling each stage's WGSL from its file, the shared files and constants.

use super::cell_texture;
use super::tuning::{Tuning, VISIT_LIMIT, WORKGROUP_SIZE};
use crate::physics::{
    Attraction, Dimensions, Law, MIN_STIFFNESS, Repulsion, STALENESS_LIMIT, custom, law,
};

/// Above every stage's own bindings.
pub(super) const LAW_TABLE_BINDING: u32 = 9;

/// A compute shader, with the choices that are compiled into it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shader {
    Bounds,
    Plan,
    Keys,
    SortCount,
    SortScatter,
    Leaves,
    Tree,
    Repulsion { law: Repulsion, has_cutoff: bool, sources_in_parts: bool, walks_a_texture: bool },
    Hubs(Edges),
    Springs(Edges),
    Integrate,
    Counter,
}

/// What the spring shaders are compiled for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Edges {
    pub law: Attraction,
    pub has_weights: bool,
    pub has_lengths: bool,
}

macro_rules! files {
    ($($name:literal),+) => {
        concat!($(include_str!(concat!("../../../shaders/", $name, ".wgsl"))),+)
    };
}

impl Shader {
    fn text(self) -> &'static str {
        match self {
            Self::Bounds => files!("shared/cells", "shared/bounds_reduction", "bounds"),
            Self::Plan => files!("shared/cells", "shared/bounds_reduction", "shared/sort", "plan"),
            Self::Keys => files!("shared/sort", "keys"),
            Self::SortCount => files!("shared/sort", "sort_count"),
            Self::SortScatter => files!("shared/sort", "sort_scatter"),
            Self::Leaves => files!("shared/cells", "leaves"),
            Self::Tree => files!("shared/cells", "tree"),
            Self::Repulsion { walks_a_texture: false, .. } => {
                files!("shared/cells", "shared/cells_in_buffer", "shared/laws", "repulsion")
            }
            Self::Repulsion { walks_a_texture: true, .. } => {
                files!("shared/cells", "shared/cells_in_texture", "shared/laws", "repulsion")
            }
            Self::Hubs(_) => files!("shared/laws", "shared/edges", "hubs"),
            Self::Springs(_) => files!("shared/laws", "shared/edges", "springs"),
            Self::Integrate => files!("integrate"),
            Self::Counter => files!("counter"),
        }
    }

    pub fn uses_laws(self) -> bool {
        matches!(self, Self::Repulsion { .. } | Self::Hubs(_) | Self::Springs(_))
    }

    pub fn source(self, dimensions: Dimensions, tuning: &Tuning) -> String {
        let mut source =
            vector_type(dimensions).to_owned() + &self.constants(tuning) + files!("shared/types");
        for line in self.text().lines() {
            let copies = if line.contains('$') { tuning.nodes_per_invocation } else { 1 };
            for copy in 0..copies {
                source += &line.replace('$', &copy.to_string());
                source.push('\n');
            }
        }
        source
    }

    fn constants(self, tuning: &Tuning) -> String {
        // A shader that has no use for a choice gets a fixed one, so that it is compiled only once.
        let (repulsion, has_cutoff, sources_in_parts) = match self {
            Self::Repulsion { law, has_cutoff, sources_in_parts, .. } => {
                (law, has_cutoff, sources_in_parts)
            }
            _ => (Law::SPRING.repulsion, false, false),
        };
        let edges = match self {
            Self::Hubs(edges) | Self::Springs(edges) => edges,
            _ => Edges { law: Law::SPRING.attraction, has_weights: false, has_lengths: false },
        };
        let integers = [
            ("WORKGROUP_SIZE", WORKGROUP_SIZE),
            ("WORKGROUPS_PER_ROW", tuning.workgroups_per_row),
            ("NODES_PER_INVOCATION", tuning.nodes_per_invocation),
            ("CELL_TEXTURE_WIDTH", cell_texture::WIDTH),
            ("VISIT_LIMIT", VISIT_LIMIT),
            ("LAW_TABLE_BINDING", LAW_TABLE_BINDING),
            ("LAW_TABLE_ROWS", custom::ROW_COUNT as u32),
            ("LAW_TABLE_SHIFT", custom::ROW_SHIFT),
            ("LAW_TABLE_FIRST_BITS", custom::FIRST_BITS),
            ("LAW_TABLE_LAST_BITS", custom::LAST_BITS),
            ("REPULSION", repulsion as u32),
            ("REPULSION_T_FORCE", Repulsion::TForce as u32),
            ("REPULSION_INVERSE", Repulsion::Inverse as u32),
            ("REPULSION_CUSTOM", Repulsion::Custom as u32),
            ("ATTRACTION", edges.law as u32),
            ("ATTRACTION_CUSTOM", Attraction::Custom as u32),
            ("ATTRACTION_T_FORCE", Attraction::TForce as u32),
            ("ATTRACTION_HOOKE", Attraction::Hooke as u32),
            ("ATTRACTION_LOGARITHMIC", Attraction::Logarithmic as u32),
            ("ATTRACTION_QUADRATIC", Attraction::Quadratic as u32),
            ("ATTRACTION_LIN_LOG", Attraction::LinLog as u32),
        ];
        let floats = [
            ("STALENESS_LIMIT", STALENESS_LIMIT),
            ("MIN_STIFFNESS", MIN_STIFFNESS),
            ("GRAVITY_SOFTENING", law::GRAVITY_SOFTENING),
            ("SHORTEST2", law::SHORTEST2),
            ("T_FORCE_NEAR_PUSH", law::T_FORCE_NEAR_PUSH),
            ("T_FORCE_NEAR_PULL", law::T_FORCE_NEAR_PULL),
        ];
        let flags = [
            ("SOURCES_IN_PARTS", sources_in_parts),
            ("HAS_CUTOFF", has_cutoff),
            ("HAS_WEIGHTS", edges.has_weights),
            ("HAS_LENGTHS", edges.has_lengths),
        ];
        let integers = integers.iter().map(|(name, value)| format!("const {name} = {value}u;\n"));
        let floats = floats.iter().map(|(name, value)| format!("const {name} = {value:e}f;\n"));
        let flags = flags.iter().map(|(name, value)| format!("const {name} = {value};\n"));
        integers.chain(floats).chain(flags).collect()
    }
}

fn vector_type(dimensions: Dimensions) -> &'static str {
    match dimensions {
        Dimensions::Two => files!("shared/plane"),
        Dimensions::Three => files!("shared/space"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::backend::gpu::parameters::Parameters;
    use crate::backend::gpu::translation::{assert_translates, struct_bytes};
    use crate::backend::gpu::{buffers, sort};

    #[test]
    fn every_shader_translates_to_spirv_msl_and_hlsl() {
        use Shader::{
            Bounds, Counter, Integrate, Keys, Leaves, Plan, SortCount, SortScatter, Tree,
        };
        let mut shaders =
            vec![Bounds, Plan, Keys, SortCount, SortScatter, Leaves, Tree, Integrate, Counter];
        for (law, flag) in Law::examples().into_iter().zip([false, true].into_iter().cycle()) {
            let edges = Edges { law: law.attraction, has_weights: flag, has_lengths: flag };
            shaders.extend([Shader::Hubs(edges), Shader::Springs(edges)]);
            shaders.push(Shader::Repulsion {
                law: law.repulsion,
                has_cutoff: flag,
                sources_in_parts: flag,
                walks_a_texture: !flag,
            });
        }
        for shader in shaders {
            for dimensions in [Dimensions::Two, Dimensions::Three] {
                for tuning in [Tuning::HARDWARE, Tuning::SOFTWARE] {
                    assert_translates(&format!("{shader:?}"), &shader.source(dimensions, &tuning));
                }
            }
        }
    }

    #[test]
    fn structs_have_the_sizes_that_the_host_assumes() {
        for dimensions in [Dimensions::Two, Dimensions::Three] {
            let source = Shader::Plan.source(dimensions, &Tuning::HARDWARE);
            let bytes = |name| struct_bytes(&source, name);
            assert_eq!(bytes("Parameters"), size_of::<Parameters>() as u64);
            assert_eq!(bytes("Plan"), size_of::<sort::Plan>() as u64);
            assert_eq!(bytes("Digit"), size_of::<sort::Digit>() as u64);
            assert_eq!(bytes("BoundsReduction"), sort::REDUCTION_BYTES);
            assert_eq!(bytes("Record"), buffers::RECORD_BYTES);
            assert_eq!(
                ["StoredCell", "StoredBox"].map(bytes),
                [buffers::cell_bytes(dimensions); 2]
            );
        }
    }
}
