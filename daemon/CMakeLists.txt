pkg_check_modules(DAEMON_LIBRARIES REQUIRED IMPORTED_TARGET inih libsodium libsystemd sqlite3>=3.37)

# All but main is a library, for the unit tests.
add_library(sawline_daemon STATIC
    config.c config_check.c config_file.c endpoint.c log.c peer.c server.c supervisor.c
    audience.c control.c gate.c inbox.c lookup.c ports.c request.c saw_requests.c scanner.c socket.c steering.c
    delivery.c intake.c line.c pool.c quota.c recovery.c routing.c schedule.c stations.c task.c
    folder.c folder_file.c order.c order_records.c orders.c
    digest.c journal.c records.c retention.c schema.c state_dir.c store.c upkeep.c)
target_link_libraries(sawline_daemon
    PUBLIC sawline_proto Threads::Threads PkgConfig::CZMQ PkgConfig::DAEMON_LIBRARIES)

add_executable(sawlined main.c)
target_link_libraries(sawlined PRIVATE sawline_daemon)
