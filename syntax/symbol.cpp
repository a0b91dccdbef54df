#include "syntax/symbol.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <memory_resource>

namespace pi {
namespace {

// Most names have a few letters, for which these loops beat the calls of std::hash and memcmp.
std::uint64_t hash_of(std::string_view text) {
  std::uint64_t hash = 0;
  for (const char letter : text) hash = (hash * 0x9E37'79B1) + static_cast<unsigned char>(letter);
  return hash;
}

/// The hash is kept, so that a table which grows reads no name again.
struct Key {
  std::string_view text;
  std::uint64_t hash = hash_of(text);

  friend std::size_t hash_value(const Key& key) { return static_cast<std::size_t>(key.hash); }
  friend bool operator==(const Key& left, const Key& right) {
    return std::ranges::equal(left.text, right.text, [](char one, char other) { return one == other; });
  }
};

}  // namespace

struct Symbols::Table {
  static constexpr std::size_t usual_names = 400;

  std::pmr::monotonic_buffer_resource memory;
  boost::unordered_flat_map<Key, Symbol> symbols{usual_names};

  /// The letters are stored after the entry.
  [[gnu::noinline]] Symbol add(Key key) {
    void* room = memory.allocate(sizeof(Symbol::Entry) + key.text.size(), alignof(Symbol::Entry));
    char* letters = static_cast<char*>(room) + sizeof(Symbol::Entry);
    key.text = {letters, key.text.copy(letters, key.text.size())};
    return symbols.emplace(key, Symbol(*new (room) Symbol::Entry{key.text})).first->second;
  }
};

Symbols::Symbols() : table_(std::make_unique<Table>()) {
  for (const Symbol symbol : {Symbol(), known::zero, known::succ, known::true_, known::false_, known::unit,
                              known::prod, known::sigma}) {
    table_->symbols.emplace(Key{symbol.text()}, symbol);
  }
}

Symbols::~Symbols() = default;

Symbol Symbols::intern(std::string_view text) {
  const Key key{text};
  const auto found = table_->symbols.find(key);
  return found != table_->symbols.end() ? found->second : table_->add(key);
}

}  // namespace pi
