//! Embeds the page and the lessons afresh when a file is added, which `include_dir!` alone would miss.

fn main() {
    println!("cargo::rerun-if-changed=lessons");
    println!("cargo::rerun-if-changed=page");
}
