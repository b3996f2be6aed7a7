pkg_check_modules(INIH REQUIRED IMPORTED_TARGET inih)

# What needs no socket is a library, for the unit tests.
add_library(sawline_daemon STATIC config.c config_file.c pool.c schedule.c stations.c task.c)
target_link_libraries(sawline_daemon PUBLIC sawline_proto Threads::Threads PRIVATE PkgConfig::INIH)

add_executable(sawlined control.c line.c main.c scanner.c server.c socket.c)
target_link_libraries(sawlined PRIVATE sawline_daemon PkgConfig::CZMQ)
