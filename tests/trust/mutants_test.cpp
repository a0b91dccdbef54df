// Small changes to the proofs of the standard library. The elaborator and the kernel judge each by
// themselves.
#include <catch2/catch.hpp>

#include "tests/trust/terms.hpp"
#include "tests/typecheck/unchecked.hpp"
#include "typecheck/modules/files.hpp"

namespace pi::testing {
namespace {

std::vector<std::string> words_of(std::string_view text) {
  const auto is_letter = [](char it) {
    return std::isalnum(static_cast<unsigned char>(it)) != 0 || it == '_' || it == '\'';
  };
  std::vector<std::string> words;
  for (const char it : text) {
    if (words.empty() || !is_letter(it) || !is_letter(words.back().back())) words.emplace_back();
    words.back() += it;
  }
  return words;
}

/// One word of the text is replaced, exchanged with another, or dropped; or a line is.
std::string mutated(Dice& dice, std::string_view text) {
  std::vector<std::string> words = words_of(text);
  std::vector<std::size_t> names;
  for (std::size_t i = 1; i < words.size(); ++i) {
    if (std::isalnum(static_cast<unsigned char>(words[i].front())) != 0) names.push_back(i);
  }
  if (names.empty()) return std::string(text);
  std::size_t chosen = dice.pick(names);
  const std::size_t other = dice.pick(names);
  const std::size_t kind = dice.below(8);
  if (kind < 4) words[chosen] = words[other];
  if (kind == 4 || kind == 5) std::swap(words[chosen], words[other]);
  if (kind == 6) words[chosen] = dice.pick(std::array{"", "Refl", "Type", "True", "Zero"});
  if (kind == 7) {
    while (chosen > 0 && words[chosen] != "\n") --chosen;
    do words[chosen++].clear();
    while (chosen < words.size() && words[chosen] != "\n");
  }
  std::string result;
  for (const std::string& word : words) result += word;
  return result;
}

/// A module up to one of its declarations, which is mutated.
std::string mutant_of(Dice& dice, const std::filesystem::path& path) {
  const auto source = std::get<std::shared_ptr<const Source>>(read_source(path, {}));
  Symbols symbols;
  Arena arena;
  std::vector<Diagnostic> errors;
  const Span span = dice.pick(parse_module({source, symbols, arena, errors}).declarations).span;
  return std::string(source->text({0, span.begin})) + mutated(dice, source->text(span)) + "\n";
}

std::vector<Diagnostic> elaborate(const std::shared_ptr<const Source>& source, Options options) {
  options.recheck = false;
  Workspace workspace(std::move(options));
  workspace.check(source);
  return workspace.take_diagnostics();
}

/// The kernel does not mind an impossible branch, or a missing annotation that it can do without.
bool is_pedantic(const Diagnostic& it) {
  return it.code == Code::impossible_branch || it.code == Code::cannot_infer;
}

}  // namespace

TEST_CASE("the kernel by itself agrees with the elaborator on mutants of right programs") {
  const std::filesystem::path library = PI_FORALL_SOURCE_DIR "/stdlib";
  const std::vector<std::filesystem::path> paths = modules_in(library);
  Tally tally;
  for (std::uint32_t seed = 0; seed < scaled(1200); ++seed) {
    Dice dice(seed);
    const auto source = source_of(mutant_of(dice, dice.pick(paths)));
    Options options = Mode{Dialect::rebound}.options();
    options.standard_library = library;
    options.limits.steps = 100'000;
    const std::vector<Diagnostic> errors = elaborate(source, options);
    const std::optional<std::vector<Diagnostic>> refusals = ask_kernel_alone(source, options);
    if (!refusals || verdict_of(errors) == Verdict::limit_reached) continue;
    INFO("seed " << seed << '\n'
                 << source->text().substr(source->text().rfind("\n\n") + 1) << messages_of(errors)
                 << messages_of(*refusals));
    const bool is_right = verdict_of(errors) == Verdict::accepted;
    const bool is_confirmed = verdict_of(*refusals) == Verdict::accepted;
    if (std::ranges::none_of(errors, is_pedantic)) CHECK(is_confirmed == is_right);
    ++tally[is_confirmed ? "confirmed" : "refused"];
  }
  CHECK(tally["confirmed"] >= 100);
  CHECK(tally["refused"] >= 300);
}

}  // namespace pi::testing
