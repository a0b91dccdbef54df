// Runs the programs of programs/ and cases/. docs/trust.md describes their comments.
#include <algorithm>
#include <filesystem>
#include <sstream>

#include "tests/support/catch.hpp"
#include "tests/typecheck/unchecked.hpp"
#include "typecheck/modules/explicit_form.hpp"
#include "typecheck/modules/files.hpp"

namespace pi::testing {
namespace {

namespace fs = std::filesystem;
using Lines = std::vector<std::string>;

fs::path suite_folder() { return fs::path(PI_FORALL_SOURCE_DIR) / "tests/typecheck"; }

Lines split(std::string_view text, char separator) {
  Lines parts;
  std::istringstream stream{std::string(text)};
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

std::shared_ptr<const Source> file_at(const fs::path& path) {
  return std::get<std::shared_ptr<const Source>>(read_source(path, {}));
}

std::string finding(const Source& source, std::size_t line, std::string_view what) {
  return fmt::format("{}:{}: {}", fs::path(source.name()).filename().string(), line, what);
}

/// Adds what the comments `--! error: CODE; tutorial warning: CODE` ask for.
void add_expected(const Source& source, Dialect dialect, Lines& expected) {
  constexpr std::string_view marker = "--!";
  const Lines lines = split(source.text(), '\n');
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::size_t at = lines[i].find(marker);
    if (at == std::string::npos) continue;
    for (const std::string& item : split(lines[i].substr(at + marker.size()), ';')) {
      const Lines words = split(item.substr(1), ' ');
      if (words.size() == 3 && words.front() != name_of(dialect)) continue;
      expected.push_back(finding(source, i + 1, words.at(words.size() - 2) + " " + words.back()));
    }
  }
}

/// The plain rules check the work of inference.
void check_explicit_form(Workspace& workspace, const Module& module) {
  const std::string text = explicit_form(workspace, module).value_or("");
  Options options = workspace.loader().options();
  options.dialect.reset();
  Workspace plain(options);
  const bool infers = plain.check(source_of(text, module.source->name())).infers;
  const std::vector<Diagnostic> diagnostics = plain.take_diagnostics();
  INFO(text << messages_of(diagnostics));
  CHECK(verdict_of(diagnostics) == Verdict::accepted);
  CHECK((!infers || module.keeps_equations));
}

void compare_findings(Lines expected, std::span<const Diagnostic> diagnostics) {
  Lines found;
  for (const Diagnostic& it : diagnostics) {
    found.push_back(finding(*it.location.source, line_of(it.location),
                            fmt::format("{}: {}", severity_name(it.severity), name_of(it.code))));
  }
  std::ranges::sort(expected);
  std::ranges::sort(found);
  INFO(messages_of(diagnostics));
  CHECK(found == expected);
}

void check_program(const std::shared_ptr<const Source>& source, Options options) {
  options.include_folders = {suite_folder() / "programs/included"};
  options.standard_library = suite_folder() / "programs/library";
  Workspace workspace(options);
  const Module& root = workspace.check(source);
  const std::vector<Diagnostic> diagnostics = workspace.take_diagnostics();
  Lines expected;
  for (const auto& module : workspace.modules()) add_expected(*module->source, workspace.dialect(), expected);
  compare_findings(std::move(expected), diagnostics);
  if (root.infers && verdict_of(diagnostics) == Verdict::accepted) check_explicit_form(workspace, root);
}

void check_with_door_open(const std::shared_ptr<const Source>& source, Options options) {
  options.recheck = false;
  check_program(source, std::move(options));
}

void check_by_kernel_alone(const std::shared_ptr<const Source>& source, Options options) {
  Lines expected;
  add_expected(*source, options.dialect.value_or(Dialect::rebound), expected);
  const std::optional<std::vector<Diagnostic>> diagnostics = ask_kernel_alone(source, std::move(options));
  REQUIRE(diagnostics);
  if (diagnostics) compare_findings(std::move(expected), *diagnostics);
}

bool starts_case(const std::string& line) { return line.starts_with("-- case"); }

/// Checks each case of a file by itself, after the lines that come before the first.
void check_cases(const fs::path& path, std::span<const Mode> modes,
                 decltype(check_program)* check = check_program) {
  const Lines lines = split(file_at(path)->text(), '\n');
  const auto first = std::ranges::find_if(lines, starts_case);
  for (auto title = first; title != lines.end();) {
    const auto end = std::find_if(title + 1, lines.end(), starts_case);
    std::string text;
    for (auto line = lines.begin(); line != end; ++line)
      text += line < first || line > title ? *line + "\n" : "\n";
    INFO(path.filename().string() << ' ' << *title);
    for (const Mode mode : modes) {
      INFO(mode.name());
      Options options = mode.options();
      options.flat_patterns = title->starts_with("-- case with flat patterns:");
      if (title->starts_with("-- case with no dialect chosen:")) options.dialect.reset();
      check(source_of(text, path.string()), options);
    }
    title = end;
  }
}

/// Checks a file that starts `-- expect: VERDICT, dialect: DIALECT`.
void check_verdict(const fs::path& path, const Lines& lines, Mode mode) {
  Options options = mode.options();
  if (mode.dialect == Dialect::implicit || path.parent_path().filename() == "safe" ||
      path.parent_path().filename() == "kernel")
    options.standard_library = fs::path(PI_FORALL_SOURCE_DIR) / "stdlib";
  Workspace workspace(options);
  const Module& root = workspace.check(file_at(path));
  const std::vector<Diagnostic> diagnostics = workspace.take_diagnostics();
  INFO(path.filename().string() << ", " << mode.name() << '\n' << messages_of(diagnostics));
  const bool is_right = lines.front().starts_with("-- expect: accept");
  CHECK(verdict_of(diagnostics) == (is_right ? Verdict::accepted : Verdict::rejected));
  if (is_right && root.infers) check_explicit_form(workspace, root);
  const auto marker = std::ranges::find(lines, "-- the error is below");
  const auto error = std::ranges::find(diagnostics, Severity::error, &Diagnostic::severity);
  if (marker != lines.end() && error != diagnostics.end())
    CHECK(line_of(error->location) > marker - lines.begin() + 1);
}

}  // namespace

TEST_CASE("each program gets exactly the diagnostics that its comments name") {
  for (const char* folder : {"programs", "programs/modules"}) {
    const std::vector<fs::path> paths = modules_in(suite_folder() / folder);
    REQUIRE_FALSE(paths.empty());
    for (const fs::path& path : paths) check_cases(path, all_modes);
  }
}

TEST_CASE("so does each program of the implicit dialect, and its explicit form is accepted") {
  const std::vector<fs::path> paths = modules_in(suite_folder() / "programs/implicit");
  REQUIRE_FALSE(paths.empty());
  for (const fs::path& path : paths) check_cases(path, inferring_modes);
}

TEST_CASE("the kernel refuses each wrong program that is handed straight to it") {
  const std::vector<fs::path> paths = modules_in(suite_folder() / "programs/kernel");
  REQUIRE_FALSE(paths.empty());
  for (const fs::path& path : paths) check_cases(path, std::span(all_modes).first(2), check_by_kernel_alone);
}

TEST_CASE("the kernel has the machine run long closed computations") {
  check_cases(suite_folder() / "programs/door/Door.pi", all_modes, check_with_door_open);
}

TEST_CASE("the standard library is accepted, whether it is walked or compiled") {
  const std::vector<fs::path> paths = modules_in(fs::path(PI_FORALL_SOURCE_DIR) / "stdlib");
  REQUIRE_FALSE(paths.empty());
  for (const fs::path& path : paths) {
    for (const Mode mode : all_modes) {
      INFO(path.filename().string() << ", " << mode.name());
      check_program(file_at(path), mode.options());
    }
  }
}

TEST_CASE("each model-labelled case gets its verdict") {
  std::size_t checked = 0;
  for (const auto& entry : fs::recursive_directory_iterator(suite_folder() / "cases")) {
    if (entry.path().extension() != ".pi") continue;
    const Lines lines = split(file_at(entry.path())->text(), '\n');
    const bool infers = lines.front().ends_with("dialect: implicit");
    for (const Mode mode : infers ? std::span<const Mode>(inferring_modes) : all_modes) {
      if (!lines.front().ends_with("dialect: both") && !lines.front().ends_with(name_of(mode.dialect)))
        continue;
      check_verdict(entry.path(), lines, mode);
      ++checked;
    }
  }
  CHECK(checked > 450);
}

}  // namespace pi::testing
