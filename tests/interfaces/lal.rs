//! The companion and the generator, in C against the real LAL. python/pipeline_tests runs LAL's own programs.
#![cfg(target_os = "linux")]

use crate::c_build::{compile, compiler, folder, library_dir, output_of, root, shipped_dir, streams_of, valgrind};
use rayon::prelude::*;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

const WHEELS: [&str; 2] = ["7.26.16", "8.0.2"];
const COMPANION: &str = "libseobnrv6ehm_lal.so";

fn build_companion(file: &Path, flags: &[&str]) {
    let files = std::fs::read_dir(root().join("companion")).unwrap().map(|entry| entry.unwrap().path());
    let mut command = compiler(false);
    command.args(files.filter(|path| path.extension().unwrap() == "c")).args(flags).arg("-o").arg(file);
    output_of(command.args(["-shared", "-fvisibility=hidden", "-DLIBRARY=\"libseobnrv6ehm.so.1\"", "-ldl"]));
}

/// Beside the library that cargo has just built.
fn companion() -> &'static Path {
    static FILE: OnceLock<PathBuf> = OnceLock::new();
    FILE.get_or_init(|| {
        build_companion(&library_dir().join(COMPANION), &[]);
        library_dir().join(COMPANION)
    })
}

fn errors_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(1), "{command:?}: {output:?}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn a_process_without_lal_gets_nothing_but_the_companion() {
    let shell = |script| {
        let (output, errors) = streams_of(Command::new("sh").args(["-c", script]).env("LD_PRELOAD", companion()));
        assert_eq!(errors, "");
        output
    };
    assert_eq!(shell("echo a | (tr a b; exit 0)"), "b\n");
    let maps = shell("cat /proc/self/maps");
    assert!(maps.contains(COMPANION) && !maps.contains("libseobnrv6ehm.so") && !maps.contains("libgcc_s"));
    let symbols = output_of(Command::new("nm").args(["-D", "--defined-only", "--format=posix"]).arg(companion()));
    assert!(symbols.lines().all(|name| name.starts_with("XLAL") || name.starts_with("LALInference")), "{symbols}");
}

#[test]
fn seob6_run_starts_a_program_with_the_companion() {
    let install = |name: &str| {
        let prefix = library_dir().join(name);
        let _ = std::fs::remove_dir_all(&prefix);
        ["bin", "lib"].iter().for_each(|folder| std::fs::create_dir_all(prefix.join(folder)).unwrap());
        std::fs::hard_link(env!("CARGO_BIN_EXE_seob6"), prefix.join("bin/seob6")).unwrap();
        prefix
    };
    let run = |prefix: &Path, program: &[&str]| {
        let mut command = Command::new(prefix.join("bin/seob6"));
        command.args(["run", "--"]).args(program).env_remove("LD_PRELOAD");
        command
    };
    let (plain, spaced) = (install("prefix"), install("a prefix"));
    assert!(errors_of(&mut run(&plain, &["true"])).contains("install with CMake"));
    let installed = plain.canonicalize().unwrap().join("lib").join(COMPANION);
    for file in [&installed, &spaced.join("lib").join(COMPANION)] {
        std::fs::copy(companion(), file).unwrap();
    }

    let show = ["sh", "-c", "echo \"$LD_PRELOAD\" \"$@\"", "sh", "--help", "a  $b"];
    assert_eq!(output_of(&mut run(&plain, &show)), format!("{} --help a  $b\n", installed.display()));
    let both = output_of(run(&plain, &show).env("LD_PRELOAD", "libm.so.6"));
    assert!(both.starts_with(&format!("libm.so.6:{} ", installed.display())));
    assert_eq!(run(&plain, &["sh", "-c", "exit 7"]).status().unwrap().code(), Some(7));
    assert!(errors_of(&mut run(&plain, &["no-such-program"])).contains("\"no-such-program\" cannot be started"));
    assert!(errors_of(&mut run(&spaced, &["true"])).contains("cannot hold a space"));
}

