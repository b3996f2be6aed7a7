include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(SAWLINE_INSTALL_PYTHONDIR lib/python3/dist-packages CACHE STRING "Where the Python package goes, under the prefix")

# `sawline` links this, so that it runs from anywhere.
add_library(sawline_client STATIC client.c family.c link.c message.c operator.c probe.c request.c scanner.c
            scanner_auth.c station.c)
target_link_libraries(sawline_client PUBLIC sawline_proto)

# Hidden symbols cannot be interposed, so the engines are inlined as well as they are without -fPIC.
set_target_properties(sawline_client sawline_proto sawline_core PROPERTIES POSITION_INDEPENDENT_CODE ON)
set_target_properties(sawline_proto sawline_core PROPERTIES C_VISIBILITY_PRESET hidden)

set(exports ${CMAKE_CURRENT_SOURCE_DIR}/sawline.map)
add_library(sawline_shared SHARED $<TARGET_OBJECTS:sawline_client>)
target_link_libraries(sawline_shared PRIVATE sawline_proto)
target_link_options(sawline_shared PRIVATE LINKER:--version-script=${exports} LINKER:--as-needed)
set_target_properties(sawline_shared PROPERTIES
    OUTPUT_NAME sawline EXPORT_NAME sawline VERSION 1.2.0 SOVERSION 1 PUBLIC_HEADER sawline.h LINK_DEPENDS ${exports})

file(RELATIVE_PATH includedir_from_libdir ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(sawline.pc.in sawline.pc @ONLY)
write_basic_package_version_file(sawline-config-version.cmake COMPATIBILITY AnyNewerVersion)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sawline)
install(TARGETS sawline_shared EXPORT sawline INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT sawline NAMESPACE sawline:: FILE sawline-config.cmake DESTINATION ${package_dir})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/sawline-config-version.cmake DESTINATION ${package_dir})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/sawline.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(DIRECTORY ../python/sawline DESTINATION ${SAWLINE_INSTALL_PYTHONDIR} PATTERN __pycache__ EXCLUDE)
