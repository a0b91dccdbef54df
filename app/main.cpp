// The `pi-forall` command.
#include "app/cli/program.hpp"

int main(int argc, char** argv) { return pi::app::run_program({argv, argv + argc}); }
