//! The `springloom` command.

fn main() -> std::process::ExitCode {
    springloom::cli::main()
}
