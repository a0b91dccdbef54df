#include "app/lsp/protocol/kinds.hpp"

#include <algorithm>

namespace pi::lsp {
namespace {

int first_known(const std::set<int>& known, std::initializer_list<int> fitting) {
  const auto found = std::ranges::find_if(fitting, [&](int kind) { return known.contains(kind); });
  return found == fitting.end() ? *known.begin() : *found;
}

}  // namespace

int symbol_kind(const Client& client, Mention::Kind kind) {
  constexpr int class_ = 5, constructor = 9, enum_ = 10, function = 12, variable = 13, enum_member = 22;
  const std::set<int>& known = client.symbol_kinds;
  switch (kind) {
    case Mention::Kind::datatype: return first_known(known, {enum_, class_, variable});
    case Mention::Kind::constructor:
      return first_known(known, {enum_member, constructor, function, variable});
    default: return first_known(known, {function, variable});
  }
}

int completion_kind(const Client& client, Mention::Kind kind) {
  constexpr int text = 1, function = 3, constructor = 4, variable = 6, class_ = 7, module = 9, enum_ = 13,
                keyword = 14, enum_member = 20;
  const std::set<int>& known = client.completion_kinds;
  switch (kind) {
    case Mention::Kind::value: return first_known(known, {function, variable, text});
    case Mention::Kind::datatype: return first_known(known, {enum_, class_, text});
    case Mention::Kind::constructor: return first_known(known, {enum_member, constructor, function, text});
    case Mention::Kind::module: return first_known(known, {module, text});
    case Mention::Kind::keyword: return first_known(known, {keyword, text});
    default: return first_known(known, {variable, text});
  }
}

}  // namespace pi::lsp
