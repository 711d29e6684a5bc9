//! The Measures section.

use super::*;

impl Harness {
    /// Draws for longer than the interval between two measurings.
    fn await_measures(&mut self) {
        (0..60).for_each(|_| self.frame(Vec::new()));
    }

    fn move_last_node(&mut self, position: Vec3) {
        self.move_nodes([POSITIONS[0], POSITIONS[1], position]);
    }

    /// The texts in the panel to the right of `name`.
    fn row(&mut self, name: &str) -> Vec<&str> {
        let (first, canvas) = (self.find(Role::Label, name), self.find(Role::Canvas, "Picture"));
        let rest = Rect::from_x_y_ranges(first.right()..=canvas.left(), first.y_range());
        let cells = self.widgets.iter().filter(|widget| rest.contains(widget.rect.center()));
        cells.map(|widget| widget.label.as_str()).collect()
    }
}

#[test]
fn measures_are_taken_only_when_shown_and_compared_with_the_last_change() {
    let mut harness = Harness::new(1.0, Settings::default());
    harness.size.y = 1200.0;
    harness.move_last_node(Vec3::new(4.0, 2.0, 0.0));
    let slider = harness.on_slider("Charge", 0.4);
    harness.click_on(slider);
    assert_ne!(harness.viewer.state.settings, Settings::default());
    harness.move_last_node(Vec3::new(8.0, 2.0, 0.0));
    harness.await_measures();
    assert!(harness.viewer.state.measuring.latest.is_none());

    harness.open_section("Measures");
    harness.await_measures();
    assert_eq!(harness.row("min-angle"), ["135.0°", "+45.0° better"]);
    assert_eq!(harness.row("aspect"), ["3.000", "+1.000 worse"]);
    assert_eq!(harness.row("crossings"), ["0", "same"]);

    // A drag is one change, however the nodes move during it.
    let [from, to] = [0.2, 0.7].map(|share| harness.on_slider("Charge", share));
    harness.button(from, PointerButton::Primary, true);
    harness.move_last_node(Vec3::new(0.0, 2.0, 0.0));
    harness.button(to, PointerButton::Primary, false);
    harness.await_measures();
    assert_eq!(harness.row("min-angle"), ["45.0°", "−90.0° worse"]);
}
