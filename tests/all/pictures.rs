//! `layout -o map.svg -o map.png -o map.html`.

use crate::support::Scratch;

#[test]
fn one_run_draws_both_formats_and_bad_options_are_refused() {
    let scratch = Scratch::new();
    scratch.write("rail.csv", "source,target,line\nAsh,Elm & Oak,east\nElm & Oak,Yew,west\n");
    let layout = "layout rail.csv --backend cpu --edge-color line -o map.svg";
    scratch.run(&format!("{layout} -o map.png --image-size 640x480"));
    let svg = scratch.read("map.svg");
    for part in [">Ash<", ">Elm &amp; Oak<", ">west<", r##"fill="#ffffff""##, r#"width="640""#] {
        assert!(svg.contains(part), "{part} in {svg}");
    }
    let png = std::fs::read(scratch.path("map.png")).unwrap();
    assert_eq!(png[16..24], [640_u32, 480].map(u32::to_be_bytes).concat());

    assert!(scratch.stderr(&format!("{layout} --image-size 40000x90"), 2).contains("32768"));
    assert!(scratch.stderr(&format!("{layout} --label height"), 2).contains("height"));
    assert_eq!(scratch.read("map.svg"), svg);
}

#[test]
fn pictures_that_are_written_together_are_the_same_as_alone() {
    let scratch = Scratch::new();
    scratch.write("rail.csv", "source,target\nAsh,Elm\nElm,Yew\n");
    let (layout, names) =
        ("layout rail.csv --backend cpu --annotate", ["a.html", "a.png", "a.svg"]);
    let read = |name| std::fs::read(scratch.path(name)).unwrap();
    scratch.run(&format!("{layout} -o {}", names.join(" -o ")));
    for (name, together) in names.map(|name| (name, read(name))) {
        scratch.run(&format!("{layout} -o {name}"));
        assert!(read(name) == together, "{name}");
    }
}

#[test]
fn a_page_is_a_picture_that_can_be_packed_and_numbered() {
    let scratch = Scratch::new();
    scratch.write("rail.csv", "source,target\nAsh,Elm\nElm,Yew\n");
    let layout = "layout rail.csv --backend cpu --ticks 3 --color degree";
    let told = scratch.stderr(&format!("{layout} -o a.b.html -o a.b.html.gz --every 2"), 0);
    assert!(!told.contains("no effect"), "{told}");
    let page = scratch.read("a.b.html");
    assert!(page.starts_with("<!doctype html>") && page.contains("<title>a.b</title>"));
    let packed = std::fs::File::open(scratch.path("a.b.html.gz")).unwrap();
    assert_eq!(std::io::read_to_string(flate2::read::GzDecoder::new(packed)).unwrap(), page);
    assert!(scratch.read("a.b-000002.html").contains("<title>a.b-000002</title>"));

    let sized = scratch.stderr(&format!("{layout} -o map.html --image-size 64x64"), 0);
    assert!(sized.contains("--image-size has no effect on a page"), "{sized}");
    assert!(scratch.stderr(&format!("{layout} -o map.csv"), 0).contains(".png or .html"));
    assert!(scratch.stderr(&format!("{layout} -o map.pdf"), 2).contains(".html"));
}
