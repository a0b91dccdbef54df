#include "syntax/symbol.hpp"

#include <utility>

#include "syntax/token.hpp"

namespace pi {
namespace {

constexpr unsigned first_size_bits = 9;

constexpr Digest digest_of(std::string_view text) {
  Digest digest;
  for (const char letter : text) digest.add(letter);
  return digest;
}

constexpr auto keywords = [] {
  constexpr auto first = static_cast<std::size_t>(TokenKind::type);
  std::array<Symbol::Entry, static_cast<std::size_t>(TokenKind::contra) + 1 - first> entries;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const auto kind = static_cast<TokenKind>(first + i);
    entries[i] = {spelling(kind), kind};
  }
  return entries;
}();

}  // namespace

Symbols::Symbols() : unused_bits_(64 - first_size_bits), slots_(std::size_t{1} << first_size_bits) {
  using namespace known::detail;
  for (const Symbol::Entry& keyword : keywords) place({digest_of(keyword.text), &keyword});
  for (const Symbol::Entry* name : {&zero, &succ, &true_, &false_, &unit, &prod, &sigma})
    place({digest_of(name->text), name});
}

Symbol Symbols::intern(std::string_view text) {
  return text == "_" ? Symbol() : Symbol(search(text, digest_of(text)));
}

const Symbol::Entry& Symbols::search(std::string_view text, Digest digest) {
  const bool is_exact = text.size() <= Digest::exact_size;
  if (!is_exact) digest.bits |= std::uint64_t{1} << 63;
  for (std::size_t next = home_of(digest); slots_[next].entry != nullptr; next = after(next)) {
    const Slot slot = slots_[next];
    if (slot.digest != digest || (!is_exact && slot.entry->text != text)) continue;
    std::swap(slots_[next], slots_[home_of(digest)]);  // it is likely to come again soon
    return *slot.entry;
  }
  return add(text, digest);
}

[[gnu::noinline]] const Symbol::Entry& Symbols::add(std::string_view text, Digest digest) {
  const std::span letters = entries_.copy<char>(text);
  const auto* entry = entries_.emplace<Symbol::Entry>(std::string_view(letters.data(), letters.size()));
  place({digest, entry});
  if (count_ > slots_.size() / 2) grow();
  return *entry;
}

void Symbols::place(Slot slot) {
  for (std::size_t next = home_of(slot.digest); slot.entry != nullptr; next = after(next))
    std::swap(slot, slots_[next]);
  ++count_;
}

void Symbols::grow() {
  constexpr unsigned more_bits = 2;
  unused_bits_ -= more_bits;
  count_ = 0;
  for (const Slot slot : std::exchange(slots_, std::vector<Slot>(slots_.size() << more_bits))) {
    if (slot.entry != nullptr) place(slot);
  }
}

}  // namespace pi
