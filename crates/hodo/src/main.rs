//! The `hodo` program.

fn main() -> std::process::ExitCode {
    hodo::run()
}
