# A script that each build runs: cargo, for the target that the build folder was configured for.
if(NOT "$ENV{CARGO_BUILD_TARGET}" STREQUAL "" AND NOT "$ENV{CARGO_BUILD_TARGET}" STREQUAL "${RUST_TARGET}")
    message(FATAL_ERROR "CARGO_BUILD_TARGET is $ENV{CARGO_BUILD_TARGET}, but this folder was configured for "
                        "${RUST_TARGET}; unset it, or configure a new build folder while it is set")
endif()

string(MAKE_C_IDENTIFIER "CARGO_TARGET_${RUST_TARGET}_LINKER" variable)
string(TOUPPER ${variable} variable)
if(NOT "${LINKER}" STREQUAL "" AND NOT DEFINED ENV{${variable}})
    set(ENV{${variable}} "${LINKER}")
endif()

# `seob6 run` looks for the companion there.
set(ENV{SEOB6_LIBRARIES_FROM_PROGRAMS} "${LIB_FROM_BIN}")

# Naming the target fixes where the results are, whatever cargo's configuration says.
execute_process(
    COMMAND "${CARGO}" build --release --locked --target ${RUST_TARGET} --target-dir "${TARGET_DIR}" --features=${FEATURES}
    RESULT_VARIABLE failure)
if(NOT failure EQUAL 0)
    message(FATAL_ERROR "cargo could not build for ${RUST_TARGET}; its reason is above")
elseif(NOT EXISTS "${SHARED}")
    message(FATAL_ERROR "Rust made no shared library for ${RUST_TARGET}; set RUSTFLAGS=-Ctarget-feature=-crt-static")
endif()
