//! Embeds a scenario that was added since the last build.

fn main() {
    println!("cargo::rerun-if-changed=../../scenarios");
}
