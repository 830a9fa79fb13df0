//! Cargo does not know of the files that a macro reads.

fn main() {
    println!("cargo::rerun-if-changed=../playground/web/dist");
}
