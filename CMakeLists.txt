cmake_minimum_required(VERSION 3.20)
project(sawline VERSION 0.1.0 LANGUAGES C)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "Kind of build" FORCE)
endif()

option(SAWLINE_WERROR "Treat warnings as errors" OFF)
option(SAWLINE_HARDEN "Build with Debian's hardening flags" ON)
option(BUILD_TESTING "Build the tests and benchmarks" ON)
set(SAWLINE_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include_directories(${PROJECT_SOURCE_DIR})
add_compile_definitions(_DEFAULT_SOURCE)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla)
if(SAWLINE_WERROR)
    add_compile_options(-Werror)
endif()
if(SAWLINE_SANITIZE)
    # A sanitizer's report needs only line numbers, and the rest of the debugging data is slow to make.
    add_compile_options(-fsanitize=${SAWLINE_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -UNDEBUG
                        $<$<NOT:$<CONFIG:Debug>>:-g1>)
    add_link_options(-fsanitize=${SAWLINE_SANITIZE})
elseif(SAWLINE_HARDEN)
    # As `dpkg-buildflags` has them for hardening=+all. Fortifying needs optimisation, and would blind a sanitizer.
    add_compile_options(-fstack-protector-strong -Werror=format-security
                        "$<$<NOT:$<CONFIG:Debug>>:-U_FORTIFY_SOURCE;-D_FORTIFY_SOURCE=2>")
    add_link_options(LINKER:-z,relro LINKER:-z,now)
endif()

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(CZMQ REQUIRED IMPORTED_TARGET libczmq libzmq)

add_subdirectory(core)
add_subdirectory(proto)
add_subdirectory(daemon)
add_subdirectory(clients)
add_subdirectory(docs)
add_subdirectory(systemd)

if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
