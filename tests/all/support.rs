//! Runs the command in a scratch folder.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `arguments` are separated by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_springloom"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    /// Standard output of a call that must succeed.
    #[track_caller]
    pub fn run(&self, arguments: &str) -> String {
        String::from_utf8(self.expect_status(arguments, 0).stdout).unwrap()
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"))).unwrap()
    }

    /// Standard error of a call that must exit with `status`.
    #[track_caller]
    pub fn stderr(&self, arguments: &str, status: i32) -> String {
        String::from_utf8(self.expect_status(arguments, status).stderr).unwrap()
    }

    #[track_caller]
    fn expect_status(&self, arguments: &str, status: i32) -> Output {
        let output = self.command(arguments).output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "springloom {arguments}: {stderr}");
        output
    }
}
