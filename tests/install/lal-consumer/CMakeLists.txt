# An outside project that uses LAL. The companion's target may come after LAL's libraries, and must survive --as-needed.
cmake_minimum_required(VERSION 3.18)
project(lal_consumer LANGUAGES C CXX)
find_package(SEOBNRv6EHM 1.1 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(COMPANION REQUIRED seobnrv6ehm_lal)
find_path(LAL_HEADERS lal/LALSimInspiral.h REQUIRED)
find_library(LAL lal REQUIRED)
find_library(SIMULATION lalsimulation REQUIRED)

set(example "${PROJECT_SOURCE_DIR}/../../../examples_c/lal_approximant.c")
configure_file("${example}" example.cpp COPYONLY)
include_directories(SYSTEM "${LAL_HEADERS}")
add_compile_options(-Wall -Wextra -Werror -DWITH_LAL_HEADERS)
string(APPEND CMAKE_EXE_LINKER_FLAGS " -Wl,--as-needed")

add_executable(in_c "${example}")
add_executable(in_cpp "${PROJECT_BINARY_DIR}/example.cpp")
target_link_libraries(in_c PRIVATE "${SIMULATION}" "${LAL}" SEOBNRv6EHM::lal)
target_link_libraries(in_cpp PRIVATE SEOBNRv6EHM::lal "${SIMULATION}" "${LAL}")

add_executable(by_pkg_config "${example}")
target_link_libraries(by_pkg_config PRIVATE ${COMPANION_LDFLAGS} "${SIMULATION}" "${LAL}")
set_target_properties(by_pkg_config PROPERTIES BUILD_RPATH "${COMPANION_LIBRARY_DIRS}")
