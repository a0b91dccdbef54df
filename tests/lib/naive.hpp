// Terms with names and the textbook substitution, as a model to hold the library against.
#pragma once

#include <functional>
#include <map>
#include <random>
#include <string>
#include <vector>

namespace naive {

/// A variable has no parts, an abstraction of any number of variables has one, and an application two.
struct Term {
  std::vector<std::string> names;
  std::vector<Term> parts;
};

/// The name of the free variable with that index.
inline Term free_variable(std::uint32_t index) { return {{"#" + std::to_string(index)}, {}}; }

using Substitution = std::function<Term(std::uint32_t)>;

inline bool is_free(const std::string& name) { return name.front() == '#'; }
inline std::uint32_t index_of(const std::string& name) {
  return static_cast<std::uint32_t>(std::stoul(name.substr(1)));
}

/// No binder has the name of a free variable, and replacements have no other free names: nothing is captured.
inline Term substitute(const Substitution& replace, Term term) {
  if (term.parts.empty()) return is_free(term.names[0]) ? replace(index_of(term.names[0])) : term;
  for (Term& part : term.parts) part = substitute(replace, std::move(part));
  return term;
}

inline Term shift(std::uint32_t by, Term term) {
  return substitute([by](std::uint32_t index) { return free_variable(index + by); }, std::move(term));
}

/// The body of an abstraction, with `arguments` for its names. Inner binders of those names hide them.
inline Term replace_names(std::map<std::string, Term> arguments, Term body) {
  if (body.parts.empty()) return arguments.contains(body.names[0]) ? arguments[body.names[0]] : body;
  for (const std::string& name : body.names) arguments.erase(name);
  for (Term& part : body.parts) part = replace_names(arguments, std::move(part));
  return body;
}

inline bool occurs(std::uint32_t index, const Term& term) {
  if (term.parts.empty()) return term.names == free_variable(index).names;
  return occurs(index, term.parts.front()) || (term.parts.size() == 2 && occurs(index, term.parts.back()));
}

/// The text that `rebound::show` gives for the same term.
inline std::string show(const Term& term, std::vector<std::string> bound = {}) {
  if (term.parts.size() == 2)
    return "(App " + show(term.parts[0], bound) + " " + show(term.parts[1], bound) + ")";
  if (term.parts.empty()) {
    for (std::size_t level = bound.size(); level-- > 0;) {
      if (bound[level] == term.names[0]) return "x" + std::to_string(level);
    }
    return term.names[0];
  }
  std::string text = "(Abs (" + std::to_string(term.names.size()) + ") [";
  for (const std::string& name : term.names) {
    text += (text.back() == '[' ? "x" : " x") + std::to_string(bound.size());
    bound.push_back(name);
  }
  return text + "] " + show(term.parts[0], bound) + ")";
}

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  std::uint32_t below(std::size_t limit) { return static_cast<std::uint32_t>(engine_() % limit); }

  /// Binders draw from three names, so that they often shadow one another.
  Term term(unsigned depth, std::vector<std::string> bound = {}) {
    const std::uint32_t choice = depth == 0 ? 0 : below(5);
    if (choice >= 3) return {{}, {term(depth - 1, bound), term(depth - 1, bound)}};
    if (choice >= 1) return abstraction(depth, std::move(bound));
    if (bound.empty() || below(2) == 0) return free_variable(below(6));
    return {{bound[below(bound.size())]}, {}};
  }

  Term abstraction(unsigned depth, std::vector<std::string> bound = {}) {
    std::vector<std::string> names(below(4));
    for (std::string& name : names) bound.push_back(name = std::string(1, "pqr"[below(3)]));
    return {names, {term(depth - 1, std::move(bound))}};
  }

 private:
  std::mt19937 engine_;
};

}  // namespace naive
