//! Numbers and names as the interface spells them.

use crate::scene::fonts::visual_runs;

/// In letters.
pub(super) const LONGEST_NAME: usize = 120;

/// 1234567 as "1,234,567".
pub(super) fn grouped(count: u64) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), count % 1000),
    }
}

/// "1 node", "2,000 nodes".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// An error and its causes, in one line.
pub(super) fn explained(error: &dyn std::error::Error) -> String {
    let chain = std::iter::successors(Some(error), |error| error.source());
    chain.map(ToString::to_string).collect::<Vec<_>>().join(": ")
}

pub(super) fn shortened(text: &str, most_letters: usize) -> String {
    match text.char_indices().nth(most_letters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// A name from the user's file, ready for egui.
pub(super) fn displayed(name: &str) -> String {
    reordered(&shortened(name, LONGEST_NAME))
}

/// egui shapes each word of a right-to-left script, but sets the words from left to right.
pub(super) fn reordered(text: &str) -> String {
    let is_in_word = |letter: &char| !letter.is_ascii() && !letter.is_whitespace();
    let mut seen = String::new();
    for line in text.split_inclusive('\n') {
        let content = line.trim_end_matches(['\r', '\n']);
        for (run, is_right_to_left) in visual_runs(content) {
            if !is_right_to_left {
                seen += &content[run];
                continue;
            }
            let letters: Vec<_> = content[run].chars().map(mirrored).collect();
            let words = letters.chunk_by(|one, next| is_in_word(one) && is_in_word(next));
            seen.extend(words.rev().flatten());
        }
        seen += &line[content.len()..];
    }
    seen
}

/// With as many words on each line as it `fits`.
pub(super) fn wrapped(text: &str, fits: impl Fn(&str) -> bool) -> String {
    let mut lines = Vec::<String>::new();
    for word in text.split_whitespace() {
        match lines.last_mut().map(|line| (format!("{line} {word}"), line)) {
            Some((longer, line)) if fits(&longer) => *line = longer,
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}

fn mirrored(letter: char) -> char {
    const BRACKETS: [char; 6] = ['(', ')', '[', ']', '{', '}'];
    BRACKETS.iter().position(|&bracket| bracket == letter).map_or(letter, |at| BRACKETS[at ^ 1])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_that_read_from_the_right_are_set_from_the_right() {
        let [one, two, three] = ["אחת", "שתיים", "שלוש"];
        let seen = displayed(&format!("{one} {two} ({three}) BBC\nand {one} {two}"));
        assert_eq!(seen, format!("BBC ({three}) {two} {one}\nand {two} {one}"));
        let lines = wrapped(&format!("{one} {two} {three}"), |line| line.chars().count() < 10);
        assert_eq!(reordered(&lines), format!("{two} {one}\n{three}"));
        assert_eq!(shortened("Łódź Kaliska", 4), "Łódź…");
    }
}
