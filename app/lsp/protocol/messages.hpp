// JSON-RPC: requests, notifications, replies and errors.
#pragma once

#include <cstdint>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <string>

namespace pi::lsp {

using Json = nlohmann::json;

enum class ErrorCode : std::int32_t {
  parse_error = -32700,
  invalid_request = -32600,
  method_not_found = -32601,
  invalid_params = -32602,
  internal_error = -32603,
  server_not_initialized = -32002,
  request_cancelled = -32800,
  request_failed = -32803,
};

/// Thrown to answer a request with an error.
struct Refusal : std::runtime_error {
  Refusal(ErrorCode error, const std::string& message) : std::runtime_error(message), code(error) {}
  ErrorCode code;
};

struct Message {
  enum class Kind : std::uint8_t { request, notification, response, malformed };

  Kind kind = Kind::malformed;
  Json id;
  std::string method;  ///< of a malformed message, what is wrong with it
  Json params;
  ErrorCode error = ErrorCode::invalid_request;  ///< of a malformed message
};

/// Text that is not Unicode, as editors send for a file in another encoding, is replaced and not refused.
Message parse_message(std::string body);

void send_result(const Json& id, Json result);
void send_error(const Json& id, const Refusal& refusal);
void send_notification(const char* method, Json params);
/// The client's response is not waited for.
void send_request(const Json& id, const char* method, Json params);

/// The member at the end of a path, or null if there is none.
const Json* member(const Json& object, std::initializer_list<const char*> path);

/// The same, where the protocol demands a string or a number. They throw a `Refusal` for anything else.
const std::string& string_at(const Json& object, std::initializer_list<const char*> path);
std::int64_t integer_at(const Json& object, std::initializer_list<const char*> path);

}  // namespace pi::lsp
