//! `seob6 run`: starts a program with libseobnrv6ehm_lal.so in front of LAL.

use crate::messages::Result;
use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::process::Command;

/// CMake says where it installs the libraries, as seen from the programs.
const LIBRARIES: Option<&str> = option_env!("SEOB6_LIBRARIES_FROM_PROGRAMS");

/// The program takes this process's place, so only a failure returns.
pub fn run(program: &OsString, arguments: &[OsString]) -> Result<()> {
    let place = std::env::current_exe()?.with_file_name(LIBRARIES.unwrap_or("../lib")).join("libseobnrv6ehm_lal.so");
    let missing = |error| format!("{}: {error}; install with CMake, which builds it", place.display());
    let mut preload = place.canonicalize().map_err(missing)?.into_os_string();
    // The loader would skip it, and some programs would then take the name for EOBNR.
    if preload.as_encoded_bytes().iter().any(|byte| b" :$".contains(byte)) {
        Err(format!(
            "{preload:?}: LD_PRELOAD cannot hold a space, a colon or a dollar sign; install to another folder"
        ))?;
    }
    // Others stay first, as a sanitizer must.
    if let Some(mut others) = std::env::var_os("LD_PRELOAD").filter(|others| !others.is_empty()) {
        others.extend([":".into(), preload]);
        preload = others;
    }
    let error = Command::new(program).args(arguments).env("LD_PRELOAD", preload).exec();
    Err(format!("{program:?} cannot be started: {error}").into())
}
