#include "typecheck/suggestions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "syntax/lexer.hpp"
#include "syntax/spelling.hpp"
#include "typecheck/files.hpp"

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

std::string_view name_in(const Diagnostic& diagnostic) {
  return diagnostic.location.source->text(diagnostic.location.span);
}

/// Whether the name is declared further down in its own file, which the error then says.
bool point_to_later_declaration(const Module& module, Diagnostic& error) {
  for (const named::Declaration& declaration : module.tree.declarations) {
    if (declaration.span.begin < error.location.span.end || !declares(declaration, name_in(error))) continue;
    error.labels.push_back({{module.source, declaration.name.span}, "it is declared only here"});
    error.hints = {std::holds_alternative<named::Data>(declaration.form)
                       ? "a name is in scope from its declaration on: move the datatype up"
                       : "a name is in scope from its signature on: put one above this use"};
    return true;
  }
  return false;
}

/// A file such as `my-notes.pi` has no name that an import could use.
bool is_importable(const std::filesystem::path& file, Symbols& symbols) {
  const Source name("", file.stem().string());
  const Token first = lex(name, symbols).tokens.front();
  return first.kind == TokenKind::name && name.text(first.span) == name.text();
}

/// Adds the module of `file` to the candidates of each error that it would mend.
void consider(const std::filesystem::path& file, Symbols& symbols, std::span<Diagnostic* const> errors) {
  const ReadResult read = read_source(file, {.file_size = mebibyte / 4});
  const auto* source = std::get_if<std::shared_ptr<const Source>>(&read);
  const auto is_mentioned = [&](const Diagnostic* error) {
    return (*source)->text().find(name_in(*error)) != std::string_view::npos;
  };
  if (source == nullptr || std::ranges::none_of(errors, is_mentioned) || !is_importable(file, symbols))
    return;
  named::Arena arena;
  std::vector<Diagnostic> ignored;
  const named::Module tree = parse_module({*source, symbols, arena, ignored});
  for (Diagnostic* error : errors) {
    const auto has_name = [&](const named::Declaration& declaration) {
      return declares(declaration, name_in(*error));
    };
    if (std::ranges::any_of(tree.declarations, has_name)) error->candidates.push_back(file.stem().string());
  }
}

}  // namespace

void suggest_imports(const Options& options, Symbols& symbols, const Module& module,
                     std::span<Diagnostic> diagnostics) {
  constexpr std::size_t most_errors = 50;
  constexpr std::size_t most_files_a_folder = 64;
  constexpr std::size_t most_named = 3;
  std::vector<Diagnostic*> errors;
  for (Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.code == Code::unknown_name && errors.size() < most_errors) errors.push_back(&diagnostic);
  }
  std::erase_if(errors, [&](Diagnostic* error) { return point_to_later_declaration(module, *error); });
  if (errors.empty()) return;
  // A module is found in the first folder that has it, and cannot import itself.
  std::vector<std::filesystem::path> seen{std::filesystem::path(module.source->name()).filename()};
  for (const std::filesystem::path& folder : search_folders(options, module.folder)) {
    const std::vector<std::filesystem::path> files = modules_in(folder);
    for (const auto& file : std::span(files).first(std::min(files.size(), most_files_a_folder))) {
      if (std::ranges::find(seen, file.filename()) != seen.end()) continue;
      seen.push_back(file.filename());
      consider(file, symbols, errors);
    }
  }
  for (Diagnostic* error : errors) {
    for (const std::string& name :
         std::span(error->candidates).first(std::min(error->candidates.size(), most_named))) {
      error->hints.push_back(fmt::format("`import {}` would bring it into scope", name));
    }
  }
}

std::vector<std::string> hints_for_missing_module(const Options& options, const std::filesystem::path& folder,
                                                  Symbol name) {
  NearestName nearest(name.text());
  for (const std::filesystem::path& searched : search_folders(options, folder)) {
    for (const std::filesystem::path& file : modules_in(searched)) nearest.consider(file.stem().string());
  }
  if (!nearest.best().empty())
    return {fmt::format("did you mean `{}`? A module is named as its file is, letter case included",
                        nearest.best())};
  return {
      fmt::format("{}.pi is looked for beside this file, in each -I folder, in the working directory and in "
                  "the standard library",
                  name.text())};
}

}  // namespace pi
