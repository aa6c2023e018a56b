//! Compiles and runs c_tests/ and examples_c/. The ignored tests need more than a compiler; `make test-all` runs them.
#![cfg(target_os = "linux")]

use crate::c_build::{compile, library_dir, output_of, root, streams_of};
use rayon::prelude::*;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Each program with a phrase that it must print.
const PROGRAMS: [(&str, &str); 15] = [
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
    ("examples_c/configuration.c", "samples from"),
    ("examples_c/plugin_host.c", "h+ at 100 Hz"),
    ("examples_c/spectrum.cpp", "|h+(256 Hz)|"),
];

const WHEELS: [&str; 2] = ["7.26.16", "8.0.2"];

/// The folder of the optimised library that is installed. Cargo's own build for the tests has debug checks instead.
fn shipped_dir() -> PathBuf {
    std::env::var("SEOB6_SHIPPED").expect("`make test-all` sets SEOB6_SHIPPED to build/cmake/lib").into()
}

fn valgrind(program: &Path) -> Command {
    let mut command = Command::new("valgrind");
    command.args(["-q", "--error-exitcode=9", "--leak-check=full", "--errors-for-leak-kinds=definite,indirect"]);
    command.args(["--show-leak-kinds=definite,indirect", "--suppressions=c_tests/lal.supp"]);
    command.arg(program).current_dir(root());
    command
}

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

fn wheel_file(version: &str, folder: &str, prefix: &str) -> String {
    let wheels = PathBuf::from(std::env::var("SEOB6_LAL_WHEELS").expect("`make test-all` sets SEOB6_LAL_WHEELS"));
    let mut files = std::fs::read_dir(wheels.join(version).join(folder)).unwrap().map(|entry| entry.unwrap().path());
    files.find(|path| path.file_name().unwrap().to_string_lossy().starts_with(prefix)).unwrap().display().to_string()
}

/// LALSimulation comes first.
fn lal_flags(version: &str) -> [String; 3] {
    let [simulation, lal] = ["liblalsimulation-", "liblal-"].map(|name| wheel_file(version, "lalsuite.libs", name));
    let search = format!("-Wl,--disable-new-dtags,-rpath,{}", Path::new(&lal).parent().unwrap().display());
    [simulation, lal, search]
}

#[test]
#[ignore = "needs the lalsuite wheels in SEOB6_LAL_WHEELS"]
fn against_the_real_lal() {
    for version in WHEELS {
        let flags = lal_flags(version);
        let symbols = output_of(Command::new("nm").args(["-DS", &flags[0]]));
        let template = symbols.lines().find(|line| line.ends_with(" lalPythonGeneratorTemplate")).unwrap();
        assert_eq!(
            u64::from_str_radix(template.split(' ').nth(1).unwrap(), 16),
            Ok(64),
            "the generator's size has drifted"
        );

        for (source, phrase) in [("c_tests/lal.c", "passed"), ("examples_c/lal_approximant.c", "samples")] {
            let program = compile(source, version, library_dir(), &flags);
            let output = output_of(Command::new(program).env("LAL_DEBUG_LEVEL", "error,memdbg"));
            println!("{version}: {output}");
            assert!(output.contains(phrase));
        }
    }
}

#[test]
#[ignore = "needs LAL's headers in SEOB6_LAL_HEADERS, and the lalsuite wheels in SEOB6_LAL_WHEELS"]
fn the_lal_example_compiles_against_the_real_headers() {
    let headers = std::env::var("SEOB6_LAL_HEADERS").expect("`make test-all` sets SEOB6_LAL_HEADERS");
    let flags = [&["-DWITH_LAL_HEADERS".into(), format!("-isystem{headers}")][..], &lal_flags(WHEELS[0])].concat();
    let as_cpp = library_dir().join("lal_approximant.cpp");
    std::fs::write(&as_cpp, format!("#include {:?}\n", root().join("examples_c/lal_approximant.c"))).unwrap();
    for source in ["examples_c/lal_approximant.c", as_cpp.to_str().unwrap()] {
        let program = compile(source, "headers", library_dir(), &flags);
        assert!(output_of(&mut Command::new(program)).contains("samples"));
    }
}

/// The wheels have no headers, but their Python module holds each public function's signature as text.
#[test]
#[ignore = "needs valgrind, the lalsuite wheels in SEOB6_LAL_WHEELS, and the library in SEOB6_SHIPPED"]
fn every_lal_function_under_valgrind() {
    WHEELS.par_iter().for_each(|version| {
        let module = std::fs::read(wheel_file(version, "lalsimulation", "_lalsimulation.")).unwrap();
        let lines = module.split(|&byte| byte == 0 || byte == b'\n').filter_map(|line| str::from_utf8(line).ok());
        let signatures = lines.filter_map(|line| line.split_once('(')).filter(|(name, arguments)| {
            let is_name = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
            is_name && (arguments.contains("Approximant ") || arguments.contains("approximant"))
        });
        let names = Vec::from_iter(signatures.map(|(name, _)| format!("XLAL{name}(")));
        let left_out = names.iter().filter(|name| !include_str!("../../c_tests/lal_functions.c").contains(*name));
        assert!(names.len() > 30 && left_out.clone().count() == 0, "{:?}", Vec::from_iter(left_out));

        let program = compile("c_tests/lal_functions.c", version, &shipped_dir(), &lal_flags(version));
        // Our part of these calls is the same for both, so valgrind need see it only once.
        let mut command = if *version == WHEELS[0] { valgrind(&program) } else { Command::new(program) };
        assert!(output_of(command.env("LAL_DEBUG_LEVEL", "0")).contains("passed"));
    });
}
