add_executable(pi-forall main.cpp)
target_link_libraries(pi-forall PRIVATE pi_typecheck)
target_link_options(pi-forall PRIVATE -static-libstdc++ -static-libgcc)
