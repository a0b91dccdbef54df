// Comparing the size of an argument with that of a parameter.
//
// A constructor is larger than the sum of its relevant fields, and a function is as large as its results. So
// a size belongs to a value at a type: conversion is untyped, and at another type a function has other
// results.
#pragma once

#include "typecheck/rules/elaborated.hpp"

namespace pi::safety {

enum class Change : std::uint8_t { unknown, no_larger, smaller };

/// A list of what a term is no larger than, by how it is written: the function that it applies, the value
/// that it is a field of, and so on.
struct Ceiling {
  Typed typed;  ///< empty where it only marks a step down
  const Ceiling* next;
  bool is_smaller_than_next = false;
};

struct Sized {
  Typed typed;
  const Ceiling* ceiling;
};

/// Under what the enclosing branches have learned.
Change change_of(Checker& checker, const Sized& argument, const Typed& parameter);

}  // namespace pi::safety
