//! The Measures section.

use super::*;

impl Harness {
    /// Draws until the figures are those of the last snapshot, after which nothing is asked for.
    fn await_measures(&mut self) {
        for _ in 0..3000 {
            self.settle();
            let State { measuring, document, labels, .. } = &mut self.state;
            if measuring.poll(document.as_ref().unwrap(), labels.snapshot_number).is_none() {
                return self.settle();
            }
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        panic!("the measuring never ends");
    }

    fn move_last_node(&mut self, position: Vec3) {
        let mut snapshot = snapshot(&self.state.document.as_ref().unwrap().graph, 1.0);
        snapshot.positions[2] = position;
        let update = Update { snapshot: Some(snapshot), ..Update::default() };
        self.state.apply(Report::Update(update)).unwrap();
    }

    /// The two texts after `name`.
    fn row(&self, name: &str) -> Vec<&str> {
        let texts = self.texts.iter().map(|(text, _)| text.as_str());
        texts.skip_while(|&text| text != name).skip(1).take(2).collect()
    }
}

#[test]
fn measures_are_taken_only_when_shown_and_compared_with_the_last_change() {
    let mut harness = Harness::new(1.0, Settings::default());
    harness.size.y = 1200.0;
    harness.move_last_node(Vec3::new(4.0, 2.0, 0.0));
    harness.click("Charge", 120.0);
    assert_ne!(harness.state.settings, Settings::default());
    harness.move_last_node(Vec3::new(8.0, 2.0, 0.0));
    harness.settle();
    assert!(!harness.state.measuring.is_busy() && harness.state.measuring.latest.is_none());

    harness.click("Measures", 0.0);
    harness.await_measures();
    assert_eq!(harness.row("min-angle"), ["135.0°", "+45.0° better"]);
    assert_eq!(harness.row("aspect"), ["3.000", "+1.000 worse"]);
    assert_eq!(harness.row("crossings"), ["0", "same"]);

    // A drag is one change, however the nodes move during it.
    let slider = harness.texts.iter().find(|(text, _)| text == "Charge").unwrap().1;
    harness.button(slider + vec2(80.0, 0.0), PointerButton::Primary, true);
    harness.move_last_node(Vec3::new(0.0, 2.0, 0.0));
    harness.button(slider + vec2(160.0, 0.0), PointerButton::Primary, false);
    harness.await_measures();
    assert_eq!(harness.row("min-angle"), ["45.0°", "−90.0° worse"]);
}
