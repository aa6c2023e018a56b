//! Compiles C and C++ programs against the library that cargo has just built.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A folder with the shared library under its soname; the programs go there too.
pub fn library_dir() -> &'static Path {
    static DIR: OnceLock<PathBuf> = OnceLock::new();
    DIR.get_or_init(|| {
        let dir = Path::new(env!("CARGO_TARGET_TMPDIR")).join(env!("CARGO_CRATE_NAME"));
        let built = std::env::current_exe().unwrap().with_file_name("libseobnrv6ehm.so");
        std::fs::create_dir_all(&dir).unwrap();
        std::fs::copy(built, dir.join("libseobnrv6ehm.so.1")).unwrap();
        dir
    })
}

#[track_caller]
pub fn output_of(command: &mut Command) -> String {
    streams_of(command).0
}

/// What a successful command printed, and what it printed as errors.
#[track_caller]
pub fn streams_of(command: &mut Command) -> (String, String) {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{command:?}: {error}; `make test-all` installs what is needed"));
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success(), "{command:?}: {}\n{out}\n{err}", output.status);
    (out, err)
}

/// With warnings as errors.
pub fn compiler(cpp: bool) -> Command {
    let target = env!("SEOB6_TARGET");
    let mut build = cc::Build::new();
    build.cpp(cpp).std(if cpp { "c++17" } else { "c99" }).target(target).host(target).opt_level(1).debug(true);
    build.cargo_metadata(false).out_dir(library_dir()).include(root().join("include"));
    let mut command = build.get_compiler().to_command();
    command.args(["-Wall", "-Wextra", "-Wpedantic", "-Werror"]);
    command
}

/// Builds `source` as C99 or C++17 against the library in the folder `library`, and returns the program. `tag` tells
/// variants apart.
pub fn compile(source: &str, tag: &str, library: &Path, extra: &[String]) -> PathBuf {
    let source = root().join(source);
    let program = library_dir().join(format!("{}-{tag}", source.file_stem().unwrap().display()));
    let mut command = compiler(source.extension().unwrap() == "cpp");
    command.arg(source).arg("-o").arg(&program);
    command.arg(library.join("libseobnrv6ehm.so.1")).arg(format!("-Wl,-rpath,{}", library.display()));
    output_of(command.args(extra).args(["-lm", "-ldl", "-pthread"]));
    program
}

pub fn folder(variable: &str) -> PathBuf {
    std::env::var(variable).unwrap_or_else(|_| panic!("`make test-all` sets {variable}")).into()
}

/// The folder of the optimised library, build/cmake/lib. Cargo's own build for the tests has debug checks instead.
pub fn shipped_dir() -> PathBuf {
    folder("SEOB6_SHIPPED")
}

pub fn valgrind(program: &Path) -> Command {
    let mut command = Command::new("valgrind");
    command.args(["-q", "--error-exitcode=9", "--leak-check=full", "--errors-for-leak-kinds=definite,indirect"]);
    command.args(["--show-leak-kinds=definite,indirect", "--suppressions=c_tests/lal.supp"]);
    command.arg(program).current_dir(root());
    command
}
