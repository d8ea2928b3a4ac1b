//! The committed header is the one that the source generates.

use std::path::Path;

#[test]
fn header_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(root.join("src/capi/mod.rs"));
    let mut generated = Vec::new();
    builder.generate().unwrap().write(&mut generated);
    let path = root.join("include/chainbounds.h");
    if std::env::var_os("CHAINBOUNDS_UPDATE_HEADER").is_some() {
        std::fs::write(&path, &generated).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap().lines().eq(String::from_utf8(generated).unwrap().lines()),
        "include/chainbounds.h is stale: run CHAINBOUNDS_UPDATE_HEADER=1 cargo test --test capi header"
    );
}
