# Installs the libraries, the header and the package files. Every path in them is relative, so the prefix can move.
include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/SEOBNRv6EHM")

configure_package_config_file(cmake/SEOBNRv6EHMConfig.cmake.in package/SEOBNRv6EHMConfig.cmake
    INSTALL_DESTINATION "${package_dir}" PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(package/SEOBNRv6EHMConfigVersion.cmake COMPATIBILITY SameMajorVersion)
file(RELATIVE_PATH include_from_lib "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " -l" private_flags)
configure_file(cmake/seobnrv6ehm.pc.in package/seobnrv6ehm.pc @ONLY)

install(FILES "${include_dir}/seobnrv6ehm.h" TYPE INCLUDE)
install(PROGRAMS "${library_dir}/${shared_file}" TYPE LIB)
install(FILES "${library_dir}/${shared_link}" "${library_dir}/${static_file}" TYPE LIB)
install(FILES "${PROJECT_BINARY_DIR}/package/seobnrv6ehm.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES cmake/SEOBNRv6EHMTargets.cmake "${PROJECT_BINARY_DIR}/package/SEOBNRv6EHMConfig.cmake"
              "${PROJECT_BINARY_DIR}/package/SEOBNRv6EHMConfigVersion.cmake" DESTINATION "${package_dir}")
if(SEOB6_BUILD_CLI)
    install(PROGRAMS "${built}/seob6" TYPE BIN)
endif()
