#define CATCH_CONFIG_RUNNER
#include <rebound/stack.hpp>

#include "tests/support/catch.hpp"

int main(int argc, char** argv) {
  int status = 1;
  rebound::run_on_deep_stack([&] { status = Catch::Session().run(argc, argv); });
  return status;
}
