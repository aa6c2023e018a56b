//! Compiles and runs c_tests/ and examples_c/. The ignored tests need more than a compiler; `make test-all` runs them.
#![cfg(target_os = "linux")]

use crate::c_build::{compile, library_dir, shipped_dir, streams_of, valgrind};
use rayon::prelude::*;
use std::path::Path;
use std::process::Command;

/// Each program with a phrase that it must print.
const PROGRAMS: [(&str, &str); 16] = [
    ("c_tests/interface.c", "passed"),
    ("c_tests/hard_inputs.c", "passed"),
    ("c_tests/fourier.c", "passed"),
    ("c_tests/options.c", "passed"),
    ("c_tests/threads.c", "passed"),
    ("c_tests/guard_pages.c", "passed"),
    ("c_tests/cycles.c", "passed"),
    ("examples_c/eccentric_merger.c", "remnant"),
    ("examples_c/capture.c", "periastron"),
    ("examples_c/scattering_angle.c", "J = 1.6 M^2: 89.0 degrees"),
    ("examples_c/streaming.c", "orbits"),
    ("examples_c/sparse_spectrum.c", "begins at -254.0 s"),
    ("examples_c/harmonics.c", "(2,2,+1)"),
    ("examples_c/configuration.c", "samples from"),
    ("examples_c/plugin_host.c", "h+ at 100 Hz"),
    ("examples_c/spectrum.cpp", "|h+(256 Hz)|"),
];

/// Returns what the programs printed. They print no errors, and so show that the library does not either.
fn run_all(tag: &str, library: &Path, flags: &[&str], launch: impl Fn(&Path) -> Command + Sync) -> String {
    let flags = Vec::from_iter(flags.iter().map(ToString::to_string));
    let run = |(source, phrase): &(&str, &str)| {
        let mut command = launch(&compile(source, tag, library, &flags));
        if source.contains("plugin_host") {
            command.arg("SEOBNRv6EHM").arg(library.join("libseobnrv6ehm.so.1"));
        }
        let (output, errors) = streams_of(&mut command);
        assert!(output.contains(phrase) && errors.is_empty(), "{source}: {output}\n{errors}");
        output
    };
    // `make test` needs no C++ compiler.
    PROGRAMS.par_iter().filter(|(source, _)| tag != "plain" || source.ends_with(".c")).map(run).collect()
}

#[test]
fn plain() {
    run_all("plain", library_dir(), &[], |program| Command::new(program));
}

/// The checkers need far more address space than the limits leave, and valgrind knows one floating-point environment.
fn run_those_without_checkers(tag: &str, library: &Path) {
    for source in ["c_tests/limits.c", "c_tests/floating_point.c"] {
        let streams = streams_of(&mut Command::new(compile(source, tag, library, &[])));
        assert_eq!(streams, ("passed\n".into(), String::new()), "{source}");
    }
}

#[test]
fn under_resource_limits_and_floating_point_settings() {
    run_those_without_checkers("plain", library_dir());
}

#[test]
#[ignore = "needs the library in SEOB6_SHIPPED"]
fn with_the_shipped_library() {
    run_all("shipped", &shipped_dir(), &[], |program| Command::new(program));
    run_those_without_checkers("shipped", &shipped_dir());
}

#[test]
#[ignore = "needs the compiler's sanitizer libraries, and the library in SEOB6_SHIPPED"]
fn under_the_sanitizers() {
    let flags = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
    run_all("sanitized", &shipped_dir(), &flags, |program| Command::new(program));
}

/// The sanitizers instrument the C side and the heap; valgrind also sees every access of the library itself.
#[test]
#[ignore = "needs valgrind, and the library in SEOB6_SHIPPED"]
fn under_valgrind() {
    let output = run_all("valgrind", &shipped_dir(), &["-DUNDER_VALGRIND"], valgrind);
    assert_eq!(output.contains("AVX2"), seobnrv6ehm::InstructionSet::Avx2.is_available());
}

#[test]
fn the_guarded_calls_leave_out_no_function() {
    let (abi, calls) = (include_str!("../abi.txt"), include_str!("../../c_tests/every_function.h"));
    let declarations = abi.lines().filter(|line| !line.starts_with("typedef") && !line.contains(" field "));
    let names = Vec::from_iter(declarations.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next()));
    assert!(names.len() > 50);
    assert_eq!(Vec::from_iter(names.iter().filter(|name| !calls.contains(&format!("{name}(")))), [&""; 0]);
}
