use std::collections::HashSet;

use glam::{Mat3, Vec3};

use super::*;
use crate::graph::GraphBuilder;

/// Each column is its name and then its values, with spaces between.
pub(crate) fn graph(edges: &[[u32; 2]], of_nodes: &[&str], of_edges: &[&str]) -> Graph {
    let column = |text: &&str| {
        let mut words = text.split(' ');
        let mut column = Column::new(words.next().unwrap());
        words.enumerate().for_each(|(row, value)| column.set(row, value));
        column
    };
    let node_count = edges.as_flattened().iter().max().map_or(0, |&last| last as usize + 1);
    let mut builder = GraphBuilder::numbered(node_count, edges.to_vec());
    of_nodes.iter().map(column).for_each(|one| builder.add_node_column(one));
    of_edges.iter().map(column).for_each(|one| builder.add_edge_column(one));
    builder.build()
}

fn star(leaves: u32, of_nodes: &[&str]) -> Graph {
    graph(&Vec::from_iter((1..=leaves).map(|leaf| [0, leaf])), of_nodes, &[])
}

fn coloured(graph: &Graph, name: &str) -> Looks {
    Looks::new(graph, &Style { color: Some(name.into()), ..Style::default() }).unwrap()
}

fn colours(looks: &Looks) -> Vec<Colour> {
    looks.nodes.iter().map(|look| look.colour()).collect()
}

#[test]
fn text_and_a_few_whole_numbers_are_categories_and_other_numbers_a_scale() {
    let graph = star(3, &["kind a b b ", "zone 10 2 2 10", "score 0 0.5 1 0.5"]);
    let Theme { palette, ramp, neutral, .. } = Theme::DARK;
    assert_eq!(colours(&coloured(&graph, "Kind")), [palette[1], palette[0], palette[0], neutral]);
    let swatches = [("2".to_owned(), palette[1]), ("10".to_owned(), palette[0])];
    assert_eq!(coloured(&graph, "zone").legends[0].swatches, swatches);
    let scale = coloured(&graph, "score");
    assert_eq!(colours(&scale), [ramp[0], ramp[2], ramp[4], ramp[2]]);
    assert_eq!(scale.legends[0].ramp.as_ref().unwrap().ticks, ["0", "0.5", "1"]);
}

#[test]
fn many_whole_numbers_are_a_scale_that_an_outlier_does_not_flatten() {
    let numbers: String = (0..30).map(|number| format!(" {number}")).collect();
    let words = numbers.replace(' ', " w");
    let graph = star(30, &[&format!("count{numbers} 100000"), &format!("word{words}")]);
    let scale = coloured(&graph, "count");
    assert!(scale.legends[0].ramp.is_some() && HashSet::<_>::from_iter(colours(&scale)).len() > 20);
    let last = coloured(&graph, "word").legends[0].swatches.last().cloned();
    assert_eq!(last, Some(("10 others".into(), Theme::DARK.neutral)));
}

#[test]
fn the_files_colours_and_sizes_are_the_default_and_else_communities() {
    let given = star(2, &["color #f00 teal black", "size 2 4 6"]);
    let looks = Looks::new(&given, &Style::default()).unwrap();
    assert_eq!(colours(&looks)[..2], [[255, 0, 0], [0, 128, 128]]);
    assert!(colours(&looks)[2][0] > 60, "black shows on the dark background");
    assert_eq!(Vec::from_iter(looks.nodes.iter().map(|look| look.size)), [0.5, 1.0, 1.5]);
    let parts = graph(&[[0, 1], [2, 3], [3, 4], [2, 4]], &["color 1 2 3 4 5"], &[]);
    let expected = [1, 1, 0, 0, 0].map(|rank| Theme::DARK.palette[rank]);
    assert_eq!(colours(&Looks::new(&parts, &Style::default()).unwrap()), expected);
}

#[test]
fn linked_communities_differ_after_the_palette_has_run_out() {
    let cliques = (0..240).flat_map(|node| (node / 6 * 6..node).map(move |other| [node, other]));
    let spokes = (1..40).map(|clique| [0, clique * 6]);
    let found =
        colours(&coloured(&graph(&Vec::from_iter(cliques.chain(spokes)), &[], &[]), "community"));
    assert!((1..40).all(|clique| found[clique * 6 + 1] != found[1]));
}

#[test]
fn a_community_is_named_after_its_best_linked_node() {
    let edges = [[0, 1], [1, 2], [3, 4]];
    let names = |of_nodes| {
        let looks = coloured(&graph(&edges, of_nodes, &[]), "component");
        Vec::from_iter(looks.legends[0].swatches.iter().map(|(name, _)| name.clone()))
    };
    assert_eq!(names(&["label ash elm oak yew fir"]), ["1 · elm", "2 · yew"]);
    assert_eq!(names(&[]), ["1", "2"]);
}

