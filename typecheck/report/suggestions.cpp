#include "typecheck/report/suggestions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "syntax/spelling.hpp"
#include "syntax/text.hpp"
#include "typecheck/modules/files.hpp"
#include "typecheck/modules/importable.hpp"

namespace pi {
namespace {

bool declares(const named::Declaration& declaration, std::string_view name) {
  const auto* data = std::get_if<named::Data>(&declaration.form);
  const auto has_name = [&](const named::Constructor& constructor) {
    return constructor.name.name.text() == name;
  };
  return declaration.name.name.text() == name ||
         (data != nullptr && std::ranges::any_of(data->constructors, has_name));
}

std::string name_in(const Diagnostic& diagnostic) {
  return composed(diagnostic.location.source->text(diagnostic.location.span));
}

/// Whether the name is declared further down in its own file, which the error then says.
bool point_to_later_declaration(const Module& module, Diagnostic& error) {
  const std::string name = name_in(error);
  for (const named::Declaration& declaration : module.tree.declarations) {
    if (declaration.span.begin < error.location.span.end || !declares(declaration, name)) continue;
    error.labels.push_back({{module.source, declaration.name.span}, "it is declared only here"});
    error.hints = {std::holds_alternative<named::Data>(declaration.form)
                       ? "a name is in scope from its declaration on: move the datatype up"
                       : "a name is in scope from its signature on: put one above this use"};
    return true;
  }
  return false;
}

/// Adds the module of `file` to the candidates of each error that it would mend.
void consider(Importable& importable, const Importable::File& file, Symbols& symbols,
              std::span<Diagnostic* const> errors) {
  // An editor asks at each keystroke, and a larger file is not written by hand.
  const ReadResult read = read_source(file.path, {.file_size = mebibyte});
  const auto* source = std::get_if<std::shared_ptr<const Source>>(&read);
  const auto is_mentioned = [&](const Diagnostic* error) {
    return may_mention((*source)->text(), name_in(*error));
  };
  if (source == nullptr || std::ranges::none_of(errors, is_mentioned)) return;
  Arena arena;
  std::vector<Diagnostic> ignored;
  const named::Module tree = parse_module({*source, symbols, arena, ignored});
  for (Diagnostic* error : errors) {
    const std::string name = name_in(*error);
    const auto has_name = [&](const named::Declaration& declaration) { return declares(declaration, name); };
    if (std::ranges::any_of(tree.declarations, has_name) && importable.is_usable(file))
      error->candidates.push_back(file.name);
  }
}

}  // namespace

void suggest_imports(const Options& options, Symbols& symbols, const Module& module,
                     std::span<Diagnostic> diagnostics) {
  constexpr std::size_t most_errors = 50;
  constexpr std::size_t most_named = 3;
  std::vector<Diagnostic*> errors;
  for (Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.code == Code::unknown_name && errors.size() < most_errors) errors.push_back(&diagnostic);
  }
  std::erase_if(errors, [&](Diagnostic* error) { return point_to_later_declaration(module, *error); });
  if (errors.empty()) return;
  Importable importable(options, module.source->name(), module.folder);
  for (const Importable::File& file : importable.files()) consider(importable, file, symbols, errors);
  for (Diagnostic* error : errors) {
    for (const std::string& name :
         std::span(error->candidates).first(std::min(error->candidates.size(), most_named))) {
      error->hints.push_back(fmt::format("`import {}` would bring it into scope", name));
    }
  }
}

Diagnostic missing_module(const Options& options, const Module& importer, const Binder& name) {
  const std::string_view wanted = name.name.text();
  Diagnostic error{.code = Code::missing_module,
                   .location = {importer.source, name.span},
                   .message = fmt::format("there is no module `{}`", wanted)};
  NearestName nearest(wanted);
  for (const auto& file : Importable(options, importer.source->name(), importer.folder).files())
    nearest.consider(file.name);
  if (!nearest.best().empty()) {
    error.hints.push_back(fmt::format(
        "did you mean `{}`? A module is named as its file is, letter case included", nearest.best()));
  }
  if (std::string explanation = explain_missing_library(options); !explanation.empty()) {
    error.message += ", and the standard library is missing";
    error.hints.push_back(std::move(explanation));
  } else if (error.hints.empty()) {
    error.hints.push_back(
        fmt::format("{}.pi is looked for {} and in the standard library", wanted,
                    options.main_folder ? "in the working directory, beside the main file, in each -I folder"
                                        : "beside this file, in each -I folder, in the working directory"));
  }
  return error;
}

std::string explain_missing_library(const Options& options) {
  const bool is_empty = !options.standard_library.empty() && modules_in(options.standard_library).empty();
  std::string places;
  for (const auto& place : is_empty ? std::vector{options.standard_library} : options.missing_library)
    places +=
        fmt::format("{} in {}\n", places.empty() ? "the library was looked for" : "and", place.string());
  return places.empty() ? places : places + "set PI_FORALL_STDLIB to the folder that holds its .pi files";
}

}  // namespace pi
