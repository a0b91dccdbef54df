// The modules of one run: finding, reading and checking each once.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <memory>
#include <optional>

#include "typecheck/modules/module.hpp"
#include "typecheck/options.hpp"

namespace pi {

struct Checker;
class Safety;
class Setting;

class Loader {
 public:
  explicit Loader(Options options);
  Loader(const Loader&) = delete;
  Loader& operator=(const Loader&) = delete;
  ~Loader();

  /// Checks the root file, whose pragma may choose the dialect of the run.
  const Module& check(std::shared_ptr<const Source> source);

  /// An empty module that sees all that `outer` does. `outer` may be null.
  Module& new_module_inside(const std::shared_ptr<const Source>& source, const Module* outer);
  void import(Module& importer, std::span<const Binder> names);
  /// Checks declarations that were parsed from `module.source`.
  void check_text(Module& module, const named::Module& text, std::vector<Diagnostic> parse_errors,
                  const Setting& setting);
  /// Makes `module` the one that the checker works in, on text from `source`.
  void enter(Module& module, std::shared_ptr<const Source> source);
  /// Completes and orders the diagnostics from the `first` on, which are of `module`.
  void finish_diagnostics(const Module& module, std::size_t first);

  std::vector<Diagnostic> take_diagnostics();
  Checker& checker();
  /// Null until something has been checked.
  const Checker* checker_if_started() const { return checker_.get(); }
  /// Null unless the kernel has a part in the run. It is known once something has been checked.
  Safety* safety() const { return safety_.get(); }
  /// That of the root file.
  Dialect dialect() const { return dialect_; }
  const Options& options() const { return options_; }
  std::span<const std::unique_ptr<Module>> modules() const { return modules_; }
  const Module& built_ins() { return start(std::nullopt), *built_ins_; }

 private:
  void start(std::optional<Dialect> from_pragma);
  void check_built_ins();
  Module& new_module(std::shared_ptr<const Source> source, std::filesystem::path folder);
  void check_module(Module& module, std::vector<Diagnostic> parse_errors);
  std::vector<Diagnostic> parse(Module& module, std::optional<Dialect> chosen, Dialect by_default);
  void load_imports(Module& importer, std::span<const Binder> names);
  const Module* load(Module& importer, const Binder& name, std::span<const std::filesystem::path> folders);
  const Module* load_from(Module& importer, const Binder& name, const std::filesystem::path& folder,
                          bool& is_found);
  void report_mixed_dialects(const Module& importer, const Binder& name);
  void report_cycle(const Module& importer, const Binder& name, const Module& imported);

  Options options_;
  Dialect dialect_;
  Symbols symbols_;
  std::vector<Diagnostic> diagnostics_;
  std::unique_ptr<Module> built_ins_;
  std::vector<std::unique_ptr<Module>> modules_;
  const Module* root_ = nullptr;
  std::vector<const Module*> being_checked_;
  boost::unordered_flat_map<std::string, const Module*> by_identity_;
  std::unique_ptr<Safety> safety_;
  std::unique_ptr<Checker> checker_;
};

}  // namespace pi
