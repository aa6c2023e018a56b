include(CheckLanguage)

function(seob6_example name source)
    add_executable(${name} ${source})
    set_target_properties(${name} PROPERTIES C_STANDARD 99 CXX_STANDARD 17)
    target_link_libraries(${name} PRIVATE ${ARGN} m)
endfunction()

foreach(name eccentric_merger capture scattering_angle streaming sparse_spectrum harmonics configuration best_fit)
    seob6_example(${name} ${name}.c SEOBNRv6EHM::shared)
endforeach()

# The host needs only the header: it finds the library at run time.
seob6_example(plugin_host plugin_host.c ${CMAKE_DL_LIBS})
target_include_directories(plugin_host PRIVATE ../include)

check_language(CXX)
if(CMAKE_CXX_COMPILER)
    enable_language(CXX)
    seob6_example(spectrum spectrum.cpp SEOBNRv6EHM::static)
endif()

find_package(MPI QUIET COMPONENTS C)
if(MPI_C_FOUND)
    seob6_example(mpi_template_bank mpi_template_bank.c SEOBNRv6EHM::shared MPI::MPI_C)
endif()
