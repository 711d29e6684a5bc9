//! A new user's way through the real window: type a name, fly there, colour, and save a picture.

use crate::window::{Desktop, HEIGHT, Process, wait_for, wait_for_rest};

/// In points: the middle of what the inspector leaves of the canvas, and its right end.
const CENTRE: [usize; 2] = [462, 350];
const OPEN_COLUMNS: std::ops::Range<usize> = 310..615;
const LOOKS_HEADING: [usize; 2] = [50, 405];
const COLOUR_MENU: [usize; 2] = [200, 430];
const TOPIC_ENTRY: [usize; 2] = [160, 507];
/// The first two colours of the palette.
const COMMON_TOPIC: [u8; 3] = [0x56, 0xb4, 0xe9];
const RARE_TOPIC: [u8; 3] = [0xe6, 0x9f, 0x00];

/// The places and colours of the lit discs, from the centre outwards; none unless one is there.
fn lit_discs(desktop: &Desktop) -> Vec<([usize; 2], [u8; 3])> {
    let colour_at = desktop.screen();
    let mut discs: Vec<([usize; 2], [u8; 3])> = Vec::new();
    let distance = |[x, y]: [usize; 2], [u, v]: [usize; 2]| x.abs_diff(u).max(y.abs_diff(v));
    for [x, y] in OPEN_COLUMNS.flat_map(|x| (60..HEIGHT - 110).map(move |y| [x, y])) {
        let colour = colour_at(x, y);
        let is_vivid = colour.iter().max().unwrap() - colour.iter().min().unwrap() > 70;
        let around = [[x - 3, y], [x + 3, y], [x, y - 3], [x, y + 3]];
        if is_vivid
            && around.iter().all(|&[x, y]| colour_at(x, y) == colour)
            && discs.iter().all(|&(other, _)| distance(other, [x, y]) > 20)
        {
            discs.push(([x, y], colour));
        }
    }
    discs.sort_by_key(|&(place, _)| distance(place, CENTRE));
    let is_centred = discs.first().is_some_and(|&(first, _)| distance(first, CENTRE) < 10);
    if is_centred { discs } else { Vec::new() }
}

fn journey(scale: usize) {
    let desktop = Desktop::scaled(scale);
    let rows = (0..100).map(|node| match node {
        44 => "44,Dog,rare\n".to_owned(),
        _ => format!("{node},hotdog {node},common\n"),
    });
    desktop.scratch.write("nodes.csv", format!("id,name,topic\n{}", rows.collect::<String>()));
    let arguments = "grid.txt --nodes nodes.csv --no-system-dialogs --timings frames.csv";
    let window = Process(desktop.command(arguments).spawn().unwrap());
    let input = |script: &str| {
        desktop.input(script);
        wait_for_rest(&desktop, 1.0);
    };
    let click =
        |[x, y]: [usize; 2]| input(&format!("mousemove {} {} click 1", x * scale, y * scale));
    wait_for_rest(&desktop, 1.0);
    // The caret blinks, so the frames never stop while a field waits for text.
    let fill_in = |opening: &str, text: &str| {
        desktop.input(&format!("{opening} sleep 0.5"));
        let frames = desktop.rows("frames.csv").len();
        wait_for("the field", || (desktop.rows("frames.csv").len() > frames + 1).then_some(()));
        desktop.input(&format!("type {text}"));
        input("key Return");
    };
    fill_in("mousemove 5 5 search --name springloom windowfocus --sync key slash", "dog");
    wait_for("the dog in the middle, and only its four neighbours lit", || {
        (lit_discs(&desktop).len() == 5).then_some(())
    });

    [LOOKS_HEADING, COLOUR_MENU, TOPIC_ENTRY].into_iter().for_each(click);
    wait_for("the colours of the topics", || {
        let colours = lit_discs(&desktop).into_iter().map(|(_, colour)| colour);
        colours.eq([RARE_TOPIC].into_iter().chain([COMMON_TOPIC; 4])).then_some(())
    });

    input("key ctrl+e");
    fill_in("key Return", "dog.svg");
    wait_for("the picture", || desktop.scratch.path("dog.svg").exists().then_some(()));
    desktop.quit(window);
    let picture = desktop.scratch.read("dog.svg");
    for text in [">Dog<", ">hotdog 34<", ">hotdog 43<", ">hotdog 45<", ">hotdog 54<", "#e69f00"] {
        assert!(picture.contains(text), "no {text} in {picture}");
    }
}

#[test]
fn a_name_is_found_coloured_and_exported_at_scale_1() {
    journey(1);
}

#[test]
fn a_name_is_found_coloured_and_exported_at_scale_2() {
    journey(2);
}