#[test]
fn parallel_lines_keep_their_sides_along_a_route() {
    let route = [3, 0, 5, 1, 4, 2];
    let edges: Vec<_> = route.windows(2).flat_map(|stops| [[stops[0], stops[1]]; 2]).collect();
    let graph = graph(&edges, &[], &[&format!("line{}", " a b".repeat(5))]);
    let style = Style { edge_color: Some("line".into()), ..Style::default() };
    let strokes = Looks::new(&graph, &style).unwrap().edges;
    let sides = strokes.ends.iter().zip(&strokes.looks).map(|(ends, look)| {
        (look.colour(), if edges.contains(ends) { look.lane } else { -look.lane })
    });
    assert_eq!(HashSet::<_>::from_iter(sides).len(), 2);
}

#[test]
fn the_error_for_a_wrong_attribute_lists_the_choices() {
    let graph = graph(&[[0, 1]], &["kind a b", "mass 1 2"], &["line 1"]);
    let error = |mut style: Style| style.forget_unusable(&graph).unwrap().to_string();
    let (wrong, plain) = (Some("hue".to_owned()), Style::default);
    assert_eq!(
        error(Style { color: wrong.clone(), ..plain() }),
        "no attribute is named \"hue\"; option `color` takes kind, mass, degree, community, component, id"
    );
    assert!(
        error(Style { edge_color: wrong, ..plain() })
            .contains("option `edge_color` takes line, kind")
    );
    let text = error(Style { size: Some("kind".into()), ..plain() });
    assert!(
        text.ends_with("numbers; option `size` takes mass, degree, community, component"),
        "{text}"
    );
}

#[test]
fn extreme_values_give_usable_sizes() {
    for values in ["v -1e308 1e308 0", "v 0 0 1e-300", "v 5 5 5", "v 1  "] {
        let (name, plain) = (Some("v".to_owned()), Style::default());
        let looks =
            Looks::new(&star(2, &[values]), &Style { size: name.clone(), color: name, ..plain });
        assert!(
            looks.unwrap().nodes.iter().all(|look| (0.4..6.01).contains(&look.size)),
            "{values}"
        );
    }
}

#[test]
fn an_emphasis_is_the_chosen_nodes_with_their_edges_and_neighbours() {
    let path = graph(&[[0, 1], [1, 2], [2, 3]], &[], &[]);
    let mut looks = Looks::new(&path, &Style::default()).unwrap();
    looks.emphasise(&[0]);
    let emphasis = looks.emphasis.clone().unwrap();
    assert_eq!((&emphasis.nodes[..], &emphasis.edges.ends[..]), (&[1, 0][..], &[[0, 1]][..]));
    looks.emphasise(&[]);
    assert_eq!(looks.emphasis, None);
}

/// Oklab distances, by Machado, Oliveira and Fernandes's model of the three dichromacies.
#[test]
fn the_colours_of_a_palette_differ_for_colour_blind_readers() {
    let rows = |rows: [f32; 9]| Mat3::from_cols_array(&rows).transpose();
    let visions = [
        Mat3::IDENTITY,
        rows([0.152, 1.053, -0.205, 0.115, 0.786, 0.099, -0.004, -0.048, 1.052]),
        rows([0.367, 0.861, -0.228, 0.280, 0.673, 0.047, -0.012, 0.043, 0.969]),
        rows([1.256, -0.077, -0.179, -0.078, 0.931, 0.148, 0.005, 0.691, 0.304]),
    ];
    for (theme, vision) in
        [Theme::DARK, Theme::LIGHT].iter().flat_map(|one| visions.map(|vision| (one, vision)))
    {
        let seen = |&[red, green, blue]: &Colour| {
            let linear =
                color::OpaqueColor::from_rgb8(red, green, blue).convert::<color::LinearSrgb>();
            let shifted = (vision * Vec3::from(linear.components)).clamp(Vec3::ZERO, Vec3::ONE);
            let shifted = color::OpaqueColor::<color::LinearSrgb>::new(shifted.into());
            Vec3::from(shifted.convert::<color::Oklab>().components)
        };
        let all: Vec<_> =
            theme.palette.iter().chain([&theme.neutral, &theme.background]).map(seen).collect();
        for (index, one) in all.iter().enumerate() {
            // Twice the difference that can just be noticed.
            assert!(
                all[..index].iter().all(|other| one.distance(*other) > 0.04),
                "{index} {vision}"
            );
        }
    }
}

#[test]
fn nodes_and_edges_in_the_same_colours_share_a_legend() {
    let graph = Graph::from_edges(4, vec![[0, 1], [2, 3]]);
    let legends = |color: Option<&str>| {
        let edge_color = Some("component".into());
        let style = Style { color: color.map(Into::into), edge_color, ..Style::default() };
        let looks = Looks::new(&graph, &style).unwrap();
        Vec::from_iter(looks.legends.iter().map(|legend| legend.is_of_edges))
    };
    assert_eq!(legends(Some("component")), [false]);
    assert_eq!(legends(Some("degree")), [false, true]);
    assert_eq!(legends(None), [true]);
}
