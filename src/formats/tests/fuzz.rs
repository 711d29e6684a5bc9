//! Mutated samples through the readers.

use std::panic::catch_unwind;

use super::*;

const MOST_SAMPLE_BYTES: usize = 4096;
const PIECES: [&str; 12] =
    ["0", "-1", "4294967296", "1e999", "NaN", "\"", "\\", "\r", "\n", "\t", "é", "😀"];

fn mutate(bytes: &mut Vec<u8>, donor: &[u8], random: &mut Random) {
    let at = random.below(bytes.len() + 1);
    let longest = [2, 8, 80][random.below(3)];
    let end = bytes.len().min(at + random.below(longest));
    let piece = match random.below(8) {
        0 => return bytes.truncate(at),
        1 => Vec::new(),
        2 => vec![random.below(256) as u8],
        3 => bytes[at..end].repeat(2 + random.below(4)),
        4 | 5 => PIECES[random.below(PIECES.len())].into(),
        _ => donor[random.below(donor.len() + 1)..].iter().take(longest).copied().collect(),
    };
    bytes.splice(at..end, piece);
}

/// The saved-view fixture in every format that is written.
fn own_samples() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let graph =
        load_with(include_bytes!("../../../tests/fixtures/view-1.json"), &ReadOptions::default())
            .unwrap()
            .graph;
    for extension in ["csv", "txt", "json", "gexf", "graphml", "gml", "dot"] {
        let output = Output::check(folder.path().join("sample").with_extension(extension)).unwrap();
        write(&output, &Drawing { graph: &graph, positions: None, dimensions: 2 }).unwrap();
    }
    folder
}

/// Every other round names the sample's format, so that damage reaches its reader.
/// `SPRINGLOOM_FUZZ_ROUNDS` makes it run longer, and `SPRINGLOOM_FUZZ_SAMPLES` names other samples.
#[test]
fn mutated_samples_never_panic() {
    let round_count =
        std::env::var("SPRINGLOOM_FUZZ_ROUNDS").map_or(2000, |text| text.parse().unwrap());
    let own = own_samples();
    let folder = std::env::var_os("SPRINGLOOM_FUZZ_SAMPLES").unwrap_or_else(|| own.path().into());
    let files = fs::read_dir(folder).unwrap();
    let samples: Vec<_> = files
        .filter_map(|file| {
            let path = file.ok()?.path();
            let format = read(&path, &ReadOptions::default()).ok()?.report.format;
            let mut bytes = fs::read(path).ok()?;
            // Whole lines and the end are kept, so that most samples stay well formed.
            let line_end = |from| Some(from + memchr::memchr(b'\n', bytes.get(from..)?)?);
            let ends = [MOST_SAMPLE_BYTES / 2, bytes.len().saturating_sub(MOST_SAMPLE_BYTES / 2)];
            if let [Some(start), Some(end)] = ends.map(line_end) {
                bytes.drain(start..end.max(start));
            }
            (bytes.len() < 2 * MOST_SAMPLE_BYTES).then_some((format, bytes))
        })
        .collect();
    assert!(!samples.is_empty(), "the folder holds no graph");
    let random = &mut Random::new(round_count);
    let mut refused = 0;
    for round in 0..round_count {
        let (format, sample) = &samples[random.below(samples.len())];
        let mut bytes = sample.clone();
        for _ in 0..=random.below(5) {
            mutate(&mut bytes, &samples[random.below(samples.len())].1, random);
        }
        let format = (round % 2 == 0).then_some(*format);
        let options = ReadOptions { format, ..ReadOptions::default() };
        let outcome = catch_unwind(|| load_with(&bytes, &options).is_err());
        refused += usize::from(
            outcome.unwrap_or_else(|_| panic!("as {format:?}: \"{}\"", bytes.escape_ascii())),
        );
    }
    println!("{} samples, {round_count} rounds, {refused} refused", samples.len());
}
