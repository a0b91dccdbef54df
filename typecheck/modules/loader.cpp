#include "typecheck/modules/loader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <rebound/stack.hpp>

#include "typecheck/modules/declarations.hpp"
#include "typecheck/modules/files.hpp"
#include "typecheck/modules/paths.hpp"
#include "typecheck/report/suggestions.hpp"
#include "typecheck/safety/safety.hpp"

namespace pi {
namespace {

// The constructor of Unit is `()`, which cannot be written in a declaration. It is put in after parsing.
constexpr std::string_view built_in_text = R"(data Unit : Type where
  unit
data Bool : Type where
  True
  False
data Sigma (A : Type) (B : A -> Type) : Type where
  Prod of (x : A) (B x)
data Either (A : Type) (B : Type) : Type where
  Left of (A)
  Right of (B)
)";

void show_import(Module& importer, const Module& imported) {
  bring_into_scope(importer.globals, imported, imported.is_library ? Origin::library : Origin::imported);
}

std::filesystem::path folder_of(const Source& source) {
  return std::filesystem::path(source.name()).parent_path();
}

/// A guess, so that a module's table of names seldom grows. A large import is not copied into it.
std::size_t expected_names(const Module& module) {
  constexpr std::size_t built_in = 10;
  constexpr std::size_t most_of_an_import = 128;
  std::size_t names = built_in + module.tree.declarations.size();
  for (const Module* imported : module.imports)
    names += std::min(2 * imported->exports.size(), most_of_an_import);
  return names;
}

Sequence<Value> constants_of(std::span<const std::unique_ptr<Module>> modules) {
  Sequence<Value> constants;
  for (const auto& module : modules) {
    for (const Definition& definition : module->definitions) {
      if (!definition.function) constants.push_back(definition.value);
    }
  }
  return constants;
}

}  // namespace

Loader::Loader(Options options)
    : options_(std::move(options)), dialect_(options_.dialect.value_or(options_.default_dialect)) {}

Loader::~Loader() {
  try {
    break_cycles(constants_of(modules_));
  } catch (const std::bad_alloc&) {
    return;  // the search needs memory, and without it a cycle is only left unfreed
  } catch (const rebound::StackExhausted&) {
    return;
  }
}

Checker& Loader::checker() {
  start(std::nullopt);
  return *checker_;
}

std::vector<Diagnostic> Loader::take_diagnostics() {
  if (!checker_) return {};
  checker_->budget.restart();
  return checker_->take_diagnostics();
}

void Loader::start(std::optional<Dialect> from_pragma) {
  if (checker_) return;
  dialect_ = options_.dialect.value_or(from_pragma.value_or(options_.default_dialect));
  // The built-in types are no work of the user's, so neither their limits nor their observer see them.
  const Limits limits = std::exchange(options_.limits, {});
  Observer* observer = std::exchange(options_.observer, nullptr);
  // Inference is a matter for each module: what it makes is evaluated as in `rebound`.
  checker_ = std::make_unique<Checker>(options_, dialect_ == Dialect::implicit ? Dialect::rebound : dialect_,
                                       symbols_, diagnostics_);
  check_built_ins();
  options_.limits = limits;
  options_.observer = observer;
  if (options_.safe == Options::Safe::always || options_.recheck)
    safety_ = std::make_unique<Safety>(*checker_);
}

void Loader::check_built_ins() {
  built_ins_ = std::make_unique<Module>();
  Module& module = *built_ins_;
  module.name = symbols_.intern("BuiltIn");
  module.source = std::make_shared<const Source>("<built-in>", std::string(built_in_text));
  module.tree = parse_declarations({module.source, symbols_, module.arena, diagnostics_});
  named::Declaration unit = module.tree.declarations.front();
  named::Constructor constructor = std::get<named::Data>(unit.form).constructors.front();
  constructor.name.name = known::unit;
  unit.form = named::Data{{}, {&constructor, 1}};
  enter(module, module.source);
  check_declarations(*checker_, {&unit, 1}, FileSetting());
  check_declarations(*checker_, module.tree.declarations.subspan(1), FileSetting());
}

