# A script that makes SEALED from ARCHIVE, with no global symbol but the functions of HEADER.
#
# Rust's archive exports its whole standard library, which clashes with other Rust libraries, and copies of sqrt, fmod
# and others, which replace the host's. Linked into one object first, all of those can be made local.
function(run)
    execute_process(COMMAND ${ARGN} RESULT_VARIABLE failure)
    if(NOT failure EQUAL 0)
        list(JOIN ARGN " " command)
        message(FATAL_ERROR "This failed (${failure}): ${command}")
    endif()
endfunction()

file(STRINGS "${HEADER}" declarations REGEX "^[a-z].*seob6_[a-z0-9_]+\\(")
list(FILTER declarations EXCLUDE REGEX "^typedef")
string(REGEX MATCHALL "seob6_[a-z0-9_]+\\(" roots "${declarations}")
list(TRANSFORM roots REPLACE "(.+)\\(" "-Wl,-u,\\1")

string(REGEX REPLACE "\\.a$" ".o" object "${SEALED}")
# Not with --gc-sections, which turns the weak references of the discarded code into firm ones.
run("${LINKER}" -r -nostdlib ${roots} "${ARCHIVE}" -o "${object}")
# A linker keeps one of all the section groups with one name, and another Rust library has the same names.
run("${OBJCOPY}" --wildcard --keep-global-symbol=seob6_* --remove-section=.group --remove-section=.llvm* --strip-debug
    "${object}")
file(REMOVE "${SEALED}.new")
run("${AR}" rcsD "${SEALED}.new" "${object}")
run("${CMAKE_COMMAND}" -E copy_if_different "${SEALED}.new" "${SEALED}")
file(REMOVE "${object}" "${SEALED}.new")
