//! Mutated samples through the readers. What a reader accepts is checked, and mutated further.

use std::collections::BTreeMap;
use std::fs;
use std::panic::catch_unwind;
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::mutator::{self, Mutator};
use super::round_trip::{self, Fault};
use super::*;

const MAX_SAMPLE_BYTES: usize = 8192;
const MAX_KEPT_MUTANTS: usize = 256;
/// Larger graphs come only from a header's count or from subgraphs, whose limits have their own tests.
const MAX_CHECKED_ITEMS: usize = 20_000;
/// A table may have more columns than the other formats are read with.
const MAX_CHECKED_COLUMNS: usize = 1000;
const MAX_SHRINKING_TOKENS: usize = 2_000_000;
const MAX_ROUND_CPU_SECS: f64 = 1.0;
const MAX_ROUND_GROWTH_KIB: f64 = 256.0 * 1024.0;

struct Fuzzer {
    mutator: Mutator,
    /// The originals, then mutants that were accepted.
    samples: Vec<(Format, Vec<u8>)>,
    original_count: usize,
    rounds: usize,
    accepted: usize,
    /// One input for each kind of fault.
    findings: BTreeMap<String, String>,
}

impl Fuzzer {
    fn new(samples: Vec<(Format, Vec<u8>)>, seed: u64) -> Self {
        assert!(!samples.is_empty(), "there is no sample");
        Self {
            mutator: Mutator(Random::new(seed)),
            original_count: samples.len(),
            samples,
            rounds: 0,
            accepted: 0,
            findings: BTreeMap::new(),
        }
    }

    fn run_quickly(&mut self) {
        (0..2000).for_each(|_| drop(self.round()));
    }

    /// Also watches the time and, on Linux, the memory of each round. Both are the whole
    /// process's, so no other test may run beside it.
    fn run_watched(&mut self, cpu_secs: f64) {
        let start = Instant::now();
        let usage = || {
            let ticks = [11, 12].into_iter().map(|index| process_figure("stat", ")", index));
            let cpu_secs = ticks.sum::<Option<f64>>().map(|hundredths| hundredths / 100.0);
            let peak_kib = process_figure("status", "VmPeak:", 0).unwrap_or_default();
            (cpu_secs.unwrap_or_else(|| start.elapsed().as_secs_f64()), peak_kib)
        };
        let mut before = usage();
        let end_secs = before.0 + cpu_secs;
        while before.0 < end_secs {
            let finding_count = self.findings.len();
            let (bytes, is_costly) = self.round();
            let after = usage();
            let (secs, kib) = (after.0 - before.0, after.1 - before.1);
            let is_excused = is_costly || self.findings.len() > finding_count;
            if !is_excused && (secs > MAX_ROUND_CPU_SECS || kib > MAX_ROUND_GROWTH_KIB) {
                let finding = format!("{secs:.1} s and {kib} KiB for \"{}\"", bytes.escape_ascii());
                self.findings.insert("a costly round".into(), finding);
            }
            before = after;
        }
    }

    /// Returns the input, and whether its size is known to be costly.
    fn round(&mut self) -> (Vec<u8>, bool) {
        self.rounds += 1;
        let pool =
            self.mutator.pick(&[self.original_count, self.samples.len(), self.samples.len()]);
        let [(format, sample), (_, donor)] =
            [(); 2].map(|()| &self.samples[self.mutator.0.below(pool)]);
        let (format, bytes) = (*format, self.mutator.mutant(sample, donor));
        // Naming the format lets damage reach a reader that detection would not choose.
        let options = ReadOptions {
            format: self.mutator.pick(&[Some(format), None]),
            header: self.mutator.pick(&[None, None, None, None, Some(true), Some(false)]),
            ..ReadOptions::default()
        };
        let extension = self.mutator.pick(&round_trip::EXTENSIONS);
        let examine = |bytes: &[u8]| examine(bytes, &options, extension);
        match examine(&bytes) {
            Ok(Some(Loaded { graph, report })) => {
                self.accepted += 1;
                if is_large(&graph) {
                    return (bytes, true);
                }
                if report.format == format && graph.edge_count() > 0 {
                    self.keep(format, &bytes);
                }
            }
            Err((kind, _)) if !self.findings.contains_key(&kind) => {
                let small = shrunk(&bytes, |bytes| examine(bytes).is_err_and(|it| it.0 == kind));
                let particulars = examine(&small).unwrap_err().1;
                let (format, header, input) =
                    (options.format, options.header, small.escape_ascii());
                let finding = format!("\"{input}\" as {format:?}, {header:?}: {particulars:.400}");
                self.findings.insert(kind, finding);
            }
            _ => {}
        }
        (bytes, false)
    }

    fn keep(&mut self, format: Format, bytes: &[u8]) {
        // Prefer short mutants, so that rounds do not grow slow.
        if bytes.len() > self.mutator.0.below(MAX_SAMPLE_BYTES) {
            return;
        }
        if self.samples.len() == self.original_count + MAX_KEPT_MUTANTS {
            self.samples.swap_remove(self.original_count + self.mutator.0.below(MAX_KEPT_MUTANTS));
        }
        self.samples.push((format, bytes.to_vec()));
    }

    #[track_caller]
    fn conclude(self) {
        println!("{} rounds, {} accepted", self.rounds, self.accepted);
        self.findings.iter().for_each(|(kind, finding)| println!("found {kind}: {finding}"));
        assert!(self.findings.is_empty());
        let share = self.accepted as f64 / self.rounds as f64;
        assert!((0.1..0.95).contains(&share), "the mutations miss either the checks or the errors");
    }
}