Module& Loader::new_module(std::shared_ptr<const Source> source, std::filesystem::path folder) {
  Module& module = *modules_.emplace_back(std::make_unique<Module>());
  module.folder = std::move(folder);
  module.source = std::move(source);
  return module;
}

void Loader::enter(Module& module, std::shared_ptr<const Source> source) {
  checker_->module = &module;
  checker_->is_observed = options_.observer != nullptr && options_.observer->wants_occurrences(*source);
  checker_->source = std::move(source);
}

std::vector<Diagnostic> Loader::parse(Module& module, std::optional<Dialect> chosen, Dialect by_default) {
  if (options_.observer != nullptr) options_.observer->begin_phase(Phase::parsing);
  std::vector<Diagnostic> errors;
  module.tree = parse_module(
      {module.source, symbols_, module.arena, errors, options_.limits.nesting, chosen, by_default});
  module.infers = module.tree.infers;
  module.name = module.tree.name.name;
  return errors;
}

const Module& Loader::check(std::shared_ptr<const Source> source) {
  std::filesystem::path folder = folder_of(*source);
  Module& root = new_module(std::move(source), std::move(folder));
  std::vector<Diagnostic> errors = parse(root, options_.dialect, options_.default_dialect);
  if (root.tree.is_safe && options_.safe == Options::Safe::by_pragma) options_.safe = Options::Safe::always;
  start(root.tree.dialect);
  const std::string identity = identity_of(root.source->name());
  by_identity_[identity.empty() ? absolute_path(root.source->name()).string() : identity] = &root;
  root_ = &root;
  check_module(root, std::move(errors));
  return root;
}

void Loader::check_module(Module& module, std::vector<Diagnostic> parse_errors) {
  being_checked_.push_back(&module);
  load_imports(module, module.tree.imports);
  module.globals.make_room_for(expected_names(module));
  module.exports.reserve(module.tree.declarations.size());
  bring_into_scope(module.globals, *built_ins_, Origin::built_in);
  for (const Module* imported : module.imports) show_import(module, *imported);
  check_text(module, module.tree, std::move(parse_errors), FileSetting());
  being_checked_.pop_back();
}

void Loader::check_text(Module& module, const named::Module& text, std::vector<Diagnostic> parse_errors,
                        const Setting& setting) {
  const std::size_t first = diagnostics_.size();
  for (Diagnostic& error : parse_errors) checker_->report(std::move(error));
  enter(module, module.source);
  check_declarations(*checker_, text.declarations, setting);
  // An import is examined only as far as it is used.
  if (safety_ && being_checked_.empty()) safety_->examine_entries(module);
  if (safety_ && &module == root_) safety_->examine_file(module);
  finish_diagnostics(module, first);
}

Module& Loader::new_module_inside(const std::shared_ptr<const Source>& source, const Module* outer) {
  start(std::nullopt);
  Module& module = new_module(source, folder_of(*source));
  module.infers = outer == nullptr ? dialect_ == Dialect::implicit : outer->infers;
  bring_into_scope(module.globals, *built_ins_, Origin::built_in);
  if (outer == nullptr) return module;
  module.folder = outer->folder;
  for (const Module* imported : outer->imports) show_import(module, *imported);
  bring_into_scope(module.globals, *outer, Origin::loaded);
  return module;
}

void Loader::finish_diagnostics(const Module& module, std::size_t first) {
  const std::span own = std::span(diagnostics_).subspan(first);
  if (own.empty()) return;
  std::ranges::stable_sort(own, {},
                           [](const Diagnostic& diagnostic) { return diagnostic.location.span.begin; });
  suggest_imports(options_, symbols_, module, own);
}

