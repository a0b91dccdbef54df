// The kernel through its own interface, with what no source text can say.
#include "typecheck/kernel/kernel.hpp"

#include <fstream>

#include "tests/support/catch.hpp"
#include "tests/typecheck/unchecked.hpp"

namespace pi::kernel {
namespace {

using Verdict = Answer::Verdict;

struct CountingHost final : Host {
  Steps left = 1'000'000;

  bool may_take(Steps steps) override { return (left -= std::min(left, steps)) > 0; }
  std::optional<Value> evaluate(const Value& /*term*/, Equations& /*equations*/) override {
    return std::nullopt;
  }
};

constexpr Name yes{10};
constexpr Name no{11};

/// A kernel that knows `data Flag where { yes; no }`.
struct Bench {
  explicit Bench(Checks checks = Checks::safety) : kernel(host, checks) {
    REQUIRE(admit(flag) == Verdict::confirmed);
  }

  static Constructor constant(Name name, std::uint32_t parameters = 0) {
    return {name, decltype(Constructor::fields)::bind({parameters}, []<class P>(rebound::Size<P>) {
              return Telescope<P>(TelescopeSyntax::End<P>{});
            })};
  }
  template <class Content> Declaration& declare(Content content) {
    Declaration& declaration = kernel.declare();
    declaration.content = std::move(content);
    return declaration;
  }
  Declaration& abbreviate(const Value& term) {
    return declare(Abbreviation{decltype(Abbreviation::body)::bind({0}, rebound::size_of<Z>, term)});
  }
  template <class... Members> Verdict admit(Members&... members) {
    latest = kernel.admit(std::array{&members...});
    return latest.verdict;
  }
  template <class Wanted> bool objects() const {
    return std::ranges::any_of(latest.objections,
                               [](const Objection& it) { return std::holds_alternative<Wanted>(it); });
  }

