//! Names the shared library and, with the feature `tools`, generates the C header into `OUT_DIR`.

use std::env;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "tools")]
    generate_header()?;

    // The C tests compile for the same target.
    println!("cargo::rustc-env=SEOB6_TARGET={}", env::var("TARGET")?);
    let major = env::var("CARGO_PKG_VERSION_MAJOR")?;
    match env::var("CARGO_CFG_TARGET_OS")?.as_str() {
        // LAL may keep a pointer to the generator, so the library must never be unloaded.
        "linux" => println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libseobnrv6ehm.so.{major},-z,defs,-z,nodelete"),
        "macos" => println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libseobnrv6ehm.{major}.dylib"),
        _ => {}
    }
    Ok(())
}

/// Only the test that compares it with the committed header needs this, so other builds are spared cbindgen.
#[cfg(feature = "tools")]
fn generate_header() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file("cbindgen.toml")?)
        .with_src("src/ffi/mod.rs")
        .generate()?
        .write_to_file(std::path::Path::new(&env::var("OUT_DIR")?).join("seobnrv6ehm.h"));
    Ok(())
}
