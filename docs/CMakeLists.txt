install(DIRECTORY ./ DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN man EXCLUDE PATTERN CMakeLists.txt EXCLUDE)
install(FILES examples/CMakeLists.txt DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)

find_program(SCDOC scdoc)
if(NOT SCDOC OR CMAKE_CROSSCOMPILING)
    message(STATUS "No man pages: they need scdoc, and a build that can run its own programs")
    return()
endif()

foreach(page sawline.1 sawlined.8 sawlined.conf.5)
    string(REGEX MATCH "[0-9]$" section ${page})
    add_custom_command(
        OUTPUT ${page}.gz
        COMMAND ${CMAKE_COMMAND} -DPAGE=${page} -DSCDOC=${SCDOC} -DSAWLINE=$<TARGET_FILE:sawline>
                -DSAWLINED=$<TARGET_FILE:sawlined> -P ${CMAKE_CURRENT_SOURCE_DIR}/man/make_page.cmake
        DEPENDS man/${page}.scd man/make_page.cmake sawline sawlined)
    list(APPEND pages ${page}.gz)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${page}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man${section})
endforeach()
add_custom_target(man ALL DEPENDS ${pages})
