# A project of its own, built against an installed Sawline.
cmake_minimum_required(VERSION 3.20)
project(sawline_examples LANGUAGES C)

find_package(sawline 0.1 REQUIRED)

foreach(example scanner saw)
    add_executable(${example} ${example}.c)
    target_link_libraries(${example} PRIVATE sawline::sawline)
endforeach()
