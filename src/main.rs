//! The `springloom` command.

fn main() -> std::process::ExitCode {
    #[cfg(target_os = "linux")]
    silence_device_selection();
    springloom::cli::main()
}

/// Outside a desktop, Mesa's device-selection layer prints "error: XDG_RUNTIME_DIR is invalid" on
/// every run. There it has no display to select by, and only the environment can switch it off.
#[cfg(target_os = "linux")]
#[expect(unsafe_code)]
fn silence_device_selection() {
    let is_unset = |name| std::env::var_os(name).is_none();
    if ["XDG_RUNTIME_DIR", "MESA_VK_DEVICE_SELECT", "DRI_PRIME"].into_iter().all(is_unset) {
        // SAFETY: no other thread exists yet.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
}
