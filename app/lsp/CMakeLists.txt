find_package(Threads REQUIRED)

# What the server knows how to do, with no JSON in it.
file(GLOB features CONFIGURE_DEPENDS *.cpp)
add_library(pi_lsp_features STATIC ${features})
target_link_libraries(pi_lsp_features PUBLIC pi_typecheck pi_render)

file(GLOB protocol CONFIGURE_DEPENDS protocol/*.cpp)
add_library(pi_lsp STATIC ${protocol})
target_link_libraries(pi_lsp PRIVATE pi_lsp_features nlohmann_json::nlohmann_json Threads::Threads)
target_compile_definitions(pi_lsp PRIVATE PI_FORALL_VERSION="${PROJECT_VERSION}")
target_compile_options(pi_lsp PRIVATE $<$<CONFIG:Release>:-O1>)  # the JSON library is slow to optimise

set_target_properties(pi_lsp_features pi_lsp PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
