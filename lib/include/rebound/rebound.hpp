// The whole library, but for read.hpp, read_back.hpp, representations.hpp and show.hpp.
#pragma once

#include <rebound/bind.hpp>
#include <rebound/children.hpp>
#include <rebound/closure.hpp>
#include <rebound/context.hpp>
#include <rebound/curry.hpp>
#include <rebound/env.hpp>
#include <rebound/equality.hpp>
#include <rebound/free_variables.hpp>
#include <rebound/generic.hpp>
#include <rebound/instantiate.hpp>
#include <rebound/lazy_field.hpp>
#include <rebound/match_both.hpp>
#include <rebound/name_map.hpp>
#include <rebound/reader.hpp>
#include <rebound/refinement.hpp>
#include <rebound/scoped_refinement.hpp>
#include <rebound/state.hpp>
#include <rebound/substitute.hpp>
#include <rebound/telescope.hpp>
#include <rebound/value_env.hpp>
#include <rebound/vec.hpp>
