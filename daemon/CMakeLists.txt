pkg_check_modules(JOURNAL_LIBRARIES REQUIRED IMPORTED_TARGET libsodium libzstd sqlite3>=3.37)
pkg_check_modules(DAEMON_LIBRARIES REQUIRED IMPORTED_TARGET inih libsodium libsystemd)

# The journal's format and all its SQL. It uses nothing else of the daemon, so that replay can read through it.
file(GLOB_RECURSE journal_sources CONFIGURE_DEPENDS journal/*.c)
add_library(sawline_journal STATIC ${journal_sources})
target_link_libraries(sawline_journal PUBLIC sawline_proto Threads::Threads PkgConfig::JOURNAL_LIBRARIES)

# All else but main is a library too, for the unit tests.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM sources ${journal_sources} ${CMAKE_CURRENT_SOURCE_DIR}/main.c)
add_library(sawline_daemon STATIC ${sources})
target_link_libraries(sawline_daemon
    PUBLIC sawline_journal sawline_proto Threads::Threads PkgConfig::CZMQ PkgConfig::DAEMON_LIBRARIES)

add_executable(sawlined main.c)
target_link_libraries(sawlined PRIVATE sawline_daemon)
