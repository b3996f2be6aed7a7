pkg_check_modules(DAEMON_LIBRARIES REQUIRED IMPORTED_TARGET inih libsodium libsystemd libzstd sqlite3>=3.37)

# All but main is a library, for the unit tests.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/main\\.c$")
add_library(sawline_daemon STATIC ${sources})
target_link_libraries(sawline_daemon
    PUBLIC sawline_proto Threads::Threads PkgConfig::CZMQ PkgConfig::DAEMON_LIBRARIES)

add_executable(sawlined main.c)
target_link_libraries(sawlined PRIVATE sawline_daemon)
