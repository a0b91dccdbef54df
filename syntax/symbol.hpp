// Names, interned so that comparing two is comparing two pointers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>
#include <vector>

#include "syntax/arena.hpp"

namespace pi {

enum class TokenKind : std::uint8_t;

/// Multiplying by it spreads numbers over the top bits.
inline constexpr std::uint64_t golden_ratio = 0x9E37'79B9'7F4A'7C15;

/// An interned name. The default one is `_`, which names nothing.
class Symbol {
 public:
  struct Entry {
    std::string_view text;
    TokenKind kind{};  ///< a name, unless the word is a keyword
  };

  constexpr Symbol() = default;
  constexpr explicit Symbol(const Entry& entry) : entry_(&entry) {}

  std::string_view text() const { return entry_ == nullptr ? "_" : entry_->text; }
  bool is_wildcard() const { return entry_ == nullptr; }

  friend bool operator==(Symbol, Symbol) = default;
  friend std::size_t hash_value(Symbol symbol) { return reinterpret_cast<std::uintptr_t>(symbol.entry_); }
  friend std::string_view format_as(Symbol symbol) { return symbol.text(); }

  /// For the tables that every name is looked up in. Boost then mixes it no further.
  struct QuickHash {
    using is_avalanching = std::true_type;
    std::size_t operator()(Symbol symbol) const {
      return (hash_value(symbol) / alignof(Entry)) * static_cast<std::size_t>(golden_ratio);
    }
  };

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

/// The letters of a word, mixed as they are read.
struct Digest {
  /// Words up to this size have digests of their own, which are neither zero nor as much as 2^63.
  static constexpr std::size_t exact_size = 7;

  std::uint64_t bits = 0;

  constexpr void add(char letter) { bits = (bits * 269) + static_cast<unsigned char>(letter) + 1; }
  friend bool operator==(Digest, Digest) = default;
};

/// Owns the text of every `Symbol` that it hands out. Half of a file's tokens come here, and the table is
/// its own so that a short word is found without reading its letters again.
class Symbols {
 public:
  Symbols();
  Symbols(const Symbols&) = delete;
  Symbols& operator=(const Symbols&) = delete;

  Symbol intern(std::string_view text);

  /// For any word but `_` and the empty one.
  [[gnu::always_inline]] const Symbol::Entry& entry_for(std::string_view text, Digest digest) {
    const Slot& first = slots_[home_of(digest)];
    return text.size() <= Digest::exact_size && first.digest == digest ? *first.entry : search(text, digest);
  }

 private:
  struct Slot {
    Digest digest;  ///< that of a longer word has its top bit set
    const Symbol::Entry* entry = nullptr;
  };

  std::size_t home_of(Digest digest) const {
    return static_cast<std::size_t>((digest.bits * golden_ratio) >> unused_bits_);
  }
  std::size_t after(std::size_t place) const { return (place + 1) & (slots_.size() - 1); }
  const Symbol::Entry& search(std::string_view text, Digest digest);
  const Symbol::Entry& add(std::string_view text, Digest digest);
  void place(Slot slot);
  void grow();

  unsigned unused_bits_;     ///< of a digest, in choosing its home
  std::vector<Slot> slots_;  ///< a power of two; none is free between a word and its home
  std::size_t count_ = 0;
  Arena entries_;
};

}  // namespace pi
