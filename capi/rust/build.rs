//! Finds the library by pkg-config.

use std::env;
use std::process::Command;

fn main() {
    for variable in ["PKG_CONFIG", "PKG_CONFIG_PATH", "PKG_CONFIG_LIBDIR"] {
        println!("cargo:rerun-if-env-changed={variable}");
    }
    let wanted = format!("orthant >= {}", env!("CARGO_PKG_VERSION"));
    let found = Command::new(env::var_os("PKG_CONFIG").unwrap_or_else(|| "pkg-config".into()))
        .args(["--print-errors", "--variable=libdir", &wanted])
        .output()
        .expect("pkg-config is needed to find Orthant");
    assert!(
        found.status.success(),
        "install Orthant, and add the folder of its orthant.pc to PKG_CONFIG_PATH\n{}",
        String::from_utf8_lossy(&found.stderr)
    );
    let folder = String::from_utf8_lossy(&found.stdout).trim().replace("\\ ", " ");
    println!("cargo:rustc-link-search=native={folder}");
    println!("cargo:rustc-link-lib=orthant");
    // This reaches only the crate's own tests and examples. A dependent's build script gets DEP_ORTHANT_LIBDIR.
    println!("cargo:rustc-link-arg=-Wl,-rpath,{folder}");
    println!("cargo:libdir={folder}");
}
