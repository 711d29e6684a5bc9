//! Physics from attribute columns.

use crate::support::Scratch;

fn positions(scratch: &Scratch, arguments: &str) -> Vec<glam::Vec2> {
    let point = |line: &str| {
        let cells: Vec<_> = line.split(',').collect();
        glam::vec2(cells[1].parse().unwrap(), cells[2].parse().unwrap())
    };
    scratch.run(&format!("layout {arguments} -o -")).lines().skip(1).map(point).collect()
}

#[test]
fn charge_stiffness_and_length_enter_the_law() {
    let scratch = Scratch::new();
    scratch.write("edges.csv", "source,target,grip,span\na,b,2,4\n");
    scratch.write("nodes.csv", "id,heft\na,5\nb,10\n");
    for backend in ["gpu", "cpu"] {
        let columns = "--node-charge heft --edge-stiffness grip --edge-length span";
        let ends = positions(
            &scratch,
            &format!("edges.csv --nodes nodes.csv --model spring {columns} --backend {backend}"),
        );
        // 2 (d − 4) = 5 · 10 / d² at d = 5.
        assert!((ends[0].distance(ends[1]) - 5.0).abs() < 0.02, "{ends:?}");
    }
}

#[test]
fn pinned_nodes_keep_their_coordinates_in_any_unit() {
    let scratch = Scratch::new();
    scratch.write("edges.csv", "source,target\na,b\nb,c\nd,e\n");
    for size in [0.01, 4.0, 9000.0] {
        scratch.write(
            "nodes.csv",
            format!("id,x,y,fixed\na,0,0,yes\nb,,,no\nc,{size},0,true\nd,0,{size},1\n"),
        );
        for backend in ["gpu", "cpu"] {
            let found = positions(
                &scratch,
                &format!("edges.csv --nodes nodes.csv --pin fixed --backend {backend}"),
            );
            assert_eq!(
                [found[0], found[2], found[3]],
                [[0.0, 0.0], [size, 0.0], [0.0, size]].map(glam::Vec2::from)
            );
            // The free node's springs are about as long as the pins are apart.
            assert!(found[1].distance(found[2] / 2.0) < 1.5 * size, "{found:?}");
        }
    }
}

#[test]
fn a_wrong_column_or_variant_is_named() {
    let scratch = Scratch::new();
    scratch.write("edges.csv", "source,target,span\na,b,far\n");
    assert!(
        scratch
            .stderr("layout edges.csv -o - --edge-length span", 1)
            .contains("\"far\" is not a number")
    );
    assert!(
        scratch.stderr("layout edges.csv -o - --edge-length size", 1).contains("there are: span")
    );
    assert!(
        scratch.stderr("layout edges.csv -o - --linlog", 2).contains("needs --model forceatlas2")
    );
    assert!(scratch.stderr("layout edges.csv -o - --cutoff 0", 2).contains("--cutoff must be"));
}

#[test]
fn a_pin_outranks_the_frame_and_needs_a_position() {
    let scratch = Scratch::new();
    scratch.write("edges.csv", "source,target\na,b\n");
    scratch.write("nodes.csv", "id,x,y,fixed\na,9,9,yes\nb,,,yes\n");
    for backend in ["gpu", "cpu"] {
        let call =
            format!("edges.csv --nodes nodes.csv --pin fixed --frame 4x4 --backend {backend}");
        let found = positions(&scratch, &call);
        assert!(
            found[0] == glam::Vec2::splat(9.0) && found[1].abs().max_element() <= 2.0,
            "{found:?}"
        );
        assert!(scratch.stderr(&format!("layout {call} -o -"), 0).contains("without a position"));
        let told = scratch.stderr(&format!("layout {call} --start circle -o -"), 0);
        assert!(told.contains("the start is `given`, not `circle`"));
    }
}
