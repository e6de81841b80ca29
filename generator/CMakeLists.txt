find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(GSL REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(fmt REQUIRED)

add_library(gsfdb_solver STATIC limits.cpp)
target_link_libraries(gsfdb_solver PUBLIC gsfdb_orbit PRIVATE fmt::fmt)

add_subdirectory(grid)
