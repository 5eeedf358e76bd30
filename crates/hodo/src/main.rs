//! The `hodo` program.

// Windows then opens no console for the editor.
#![windows_subsystem = "windows"]

fn main() -> std::process::ExitCode {
    // The subcommands print to the console that started them. A start from the desktop has none.
    #[cfg(windows)]
    let _ = winsafe::AttachConsole(winsafe::PidParent::Parent);
    hodo::run()
}
