//! `layout --no-overlap`.

use crate::support::Scratch;

const LAYOUT: &str = "layout graph.txt --nodes nodes.csv --backend cpu -o -";

fn with_sized_nodes() -> Scratch {
    let scratch = Scratch::new();
    scratch.run("generate communities --nodes 200 -o graph.txt");
    let row = |node| format!("{node},{},{},big,-1\n", 20 + node % 7 * 30, 300 + node);
    let rows: String = (0..200).map(row).collect();
    scratch.write("nodes.csv", format!("id,Size,bulk,kind,debt\n{rows}"));
    scratch
}

fn overlap_count(table: &str, attribute: &str) -> usize {
    let mut rows = table.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let header = rows.next().unwrap();
    let columns =
        ["x", "y", attribute].map(|name| header.iter().position(|&it| it == name).unwrap());
    let discs: Vec<_> = rows
        .map(|row| columns.map(|column| f64::from(row[column].parse::<f32>().unwrap())))
        .collect();
    let pairs = discs
        .iter()
        .enumerate()
        .flat_map(|(at, one)| discs[..at].iter().map(move |other| (one, other)));
    pairs
        .filter(|(one, other)| (one[0] - other[0]).hypot(one[1] - other[1]) < one[2] + other[2])
        .count()
}

#[test]
fn discs_of_the_usual_or_the_named_attribute_are_parted() {
    let scratch = with_sized_nodes();
    let layout = |options: &str| scratch.run(&format!("{LAYOUT} {options}"));
    assert!(overlap_count(&layout(""), "Size") > 0);
    let by_size = layout("--no-overlap");
    assert_eq!(overlap_count(&by_size, "Size"), 0);
    assert!(overlap_count(&by_size, "bulk") > 0);
    assert_eq!(overlap_count(&layout("--no-overlap --size bulk"), "bulk"), 0);
}

#[test]
fn an_attribute_that_holds_no_radii_is_refused() {
    let scratch = with_sized_nodes();
    let refusal = |name: &str| scratch.stderr(&format!("{LAYOUT} --no-overlap --size {name}"), 2);
    assert!(refusal("girth").contains("takes Size, bulk, debt, degree"));
    assert!(refusal("kind").contains("is \"big\", but a radius is a number"));
    assert!(refusal("debt").contains("is \"-1\", but a radius is a number"));
}
