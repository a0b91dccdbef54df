// Names, interned so that comparing two is comparing two pointers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

namespace pi {

/// An interned name. The default one is `_`, which names nothing.
class Symbol {
 public:
  struct Entry {
    std::string_view text;
  };

  constexpr Symbol() = default;
  constexpr explicit Symbol(const Entry& entry) : entry_(&entry) {}

  std::string_view text() const { return entry_ == nullptr ? "_" : entry_->text; }
  bool is_wildcard() const { return entry_ == nullptr; }

  friend bool operator==(Symbol, Symbol) = default;
  friend std::size_t hash_value(Symbol symbol) { return reinterpret_cast<std::uintptr_t>(symbol.entry_); }
  friend std::string_view format_as(Symbol symbol) { return symbol.text(); }

 private:
  const Entry* entry_ = nullptr;
};

/// The names that the language's notation stands for. Every `Symbols` table knows them.
namespace known {
namespace detail {
inline constexpr Symbol::Entry zero{"Zero"}, succ{"Succ"}, true_{"True"}, false_{"False"}, unit{"()"},
    prod{"Prod"}, sigma{"Sigma"};
}
inline constexpr Symbol zero{detail::zero}, succ{detail::succ}, true_{detail::true_}, false_{detail::false_},
    unit{detail::unit}, prod{detail::prod}, sigma{detail::sigma};
}  // namespace known

/// Owns the text of every `Symbol` that it hands out.
class Symbols {
 public:
  Symbols();
  ~Symbols();
  Symbols(const Symbols&) = delete;
  Symbols& operator=(const Symbols&) = delete;

  Symbol intern(std::string_view text);

 private:
  struct Table;
  std::unique_ptr<Table> table_;
};

}  // namespace pi
