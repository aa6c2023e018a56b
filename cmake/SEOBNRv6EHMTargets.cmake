# Defines the two targets, for the build tree and for an installed copy alike. A further argument may be GLOBAL.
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
endfunction()
