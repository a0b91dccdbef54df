#include "typecheck/kernel/term.hpp"

REBOUND_TRAVERSALS(, pi::kernel::Language);