  CountingHost host;
  Kernel kernel;
  Answer latest{};
  Declaration& flag = declare(Datatype{TelescopeSyntax::End<Z>{}, {constant(yes), constant(no)}});
  const Value flag_type = Data<Z>{{&flag, nullptr}, {}};
  const Value is_yes = Construct<Z>{yes, {}};
};

Value name_of(const Declaration& declaration) { return Global<Z>{{&declaration, nullptr}}; }

}  // namespace

TEST_CASE("the kernel refuses a name that it has not checked") {
  Bench bench;
  Declaration& unseen = bench.declare(Definition{bench.flag_type, bench.is_yes});
  CHECK(bench.admit(bench.declare(Definition{bench.flag_type, name_of(unseen)})) == Verdict::refused);
  Declaration& wrong = bench.declare(Definition{bench.flag_type, bench.flag_type});
  CHECK(bench.admit(wrong) == Verdict::refused);
  CHECK(bench.admit(bench.declare(Definition{bench.flag_type, name_of(wrong)})) == Verdict::refused);
  CHECK(bench.objects<IllTyped>());
  CHECK(bench.admit(unseen) == Verdict::confirmed);
  CHECK(bench.admit(bench.declare(Definition{bench.flag_type, name_of(unseen)})) == Verdict::confirmed);
  CHECK(bench.admit(unseen) == Verdict::refused);
  CHECK(bench.admit(bench.kernel.declare()) == Verdict::refused);
}

TEST_CASE("the kernel confirms nothing that reaches an assumption, unless it checks only typing") {
  const Checks checks = GENERATE(Checks::safety, Checks::typing);
  const Verdict expected = checks == Checks::safety ? Verdict::refused : Verdict::confirmed;
  Bench bench(checks);
  Declaration& assumed = bench.declare(Definition{bench.flag_type, std::nullopt});
  CHECK(bench.admit(assumed) == expected);
  Declaration& user = bench.declare(Definition{bench.flag_type, name_of(assumed)});
  CHECK(bench.admit(user) == expected);
  CHECK(bench.admit(bench.declare(Definition{bench.flag_type, name_of(user)})) == expected);
  CHECK(bench.objects<UnsafeUse>() == (checks == Checks::safety));
}

TEST_CASE("the kernel refuses terms that are not what they claim") {
  Bench bench;
  const Value forged = Local<Z>{{}, {}, bench.flag_type, bench.is_yes};
  const Value type = Universe<Z>{};
  CHECK(bench.admit(bench.declare(Definition{
            Equality<Z>{Annotation<Z>{bench.is_yes, bench.flag_type}, forged, Side::left}, Refl<Z>{}})) ==
        Verdict::refused);
  CHECK(bench.admit(bench.declare(Definition{type, name_of(bench.flag)})) == Verdict::refused);
  CHECK(bench.admit(bench.declare(Datatype{
            TelescopeSyntax::End<Z>{}, {Bench::constant(yes), Bench::constant(yes)}})) == Verdict::refused);
  CHECK(bench.admit(bench.declare(Datatype{TelescopeSyntax::End<Z>{}, {Bench::constant(yes, 1)}})) ==
        Verdict::refused);
  const Telescope<Z> irrelevant = TelescopeSyntax::Declare<Z>{
      type, {{{Name::none, Relevance::irrelevant}}, TelescopeSyntax::End<S<Z>>{}}};
  CHECK(bench.admit(bench.declare(Datatype{irrelevant, {}})) == Verdict::refused);
}

TEST_CASE("an inferred type must be the type of the body") {
  Bench bench;
  const Value body = Annotation<Z>{bench.is_yes, bench.flag_type};
  CHECK(bench.admit(bench.declare(Definition{bench.flag_type, body, true})) == Verdict::confirmed);
  CHECK(bench.admit(bench.declare(Definition{Universe<Z>{}, body, true})) == Verdict::refused);
}

TEST_CASE("each use of an abbreviation is checked, and only in its own group") {
  Bench bench;
  const auto use = [](const Declaration& abbreviation) {
    return Value(Abbreviated<Z>{{&abbreviation, nullptr}, {}});
  };
  const auto twice = [&](const Declaration& shared, const Value& second_type) {
    const Value first = Annotation<Z>{use(shared), bench.flag_type};
    return Definition{second_type, Let<Z>{first, {{}, rebound::weaken<S<Z>>(use(shared))}}};
  };
  Declaration& shared = bench.abbreviate(bench.is_yes);
  CHECK(bench.admit(shared, bench.declare(twice(shared, bench.flag_type))) == Verdict::confirmed);
  CHECK(bench.admit(bench.declare(Definition{bench.flag_type, use(shared)})) == Verdict::refused);
  Declaration& other = bench.abbreviate(bench.is_yes);
  CHECK(bench.admit(other, bench.declare(twice(other, Universe<Z>{}))) == Verdict::refused);
  Declaration& wrong = bench.abbreviate(Refl<Z>{});
  CHECK(bench.admit(wrong, bench.declare(Definition{bench.flag_type, use(wrong)})) == Verdict::refused);

  Declaration& looping = bench.kernel.declare();
  Declaration& call = bench.abbreviate(name_of(looping));
  looping.content = Definition{bench.flag_type, use(call)};
  CHECK(bench.admit(call, looping) == Verdict::refused);
  CHECK(bench.objects<Loop>());
}

TEST_CASE("the kernel gives up when its host says so, and goes on with the next group") {
  Bench bench(Checks::typing);
  Declaration& looping = bench.kernel.declare();
  looping.content = Definition{bench.flag_type, name_of(looping)};
  REQUIRE(bench.admit(looping) == Verdict::confirmed);
  Declaration& claim =
      bench.declare(Definition{Equality<Z>{name_of(looping), bench.is_yes, Side::left}, Refl<Z>{}});
  CHECK(bench.admit(claim) == Verdict::gave_up);
  bench.host.left = 1000;
  CHECK(bench.admit(bench.declare(Definition{bench.flag_type, bench.is_yes})) == Verdict::confirmed);
  CHECK(bench.admit(bench.declare(Definition{std::get<Definition>(claim.content).type, name_of(claim)})) ==
        Verdict::refused);
}

TEST_CASE("a refusal says that the checker is at fault, and shows the terms") {
  const auto source =
      testing::source_of("module Slip where\nsame : (a : Bool) -> (b : Bool) -> a = b\nsame = \\a b. Refl\n");
  const std::vector<Diagnostic> errors =
      testing::ask_kernel_alone(source, {}).value_or(std::vector<Diagnostic>());
  REQUIRE(errors.size() == 1);
  CHECK(verdict_of(errors) == pi::Verdict::rejected);
  CHECK(errors[0].code == Code::kernel_refusal);
  CHECK(source->text(errors[0].location.span) == "Refl");
  CHECK(errors[0].message == "the kernel refuses `same`: `a` is not equal to `b`");
  CHECK(errors[0].hints.at(0) ==
        "the checker had accepted this, so the checker is at fault: please report it, with this file");
}

TEST_CASE("the kernel includes nothing of the project but the binding library") {
  std::size_t includes = 0;
  for (const auto& file : std::filesystem::directory_iterator(PI_FORALL_SOURCE_DIR "/typecheck/kernel")) {
    std::ifstream text(file.path());
    for (std::string line; std::getline(text, line);) {
      if (!line.starts_with("#include")) continue;
      INFO(file.path().filename().string() << ": " << line);
      const bool is_standard =
          line.starts_with("#include <") && line.find_first_of("/.") == std::string::npos;
      CHECK((is_standard || line.starts_with("#include <boost/") || line.starts_with("#include <rebound/") ||
             line.starts_with("#include \"typecheck/kernel/")));
      CHECK(line.find("..") == std::string::npos);
      CHECK(line.find("rebound/detail") == std::string::npos);
      ++includes;
    }
  }
  CHECK(includes > 50);
}

}  // namespace pi::kernel