fn is_large(graph: &Graph) -> bool {
    graph.node_count() + graph.edges().len() > MAX_CHECKED_ITEMS
        || graph.edge_columns().len() > MAX_CHECKED_COLUMNS
}

/// `None` if the input is refused.
fn examine(bytes: &[u8], options: &ReadOptions, extension: &str) -> Result<Option<Loaded>, Fault> {
    let outcome = catch_unwind(|| match load_with(bytes, options) {
        Ok(loaded) if is_large(&loaded.graph) => Ok(Some(loaded)),
        Ok(loaded) => {
            round_trip::check_soundness(&loaded.graph)?;
            round_trip::check(&loaded.graph, extension).map(|()| Some(loaded))
        }
        Err(error) if error.to_string().contains("graph") => Ok(None),
        Err(error) => Err(("an error without the file's name".into(), error.to_string())),
    });
    outcome.unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str);
        let message = message.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
        let words: String = message.chars().filter(|it| !it.is_ascii_digit()).take(30).collect();
        Err((format!("panic {words}"), message.into()))
    })
}

/// Drops ever shorter runs of tokens while the fault stays.
fn shrunk(bytes: &[u8], is_faulty: impl Fn(&[u8]) -> bool) -> Vec<u8> {
    let mut parts: Vec<_> = mutator::tokens(bytes).into_iter().map(|span| &bytes[span]).collect();
    let mut tried_tokens = 0;
    for length in [4096, 1024, 256, 64, 32].into_iter().chain((1..=16).rev()) {
        let mut start = 0;
        while start + length <= parts.len() && tried_tokens < MAX_SHRINKING_TOKENS {
            tried_tokens += parts.len();
            let rest = [&parts[..start], &parts[start + length..]].concat();
            if is_faulty(&rest.concat()) {
                parts = rest;
            } else {
                start += if length > 16 || parts.len() > 200 { length } else { 1 };
            }
        }
    }
    parts.concat()
}

fn with_formats(files: impl IntoIterator<Item = impl Into<Vec<u8>>>) -> Vec<(Format, Vec<u8>)> {
    files.into_iter().map(Into::into).map(|bytes| (load(&bytes).report.format, bytes)).collect()
}

/// A seeded and quick run on files that are well formed.
#[track_caller]
pub(super) fn survive_damage(files: impl IntoIterator<Item = impl Into<Vec<u8>>>) {
    let mut fuzzer = Fuzzer::new(with_formats(files), 1);
    fuzzer.run_quickly();
    fuzzer.conclude();
}

fn own_samples() -> Vec<(Format, Vec<u8>)> {
    let texts = [&TABLES[..], &dot_and_gml::SAMPLES, &lines_and_archives::SAMPLES];
    let mut samples = with_formats(texts.concat().into_iter().chain(xml_and_json::samples()));
    samples.extend(written_samples());
    samples
}

/// The saved-view fixture in every format that is written.
fn written_samples() -> Vec<(Format, Vec<u8>)> {
    let graph = &load(include_bytes!("../../../tests/fixtures/view-1.json")).graph;
    with_formats(round_trip::EXTENSIONS.map(|extension| {
        let positions = if matches!(extension, "csv" | "txt") { None } else { graph.positions() };
        let (mut bytes, drawing) = (Vec::new(), Drawing { graph, positions, dimensions: 2 });
        write(&mut bytes, Some(extension), &drawing, None).unwrap();
        bytes
    }))
}

/// Shortens a long file by dropping its middle lines, which often leaves it well formed.
fn sample_from(path: PathBuf) -> Option<(Format, Vec<u8>)> {
    let format =
        read_inputs(Input::open(&path).ok()?, None, &ReadOptions::default()).ok()?.report.format;
    let mut bytes = fs::read(path).ok()?;
    let line_end = |from| Some(from + memchr::memchr(b'\n', bytes.get(from..)?)?);
    let ends = [MAX_SAMPLE_BYTES / 4, bytes.len().saturating_sub(MAX_SAMPLE_BYTES / 4)];
    if let [Some(start), Some(end)] = ends.map(line_end) {
        bytes.drain(start..end.max(start));
    }
    (bytes.len() < MAX_SAMPLE_BYTES).then_some((format, bytes))
}

/// The `index`th word after `marker` in one of the files in which Linux describes this process.
fn process_figure(file: &str, marker: &str, index: usize) -> Option<f64> {
    let text = fs::read_to_string(Path::new("/proc/self").join(file)).ok()?;
    text.rsplit_once(marker)?.1.split_whitespace().nth(index)?.parse().ok()
}

#[test]
fn damaged_output_is_refused_or_sound() {
    survive_damage(written_samples().into_iter().map(|(_, bytes)| bytes));
}

/// `docs/formats.md` tells how to make it run longer.
#[test]
fn fuzz_all_formats() {
    let setting = |name| std::env::var(format!("SPRINGLOOM_FUZZ_{name}")).ok();
    let mut samples = own_samples();
    if let Some(folder) = setting("SAMPLES") {
        let paths = fs::read_dir(folder).unwrap().map(|file| file.unwrap().path());
        samples.extend(paths.filter_map(sample_from));
    }
    if let Some(names) = setting("FORMATS") {
        samples.retain(|(format, _)| names.split(',').any(|name| name == format.name()));
    }
    let seed = setting("SEED").map_or(1, |text| text.parse().unwrap());
    let mut fuzzer = Fuzzer::new(samples, seed);
    match setting("SECONDS") {
        Some(text) => fuzzer.run_watched(text.parse().unwrap()),
        None => fuzzer.run_quickly(),
    }
    fuzzer.conclude();
}
