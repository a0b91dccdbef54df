// `lambda nf|eval FILE`: reduces each term of a .lam file.
#include <getopt.h>

#include <charconv>
#include <iostream>

#include "file.hpp"
#include "parse.hpp"
#include "reduce.hpp"

namespace {

enum Status : std::uint8_t { done = 0, bad_input = 1, bad_usage = 2, limit_reached = 3 };

constexpr std::string_view usage = R"(Usage: lambda [--max-steps N] nf|eval FILE

Reduces each term of a .lam file, or of standard input for -, and prints one result a line.

  nf             to its normal form
  eval           to its weak head normal form
  --max-steps N  give up on a term after N beta reductions and nodes of the result (default 50000000)
  -h, --help     print this text

Exit status: 0 done, 1 bad input, 2 bad usage or an unreadable file, 3 a limit was reached.
)";

struct Request {
  lambda::Closed (*reduce)(const lambda::Closed&, lambda::Budget&) = nullptr;
  std::string path;
  std::uint64_t max_steps = 50'000'000;
};

Status reduce_file(const Request& request) {
  const auto report = [&](Status status, lambda::Position at, const std::string& message) {
    std::cerr << request.path << ':' << at.line << ':' << at.column << ": error: " << message << '\n';
    return status;
  };
  lambda::Position position;
  try {
    for (const lambda::Item& item : lambda::parse(lambda::read_file(request.path))) {
      position = item.position;
      lambda::Budget reducing(request.max_steps);
      lambda::Budget printing(request.max_steps);
      std::cout << print(request.reduce(item.term, reducing), printing) << '\n';
    }
    return done;
  } catch (const lambda::ParseError& error) {
    return report(error.kind == lambda::ParseError::Kind::too_deep ? limit_reached : bad_input,
                  error.position, error.what());
  } catch (const lambda::OutOfSteps&) {
    return report(
        limit_reached, position,
        "no result within " + std::to_string(request.max_steps) + " steps; --max-steps sets the limit");
  } catch (const rebound::StackExhausted&) {
    return report(limit_reached, position, "the reduction is nested too deeply");
  } catch (const std::bad_alloc&) {
    return report(limit_reached, position, "out of memory");
  }
}

Status misused(const std::string& problem) {
  std::cerr << "lambda: " << problem << "\nTry 'lambda --help'.\n";
  return bad_usage;
}

Status run(int argc, char** argv) {
  Request request;
  const std::array<option, 3> options{
      {{"max-steps", required_argument, nullptr, 's'}, {"help", no_argument, nullptr, 'h'}, {}}};
  for (int flag = 0; (flag = getopt_long(argc, argv, "h", options.data(), nullptr)) != -1;) {
    if (flag == 'h') {
      std::cout << usage;
      return done;
    }
    if (flag != 's') return misused("bad option");
    const std::string_view number = optarg;
    const auto [end, error] = std::from_chars(number.begin(), number.end(), request.max_steps);
    if (error != std::errc() || end != number.end()) return misused("--max-steps takes a number");
  }
  if (argc - optind != 2) return misused("expected a command and a file");
  const std::string command = argv[optind];
  if (command != "nf" && command != "eval") return misused("unknown command '" + command + "'");
  request.reduce = command == "nf" ? lambda::nf : lambda::eval;
  request.path = argv[optind + 1];

  Status status = done;
  rebound::run_on_deep_stack([&] { status = reduce_file(request); });
  if (!std::cout.flush()) throw std::runtime_error("cannot write the results");
  return status;
}

}  // namespace

int main(int argc, char** argv) try { return run(argc, argv); } catch (const std::exception& error) {
  std::cerr << "lambda: " << error.what() << '\n';
  return bad_usage;
}
