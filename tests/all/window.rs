//! The real window, on a display of its own, worked with a real pointer and keyboard.

use std::collections::HashMap;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::support::Scratch;

const WIDTH: usize = 900;
const HEIGHT: usize = 700;
const ACCENT: [u8; 3] = [0x3f, 0x93, 0xcf];

/// A child process that ends with the test.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Desktop {
    _server: Process,
    display: String,
    scale: usize,
    pub scratch: Scratch,
}

/// The left, top, right and bottom of a widget, in points.
pub type Rect = [f32; 4];
type Row = HashMap<String, String>;

impl Desktop {
    fn new() -> Self {
        Self::scaled(1)
    }

    /// With so many pixels to a point.
    pub fn scaled(scale: usize) -> Self {
        let scratch = Scratch::new();
        scratch.run("generate grid --nodes 100 -o grid.txt");
        let server = Command::new("Xvfb")
            .args(["-displayfd", "1", "-nolisten", "tcp", "-noreset"])
            .args(["-screen", "0", &format!("{}x{}x24", WIDTH * scale, HEIGHT * scale), "-fbdir"])
            .arg(scratch.path(""))
            .stdout(Stdio::piped())
            // It complains of each display number that is taken.
            .stderr(Stdio::null())
            .spawn();
        let mut server = Process(server.expect("Xvfb must start: install the package xvfb"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        assert!(!number.is_empty(), "Xvfb ended without opening a display");
        Self { _server: server, display: format!(":{}", number.trim()), scale, scratch }
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command =
            self.scratch.command(&format!("{arguments} --window-size {WIDTH}x{HEIGHT}"));
        command.env("DISPLAY", &self.display).env("WINIT_X11_SCALE_FACTOR", self.scale.to_string());
        command.env("SPRINGLOOM_WIDGETS", self.scratch.path("widgets.json"));
        command.env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
        command
    }

    pub fn input(&self, script: &str) {
        let mut xdotool = Command::new("xdotool");
        let status = xdotool.args(script.split_whitespace()).env("DISPLAY", &self.display).status();
        assert!(status.expect("xdotool must start: install the package xdotool").success());
    }

    /// The role, label and place of each widget in the last frame.
    fn widgets(&self) -> Vec<(String, String, Rect)> {
        let listed = std::fs::read(self.scratch.path("widgets.json"));
        listed.map_or(Vec::new(), |bytes| serde_json::from_slice(&bytes).unwrap())
    }

    /// Waits for a widget whose label starts with `label`, and for it to stand still.
    #[track_caller]
    pub fn find(&self, role: &str, label: &str) -> Rect {
        let mut last = None;
        wait_for(&format!("the {role} {label:?}"), || {
            let mut widgets = self.widgets().into_iter();
            let (.., rect) = widgets.find(|it| it.0 == role && it.1.starts_with(label))?;
            (last.replace(rect) == Some(rect)).then_some(rect)
        })
    }

    /// The step of a script that moves the pointer to these shares of a widget's width and height.
    pub fn move_to(&self, [left, top, right, bottom]: Rect, [across, down]: [f32; 2]) -> String {
        let point = [left + across * (right - left), top + down * (bottom - top)];
        let [x, y] = point.map(|points| (points * self.scale as f32) as usize);
        format!("mousemove {x} {y}")
    }

    #[track_caller]
    pub fn click(&self, role: &str, label: &str) {
        self.input(&format!("{} click 1", self.move_to(self.find(role, label), [0.5; 2])));
    }

    /// Types a name into the box that asks for a path, and waits for the file.
    fn enter_path(&self, name: &str) {
        self.find("TextInput", "File");
        self.input(&format!("type {name}"));
        self.input("key Return");
        wait_for(name, || self.scratch.path(name).exists().then_some(()));
    }

    pub fn export(&self, name: &str) {
        self.input("key ctrl+e");
        self.find("Button", "Export…");
        self.input("key Return");
        self.enter_path(name);
    }

    pub fn quit(&self, mut window: Process) {
        self.input("search --name springloom windowfocus --sync key ctrl+q");
        let status = wait_for("the window to close", || window.0.try_wait().unwrap());
        assert!(status.success(), "{status}");
    }

    /// The colour at each point, from the server's frame buffer.
    pub fn screen(&self) -> impl Fn(usize, usize) -> [u8; 3] {
        let dump = std::fs::read(self.scratch.path("Xvfb_screen0")).unwrap();
        let start = dump.len() - 4 * WIDTH * HEIGHT * self.scale.pow(2);
        move |x, y| {
            let pixel = start + 4 * self.scale * (y * WIDTH * self.scale + x);
            [2, 1, 0].map(|channel| dump[pixel + channel])
        }
    }

    /// The columns that the graph covers.
    fn graph_width(&self) -> usize {
        let [left, _, right, _] = self.find("Canvas", "Picture").map(|side| side as usize);
        let colour_at = self.screen();
        // Nodes and edges are coloured; the background, the text and the pointer are near grey.
        let is_coloured = |x: usize, y: usize| {
            let channels = colour_at(x, y);
            channels.iter().max().unwrap() - channels.iter().min().unwrap() > 60
        };
        // The bar that shows while a graph loads is coloured too, and lies across the middle.
        let rows = || (0..HEIGHT).filter(|y| y.abs_diff(HEIGHT / 2) > 20);
        let mut covered = (left..right).filter(|&x| rows().any(|y| is_coloured(x, y)));
        covered.next().zip(covered.next_back()).map_or(0, |(left, right)| right - left)
    }

    /// The whole rows so far of a recording.
    pub fn rows(&self, name: &str) -> Vec<Row> {
        let text = std::fs::read_to_string(self.scratch.path(name)).unwrap_or_default();
        let whole = &text[..text.rfind('\n').unwrap_or(0)];
        csv::Reader::from_reader(whole.as_bytes()).deserialize().map(Result::unwrap).collect()
    }
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap_or_else(|_| panic!("no {column} in {row:?}"))
}

#[track_caller]
pub fn wait_for<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(120);
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(Instant::now() < deadline, "waited in vain for {what}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

/// Waits until no frame has been recorded for a second, and returns the last.
pub fn wait_for_rest(desktop: &Desktop, least_tick: f64) -> Row {
    let mut last_change = (0, Instant::now());
    wait_for("the window to stop drawing", || {
        let mut rows = desktop.rows("frames.csv");
        if rows.len() != last_change.0 {
            last_change = (rows.len(), Instant::now());
        }
        let is_quiet = last_change.1.elapsed() > Duration::from_secs(1);
        rows.pop().filter(|row| is_quiet && number(row, "tick") >= least_tick)
    })
}

#[test]
fn a_slider_wakes_and_changes_the_layout_and_the_frames_are_recorded() {
    let desktop = Desktop::new();
    let arguments =
        "grid.txt --backend gpu --model spring --charge 30 --ticks 200 --ticks-per-frame 20";
    let window =
        Process(desktop.command(&format!("{arguments} --timings frames.csv")).spawn().unwrap());
    let at_rest = wait_for_rest(&desktop, 200.0);
    assert_eq!(number(&at_rest, "stiffness"), 1.0);

    // A turn of the wheel stops the view from following, so that a smaller layout looks smaller.
    let fitted_width = wait_for("the graph", || Some(desktop.graph_width()).filter(|&w| w > 200));
    desktop.input(&(desktop.move_to(desktop.find("Canvas", "Picture"), [0.5; 2]) + " click 5"));
    wait_for("the view to zoom out", || (desktop.graph_width() < fitted_width - 20).then_some(()));
    wait_for_rest(&desktop, 200.0);
    let loose_width = desktop.graph_width();

    let slider = desktop.find("Slider", "Stiffness");
    let [from, to] = [0.5, 0.85].map(|share| desktop.move_to(slider, [share, 0.5]));
    desktop.input(&format!("{from} mousedown 1 {to}"));
    let stiffer = |row: &Row| number(row, "stiffness") > 5.0 && !row["tick_ms"].is_empty();
    wait_for("ticks with stiffer springs", || desktop.rows("frames.csv").into_iter().find(stiffer));
    desktop.input("mouseup 1");
    let shrunk = 10..loose_width * 3 / 4;
    wait_for("the layout to shrink", || shrunk.contains(&desktop.graph_width()).then_some(()));
    desktop.quit(window);

    let rows = desktop.rows("frames.csv");
    assert!(rows.iter().zip(1..).all(|(row, frame)| number(row, "frame") == f64::from(frame)));
    let woken = rows.iter().find(|row| stiffer(row)).unwrap();
    assert!(number(woken, "tick") > 200.0 && number(woken, "frame_ms") > 0.0);
    assert_eq!((number(woken, "nodes"), number(woken, "charge")), (100.0, 30.0));
}

#[test]
fn the_record_button_writes_a_new_file() {
    let desktop = Desktop::new();
    desktop.scratch.write("springloom-timings-1.csv", "earlier");
    let window = Process(desktop.command("grid.txt --ticks 20").spawn().unwrap());
    desktop.find("Label", "At rest");
    let [_, top, right, bottom] = desktop.find("ProgressIndicator", "Progress");
    let (x, y) = (right as usize - 5, ((top + bottom) / 2.0) as usize);
    wait_for("a full progress bar", || (desktop.screen()(x, y) == ACCENT).then_some(()));
    desktop.click("Button", "Record");
    let row = wait_for("a recorded frame", || desktop.rows("springloom-timings-2.csv").pop());
    desktop.quit(window);
    assert_eq!(number(&row, "edges"), 180.0);
    assert_eq!(desktop.scratch.read("springloom-timings-1.csv"), "earlier");
}

#[test]
fn so_many_frames_are_drawn_even_at_rest_and_traced() {
    let desktop = Desktop::new();
    let arguments =
        "grid.txt --frames 12 --ticks 6 --ticks-per-frame 2 --no-vsync --timings t.json";
    assert!(desktop.command(arguments).status().unwrap().success());
    let trace: serde_json::Value = serde_json::from_str(&desktop.scratch.read("t.json")).unwrap();
    let events = trace["traceEvents"].as_array().unwrap();
    let count = |name: &str| events.iter().filter(|event| event["name"] == name).count();
    assert_eq!((count("frame"), count("tick")), (12, 6));
}

#[test]
fn each_frame_is_recorded_with_its_own_ticks_on_coarse_levels_and_after_them() {
    let desktop = Desktop::new();
    let ring: String = (0..2000).map(|node| format!("{node} {}\n", (node + 1) % 2000)).collect();
    desktop.scratch.write("ring.txt", &ring);
    for backend in ["cpu", "gpu"] {
        let options = "--ticks-per-frame 150 --frames 30 --timings frames.csv";
        let mut window = desktop.command(&format!("ring.txt --backend {backend} {options}"));
        assert!(window.status().unwrap().success());
        let mut timed = 0.0;
        for row in desktop.rows("frames.csv") {
            timed += number(&row, "ticks_timed");
            assert_eq!(timed, number(&row, "tick"), "{backend}: {row:?}");
        }
        assert!(timed > 0.0);
    }
}

#[test]
fn graphs_with_next_to_nothing_in_them_are_shown() {
    let desktop = Desktop::new();
    for (name, content) in [("empty.csv", "source,target\n"), ("loop.txt", "a a\n")] {
        desktop.scratch.write(name, content);
        assert!(
            desktop.command(&format!("{name} --frames 3")).status().unwrap().success(),
            "{name}"
        );
    }
}

#[test]
fn faults_are_told_and_cost_no_earlier_recording() {
    let desktop = Desktop::new();
    desktop.scratch.write("old.csv", "earlier");
    let mut without_display = desktop.command("grid.txt --timings old.csv");
    without_display.env_remove("DISPLAY");
    for (mut command, told) in [
        (without_display, "cannot open a window"),
        (
            desktop.command("grid.txt --timings old.csv --backend gpu --adapter nonesuch"),
            "nonesuch",
        ),
        (desktop.command("missing.txt --timings old.csv"), "missing.txt"),
    ] {
        let output = command.output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && stderr.contains(told), "{output:?}");
    }
    assert_eq!(desktop.scratch.read("old.csv"), "earlier");
}

#[test]
fn a_destroyed_device_ends_a_gpu_run_and_is_replaced_under_auto() {
    let desktop = Desktop::new();
    let run = |choice: &str| {
        let losing = "--frames 12 --ticks-per-frame 1 --lose-device-after 4 --timings frames.csv";
        let output = desktop.command(&format!("grid.txt {losing} {choice}")).output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        // The cause is the loss itself, or the first call that failed for it.
        assert!(stderr.contains(") failed: ") && !stderr.contains("panicked"), "{stderr}");
        (output.status.code(), stderr)
    };
    assert_eq!(run("--backend gpu").0, Some(1));
    let (code, stderr) = run("--adapter 1");
    assert!(code == Some(0) && stderr.contains("going on with the CPU"), "{stderr}");
    let rows = desktop.rows("frames.csv");
    let last = &rows[11];
    assert!(!rows[0]["adapter"].contains("thread") && last["adapter"].contains("thread"));
    assert!(number(last, "tick") > 6.0 && number(last, "draw_ms") > 0.0, "{last:?}");
}

#[test]
fn a_view_saved_on_closing_reopens_the_same_and_at_rest() {
    let desktop = Desktop::new();
    let scratch = &desktop.scratch;
    let open = |file: &str| {
        let arguments = format!("{file} --no-system-dialogs --timings frames.csv");
        let _ = std::fs::remove_file(scratch.path("frames.csv"));
        let window = Process(desktop.command(&arguments).spawn().unwrap());
        let tick = number(&wait_for_rest(&desktop, 0.0), "tick");
        desktop.input("search --name springloom windowfocus --sync");
        (window, tick)
    };
    let parsed =
        |name: &str| serde_json::from_str::<serde_json::Value>(&scratch.read(name)).unwrap();
    // The camera is fixed with this node in the middle of the picture.
    let centred = include_str!("../fixtures/view-1.json").replace("[1.0,0.5,0.0]", "[0,0,0]");
    scratch.write("view.json", centred.replace("\"simmer\":0.1", "\"simmer\":0"));
    let before = parsed("view.json");

    let (mut window, _) = open("view.json");
    let picture = desktop.find("Canvas", "Picture");
    let [node, goal, corner] =
        [[0.5, 0.5], [0.6, 0.6], [0.17, 0.86]].map(|at| desktop.move_to(picture, at));
    desktop.input(&format!("{node} mousedown 1 sleep 0.3 {goal} sleep 0.5 mouseup 1"));
    desktop.input(&format!("{corner} click 4"));
    wait_for_rest(&desktop, 1.0);
    desktop.input("key ctrl+q");
    desktop.find("Label", "Save the layout?");
    assert!(window.0.try_wait().unwrap().is_none(), "it closed without asking");
    desktop.input("key Return");
    assert!(wait_for("the window to close", || window.0.try_wait().unwrap()).success());
    let saved = parsed("view.json");
    assert_ne!(saved["nodes"][0], before["nodes"][0]);
    assert_ne!(saved["springloom"]["camera"]["scale"], before["springloom"]["camera"]["scale"]);
    assert_eq!(saved["springloom"]["pins"], before["springloom"]["pins"]);
    assert_eq!(saved["springloom"]["looks"], before["springloom"]["looks"]);

    let (window, tick) = open("view.json");
    assert_eq!(tick, 0.0);
    desktop.input("key ctrl+shift+s");
    desktop.enter_path("again.json");
    desktop.export("map.svg");
    desktop.export("map.html");
    desktop.quit(window);
    assert_eq!(scratch.read("again.json"), scratch.read("view.json"));
    // The pinned node is the one that cannot have left the picture.
    assert!(scratch.read("map.svg").contains("Ulmus"));
    assert!(scratch.read("map.html").contains("<title>map</title>"));
}
