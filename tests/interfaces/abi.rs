//! The header, the exported symbols, and the promise that neither ever changes.

use crate::c_build::{library_dir, output_of, root};
use std::collections::BTreeSet;
use std::process::Command;

const HEADER: &str = include_str!(concat!(env!("OUT_DIR"), "/seobnrv6ehm.h"));

/// One line for each constant other than the version, and for each function, type and struct field.
fn entries() -> BTreeSet<String> {
    let lines = || HEADER.split_once("*/").unwrap().1.lines().map(|line| line.split("//").next().unwrap().trim());
    let mut entries: BTreeSet<String> = lines()
        .filter(|line| line.starts_with("#define SEOB6_") && !line.contains("SEOB6_VERSION"))
        .map(String::from)
        .collect();
    let code: Vec<&str> =
        lines().filter(|line| !line.starts_with(['#', '/']) && !["extern \"C\" {", "}"].contains(line)).collect();
    let mut fields: Option<Vec<String>> = None;
    for statement in code.join(" ").split(';').map(|text| text.split_whitespace().collect::<Vec<_>>().join(" ")) {
        if let Some(first) = statement.strip_prefix("typedef struct { ") {
            fields = Some(vec![first.into()]);
        } else if let Some(name) = statement.strip_prefix("} ") {
            entries.extend(
                fields.take().unwrap().iter().enumerate().map(|(i, field)| format!("{name} field {i:02}: {field}")),
            );
        } else if let Some(fields) = &mut fields {
            fields.push(statement);
        } else if !statement.is_empty() {
            entries.insert(statement);
        }
    }
    entries
}

/// `make header` sets SEOB6_UPDATE, which rewrites the header and adds new entries to the list, but never drops one.
#[test]
fn the_committed_header_is_current_and_keeps_every_promise() {
    let (header, list) = (root().join("include/seobnrv6ehm.h"), root().join("tests/abi.txt"));
    let read_list = || std::fs::read_to_string(&list).unwrap().lines().map(String::from).collect::<BTreeSet<_>>();
    if std::env::var_os("SEOB6_UPDATE").is_some() {
        std::fs::write(&header, HEADER).unwrap();
        std::fs::write(&list, read_list().union(&entries()).map(|entry| format!("{entry}\n")).collect::<String>())
            .unwrap();
    }
    let (promised, present) = (read_list(), entries());
    assert!(
        promised.is_subset(&present),
        "changed or removed: {:#?}",
        promised.difference(&present).collect::<Vec<_>>()
    );
    assert!(present == promised && std::fs::read_to_string(header).unwrap() == HEADER, "run `make header`");
    assert!(promised.contains("#define SEOB6_ERR_DOMAIN 2"));
}

#[test]
#[cfg(target_os = "linux")]
fn the_library_exports_the_header_and_needs_only_the_c_runtime() {
    let library = library_dir().join("libseobnrv6ehm.so.1");
    let symbols = output_of(Command::new("nm").args(["-D", "--defined-only"]).arg(&library));
    let exported: BTreeSet<String> = symbols.lines().map(|line| line.rsplit(' ').next().unwrap().into()).collect();
    let name =
        |entry: &String| entry.split_once('(').map(|(start, _)| start.rsplit([' ', '*']).next().unwrap().to_owned());
    let declared =
        entries().iter().filter_map(name).filter(|name| name.starts_with("seob6_") && name != "seob6_status").collect();
    assert_eq!(exported, declared);

    let dynamic = output_of(Command::new("readelf").arg("-d").arg(&library));
    assert!(dynamic.contains("soname: [libseobnrv6ehm.so.1]"));
    let runtime = ["[libc.", "[libm.", "[libgcc_s.", "[ld-linux", "[libdl.", "[libpthread.", "[librt."];
    assert!(
        dynamic
            .lines()
            .filter(|line| line.contains("NEEDED"))
            .all(|line| runtime.iter().any(|name| line.contains(name)))
    );
}
