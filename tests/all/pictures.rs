//! `layout -o map.svg -o map.png`.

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
