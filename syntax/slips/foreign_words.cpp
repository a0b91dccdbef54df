#include "syntax/slips/foreign_words.hpp"

#include <algorithm>
#include <array>

namespace pi::slips {
namespace {

struct ForeignNames {
  std::array<std::string_view, 8> names;
  std::string_view advice;
};

constexpr auto foreign_names = std::to_array<ForeignNames>({
    {{"sorry", "admit", "Admitted", "undefined", "error", "todo"},
     "write `TRUSTME` to leave something unproved, or `PRINTME` to see its goal"},
    {{"Set", "Set₀", "Set₁", "Set0", "Set1", "Prop", "Sort", "Type₁"},
     "write `Type`: it is the one type of all types and propositions"},
    {{"One"}, "write `Unit`: `One` is its name from 2014"},
    {{"tt"}, "write `()`, the value of `Unit`: `tt` is its name from 2014"},
    {{"rfl", "eq_refl", "reflexivity"}, "write `Refl`"},
    {{"ℕ"}, "write `Nat`, after `import Nat`"},
    {{"Int", "Integer", "ℤ"}, "there are no built-in integers: write `Nat`, after `import Nat`"},
    {{"String", "Char", "Text"}, "there are no strings or characters: declare a datatype, or use `List Nat`"},
    {{"otherwise"}, "the pattern that matches everything is `_`"},
});

using Kind = named::Broken::Kind;

constexpr std::string_view define =
    "write a signature, `f : A -> B`, and under it a definition, `f = \\x. e`, with no keyword";
constexpr std::string_view declare_data =
    "write `data T : Type where`, and under it each constructor, as in `C of (x : A) (B)`";
constexpr std::string_view assume = "a signature, `x : A`, with no definition is taken on trust";
constexpr std::string_view no_classes = "there are no type classes: pass the operations as arguments";

constexpr auto foreign_keywords = std::to_array<ForeignKeyword>({
    {"def", Kind::definition, define},
    {"theorem", Kind::definition, define},
    {"lemma", Kind::definition, define},
    {"abbrev", Kind::definition, define},
    {"Definition", Kind::definition, define},
    {"Fixpoint", Kind::definition, define},
    {"Theorem", Kind::definition, define},
    {"Lemma", Kind::definition, define},
    {"type", Kind::definition, "a type is defined as any other name is: write `T = ...`, with no keyword"},
    {"inductive", Kind::data, declare_data},
    {"Inductive", Kind::data, declare_data},
    {"newtype", Kind::data, declare_data},
    {"record", Kind::data, declare_data},
    {"structure", Kind::data, declare_data},
    {"postulate", Kind::signature, assume},
    {"axiom", Kind::signature, assume},
    {"class", Kind::unknown, no_classes},
    {"instance", Kind::unknown, no_classes},
    {"open", Kind::unknown, "write `import M`, which brings in all the names of M"},
});

}  // namespace

std::string_view advice_for_name(std::string_view name) {
  for (const ForeignNames& entry : foreign_names) {
    if (std::ranges::find(entry.names, name) != entry.names.end()) return entry.advice;
  }
  return {};
}

const ForeignKeyword* foreign_keyword(const Token* token) {
  if (token->kind != TokenKind::name || token[1].kind != TokenKind::name || token[1].column <= token->column)
    return nullptr;
  const auto found = std::ranges::find(foreign_keywords, token->name.text(), &ForeignKeyword::word);
  return found == foreign_keywords.end() ? nullptr : &*found;
}

}  // namespace pi::slips
