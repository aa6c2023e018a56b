# Defines the targets, for the build tree and for an installed copy alike. A further argument may be GLOBAL.
function(seob6_import library_dir include_dir shared_file system_libraries)
    set(soname_prefix "")
    if(APPLE)
        set(soname_prefix "@rpath/")
    endif()
    add_library(SEOBNRv6EHM::shared SHARED IMPORTED ${ARGN})
    set_target_properties(SEOBNRv6EHM::shared PROPERTIES
        IMPORTED_LOCATION "${library_dir}/${shared_file}"
        IMPORTED_SONAME "${soname_prefix}${shared_file}"
        INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")
    add_library(SEOBNRv6EHM::static STATIC IMPORTED ${ARGN})
    set_target_properties(SEOBNRv6EHM::static PROPERTIES
        IMPORTED_LOCATION "${library_dir}/libseobnrv6ehm.a"
        INTERFACE_INCLUDE_DIRECTORIES "${include_dir}"
        INTERFACE_LINK_LIBRARIES "${system_libraries}")
    if(CMAKE_SYSTEM_NAME STREQUAL Linux)
        # As an option it comes before LAL's libraries in any order of targets. Neither it nor they may be dropped.
        set(companion "${library_dir}/libseobnrv6ehm_lal.so")
        add_library(SEOBNRv6EHM::lal SHARED IMPORTED ${ARGN})
        set_target_properties(SEOBNRv6EHM::lal PROPERTIES
            IMPORTED_LOCATION "${companion}"
            IMPORTED_SONAME libseobnrv6ehm_lal.so
            INTERFACE_INCLUDE_DIRECTORIES "${include_dir}"
            INTERFACE_LINK_OPTIONS "LINKER:--no-as-needed;${companion}")
    endif()
endfunction()
