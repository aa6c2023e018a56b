# Builds libseobnrv6ehm_lal.so beside the library, which it loads only when a program asks for the model.
file(GLOB companion_sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/companion/*.c")
add_library(seobnrv6ehm_lal SHARED ${companion_sources})
set_target_properties(seobnrv6ehm_lal PROPERTIES
    C_STANDARD 99 C_VISIBILITY_PRESET hidden DEBUG_POSTFIX "" LIBRARY_OUTPUT_DIRECTORY "$<1:${library_dir}>")
target_compile_definitions(seobnrv6ehm_lal PRIVATE "LIBRARY=\"${shared_file}\"")
target_compile_options(seobnrv6ehm_lal PRIVATE -O2)
target_include_directories(seobnrv6ehm_lal PRIVATE "${include_dir}")
target_link_libraries(seobnrv6ehm_lal PRIVATE ${CMAKE_DL_LIBS})
add_dependencies(SEOBNRv6EHM::lal seobnrv6ehm_lal seobnrv6ehm_cargo)

configure_file(cmake/seobnrv6ehm_lal.pc.in package/seobnrv6ehm_lal.pc @ONLY)
install(PROGRAMS "$<TARGET_FILE:seobnrv6ehm_lal>" TYPE LIB)
install(FILES "${PROJECT_BINARY_DIR}/package/seobnrv6ehm_lal.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
