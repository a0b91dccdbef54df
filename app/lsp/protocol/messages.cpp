#include "app/lsp/protocol/messages.hpp"

#include <charconv>

#include "app/lsp/protocol/frames.hpp"
#include "syntax/text.hpp"

namespace pi::lsp {
namespace {

/// The code of the `\uXXXX` that `text` starts with, or 0.
std::uint32_t escaped_unit(std::string_view text) {
  std::uint32_t unit = 0;
  if (text.size() >= 6 && text.starts_with("\\u"))
    std::from_chars(text.data() + 2, text.data() + 6, unit, 16);
  return unit;
}

/// Replaces each stray byte, and each half of a surrogate pair, with a character that counts as one.
void make_unicode(std::string& body) {
  const auto half_at = [&](std::size_t offset) {
    return escaped_unit(std::string_view(body).substr(offset)) & 0xFC00U;
  };
  for (std::size_t i = 0; i < body.size();) {
    const Character next = first_character(std::string_view(body).substr(i));
    if (!next.is_valid()) body[i] = '?';
    if (half_at(i) == 0xD800 && half_at(i + 6) == 0xDC00) {
      i += 12;
      continue;
    }
    if (half_at(i) == 0xD800 || half_at(i) == 0xDC00) body.replace(i, 6, "\\uFFFD");
    i += next.code == '\\' ? 2 : next.size;
  }
}

void send(Json message) {
  message["jsonrpc"] = "2.0";
  write_frame(message.dump(-1, ' ', false, Json::error_handler_t::replace));
}

[[noreturn]] void refuse_member(std::initializer_list<const char*> path, const char* wanted) {
  std::string name;
  for (const char* key : path) name.append(name.empty() ? "" : ".").append(key);
  throw Refusal(ErrorCode::invalid_params, "`" + name + "` must be " + wanted);
}

}  // namespace

Message parse_message(std::string body) {
  Json json = Json::parse(body, nullptr, false);
  if (json.is_discarded()) {
    make_unicode(body);
    json = Json::parse(body, nullptr, false);
  }
  if (json.is_discarded()) return {.method = "the message is not JSON", .error = ErrorCode::parse_error};
  if (!json.is_object()) return {.method = "the message is not an object"};
  const bool has_id = json.contains("id");
  if (!json.contains("method") && (json.contains("result") || json.contains("error")))
    return {Message::Kind::response};
  Json& id = json["id"];
  if (has_id && !id.is_string() && !id.is_number()) return {.method = "`id` must be a number or a string"};
  if (!json["method"].is_string()) return {.id = std::move(id), .method = "`method` must be a string"};
  return {has_id ? Message::Kind::request : Message::Kind::notification, std::move(id),
          json["method"].get<std::string>(), std::move(json["params"])};
}

void send_result(const Json& id, Json result) { send({{"id", id}, {"result", std::move(result)}}); }

void send_error(const Json& id, const Refusal& refusal) {
  send({{"id", id}, {"error", {{"code", refusal.code}, {"message", refusal.what()}}}});
}

void send_notification(const char* method, Json params) {
  send({{"method", method}, {"params", std::move(params)}});
}

void send_request(const Json& id, const char* method, Json params) {
  send({{"id", id}, {"method", method}, {"params", std::move(params)}});
}

const Json* member(const Json& object, std::initializer_list<const char*> path) {
  const Json* json = &object;
  for (const char* key : path) {
    const auto found = json->find(key);
    if (found == json->end() || found->is_null()) return nullptr;
    json = &*found;
  }
  return json;
}

const std::string& string_at(const Json& object, std::initializer_list<const char*> path) {
  const Json* json = member(object, path);
  if (json == nullptr || !json->is_string()) refuse_member(path, "a string");
  return json->get_ref<const std::string&>();
}

std::int64_t integer_at(const Json& object, std::initializer_list<const char*> path) {
  const Json* json = member(object, path);
  if (json == nullptr || !json->is_number_integer()) refuse_member(path, "a whole number");
  return json->get<std::int64_t>();
}

}  // namespace pi::lsp
