#pragma once

#include <tao/pegtl.hpp>

/// The subset of Python's expressions that problem files may use, with Python's precedence.
///
/// `Expression` either matches or raises, and every choice is settled by its first token. So the
/// parser never backtracks over an action, and the actions can build the tree on a stack.
namespace discsp::grammar {

using namespace tao::pegtl;

/// Markers for the actions.
struct Open : success {};
struct Descend : success {};
struct Ascend : success {};
struct CloseArithmetic : success {};
struct CloseComparison : success {};
struct CloseUnary : success {};
struct CloseAnd : success {};
struct CloseOr : success {};
struct CloseConditional : success {};
struct CloseCall : success {};
struct CloseElement : success {};
struct CloseList : success {};
struct CloseBrackets : success {};

/// Matching one of these is a syntax error.
struct MissingOperand : success {};
struct MissingElse : success {};
struct MissingQuote : success {};
struct MissingEnd : success {};
template <char Bracket>
struct MissingBracket : success {};

struct Comment : seq<one<'#'>, until<eolf>> {};
struct Blanks : star<sor<space, Comment, seq<one<'\\'>, eol>>> {};
template <class Rule>
struct Token : seq<Rule, Blanks> {};

/// Any character beyond ASCII may be part of a name.
struct NameStart : sor<identifier_first, not_range<0, 0x7f>> {};
struct NamePart : sor<NameStart, digit> {};
template <char... Letters>
struct Word : seq<string<Letters...>, not_at<NamePart>> {};

struct And : Word<'a', 'n', 'd'> {};
struct Or : Word<'o', 'r'> {};
struct Not : Word<'n', 'o', 't'> {};
struct In : Word<'i', 'n'> {};
struct If : Word<'i', 'f'> {};
struct Else : Word<'e', 'l', 's', 'e'> {};
struct Truth : sor<Word<'T', 'r', 'u', 'e'>, Word<'F', 'a', 'l', 's', 'e'>> {};
struct Identifier : seq<not_at<sor<And, Or, Not, In, If, Else>>, NameStart, star<NamePart>> {};
struct Name : Identifier {};
struct FunctionName : Identifier {};
struct QuotedName : seq<one<'`'>, star<sor<two<'`'>, not_one<'`'>>>, sor<one<'`'>, MissingQuote>> {
};

struct Digits : list<plus<digit>, one<'_'>> {};
struct Exponent : seq<one<'e', 'E'>, opt<one<'+', '-'>>, Digits> {};
struct Number
    : seq<sor<seq<Digits, opt<one<'.'>, opt<Digits>>>, seq<one<'.'>, Digits>>, opt<Exponent>> {};

template <char Quote>
struct TextIn : seq<one<Quote>, star<sor<seq<one<'\\'>, any>, not_one<Quote>>>,
                    sor<one<Quote>, MissingQuote>> {};
struct Text : sor<TextIn<'\''>, TextIn<'"'>> {};

struct Expression;
struct Comma : one<','> {};
template <char Bracket>
struct Item : seq<Expression, sor<Token<Comma>, at<one<Bracket>>, MissingBracket<Bracket>>> {};
template <char Bracket>
struct ItemsUntil : until<Token<one<Bracket>>, Item<Bracket>> {};

struct Call : seq<at<Token<Identifier>, one<'('>>, Open, Token<FunctionName>, Token<one<'('>>,
                  ItemsUntil<')'>, CloseCall> {};
struct Brackets : seq<Token<one<'('>>, Open, ItemsUntil<')'>, CloseBrackets> {};
struct List : seq<Token<one<'['>>, Open, ItemsUntil<']'>, CloseList> {};
struct Index : seq<Token<one<'['>>, Expression, sor<Token<one<']'>>, MissingBracket<']'>>> {};
struct ListOrElement : seq<at<one<'['>>, Open, List, opt<Index>, CloseElement> {};
struct Set : seq<Token<one<'{'>>, Open, ItemsUntil<'}'>, CloseList> {};
struct Atom : sor<Token<Number>, Token<Text>, Token<Truth>, Call, Token<Name>, Token<QuotedName>,
                  Brackets, ListOrElement, MissingOperand> {};

template <class Rule>
struct Nested : seq<Descend, Rule, Ascend> {};

template <class Spelling>
struct Prefix : Spelling {};
template <class Spelling>
struct Infix : Spelling {};
template <class Operand, class Spelling>
struct Chain : seq<Open, Operand, star<Token<Infix<Spelling>>, Operand>, CloseArithmetic> {};

struct Factor;
struct Power : seq<Open, Atom, opt<Token<Infix<two<'*'>>>, Nested<Factor>>, CloseArithmetic> {};
struct Factor
    : sor<seq<at<one<'-', '+'>>, Open, Token<Prefix<one<'-', '+'>>>, Nested<Factor>, CloseUnary>,
          Power> {};
struct Product : Chain<Factor, sor<two<'/'>, one<'*', '/', '%'>>> {};
struct Sum : Chain<Product, one<'+', '-'>> {};
struct BitAnd : Chain<Sum, one<'&'>> {};
struct BitXor : Chain<BitAnd, one<'^'>> {};
struct BitOr : Chain<BitXor, one<'|'>> {};

struct Order : sor<seq<one<'=', '!', '<', '>'>, one<'='>>, one<'<', '>'>> {};
struct Membership : sor<In, seq<Token<Not>, In>> {};
struct Comparison
    : seq<Open, BitOr, star<sor<seq<Token<Order>, BitOr>, seq<Token<Membership>, sor<Set, BitOr>>>>,
          CloseComparison> {};

struct Negation
    : sor<seq<at<Not>, Open, Token<Prefix<Not>>, Nested<Negation>, CloseUnary>, Comparison> {};
struct Conjunction : seq<Open, list<Negation, Token<And>>, CloseAnd> {};
struct Disjunction : seq<Open, list<Conjunction, Token<Or>>, CloseOr> {};
struct Expression
    : Nested<seq<Open, Disjunction,
                 opt<Token<If>, Disjunction, sor<Token<Else>, MissingElse>, Expression>,
                 CloseConditional>> {};

struct Whole : seq<Blanks, Expression, opt<Token<one<';'>>>, sor<eof, MissingEnd>> {};

} // namespace discsp::grammar
