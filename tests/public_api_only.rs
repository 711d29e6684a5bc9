//! The command, compiled as an outside crate. That it compiles shows that it uses nothing of the
//! library but the public interface. It is checked, never run.

#[expect(unused_imports, dead_code, reason = "its unit tests are not built here")]
#[path = "../src/cli/mod.rs"]
mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
