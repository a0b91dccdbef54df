// The grammar of pi-forall, in Boost.Spirit X3 over tokens.
//
//   a > b    a, and then b or an error        a | b    a, or else b         -a  *a  +a   as in EBNF
//   a >> b   a and then b, where a only looks ahead or b cannot fail
//
// Every choice is made on the next three tokens at most, or by `LookAhead`, so nothing is parsed twice.
#include "syntax/parser/grammar.hpp"

#include "syntax/parser/combinators.hpp"

namespace pi::detail {
namespace {

using K = TokenKind;
using Tree = TreeBuilder;

constexpr auto open_paren = token<K::open_paren>;
constexpr auto close_paren = token<K::close_paren>;
constexpr auto open_square = token<K::open_square>;
constexpr auto close_square = token<K::close_square>;
constexpr auto arrow = token<K::arrow>;
constexpr auto colon = token<K::colon>;
constexpr auto comma = token<K::comma>;
constexpr auto equals = token<K::equals>;

constexpr x3::rule<class TermRule> term{expectation::term};
constexpr x3::rule<class CompoundRule> compound{expectation::term};
constexpr x3::rule<class ApplicationRule> application{expectation::term};
constexpr x3::rule<class PatternRule> pattern{expectation::pattern};
constexpr x3::rule<class GroupRule> group{"a binder"};
constexpr x3::rule<class TelescopeRule> telescope{"a telescope"};
constexpr x3::rule<class DeclarationRule> declaration{expectation::declaration};

using State = const ParserState&;
constexpr auto if_implicit = when([](State state, const Token*) { return state.implicit.has_value(); });
constexpr auto at_group = when([](State state, const Token* next) {
  return state.implicit && LookAhead::starts_group(next) && state.layout.admits(*next);
});
constexpr auto at_function_type = when([](State state, const Token* next) {
  return state.implicit && state.implicit->starts_function_type(next);
});
constexpr auto at_last_token =
    when([](State state, const Token* next) { return !state.layout.admits(next[1]); });
constexpr auto inside_type = when([](State state, const Token* next) { return next != state.end_of_type; });

// clang-format off

// Binders: x, _, [x]

constexpr TokenSet bindable = K::name | K::wildcard;
constexpr auto name_or_wildcard = called(expectation::name, any_of<bindable>);
constexpr auto declared_name = build<&Tree::binder>(token<K::name>);
constexpr auto binder = build<&Tree::binder>(name_or_wildcard);
// (x y : A), [x y : A]
constexpr auto group_def = at_group >> build<&Tree::group>(
      (open_paren > +binder > colon > term > close_paren)
    | (open_square > +binder > colon > term > close_square));
constexpr auto parameter = called(expectation::name,
    binder | group | build<&Tree::square_binder>(open_square > binder > close_square));

// Patterns: x, _, (), (p), (p, q), C p [q]

constexpr auto unit = ahead<K::open_paren, K::close_paren> >> (open_paren > close_paren);
constexpr auto variable_pattern = build<&Tree::name_pattern>(name_or_wildcard);
constexpr auto atomic_pattern =
      variable_pattern
    | (if_implicit >> build<&Tree::numeral_pattern>(token<K::numeral>))
    | build<&Tree::unit_pattern>(unit)
    | build<&Tree::pair_pattern>(open_paren > pattern > -(comma > pattern) > close_paren);
constexpr auto argument_pattern =
      atomic_pattern
    | build<&Tree::square_pattern>(open_square > pattern > close_square);
constexpr auto pattern_def = procedure(nested(
      (build<&Tree::name_pattern>(token<K::name>) >> -build<&Tree::constructor_pattern>(+argument_pattern))
    | atomic_pattern));

// Terms that start with a bracket

// (x : A) -> B, or without the arrow an annotation
constexpr auto typed_name = ahead<K::open_paren, K::name, K::colon> >>
    build<&Tree::pi_or_annotation>(open_paren > binder > colon > term > close_paren > -(arrow > term));

// (x y : A) [z : B] -> C
constexpr auto function_type = at_function_type >> build<&Tree::function_type>(+group > arrow > term);

// (_ : A) -> B, [x : A] -> B
constexpr auto pi =
      (ahead<K::open_paren, K::wildcard, K::colon> >> !if_implicit >>
       build<&Tree::pi_or_annotation>(open_paren > binder > colon > term > close_paren > arrow > term))
    | (ahead<K::open_square, bindable, K::colon> >>
       build<&Tree::pi_or_annotation>(open_square > binder > colon > term > close_square > arrow > term));

// (a), (a : A), (a, b)
constexpr auto parenthesised = build<&Tree::widen>(open_paren > term) > called("`)`",
      build<&Tree::widen>(close_paren)
    | build<&Tree::annotation>(colon > term > close_paren)
    | build<&Tree::pair>(comma > term > close_paren));

// [A] -> B, or without the arrow plain grouping
constexpr auto squared =
    build<&Tree::widen>(open_square > term > close_square) >> -build<&Tree::square_arrow>(arrow > term);

// {x : A | B}
constexpr auto sigma = build<&Tree::sigma>(
    token<K::open_brace> > binder > colon > term > token<K::bar> > term > token<K::close_brace>);

// Terms that start with a keyword, and reach as far right as they can

constexpr auto lambda = build<&Tree::lambda>(token<K::backslash> > parameter > *parameter > token<K::dot> > term);

// A chain of lets is a loop, so that its length costs no stack.
constexpr auto let_pattern = called(expectation::name,
      variable_pattern
    | build<&Tree::pair_pattern>(open_paren > variable_pattern > comma > variable_pattern > close_paren));
constexpr auto let_type = if_implicit >> (colon > before_equals(term));
constexpr auto binding = build<&Tree::binding>(token<K::let> > let_pattern > -let_type > equals > term > token<K::in>);
constexpr auto lets = build<&Tree::lets>(binding > *(ahead<K::let> >> deeper >> binding) > term);

constexpr auto branch = build<&Tree::branch>(called(expectation::pattern, pattern > arrow > term));
constexpr auto case_ = build<&Tree::case_>(token<K::case_> > term > token<K::of> > block(branch));

constexpr auto if_ = build<&Tree::if_>(token<K::if_> > term > token<K::then> > term > token<K::else_> > term);
constexpr auto subst = build<&Tree::subst>(token<K::subst> > term > token<K::by> > term);
constexpr auto contra = build<&Tree::contra>(token<K::contra> > term);

constexpr auto blank = ahead<K::wildcard> >> if_implicit >> build<&Tree::blank>(token<K::wildcard>);

constexpr auto compound_def = procedure(
      (ahead<tokens::opening> >>
       ((if_implicit >> function_type) | typed_name | pi | build<&Tree::unit>(unit) | parenthesised | squared | sigma))
    | build<&Tree::constant>(any_of<tokens::constants>)
    | lambda | case_ | (ahead<K::let> >> lets) | if_ | subst | contra
    | build<&Tree::numeral>(token<K::numeral>)
    | blank);

// Operators, tightest first: application, = (to the left), -> and * (to the right)

constexpr auto variable = build<&Tree::name>(token<K::name>);
constexpr auto labelled = ahead<K::open_square, K::name, K::colon, K::equals> >> if_implicit >>
    build<&Tree::labelled>(open_square > binder > colon > equals > term > close_square);
constexpr auto square_argument = ahead<K::open_square> >> (labelled |
    (!ahead<K::open_square, bindable, K::colon> >> !at_function_type >>
     build<&Tree::square_argument>(open_square > term > close_square)));
constexpr auto argument = variable | (ahead<tokens::compound_starts> >> (square_argument | compound)) | blank;
constexpr auto head_and_arguments = (variable | compound) >>
    -(ahead<tokens::term_starts | K::wildcard> >> build<&Tree::application>(+argument));
constexpr auto application_def = procedure(head_and_arguments);

constexpr auto equality = called(expectation::term,
    head_and_arguments >> *(ahead<K::equals> >> inside_type >> build<&Tree::equality>(equals > deeper > application)));
constexpr auto arrows = called(expectation::term,
    equality >> -(ahead<K::arrow> >> build<&Tree::arrows>(+(arrow > deeper > equality))));
// Many terms are one name, and need not go down through all the operators to be found so.
constexpr auto lone_name = ahead<K::name> >> (ahead<K::name, K::close_paren | K::close_square | K::of> | at_last_token) >> variable;
constexpr auto term_def = procedure(nested(
    lone_name | (arrows >> -build<&Tree::products>(+(token<K::star> > deeper > arrows)))));

// Declarations

// (x : A), (A), [x : A], [A], [x = a]
constexpr auto field = called(expectation::term, (ahead<bindable, K::colon> >> (binder > colon > term)) | term);
constexpr auto telescope_def = *(
      group
    | (ahead<K::open_square, K::name, K::equals> >>
       build<&Tree::equation>(open_square > binder > equals > term > close_square))
    | build<&Tree::field>(open_square > field > close_square)
    | build<&Tree::field>(open_paren > field > close_paren));

constexpr auto constructor = build<&Tree::constructor>(called("a constructor",
    declared_name >> -(token<K::of> > telescope)));
constexpr auto data = build<&Tree::data>(
    token<K::data> > declared_name > telescope > colon > token<K::type> > token<K::where> > block(constructor));

constexpr auto declaration_def =
      data
    | build<&Tree::fail>(soft_keyword("fail") > called(expectation::declaration, nested(declaration)))
    | build<&Tree::signature_or_definition>(
          declared_name > called(expectation::colon_or_equals, colon | equals) > term);

// clang-format on

BOOST_SPIRIT_DEFINE(term, compound, application, pattern, group, telescope, declaration)

template <class Rule> std::optional<Failure> match(const Rule& rule, const Token*& next, ParserState& state) {
  try {
    run(required(rule), next, Context(state));
    return std::nullopt;
  } catch (const Failure& failure) {
    return failure;
  }
}

}  // namespace

std::optional<Failure> match_term(const Token*& next, ParserState& state) { return match(term, next, state); }

std::optional<Failure> match_declaration(const Token*& next, ParserState& state) {
  return match(declaration, next, state);
}

}  // namespace pi::detail
