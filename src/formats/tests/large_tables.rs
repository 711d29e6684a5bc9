//! Tables of many windows of text, where plain rows take a fast path and threads share the work.

use super::*;

/// Rows of numbers, with `odd` here and there. `indent` keeps every row off the fast path.
fn table(indent: &str, [delimiter, line_end]: [&str; 2], weight: &str, odd: &str) -> String {
    let random = &mut Random::new(6);
    let rows = (1..60_000).map(|row| {
        let [source, target] =
            [(); 2].map(|()| random.bits() >> [60, 50, 44, 30, 1][random.below(5)]);
        match row % 25_000 {
            0 => format!("{odd}{line_end}"),
            _ => format!("{indent}{source}{delimiter}{target}{weight}{line_end}"),
        }
    });
    rows.collect()
}

fn outcome(text: &str) -> Result<(String, Vec<String>, Vec<String>), String> {
    let Loaded { graph, report } =
        load_with(text, &ReadOptions::default()).map_err(|error| error.to_string())?;
    let ids = (0..graph.node_count()).map(|node| graph.id(node).to_owned());
    Ok((outline(&graph), ids.collect(), report.warnings))
}

#[test]
fn the_fast_path_changes_no_graph_warning_or_error() {
    for (head, separators, weight, odd, is_sound) in [
        ("", [" ", "\n"], "", "007 7", true),
        ("# Directed graph\n", ["\t", "\r\n"], "", "# a comment", true),
        ("source,target\n", [",", "\n"], "", "source,target", true),
        ("source,target\n", [",", "\n"], "", "\"a\n1,2\nb\",3", true),
        ("source,target,weight\n", [",", "\n"], ",-2.5e-1", "1,2,1e99", true),
        ("source;target;weight\n1;2;0,5\n", [";", "\n"], ";1.000", "1;2;", true),
        ("target,source\n", [",", "\n"], "", "5,", true),
        ("% bip unweighted\n", [" ", "\n"], "", "1 1", true),
        ("", [" ", "\n"], "", "1 2 3", false),
        ("", [" ", "\r\n"], " 2", "1 2 3-", false),
    ] {
        let [fast, slow] = ["", " "]
            .map(|indent| outcome(&(head.to_owned() + &table(indent, separators, weight, odd))));
        assert!(fast == slow, "{head:?} {odd:?}");
        assert_eq!(fast.is_ok(), is_sound, "{head:?} {odd:?}");
    }
}

#[test]
fn a_window_of_several_batches_keeps_its_weights_in_their_rows() {
    let text =
        String::from_iter((0..100_000).map(|row| format!("{row} {} {}\n", row / 2, row % 7)));
    let graph = load(text).graph;
    assert!((0..100_000).eq(graph.edges().iter().map(|ends| ends[0])));
    assert!((0..100_000).map(|row| (row % 7) as f32).eq(graph.weights().unwrap().iter().copied()));
}

#[test]
fn a_bad_row_is_blamed_before_damage_that_was_read_ahead() {
    let text = table("", [" ", "\n"], "", "1 2 3");
    let end_of_its_block = text.find("\n1 2 3\n").unwrap().next_multiple_of(1 << 18);
    let mut cut_off = gzip(&text[..end_of_its_block + 100_000]);
    cut_off.truncate(cut_off.len() - 100);
    assert_eq!(refusal(cut_off), refusal(text));
}

#[test]
fn rows_are_written_in_order_by_any_number_of_threads() {
    let count = 40_000;
    let graph = Graph::from_edges(count, Vec::new());
    let positions = Vec::from_iter((0..count).map(|node| Vec3::splat(node as f32 / 7.0)));
    let row = |(node, Vec3 { x, y, z }): (usize, &Vec3)| format!("{node},{x},{y},{z}\n");
    let expected =
        "id,x,y,z\n".to_owned() + &String::from_iter(positions.iter().enumerate().map(row));
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let (written, _) = pool.install(|| save_as("csv", &graph, Some(&positions)));
        assert!(written == expected.as_bytes(), "{threads} threads");
    }
}
