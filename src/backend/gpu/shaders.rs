//! Assembling each stage's WGSL from its file, the shared files and constants.

use super::staleness::CHANGE_SCALE;
use super::tree_shape::MAX_ROOT_LEVEL;
use super::tuning::{LEVELS_PER_DISPATCH, ROUND_LIMIT, Tuning, WORKGROUP_SIZE};
use crate::physics::{Attraction, Dimensions, Law, MIN_STIFFNESS, Repulsion, custom, law};

/// Above every stage's own bindings.
pub(super) const LAW_TABLE_BINDING: u32 = 9;

/// A compute shader, with the choices that are compiled into it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shader {
    Bounds,
    Keys,
    SortCount,
    SortScatter,
    Leaves,
    Tree,
    Repulsion { law: Repulsion, has_cutoff: bool },
    Hubs(Edges),
    Springs(Edges),
    ExtraSprings(Edges),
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
            Self::Bounds => files!("shared/cells", "bounds"),
            Self::Keys => files!("shared/cells", "keys"),
            Self::SortCount => files!("shared/sort", "sort_count"),
            Self::SortScatter => files!("shared/sort", "sort_scatter"),
            Self::Leaves => files!("shared/cells", "shared/merging", "leaves"),
            Self::Tree => files!("shared/cells", "shared/merging", "tree"),
            Self::Repulsion { .. } => files!("shared/cells", "shared/laws", "repulsion"),
            Self::Hubs(_) => files!("shared/laws", "shared/edges", "hubs"),
            Self::Springs(_) => files!("shared/laws", "shared/edges", "springs"),
            Self::ExtraSprings(_) => files!("shared/laws", "extra_springs"),
            Self::Integrate => files!("integrate"),
            Self::Counter => files!("counter"),
        }
    }

    pub fn uses_laws(self) -> bool {
        matches!(
            self,
            Self::Repulsion { .. } | Self::Hubs(_) | Self::Springs(_) | Self::ExtraSprings(_)
        )
    }

    pub fn source(self, dimensions: Dimensions, tuning: &Tuning) -> String {
        [vector_type(dimensions), &self.constants(tuning), files!("shared/types"), self.text()]
            .concat()
    }

    fn constants(self, tuning: &Tuning) -> String {
        // A shader that has no use for a choice gets a fixed one, so that it is compiled only once.
        let (repulsion, has_cutoff) = match self {
            Self::Repulsion { law, has_cutoff } => (law, has_cutoff),
            _ => (Law::SPRING.repulsion, false),
        };
        let sort_lanes = match self {
            Self::SortCount | Self::SortScatter => tuning.sort_lanes,
            _ => WORKGROUP_SIZE,
        };
        let edges = match self {
            Self::Hubs(edges) | Self::Springs(edges) | Self::ExtraSprings(edges) => edges,
            _ => Edges { law: Law::SPRING.attraction, has_weights: false, has_lengths: false },
        };
        let integers = [
            ("WORKGROUP_SIZE", WORKGROUP_SIZE),
            ("WORKGROUPS_PER_ROW", tuning.workgroups_per_row),
            ("SORT_LANES", sort_lanes),
            ("LEVELS_PER_DISPATCH", LEVELS_PER_DISPATCH),
            ("MAX_TOP_LEVEL", MAX_ROOT_LEVEL - 1),
            ("ROUND_LIMIT", ROUND_LIMIT),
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
            ("CHANGE_SCALE", CHANGE_SCALE),
            ("MIN_STIFFNESS", MIN_STIFFNESS),
            ("GRAVITY_SOFTENING", law::GRAVITY_SOFTENING),
            ("SHORTEST2", law::SHORTEST2),
            ("T_FORCE_NEAR_PUSH", law::T_FORCE_NEAR_PUSH),
            ("T_FORCE_NEAR_PULL", law::T_FORCE_NEAR_PULL),
        ];
        let flags = [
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

    /// Each shader's name and source, with every law, flag and tuning.
    fn variants() -> Vec<(String, String)> {
        use Shader::{Bounds, Counter, Integrate, Keys, Leaves, SortCount, SortScatter, Tree};
        let mut shaders =
            vec![Bounds, Keys, SortCount, SortScatter, Leaves, Tree, Integrate, Counter];
        for (law, flag) in Law::examples().into_iter().zip([false, true].into_iter().cycle()) {
            let edges = Edges { law: law.attraction, has_weights: flag, has_lengths: flag };
            shaders
                .extend([Shader::Hubs, Shader::Springs, Shader::ExtraSprings].map(|it| it(edges)));
            shaders.push(Shader::Repulsion { law: law.repulsion, has_cutoff: flag });
        }
        let mut variants = Vec::new();
        for shader in shaders {
            for dimensions in [Dimensions::Two, Dimensions::Three] {
                for tuning in [Tuning::HARDWARE, Tuning::SOFTWARE] {
                    variants.push((format!("{shader:?}"), shader.source(dimensions, &tuning)));
                }
            }
        }
        variants.dedup();
        variants
    }

    #[test]
    fn every_shader_translates_to_spirv_msl_and_hlsl() {
        variants().iter().for_each(|(name, source)| assert_translates(name, source));
    }

    #[test]
    fn every_file_is_part_of_a_shader_just_as_it_is_written() {
        let (root, variants) = (concat!(env!("CARGO_MANIFEST_DIR"), "/shaders"), variants());
        let folders = [root.to_owned(), format!("{root}/shared")];
        let mut count = 0;
        for entry in folders.iter().flat_map(|folder| std::fs::read_dir(folder).unwrap()) {
            let path = entry.unwrap().path();
            let name = path.file_name().unwrap().to_string_lossy();
            if path.is_file() && !name.starts_with("draw_") {
                let text = std::fs::read_to_string(&path).unwrap();
                assert!(variants.iter().any(|(_, source)| source.contains(&text)), "{name}");
                count += 1;
            }
        }
        assert!(count > 10, "{count} files");
    }

    #[test]
    fn structs_have_the_sizes_that_the_host_assumes() {
        for dimensions in [Dimensions::Two, Dimensions::Three] {
            let source = Shader::SortCount.source(dimensions, &Tuning::HARDWARE);
            let bytes = |name| struct_bytes(&source, name);
            assert_eq!(bytes("Parameters"), size_of::<Parameters>() as u64);
            assert_eq!(bytes("Digit"), size_of::<sort::Digit>() as u64);
            assert_eq!(bytes("Record"), buffers::RECORD_BYTES);
            assert_eq!(
                ["StoredCell", "StoredBox"].map(bytes),
                [buffers::cell_bytes(dimensions); 2]
            );
        }
    }
}
