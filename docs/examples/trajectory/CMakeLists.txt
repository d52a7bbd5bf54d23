cmake_minimum_required(VERSION 3.20)
project(trajectory LANGUAGES C)

find_package(bowshock REQUIRED)
add_executable(trajectory trajectory.c)
target_link_libraries(trajectory PRIVATE bowshock::bowshock m)
