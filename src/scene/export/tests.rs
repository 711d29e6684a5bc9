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
    let mut options = ::png::DecodeOptions::default();
    options.set_ignore_adler32(false);
    let mut reader =
        ::png::Decoder::new_with_options(io::Cursor::new(file), options).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    reader.finish().unwrap();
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
        let rows = |rows| raster::Strip::of(&shapes, 400, rows).bytes().to_vec();
        let whole = rows(0..120);
        assert!(whole.iter().any(|&byte| byte > 150));
        assert!(whole == (0..120).flat_map(|row| rows(row..row + 1)).collect::<Vec<_>>());
    });
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    let edges = (0..9000).map(|edge| [edge % 1200, edge * 7 % 1193]).collect();
    with_sheet(&Graph::from_edges(1200, edges), &[], Some(UVec2::new(300, 700)), |sheet| {
        let [one, three] = [1, 3].map(|count| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap();
            pool.install(|| written(sheet, PictureFormat::Png, UVec2::new(300, 700)).unwrap())
        });
        assert!(one == three);
    });
}

#[test]
fn a_band_of_any_slope_and_width_covers_each_pixel_by_its_distance() {
    let (mut random, side) = (Random::new(2), 40);
    for round in 0..400 {
        let mut ends = [0; 2].map(|_| glam::Vec2::new(random.unit(), random.unit()) * 60.0 - 10.0);
        if round % 4 == 0 {
            ends[1][round / 4 % 2] = ends[0][round / 4 % 2];
        }
        let width = 12.0 * random.unit().powi(2);
        let band = Band { ends, colours: [[0; 3]; 2], width, opacity: 1.0, intensity: [1.0; 2] };
        let (track, mut found) = (coverage::Track::of(&band).unwrap(), [[0.0; 48]; 48]);
        track.visit(side, 7..side, |coverage::Section { first: [x, y], covers, .. }| {
            for lane in 0..4 {
                let (x, y) = if track.is_steep { (x + lane, y) } else { (x, y + lane) };
                found[(y + 4) as usize][(x + 4) as usize] += covers[lane as usize];
            }
        });
        let (direction, length) = (ends[1] - ends[0]).normalize_and_length();
        for (x, y) in (7..side).flat_map(|y| (0..side).map(move |x| (x, y))) {
            let offset = glam::Vec2::new(x as f32, y as f32) + 0.5 - ends[0];
            let cover = (band.reach() - offset.perp_dot(direction).abs()).clamp(0.0, 1.0);
            let wanted = if (0.0..length).contains(&offset.dot(direction)) { cover } else { 0.0 };
            assert!((found[y + 4][x + 4] - wanted).abs() < 1e-3, "{ends:?}, {width}: {x}, {y}");
        }
    }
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
