// Where there is no assembler, every lambda is walked.
#include "typecheck/engine/native/assembler.hpp"

namespace pi::native {

std::unique_ptr<Assembler> Assembler::create(LambdaRoutine& /*lambda*/) { return nullptr; }

}  // namespace pi::native
