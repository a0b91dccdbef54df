find_package(Boost 1.81 REQUIRED)
find_package(Threads REQUIRED)

add_library(rebound INTERFACE)
add_library(rebound::rebound ALIAS rebound)
target_include_directories(rebound INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(rebound INTERFACE cxx_std_20)
# A scope is a phantom type: the library reads a Term<N> as a Term<M> when it knows N and M to agree.
target_compile_options(rebound INTERFACE -fno-strict-aliasing)
target_link_libraries(rebound INTERFACE Boost::headers Threads::Threads)
