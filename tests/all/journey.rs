//! A new user's way through the real window: type a name, fly there, colour, and save a picture.

use crate::window::{Desktop, Process, wait_for, wait_for_rest};

/// The first two colours of the palette.
const COMMON_TOPIC: [u8; 3] = [0x56, 0xb4, 0xe9];
const RARE_TOPIC: [u8; 3] = [0xe6, 0x9f, 0x00];

/// The places and colours of the highlighted discs, from the centre outwards; none unless one is there.
fn highlighted_discs(desktop: &Desktop) -> Vec<([usize; 2], [u8; 3])> {
    let [left, top, _, bottom] = desktop.find("Canvas", "Picture").map(|side| side as usize);
    // The inspector's card begins a margin before its first button.
    let right = desktop.find("Button", "Go to")[0] as usize - 10;
    let centre = [(left + right) / 2, (top + bottom) / 2];
    // Leave out the search above and the legend below.
    let rows = top + 60..bottom - 110;
    let colour_at = desktop.screen();
    let mut discs: Vec<([usize; 2], [u8; 3])> = Vec::new();
    let distance = |[x, y]: [usize; 2], [u, v]: [usize; 2]| x.abs_diff(u).max(y.abs_diff(v));
    for [x, y] in (left + 10..right - 10).flat_map(|x| rows.clone().map(move |y| [x, y])) {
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
    discs.sort_by_key(|&(place, _)| distance(place, centre));
    let is_centred = discs.first().is_some_and(|&(first, _)| distance(first, centre) < 10);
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
    wait_for_rest(&desktop, 1.0);
    desktop.input("search --name springloom windowfocus --sync key slash");
    desktop.input("type dog");
    desktop.find("ListItem", "Dog");
    desktop.input("key Return");
    wait_for("the dog in the middle, and only its four neighbours highlighted", || {
        (highlighted_discs(&desktop).len() == 5).then_some(())
    });

    for (role, label) in
        [("DisclosureTriangle", "Looks"), ("ComboBox", "Colour"), ("Button", "topic")]
    {
        desktop.click(role, label);
        wait_for_rest(&desktop, 1.0);
    }
    wait_for("the colours of the topics", || {
        let colours = highlighted_discs(&desktop).into_iter().map(|(_, colour)| colour);
        colours.eq([RARE_TOPIC].into_iter().chain([COMMON_TOPIC; 4])).then_some(())
    });

    desktop.export("dog.svg");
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
