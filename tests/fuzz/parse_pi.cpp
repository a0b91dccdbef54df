#include "syntax/print.hpp"
#include "tests/fuzz/diagnostics.hpp"
#include "tests/syntax/parsed.hpp"

namespace pi::fuzz {
namespace {

constexpr std::array widths{1, 40, default_width};

void require_same_tree(const std::string& expected, const std::string& found, const std::string& printed) {
  if (found != expected) require(false, "printed text parses back", printed + "\n" + expected + "\n" + found);
}

void parse_as_module(std::string_view input) {
  test::Parsed parsed{std::string(input)};
  const named::Module module = parsed.module();
  require_well_formed(parsed.diagnostics);
  if (!parsed.diagnostics.empty()) return;
  const std::string expected = test::shape(module);
  for (const int width : widths) {
    const std::string printed = print(module, width);
    require_same_tree(expected, test::module_shape(printed), printed);
  }
}

void parse_as_entry(std::string_view input) {
  test::Parsed parsed{std::string(input)};
  parsed.declarations();
  require_well_formed(parsed.diagnostics);
}

void parse_as_term(std::string_view input) {
  test::Parsed parsed{std::string(input)};
  const named::Expr* term = parsed.expression();
  require_well_formed(parsed.diagnostics);
  require((term == nullptr) != parsed.diagnostics.empty(), "a parse gives either a term or an error");
  if (term == nullptr) return;
  const std::string expected = test::shape(*term);
  for (const std::string& printed : {print_on_one_line(*term), print(*term, 1), print(*term)}) {
    require_same_tree(expected, test::term_shape(printed), printed);
  }
}

}  // namespace

void parse_pi(std::string_view input) {
  parse_as_module(input);
  parse_as_entry(input);
  parse_as_term(input);
}

}  // namespace pi::fuzz
