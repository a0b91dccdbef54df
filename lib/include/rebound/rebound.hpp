// The whole library.
#pragma once

#include <rebound/bind.hpp>
#include <rebound/closure.hpp>
#include <rebound/env.hpp>
#include <rebound/equality.hpp>
#include <rebound/free_variables.hpp>
#include <rebound/generic.hpp>
#include <rebound/name_map.hpp>
#include <rebound/reader.hpp>
#include <rebound/refinement.hpp>
#include <rebound/substitute.hpp>
#include <rebound/telescope.hpp>
#include <rebound/value_env.hpp>
