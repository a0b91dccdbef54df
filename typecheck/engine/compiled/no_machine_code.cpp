// Takes the place of x86_64.cpp on other processors.
#include "typecheck/engine/compiled/assembler.hpp"

namespace pi::compiled {

std::unique_ptr<Assembler> machine_code_assembler(LambdaRoutine& /*lambda*/) { return nullptr; }

}  // namespace pi::compiled
