//! Compiles and runs c_tests/ and examples_c/. The ignored tests need more than a compiler; `make test` runs them too.
#![cfg(target_os = "linux")]

mod c_build;

use c_build::{compile, library_dir, output_of};
use std::path::{Path, PathBuf};
use std::process::Command;

/// Each program with a phrase that it must print.
const PROGRAMS: [(&str, &str); 12] = [
    ("c_tests/interface.c", "passed"),
    ("c_tests/hard_inputs.c", "passed"),
    ("c_tests/fourier.c", "passed"),
    ("c_tests/threads.c", "passed"),
    ("c_tests/cycles.c", "passed"),
    ("examples_c/eccentric_merger.c", "remnant"),
    ("examples_c/capture.c", "periastron"),
    ("examples_c/scattering_angle.c", "J = 1.6 M^2: 89.0 degrees"),
    ("examples_c/streaming.c", "orbits"),
    ("examples_c/sparse_spectrum.c", "begins at -254.0 s"),
    ("examples_c/plugin_host.c", "at the peak"),
    ("examples_c/spectrum.cpp", "|h+(256 Hz)|"),
];

fn run_all(tag: &str, flags: &[&str], launch: impl Fn(&Path) -> Command + Sync) {
    use rayon::prelude::*;
    PROGRAMS.par_iter().for_each(|(source, phrase)| {
        let mut command = launch(&compile(source, tag, &flags.iter().map(ToString::to_string).collect::<Vec<_>>()));
        if source.contains("plugin_host") {
            command.arg("SEOBNRv6EHM").arg(library_dir().join("libseobnrv6ehm.so.1"));
        }
        let output = output_of(&mut command);
        assert!(output.contains(phrase), "{source}: {output}");
    });
}

#[test]
fn plain() {
    run_all("plain", &[], |program| Command::new(program));
}

/// Not under the checkers, which need far more address space.
#[test]
fn under_resource_limits() {
    assert!(output_of(&mut Command::new(compile("c_tests/limits.c", "plain", &[]))).contains("passed"));
}

#[test]
#[ignore = "needs the compiler's sanitizer libraries"]
fn under_the_sanitizers() {
    run_all("sanitized", &["-fsanitize=address,undefined", "-fno-sanitize-recover=all"], |program| {
        Command::new(program)
    });
}

/// The sanitizers instrument the C side and the heap; valgrind also sees every access of the library itself.
#[test]
#[ignore = "needs valgrind"]
fn under_valgrind() {
    run_all("valgrind", &["-DUNDER_VALGRIND"], |program| {
        let mut command = Command::new("valgrind");
        command
            .args(["-q", "--error-exitcode=9", "--leak-check=full", "--errors-for-leak-kinds=definite,indirect"])
            .arg(program);
        command
    });
}

fn lal_library(dir: &Path, prefix: &str) -> String {
    let mut files = std::fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path());
    files.find(|path| path.file_name().unwrap().to_string_lossy().starts_with(prefix)).unwrap().display().to_string()
}

#[test]
#[ignore = "needs the lalsuite wheels in SEOB6_LAL_WHEELS"]
fn against_the_real_lal() {
    let wheels = PathBuf::from(std::env::var("SEOB6_LAL_WHEELS").expect("`make test` sets SEOB6_LAL_WHEELS"));
    for version in ["7.26.16", "8.0.2"] {
        let dir = wheels.join(version).join("lalsuite.libs");
        let (simulation, lal) = (lal_library(&dir, "liblalsimulation-"), lal_library(&dir, "liblal-"));
        let symbols = output_of(Command::new("nm").args(["-DS", &simulation]));
        let template = symbols.lines().find(|line| line.ends_with(" lalPythonGeneratorTemplate")).unwrap();
        assert_eq!(
            u64::from_str_radix(template.split(' ').nth(1).unwrap(), 16),
            Ok(64),
            "the generator's size has drifted"
        );

        let flags = [simulation, lal, format!("-Wl,--disable-new-dtags,-rpath,{}", dir.display())];
        for (source, phrase) in [("c_tests/lal.c", "passed"), ("examples_c/lal_approximant.c", "samples")] {
            let output =
                output_of(Command::new(compile(source, version, &flags)).env("LAL_DEBUG_LEVEL", "error,memdbg"));
            println!("{version}: {output}");
            assert!(output.contains(phrase));
        }
    }
}
