# Chooses the target that Rust builds for, and holds it to the C compiler's: the two must fit into one program.
include(CheckSymbolExists)
include(CMakePushCheckState)

# The processor of a Rust target or a CMAKE_SYSTEM_PROCESSOR; empty unless it is one of the two that are tested.
function(seob6_processor_named name result)
    string(TOLOWER "${name}" name)
    string(REPLACE amd64 x86_64 name "${name}")
    string(REGEX REPLACE "^(arm64|armv[89])" aarch64 name "${name}")
    string(REGEX MATCH "^(x86_64|aarch64)" name "${name}")
    set(${result} "${name}" PARENT_SCOPE)
endfunction()

execute_process(COMMAND "${SEOB6_CARGO}" -vV OUTPUT_VARIABLE about ERROR_VARIABLE complaint)
if(NOT about MATCHES "host: ([^\n]+)")
    message(FATAL_ERROR "${SEOB6_CARGO} does not run: SEOBNRv6EHM needs Rust 1.89 or later\n${complaint}")
endif()
set(rust_host ${CMAKE_MATCH_1})

cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_QUIET ON)
set(processor "")
foreach(name x86_64 aarch64)
    check_symbol_exists(__${name}__ "" SEOB6_IS_${name})
    if(SEOB6_IS_${name})
        set(processor ${name})
    endif()
endforeach()
check_symbol_exists(__GLIBC__ limits.h SEOB6_HAS_GLIBC)
cmake_pop_check_state()

if(CMAKE_CROSSCOMPILING AND CMAKE_SYSTEM_PROCESSOR)
    seob6_processor_named(${CMAKE_SYSTEM_PROCESSOR} wanted)
    if(NOT wanted STREQUAL processor)
        message(FATAL_ERROR "CMAKE_SYSTEM_PROCESSOR is ${CMAKE_SYSTEM_PROCESSOR}, but ${CMAKE_C_COMPILER} builds for "
                            "another processor; set CMAKE_C_COMPILER in the toolchain file to a compiler for it")
    endif()
endif()

seob6_processor_named(${rust_host} host_processor)
if(SEOB6_RUST_TARGET)
    set(rust_target ${SEOB6_RUST_TARGET})
elseif(NOT "$ENV{CARGO_BUILD_TARGET}" STREQUAL "")
    set(rust_target $ENV{CARGO_BUILD_TARGET})
elseif(NOT CMAKE_CROSSCOMPILING AND processor STREQUAL host_processor)
    set(rust_target ${rust_host})
elseif(processor AND SEOB6_HAS_GLIBC)
    set(rust_target ${processor}-unknown-linux-gnu)
else()
    message(FATAL_ERROR "Rust's name for the target of ${CMAKE_C_COMPILER} is not known; "
                        "set SEOB6_RUST_TARGET to it, from `rustc --print target-list`")
endif()

seob6_processor_named(${rust_target} wanted)
if(NOT wanted STREQUAL processor OR (SEOB6_HAS_GLIBC AND NOT rust_target MATCHES "-gnu")
   OR (rust_target MATCHES "-linux-gnu" AND NOT SEOB6_HAS_GLIBC))
    message(FATAL_ERROR "Rust would build for ${rust_target}, but ${CMAKE_C_COMPILER} builds for another processor or C "
                        "runtime; in a new build folder, pass a CMAKE_TOOLCHAIN_FILE for that target, or set "
                        "CARGO_BUILD_TARGET or SEOB6_RUST_TARGET to the compiler's")
endif()
set(SEOB6_RUST_TARGET ${rust_target} CACHE STRING "The target that Rust builds for" FORCE)
message(STATUS "SEOBNRv6EHM: Rust builds for ${rust_target}")

# The C compiler as CMake would call it to link. Cargo takes a linker without arguments, hence a script; its name tells
# Rust which kind of options it takes.
set(linker "${PROJECT_BINARY_DIR}/target-gcc")
set(link_command "'${CMAKE_C_COMPILER}' ${CMAKE_C_COMPILER_ARG1} ${CMAKE_C_FLAGS}")
if(CMAKE_C_COMPILER_TARGET AND CMAKE_C_COMPILE_OPTIONS_TARGET)
    string(APPEND link_command " ${CMAKE_C_COMPILE_OPTIONS_TARGET}${CMAKE_C_COMPILER_TARGET}")
endif()
if(CMAKE_C_COMPILER_EXTERNAL_TOOLCHAIN AND CMAKE_C_COMPILE_OPTIONS_EXTERNAL_TOOLCHAIN)
    string(APPEND link_command " '${CMAKE_C_COMPILE_OPTIONS_EXTERNAL_TOOLCHAIN}${CMAKE_C_COMPILER_EXTERNAL_TOOLCHAIN}'")
endif()
if(CMAKE_SYSROOT)
    string(APPEND link_command " '--sysroot=${CMAKE_SYSROOT}'")
endif()
configure_file(cmake/target-gcc.in target-gcc @ONLY)

# Otherwise cargo's own choice of linker stands, and with it what cargo has built before.
set(cargo_linker "")
if(CMAKE_CROSSCOMPILING OR CMAKE_TOOLCHAIN_FILE OR CMAKE_SYSROOT OR NOT rust_target STREQUAL rust_host)
    set(cargo_linker "${linker}")
endif()