fn wheel_file(version: &str, subfolder: &str, prefix: &str) -> String {
    let files = std::fs::read_dir(folder("SEOB6_LAL_WHEELS").join(version).join(subfolder)).unwrap();
    let mut paths = files.map(|entry| entry.unwrap().path());
    paths.find(|path| path.file_name().unwrap().to_string_lossy().starts_with(prefix)).unwrap().display().to_string()
}

/// LALSimulation comes first.
fn lal_flags(version: &str) -> [String; 3] {
    let [simulation, lal] = ["liblalsimulation-", "liblal-"].map(|name| wheel_file(version, "lalsuite.libs", name));
    let search = format!("-Wl,--disable-new-dtags,-rpath,{}", Path::new(&lal).parent().unwrap().display());
    [simulation, lal, search]
}

fn by_link_order(companion: &Path, version: &str) -> Vec<String> {
    [&["-Wl,--no-as-needed".into(), companion.display().to_string()][..], &lal_flags(version)].concat()
}

#[test]
#[ignore = "needs the lalsuite wheels in SEOB6_LAL_WHEELS"]
fn every_route_equals_the_direct_call() {
    for version in WHEELS {
        let program = compile("c_tests/lal.c", version, library_dir(), &by_link_order(companion(), version));
        let output = output_of(Command::new(program).env("LAL_DEBUG_LEVEL", "error,memdbg"));
        println!("{version}: {output}");
        assert!(output.contains("passed"));
    }
}

#[test]
#[ignore = "needs the lalsuite wheels in SEOB6_LAL_WHEELS, and the library in SEOB6_SHIPPED"]
fn other_models_threads_and_children_are_unaffected() {
    for version in WHEELS {
        let program = compile("c_tests/lal_harmless.c", version, &shipped_dir(), &lal_flags(version));
        let alone = streams_of(&mut Command::new(&program));
        assert!(alone.0.lines().count() > 100);
        // Two copies must not take each other for LAL.
        let preload = format!("{}:{}", shipped_dir().join(COMPANION).display(), companion().display());
        assert_eq!(streams_of(Command::new(&program).arg("ours").env("LD_PRELOAD", preload)), alone);
    }
}

#[test]
#[ignore = "needs conda-forge's LAL in SEOB6_LAL_PREFIX, and the library in SEOB6_SHIPPED"]
fn with_lals_headers_the_companion_compiles_and_cmake_links_it() {
    let (prefix, build) = (folder("SEOB6_LAL_PREFIX"), library_dir().join("lal-consumer"));
    let headers = format!("-isystem{}", prefix.join("include").display());
    build_companion(&library_dir().join("checked.so"), &["-DWITH_LAL_HEADERS", &headers]);

    let _ = std::fs::remove_dir_all(&build);
    let installed = build.join("prefix");
    output_of(Command::new("cmake").arg("--install").arg(shipped_dir().join("..")).arg("--prefix").arg(&installed));
    let mut cmake = Command::new("cmake");
    cmake.arg("-S").arg(root().join("tests/install/lal-consumer")).arg("-B").arg(&build);
    output_of(cmake.arg(format!("-DCMAKE_PREFIX_PATH={};{}", installed.display(), prefix.display())));
    output_of(Command::new("cmake").arg("--build").arg(&build));
    for program in ["in_c", "in_cpp", "by_pkg_config"] {
        assert!(output_of(&mut Command::new(build.join(program))).contains("approximant 6006"));
    }
}

/// Preloads a copy of LALSimulation that is changed as another release or build might be: `new` is written at this
/// offset from each place that holds `old`.
fn changed_lal(name: &str, old: &[u8], offset: isize, new: &[u8]) -> String {
    let (mut bytes, copy) = (std::fs::read(&lal_flags(WHEELS[0])[0]).unwrap(), library_dir().join(name));
    let places = Vec::from_iter((0..bytes.len()).filter(|&place| bytes[place..].starts_with(old)));
    assert!(!places.is_empty());
    places.iter().for_each(|place| bytes[place.wrapping_add_signed(offset)..][..new.len()].copy_from_slice(new));
    std::fs::write(&copy, bytes).unwrap();
    format!("{}:{}", companion().display(), copy.display())
}

