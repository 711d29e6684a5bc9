use glam::Vec3;
use quick_xml::events::Event;

use super::shapes::{Band, Shapes};
use super::*;
use crate::graph::{Graph, GraphBuilder, Random};
use crate::scene::fonts::FontSource;
use crate::scene::{Looks, Style};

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

pub(crate) fn written(sheet: &Sheet, format: PictureFormat, size: UVec2) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    sheet.write(&mut bytes, format, size).map(|()| bytes)
}

pub(crate) fn decoded(file: &[u8]) -> Vec<u8> {
    let mut reader = ::png::Decoder::new(io::Cursor::new(file)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    pixels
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
    let fonts = FontSource::default();
    check(&Framing { graph, positions, looks, style, seen: None, caption, fonts }.sheet(pixels));
}

/// A path through nodes with these ids.
fn named(names: &[String]) -> Graph {
    let mut builder = GraphBuilder::new();
    let nodes: Vec<_> = names.iter().map(|id| builder.node(id)).collect();
    for pair in nodes.windows(2) {
        builder.edge(pair[0], pair[1]);
    }
    builder.build()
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
        let shapes = Shapes::of(&sheet.scene, 1.0);
        let rows = |rows| raster::Strip::of(&shapes, 400, rows).bytes();
        let whole = rows(0..120);
        assert!(whole.iter().any(|&byte| byte > 150));
        assert!(whole == (0..120).flat_map(|row| rows(row..row + 1)).collect::<Vec<_>>());
    });
}

#[test]
fn strokes_laid_over_each_other_come_to_the_opacity_of_their_summed_intensity() {
    let graph = Graph::from_edges(2, vec![[0, 1]]);
    with_sheet(&graph, &[], None, |sheet| {
        for count in [1, 300] {
            let mut shapes = Shapes::of(&sheet.scene, 1.0);
            let band = Band { intensity: [0.01; 2], width: 3.0, ..shapes.whole.bands[0] };
            shapes.whole.bands = vec![band; count];
            let group = blending::assign_opacities(&mut shapes);
            let laid = group * (1.0 - (1.0 - shapes.whole.bands[0].opacity).powi(count as i32));
            let summed = shapes.opacity_of_intensity(0.01 * count as f32);
            assert!((0.9..1.1).contains(&(laid / summed)), "{laid} against {summed}");
        }
    });
}
