//! Writing words for a shell.

use std::borrow::Cow;

/// A word as the platform's shell takes it: POSIX, or PowerShell on Windows.
pub(super) fn quoted(word: &str) -> Cow<'_, str> {
    let is_plain = |letter: char| letter.is_alphanumeric() || "-_./:+".contains(letter);
    let bare = if word.starts_with("--") { word.replacen('=', "", 1) } else { word.to_owned() };
    if !bare.is_empty() && bare.chars().all(is_plain) {
        return word.into();
    }
    format!("'{}'", word.replace('\'', if cfg!(windows) { "''" } else { r"'\''" })).into()
}

#[cfg(unix)]
#[test]
fn the_shell_reads_quoted_words_back() {
    let words =
        ["plain.csv", "two words", "it's", "$HOME `id` *", "", "a\nb", "~", "--a=b c", "é;"];
    let line: Vec<_> = words.iter().map(|word| quoted(word)).collect();
    let script = format!("printf '%s|' {}", line.join(" "));
    let output = std::process::Command::new("sh").args(["-c", &script]).output().unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap(), words.join("|") + "|");
    assert_eq!(line[0], "plain.csv");
}
