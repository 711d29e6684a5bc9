use std::io::Read;

use glam::{Vec2, Vec3};
use serde_json::{Value, json};

use super::Page;
use super::content::colour_word;
use super::packing::{BASE64_DIGITS, base64};
use crate::graph::{Graph, GraphBuilder};
use crate::scene::{Camera, Looks, Style, Theme, ThemeName};

/// A page, with its data unpacked.
struct Written {
    html: String,
    header: Value,
    arrays: Vec<u8>,
}

impl Written {
    fn of(graph: &Graph, style: &Style, change: impl Fn(&mut Page)) -> Self {
        let positions = &Vec::from_iter((0..graph.node_count()).map(|at| Vec3::X * at as f32));
        let [dark, light] = &[ThemeName::Dark, ThemeName::Light]
            .map(|theme| Looks::new(graph, &style.clone().theme(theme)).unwrap());
        let mut page =
            Page { graph, positions, dark, light, style, seen: None, caption: &[], title: "map" };
        change(&mut page);
        let mut html = Vec::new();
        page.write(&mut html).unwrap();
        let html = String::from_utf8(html).unwrap();

        let data = html.split_once("octet-stream\">").unwrap().1.split(['=', '<']).next().unwrap();
        let value = |digit| BASE64_DIGITS.iter().position(|&one| one == digit).unwrap() as u32;
        let decoded = data.as_bytes().chunks(4).flat_map(|digits| {
            let bits = digits.iter().fold(0, |bits, &digit| (bits << 6) | value(digit));
            (bits << (32 - 6 * digits.len())).to_be_bytes().into_iter().take(digits.len() - 1)
        });
        let mut bytes = Vec::new();
        flate2::read::ZlibDecoder::new(&Vec::from_iter(decoded)[..])
            .read_to_end(&mut bytes)
            .unwrap();
        let (header, arrays) = bytes.split_at(bytes.iter().position(|&byte| byte == 0).unwrap());
        Self { header: serde_json::from_slice(header).unwrap(), arrays: arrays[1..].to_vec(), html }
    }

    fn words(&self, path: &str) -> Vec<u32> {
        let span = self.header["arrays"].pointer(path).unwrap().clone();
        let [offset, length]: [usize; 2] = serde_json::from_value(span).unwrap();
        let byte = |word, plane| self.arrays[offset + plane * length + word];
        (0..length).map(|word| u32::from_le_bytes([0, 1, 2, 3].map(|at| byte(word, at)))).collect()
    }
}

fn triangle() -> Graph {
    Graph::from_edges(3, vec![[0, 1], [1, 2], [2, 0], [0, 1], [2, 2]])
}

#[test]
fn base64_pads_every_length() {
    let encoded = [&b""[..], b"f", b"fo", b"foo", b"foob", &[0xfb, 0xff, 0xbf]].map(base64);
    assert_eq!(encoded, ["", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "+/+/"]);
}

#[test]
fn text_survives_and_never_becomes_markup() {
    let ids = ["</script><b>", "<!--", "{data}", "zero\0 and\nbreak"];
    let mut builder = GraphBuilder::new();
    for id in ids {
        builder.node(id);
    }
    let written =
        Written::of(&builder.build(), &Style::default(), |page| page.title = "</title>{data}<!--");
    assert_eq!(written.header["ids"], json!(ids));
    assert_eq!(written.header["labels"], json!([null, null, null, "zero and break"]));
    assert!(written.html.contains("<title>&lt;/title&gt;{data}&lt;!--</title>"));
    let counts =
        ["<script", "</script", "<!--", "<b>"].map(|tag| written.html.matches(tag).count());
    assert_eq!(counts, [2, 2, 0, 0]);
}

#[test]
fn each_theme_has_its_colours_and_they_share_their_edges() {
    let written = Written::of(&triangle(), &Style::default().color("component"), |_| ());
    let themes = &written.header["arrays"]["themes"];
    for (name, theme) in [("dark", Theme::DARK), ("light", Theme::LIGHT)] {
        let colours = written.words(&format!("/themes/{name}/nodeColours"));
        assert_eq!(colours, [colour_word(theme.palette[0]); 3]);
        assert_eq!(themes[name]["background"], colour_word(theme.background));
        assert_eq!(themes[name]["legends"][0]["title"], "component");
    }
    assert_eq!(themes["dark"]["ends"], themes["light"]["ends"]);
    assert_eq!(written.words("/themes/dark/ends").len(), 6);
    assert_eq!(written.words("/themes/dark/loops"), [2, 0]);
    assert_eq!(written.words("/positions")[6], 2.0_f32.to_bits());
    assert_eq!(written.header["theme"], Value::Null);
}

#[test]
fn the_style_and_the_camera_are_passed_on() {
    let style = Style::default().color("degree").theme(ThemeName::Dark).labels(false).legend(false);
    let camera = Camera { centre: Vec3::Y, points_per_unit: 8.0, ..Camera::default() };
    let Written { header, .. } =
        Written::of(&triangle(), &style, |page| page.seen = Some((camera, Vec2::new(4.0, 3.0))));
    assert_eq!((&header["theme"], &header["hasLabels"]), (&json!("dark"), &json!(false)));
    assert_eq!(header["arrays"]["themes"]["dark"]["legends"], json!([]));
    let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let camera =
        json!({ "centre": [0.0, 1.0, 0.0], "axes": axes, "scale": 8.0, "size": [4.0, 3.0] });
    assert_eq!(header["camera"], camera);
}

#[test]
fn the_smallest_graphs_have_a_look_for_every_zoom() {
    for count in [0, 1] {
        let written = Written::of(&Graph::from_edges(count, Vec::new()), &Style::default(), |_| ());
        assert_eq!(written.words("/sizes").len(), count);
        let rows = written.header["looks"].as_array().unwrap();
        assert!(rows.iter().flat_map(|row| row.as_object().unwrap().values()).all(Value::is_f64));
        assert!(rows.is_sorted_by(|one, next| one["scale"].as_f64() < next["scale"].as_f64()));
    }
}