fn words(values: [u64; 2]) -> Vec<u8> {
    values.map(u64::to_ne_bytes).concat()
}

#[test]
#[ignore = "needs the lalsuite wheels in SEOB6_LAL_WHEELS"]
fn an_unknown_lal_gets_an_error() {
    let [example, others] = ["examples_c/lal_approximant.c", "c_tests/lal_harmless.c"]
        .map(|source| compile(source, "unknown", library_dir(), &lal_flags(WHEELS[0])));
    let expected = output_of(&mut Command::new(&others));
    let symbols = output_of(Command::new("nm").args(["-D", &lal_flags(WHEELS[0])[0]]));
    let line = symbols.lines().find(|line| line.ends_with(" lalPythonGeneratorTemplate")).unwrap();
    // An entry of the table of symbols ends with the address and the size, and has its binding 4 bytes before them.
    let (entry, local_object) = (words([u64::from_str_radix(&line[..16], 16).unwrap(), 64]), 1);
    let later = changed_lal("later.so", b"\x006.2.1\0", 1, b"9");
    let larger = changed_lal("larger.so", &entry, 8, &72u64.to_ne_bytes());
    let lacking = changed_lal("lacking.so", &entry, -4, &[local_object]);
    for (preload, phrase) in [(later, "has the version 9.2.1"), (larger, "have 72 bytes"), (lacking, "this LAL lacks")]
    {
        assert!(errors_of(Command::new(&example).env("LD_PRELOAD", &preload)).contains(phrase), "{phrase}");
        assert_eq!(output_of(Command::new(&others).env("LD_PRELOAD", &preload)), expected);
    }

    let alone = library_dir().join("alone");
    std::fs::create_dir_all(&alone).unwrap();
    std::fs::copy(companion(), alone.join(COMPANION)).unwrap();
    assert!(
        errors_of(Command::new(&example).env("LD_PRELOAD", alone.join(COMPANION)))
            .contains("keep the companion beside")
    );
}

/// As if it had been linked with -Bsymbolic, or had inlined all its own functions.
#[test]
#[ignore = "needs the lalsuite wheels in SEOB6_LAL_WHEELS"]
fn a_lal_that_calls_itself_directly_works() {
    let (dt_syment, dt_symbolic) = (11, 16);
    let preload = changed_lal("symbolic.so", &words([dt_syment, 24]), 0, &words([dt_symbolic, 0]));
    let program = compile("c_tests/lal.c", "symbolic", library_dir(), &lal_flags(WHEELS[0]));
    let (output, bindings) = streams_of(Command::new(program).env("LD_PRELOAD", preload).env("LD_DEBUG", "bindings"));
    let mut own_calls = bindings.lines().filter(|line| line.contains("symbolic.so [0] to ")).peekable();
    assert!(output.contains("passed") && own_calls.peek().is_some() && own_calls.all(|line| !line.contains(COMPANION)));
}

#[test]
#[ignore = "needs the lalsuite wheels in SEOB6_LAL_WHEELS"]
fn without_the_companion_the_generator_works_and_the_number_is_refused() {
    let program = compile("c_tests/lal.c", "alone", library_dir(), &lal_flags(WHEELS[0]));
    let errors = errors_of(&mut Command::new(program));
    assert!(
        errors.contains("seob6_lal_register(") && errors.contains("start the program with `seob6 run --`"),
        "{errors}"
    );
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

        let flags = by_link_order(&shipped_dir().join(COMPANION), version);
        let program = compile("c_tests/lal_functions.c", version, &shipped_dir(), &flags);
        // Our part of these calls is the same for both, so valgrind need see it only once.
        let mut command = if *version == WHEELS[0] { valgrind(&program) } else { Command::new(program) };
        assert!(output_of(command.env("LAL_DEBUG_LEVEL", "0")).contains("passed"));
    });
}
