#include <bit>

#include "syntax/text.hpp"
#include "tests/support/catch.hpp"
#include "tests/syntax/parsed.hpp"

namespace pi::test {

namespace {

std::string as_utf16(std::u16string_view text, std::endian order) {
  std::string bytes;
  for (const char16_t unit : text) {
    const auto high = static_cast<char>(unit >> 8);
    const auto low = static_cast<char>(unit & 0xFF);
    bytes += order == std::endian::big ? std::string{high, low} : std::string{low, high};
  }
  return bytes;
}

std::string as_read(const std::string& bytes) { return std::string(Source("", bytes).text()); }

}  // namespace

TEST_CASE("a source is UTF-8 with newlines, however it was saved") {
  const std::string clean = "-- é 𝔹\nx\n\ny";
  CHECK(as_read(clean) == clean);
  CHECK(as_read("\xEF\xBB\xBF" + clean) == clean);
  CHECK(as_read("-- é 𝔹\r\nx\r\n\r\ny") == clean);
  CHECK(as_read("-- é 𝔹\rx\r\ry") == clean);
  CHECK(as_read("x\r") == "x\n");
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    CHECK(as_read(as_utf16(u"\uFEFF-- é 𝔹\r\nx\r\n\r\ny", order)) == clean);
    CHECK(as_read(as_utf16(u"-- é 𝔹\nx\n\ny", order)) == clean);
  }
}

TEST_CASE("damaged text is kept as far as it goes") {
  CHECK(as_read("").empty());
  CHECK(as_read("\xFF\xFE").empty());
  CHECK(as_read("caf\xE9") == "caf\xE9");
  CHECK(as_read(as_utf16(u"ab", std::endian::little) + "c") == "ab\uFFFD");
  CHECK(as_read(as_utf16(std::u16string{u'a', u'b', 0xD800, u'c'}, std::endian::big)) == "ab\uFFFDc");
}

TEST_CASE("columns are those of a terminal") {
  const auto column_of_x = [](const std::string& text) {
    return Source("", text).position(static_cast<std::uint32_t>(text.find('x'))).column;
  };
  CHECK(column_of_x("x") == 1);
  CHECK(column_of_x("long line\n  x") == 3);
  CHECK(column_of_x("\tx") == 9);
  CHECK(column_of_x("1234567\tx") == 9);
  CHECK(column_of_x("12345678\tx") == 17);
  CHECK(column_of_x("é x") == 3);
  CHECK(column_of_x("e\u0301 x") == 3);
  CHECK(column_of_x("自然 x") == 6);
  CHECK(column_of_x("\xE9\x1B x") == 4);
}

TEST_CASE("lines are found by number and by offset") {
  const Source source("", "one\n\nthree");
  CHECK(source.line_count() == 3);
  CHECK(source.text(source.line(1)) == "one");
  CHECK(source.text(source.line(2)).empty());
  CHECK(source.text(source.line(3)) == "three");
  CHECK(source.position(3).line == 1);
  CHECK(source.position(4).line == 2);
  CHECK(source.position(10).column == 6);
}

TEST_CASE("printable text has no control characters and no bad bytes") {
  CHECK(printable("a\tλ\n") == "a\tλ\n");
  CHECK(printable("\x1B[0m\xC2\x9B\xE9") == "\uFFFD[0m\uFFFD\uFFFD");
  std::string right_to_left;
  append_utf8(right_to_left, 0x202E);
  CHECK(printable(right_to_left) == "\uFFFD");
}

TEST_CASE("equal names are one symbol") {
  Symbols symbols;
  const Symbol first = symbols.intern(std::string("name"));
  for (int number = 0; number < 5000; ++number) symbols.intern("name" + std::to_string(number));
  CHECK(symbols.intern("name") == first);
  CHECK(symbols.intern("name1") != first);
  CHECK(first.text() == "name");
  CHECK(symbols.intern("Succ") == known::succ);
  CHECK(symbols.intern("_").is_wildcard());
}

TEST_CASE("words with one digest are different symbols") {
  // The Thue-Morse word and its complement have one polynomial hash modulo 2^64, whatever the base.
  std::string word = "a";
  std::string complement = "b";
  while (word.size() < 2048) word += std::exchange(complement, complement + word);
  Digest first;
  Digest second;
  for (const char letter : word) first.add(letter);
  for (const char letter : complement) second.add(letter);
  REQUIRE(first == second);
  Symbols symbols;
  CHECK(symbols.intern(word) != symbols.intern(complement));
  CHECK(symbols.intern(word).text() == word);
}

TEST_CASE("any text is a symbol of its own") {
  using namespace std::string_view_literals;
  Symbols symbols;
  for (const std::string_view text :
       {""sv, "\0"sv, "a"sv, "\0a"sv, "\xFF"sv, "Type"sv, "seventh"sv, "seventh1"sv})
    CHECK(symbols.intern(text).text() == text);
}

}  // namespace pi::test
