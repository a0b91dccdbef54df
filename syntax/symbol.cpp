#include "syntax/symbol.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <memory_resource>

namespace pi {
namespace {

// Most names have a few letters, for which these loops beat the calls of std::hash and memcmp.
struct HashName {
  std::size_t operator()(std::string_view text) const {
    std::uint64_t hash = 0;
    for (const char letter : text) hash = (hash * 0x9E37'79B1) + static_cast<unsigned char>(letter);
    return hash;
  }
};

struct SameName {
  bool operator()(std::string_view left, std::string_view right) const {
    return std::ranges::equal(left, right, [](char one, char other) { return one == other; });
  }
};

}  // namespace

struct Symbols::Table {
  static constexpr std::size_t usual_names = 400;

  std::pmr::monotonic_buffer_resource memory;
  boost::unordered_flat_map<std::string_view, Symbol, HashName, SameName> symbols{usual_names};

  [[gnu::noinline]] Symbol add(std::string_view text) {
    std::pmr::polymorphic_allocator<> allocator(&memory);
    char* letters = allocator.allocate_object<char>(text.size());
    std::ranges::copy(text, letters);
    const Symbol symbol(*allocator.new_object<Symbol::Entry>(Symbol::Entry{{letters, text.size()}}));
    symbols.emplace(symbol.text(), symbol);
    return symbol;
  }
};

Symbols::Symbols() : table_(std::make_unique<Table>()) {
  for (const Symbol symbol : {Symbol(), known::zero, known::succ, known::true_, known::false_, known::unit,
                              known::prod, known::sigma}) {
    table_->symbols.emplace(symbol.text(), symbol);
  }
}

Symbols::~Symbols() = default;

Symbol Symbols::intern(std::string_view text) {
  const auto found = table_->symbols.find(text);
  return found != table_->symbols.end() ? found->second : table_->add(text);
}

}  // namespace pi
