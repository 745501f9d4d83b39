//! Rebuilds the bundled scenarios when a file is added, which `include_dir!` alone would miss.

fn main() {
    println!("cargo::rerun-if-changed=scenarios");
}
