# Builds the libraries with cargo, always optimised, and defines the targets on the results.
find_program(SEOB6_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT SEOB6_CARGO)
    message(FATAL_ERROR "cargo was not found: SEOBNRv6EHM needs Rust 1.89 or later; install it, or set SEOB6_CARGO")
endif()

set(shared_link libseobnrv6ehm${CMAKE_SHARED_LIBRARY_SUFFIX})
if(APPLE)
    set(shared_file libseobnrv6ehm.${PROJECT_VERSION_MAJOR}.dylib)
    set(system_libraries m)
else()
    set(shared_file ${shared_link}.${PROJECT_VERSION_MAJOR})
    set(system_libraries m pthread dl rt)
endif()
set(static_file libseobnrv6ehm.a)
set(built "${SEOB6_CARGO_TARGET_DIR}/release")
set(library_dir "${PROJECT_BINARY_DIR}/lib")
set(include_dir "${PROJECT_SOURCE_DIR}/include")
file(MAKE_DIRECTORY "${library_dir}")

# Cargo knows best what is out of date, so it runs on every build.
add_custom_target(seobnrv6ehm_cargo ALL
    COMMAND "${SEOB6_CARGO}" build --release --locked --target-dir "${SEOB6_CARGO_TARGET_DIR}"
            $<$<BOOL:${SEOB6_BUILD_CLI}>:--features=cli>
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${shared_link}" "${library_dir}/${shared_file}"
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${static_file}" "${library_dir}/${static_file}"
    COMMAND "${CMAKE_COMMAND}" -E create_symlink ${shared_file} "${library_dir}/${shared_link}"
    BYPRODUCTS "${library_dir}/${shared_file}" "${library_dir}/${static_file}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    COMMAND_EXPAND_LISTS USES_TERMINAL VERBATIM)

include("${CMAKE_CURRENT_LIST_DIR}/SEOBNRv6EHMTargets.cmake")
seob6_import("${library_dir}" "${include_dir}" ${shared_file} "${system_libraries}" GLOBAL)
add_dependencies(SEOBNRv6EHM::shared seobnrv6ehm_cargo)
add_dependencies(SEOBNRv6EHM::static seobnrv6ehm_cargo)
