# Builds the libraries with cargo, always optimised, and defines the targets on the results.
find_program(SEOB6_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH)
if(NOT SEOB6_CARGO)
    message(FATAL_ERROR "cargo was not found: SEOBNRv6EHM needs Rust 1.89 or later; install it, or set SEOB6_CARGO")
endif()
include("${CMAKE_CURRENT_LIST_DIR}/Toolchain.cmake")

set(shared_link libseobnrv6ehm${CMAKE_SHARED_LIBRARY_SUFFIX})
set(static_file libseobnrv6ehm.a)
set(built "${SEOB6_CARGO_TARGET_DIR}/${rust_target}/release")
set(library_dir "${PROJECT_BINARY_DIR}/lib")
set(include_dir "${PROJECT_SOURCE_DIR}/include")
file(MAKE_DIRECTORY "${library_dir}")

if(APPLE)
    set(shared_file libseobnrv6ehm.${PROJECT_VERSION_MAJOR}.dylib)
    set(system_libraries m)
    set(make_static -E copy_if_different "${built}/${static_file}" "${library_dir}/${static_file}")
elseif(CMAKE_OBJCOPY)
    set(shared_file ${shared_link}.${PROJECT_VERSION_MAJOR})
    set(system_libraries m pthread dl rt)
    set(make_static "-DARCHIVE=${built}/${static_file}" "-DSEALED=${library_dir}/${static_file}"
        "-DHEADER=${include_dir}/seobnrv6ehm.h" "-DLINKER=${linker}" "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DAR=${CMAKE_AR}"
        -P "${CMAKE_CURRENT_LIST_DIR}/SealArchive.cmake")
else()
    message(FATAL_ERROR "objcopy was not found: the static library needs it; install binutils, or set CMAKE_OBJCOPY")
endif()

file(RELATIVE_PATH lib_from_bin "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")

# Cargo knows best what is out of date, so it runs on every build.
add_custom_target(seobnrv6ehm_cargo ALL
    COMMAND "${CMAKE_COMMAND}" "-DCARGO=${SEOB6_CARGO}" -DRUST_TARGET=${rust_target} "-DLINKER=${cargo_linker}"
            "-DTARGET_DIR=${SEOB6_CARGO_TARGET_DIR}" -DFEATURES=$<$<BOOL:${SEOB6_BUILD_CLI}>:cli>
            "-DLIB_FROM_BIN=${lib_from_bin}" "-DSHARED=${built}/${shared_link}"
            -P "${CMAKE_CURRENT_LIST_DIR}/RunCargo.cmake"
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${shared_link}" "${library_dir}/${shared_file}"
    COMMAND "${CMAKE_COMMAND}" -E create_symlink ${shared_file} "${library_dir}/${shared_link}"
    COMMAND "${CMAKE_COMMAND}" ${make_static}
    BYPRODUCTS "${library_dir}/${shared_file}" "${library_dir}/${static_file}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    USES_TERMINAL VERBATIM)

include("${CMAKE_CURRENT_LIST_DIR}/SEOBNRv6EHMTargets.cmake")
seob6_import("${library_dir}" "${include_dir}" ${shared_file} "${system_libraries}" GLOBAL)
add_dependencies(SEOBNRv6EHM::shared seobnrv6ehm_cargo)
add_dependencies(SEOBNRv6EHM::static seobnrv6ehm_cargo)
