//! The `oxitwin` binary.

fn main() -> std::process::ExitCode {
    oxitwin::main()
}
