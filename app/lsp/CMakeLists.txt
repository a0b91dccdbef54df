# What the server knows how to do, with no JSON in it.
file(GLOB features CONFIGURE_DEPENDS *.cpp)
add_library(pi_lsp_features STATIC ${features})
target_link_libraries(pi_lsp_features PUBLIC pi_typecheck pi_render)

file(GLOB protocol CONFIGURE_DEPENDS protocol/*.cpp)
add_library(pi_lsp STATIC ${protocol} protocol/inbox/$<IF:$<BOOL:${WASI}>,polled,threaded>.cpp)
target_link_libraries(pi_lsp PRIVATE pi_lsp_features nlohmann_json::nlohmann_json)
target_compile_definitions(pi_lsp PRIVATE PI_FORALL_VERSION="${PROJECT_VERSION}")
target_compile_options(pi_lsp_features PRIVATE ${COLD_CODE})
target_compile_options(pi_lsp PRIVATE ${COLD_CODE})  # the JSON library is slow to optimise

set_target_properties(pi_lsp_features pi_lsp PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
share_headers(pi_lsp_features pi_lsp)
