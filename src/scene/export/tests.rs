use glam::Vec3;
use quick_xml::events::Event;

use super::*;
use crate::graph::{Graph, Random};
use crate::scene::{Camera, LayoutSample, Picture};

/// The text of each `text` element; panics unless the document is well-formed.
fn texts(svg: &[u8]) -> Vec<String> {
    let mut reader = quick_xml::Reader::from_str(str::from_utf8(svg).unwrap());
    let mut texts = Vec::new();
    loop {
        match reader.read_event().unwrap() {
            Event::Start(start) if start.starts_with("text") => {
                let raw = reader.read_text(start.name()).unwrap();
                assert!(!raw.contains('<'));
                texts.push(quick_xml::escape::unescape(&raw).unwrap().into_owned());
            }
            Event::Eof => return texts,
            _ => {}
        }
    }
}

fn written(sheet: &Sheet, format: PictureFormat, size: UVec2) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    sheet.write(&mut bytes, format, size).map(|()| bytes)
}

fn decoded(file: &[u8]) -> Vec<u8> {
    let mut reader = ::png::Decoder::new(io::Cursor::new(file)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    pixels
}

fn read(text: &str) -> Graph {
    let file = tempfile::Builder::new().suffix(".json").tempfile().unwrap();
    std::fs::write(&file, text).unwrap();
    crate::formats::read(file.path(), &Default::default()).unwrap().graph
}

/// A lattice with 20 nodes to the row, shaken a little.
fn lattice(count: usize) -> Vec<Vec3> {
    let mut random = Random::new(4);
    let mut place =
        |node| Vec3::new((node % 20) as f32 + 0.5 * random.unit(), (node / 20) as f32, 0.0);
    (0..count).map(&mut place).collect()
}

fn with_sheet(graph: &Graph, caption: &[String], pixels: Option<UVec2>, check: impl Fn(&Sheet)) {
    let (style, positions) = (&Style::default(), &lattice(graph.node_count()));
    let looks = &Looks::new(graph, style).unwrap();
    check(&Framing { graph, positions, looks, style, seen: None, caption }.sheet(pixels));
}

fn named(names: &[String]) -> Graph {
    let nodes: Vec<_> = names.iter().map(|id| serde_json::json!({ "id": id })).collect();
    let link = |pair: &[String]| serde_json::json!({ "source": pair[0], "target": pair[1] });
    let links: Vec<_> = names.windows(2).map(link).collect();
    read(&serde_json::json!({ "nodes": nodes, "links": links }).to_string())
}

#[test]
fn any_text_stays_text_in_svg() {
    let names = ["</text><script>x()</script>", "a & b &amp; \"c\"", "]]><!--", "שלום (1)", "東京"];
    let mut names = names.map(String::from).to_vec();
    let caption = ["stress < 1".to_owned()];
    let graph = named(&[names.clone(), vec!["bell\u{7}\u{ffff}".into()]].concat());
    names.extend(["bell \u{fffd}".into(), caption[0].clone()]);
    names.sort();
    with_sheet(&graph, &caption, None, |sheet| {
        let mut found = texts(&written(sheet, PictureFormat::Svg, UVec2::splat(99)).unwrap());
        found.sort();
        assert_eq!(found, names);
    });
}

#[test]
fn a_few_hundred_nodes_get_all_their_labels() {
    let names: Vec<_> = (0..300).map(|node| format!("Station number {node}")).collect();
    with_sheet(&named(&names), &[], None, |sheet| assert_eq!(sheet.label_count(), 300));
}

#[test]
fn sizes_are_kept_within_the_limits_and_refused_beyond() {
    for count in [0, 1, 30] {
        let graph = Graph::from_edges(count, Vec::new());
        for size in [UVec2::new(16, 16), UVec2::new(32_768, 40), UVec2::new(40, 32_768)] {
            with_sheet(&graph, &[], Some(size), |sheet| {
                let pixels = decoded(&written(sheet, PictureFormat::Png, size).unwrap());
                assert_eq!(pixels.len() as u32, 3 * size.element_product());
                let refusal = written(sheet, PictureFormat::Png, size.with_x(32_769)).unwrap_err();
                assert!(refusal.to_string().contains("16 to 32768"));
            });
        }
    }
}

#[test]
fn strips_join_without_a_seam() {
    let names: Vec<_> = (0..60).map(|node| node.to_string()).collect();
    with_sheet(&named(&names), &[], None, |sheet| {
        let marks = marks::Marks::of(&sheet.scene, 1.0);
        let rows = |rows| raster::Strip::of(&marks, 400, rows).bytes();
        let whole = rows(0..120);
        assert!(whole.iter().any(|&byte| byte > 150));
        assert!(whole == (0..120).flat_map(|row| rows(row..row + 1)).collect::<Vec<_>>());
    });
}

#[test]
fn strokes_laid_over_each_other_come_to_the_opacity_of_their_summed_ink() {
    let graph = Graph::from_edges(2, vec![[0, 1]]);
    with_sheet(&graph, &[], None, |sheet| {
        for count in [1, 300] {
            let mut marks = marks::Marks::of(&sheet.scene, 1.0);
            let band = Band { ink: [0.01; 2], width: 3.0, ..marks.whole.bands[0] };
            marks.whole.bands = vec![band; count];
            let group = blending::share_out_opacity(&mut marks);
            let laid = group * (1.0 - (1.0 - marks.whole.bands[0].opacity).powi(count as i32));
            let summed = marks.opacity_of_ink(0.01 * count as f32);
            assert!((0.9..1.1).contains(&(laid / summed)), "{laid} against {summed}");
        }
    });
}

#[cfg(feature = "viewer")]
#[test]
fn a_png_matches_the_window() {
    use crate::render::renderer::tests::{SIDE, pixels_of_last};
    let mut random = Random::new(5);
    let link = |_| {
        let (source, line) = (random.below(8), random.below(3));
        serde_json::json!({ "source": source, "target": (source + random.below(3)) % 8, "line": line })
    };
    let (nodes, links) = (
        Vec::from_iter((0..8).map(|id| serde_json::json!({ "id": id }))),
        Vec::from_iter((0..20).map(link)),
    );
    let graph =
        &read(&serde_json::json!({ "directed": true, "nodes": nodes, "links": links }).to_string());
    let cases =
        [(None, 0.0, &[][..]), (Some("line"), 0.0, &[]), (None, 1.0, &[]), (None, 0.0, &[2])];
    for (edge_color, depth, chosen) in cases {
        let place =
            |node| Vec2::from_angle(node as f32 * 0.785).extend(depth * (node % 3 - 1) as f32);
        let positions = &Vec::from_iter((0..8).map(place));
        let style =
            &Style { edge_color: edge_color.map(String::from), legend: false, ..Style::default() };
        let mut looks = Looks::new(graph, style).unwrap();
        looks.emphasise(chosen);
        let mut camera = Camera { points_per_unit: 55.0, ..Camera::default() };
        camera.rotate(0.4);
        let density = LayoutSample::of(graph.adjacency(), positions).density;
        let picture = Picture::new(camera, Vec2::splat(SIDE as f32), density, style, &looks);
        let scene = Scene { graph, positions, looks: &looks, style, picture };
        // The window draws the rings with its interface.
        let sheet = Sheet { rings: Vec::new(), ..Sheet::of_view(scene, &[], Vec2::ONE) };
        let exported = decoded(&written(&sheet, PictureFormat::Png, UVec2::splat(SIDE)).unwrap());
        let shown =
            pixels_of_last((graph.adjacency(), &looks), positions, &[picture], 1.0).pop().unwrap();
        let difference = |one: &[u8], other: &[u8]| {
            (0..3).map(|it| u32::from(one[it].abs_diff(other[it]))).sum::<u32>()
        };
        let error: u32 =
            exported.chunks(3).zip(&shown).map(|(one, other)| difference(one, other)).sum();
        let ink: u32 = shown.iter().map(|pixel| difference(pixel, &picture.theme.background)).sum();
        assert!(error * 20 < ink, "{error} against {ink}: {edge_color:?}, {depth}, {chosen:?}");
    }
}