void Loader::import(Module& importer, std::span<const Binder> names) {
  const std::size_t earlier = importer.imports.size();
  load_imports(importer, names);
  for (const Module* imported : std::span(importer.imports).subspan(earlier))
    show_import(importer, *imported);
}

void Loader::load_imports(Module& importer, std::span<const Binder> names) {
  if (names.empty()) return;
  const std::vector<std::filesystem::path> folders = search_folders(options_, importer.folder);
  for (const Binder& name : names) {
    const Module* imported = load(importer, name, folders);
    if (imported == nullptr) {
      importer.has_failed_import = true;
      continue;
    }
    importer.imports.push_back(imported);
    importer.import_names.push_back(name.name);
  }
}

const Module* Loader::load(Module& importer, const Binder& name,
                           std::span<const std::filesystem::path> folders) {
  for (const std::filesystem::path& folder : folders) {
    bool is_found = false;
    const Module* module = load_from(importer, name, folder, is_found);
    if (is_found) return module;
  }
  checker_->report(missing_module(options_, importer, name));
  return nullptr;
}

const Module* Loader::load_from(Module& importer, const Binder& name, const std::filesystem::path& folder,
                                bool& is_found) {
  const std::string path = module_file(folder, name.name.text());
  std::shared_ptr<const Source> source = options_.unsaved ? options_.unsaved(absolute_path(path)) : nullptr;
  std::string identity = identity_of(path);
  if (identity.empty() && source) identity = absolute_path(path).string();
  if (const auto loaded = by_identity_.find(identity); loaded != by_identity_.end()) {
    is_found = true;
    if (std::ranges::find(being_checked_, loaded->second) == being_checked_.end()) return loaded->second;
    report_cycle(importer, name, *loaded->second);
    return nullptr;
  }
  if (!source) {
    ReadResult read = read_source(path, options_.limits);
    if (const auto* error = std::get_if<ReadError>(&read)) {
      is_found = error->kind != ReadError::Kind::missing;
      const bool is_limit = error->kind == ReadError::Kind::too_large;
      if (is_found) {
        checker_->report({.code = is_limit ? Code::size_limit : Code::unreadable_module,
                          .severity = is_limit ? Severity::limit : Severity::error,
                          .location = {importer.source, name.span},
                          .message = fmt::format("cannot read {}: {}", path, error->reason)});
      }
      return nullptr;
    }
    source = std::get<std::shared_ptr<const Source>>(std::move(read));
  }
  is_found = true;
  // Not that of the source: an editor may have the file open by another path.
  Module& module = new_module(std::move(source), folder.has_filename() ? folder : folder.parent_path());
  module.is_library = !options_.standard_library.empty() && module.folder == options_.standard_library;
  by_identity_[identity] = &module;
  std::vector<Diagnostic> errors = parse(module, std::nullopt, Dialect::rebound);
  if (module.infers && dialect_ == Dialect::tutorial) {
    by_identity_.erase(identity);
    report_mixed_dialects(importer, name);
    return nullptr;
  }
  check_module(module, std::move(errors));
  return &module;
}

void Loader::report_mixed_dialects(const Module& importer, const Binder& name) {
  checker_->report(
      {.code = Code::mixed_dialects,
       .location = {importer.source, name.span},
       .message = fmt::format("`{}` is in the `implicit` dialect, which a `tutorial` file cannot import",
                              name.name.text()),
       .hints = {"its square brackets mark what is inferred, and here they would mean irrelevance",
                 "check this file with --dialect rebound or --dialect implicit"}});
}

void Loader::report_cycle(const Module& importer, const Binder& name, const Module& imported) {
  std::string cycle;
  for (auto module = std::ranges::find(being_checked_, &imported); module != being_checked_.end(); ++module) {
    cycle += fmt::format("{} -> ", std::filesystem::path((*module)->source->name()).stem().string());
  }
  checker_->report({.code = Code::import_cycle,
                    .location = {importer.source, name.span},
                    .message = fmt::format("the imports form a cycle: {}{}", cycle, name.name.text())});
}

}  // namespace pi
