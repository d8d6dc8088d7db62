#pragma once

#include "problems/values/literal.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

namespace discsp {

enum class UnaryOperator : std::uint8_t { minus, plus, negation };

enum class BinaryOperator : std::uint8_t {
    add,
    subtract,
    multiply,
    divide,
    floor_divide,
    modulo,
    power,
    bit_and,
    bit_or,
    bit_xor,
};

enum class Comparator : std::uint8_t {
    equal,
    not_equal,
    less,
    less_or_equal,
    greater,
    greater_or_equal,
    in,
    not_in,
};

enum class Connective : std::uint8_t { conjunction, disjunction };

enum class Function : std::uint8_t {
    abs,
    min,
    max,
    sum,
    round,
    all_different,
    to_int,
    to_float,
    to_bool,
    all,
    any,
    pow,
    div,        ///< truncates toward zero, as XCSP does
    mod,        ///< what `div` leaves
    cumulative, ///< lists of starts, durations and demands, and a capacity
    no_overlap, ///< lists of starts and durations
    count,      ///< a list and a value
    element,    ///< a list and an index, written `list[index]`
};

/// The parts of a function's body, with their operands.
enum class Statement : std::uint8_t {
    block,  ///< statements
    assign, ///< a `Local` and its value
    branch, ///< a condition and a block for `if` and each `elif`, then perhaps a block for `else`
    give,   ///< the value to return
};

/// How each enumerator is written, in the order of its enumeration.
template <class Symbol>
inline constexpr auto spellings = std::array<std::string_view, 0>{};

template <>
inline constexpr auto spellings<UnaryOperator> = std::to_array<std::string_view>({"-", "+", "not"});

template <>
inline constexpr auto spellings<BinaryOperator> =
    std::to_array<std::string_view>({"+", "-", "*", "/", "//", "%", "**", "&", "|", "^"});

template <>
inline constexpr auto spellings<Comparator> =
    std::to_array<std::string_view>({"==", "!=", "<", "<=", ">", ">=", "in", "not in"});

template <>
inline constexpr auto spellings<Connective> = std::to_array<std::string_view>({"and", "or"});

template <>
inline constexpr auto spellings<Function> = std::to_array<std::string_view>(
    {"abs", "min", "max", "sum", "round", "all_different", "int", "float", "bool", "all", "any",
     "pow", "div", "mod", "cumulative", "no_overlap", "count", "element"});

template <class Symbol>
constexpr std::string_view spelling(Symbol symbol) {
    return spellings<Symbol>.at(static_cast<std::size_t>(symbol));
}

template <class Symbol>
constexpr std::optional<Symbol> symbol_spelt(std::string_view text) {
    for (std::size_t at = 0; at < spellings<Symbol>.size(); ++at) {
        if (spellings<Symbol>.at(at) == text) {
            return static_cast<Symbol>(at);
        }
    }
    return std::nullopt;
}

/// How many of its first arguments are lists that stay lists.
constexpr std::size_t lists_taken_by(Function function) {
    return function == Function::cumulative   ? 3
           : function == Function::no_overlap ? 2
           : function >= Function::count      ? 1
                                              : 0;
}

/// A syntax tree. Names are numbered parameters, so many constraints can share one tree.
/// Chains such as `a + b - c` are flat: a long sum is wide, not deep.
/// The root of a function's body is a `Statement::block`.
struct Expression {
    struct Constant {
        Literal literal;
    };
    struct Parameter {
        std::size_t index;
    };
    /// A name that a function's body assigns to.
    struct Local {
        std::size_t index;
    };
    /// Taken from left to right, with one operator between each two operands.
    struct Arithmetic {
        std::vector<BinaryOperator> operators;
    };
    /// `a < b <= c`. The operand after `in` is a `List`, and ends the chain.
    struct Comparison {
        std::vector<Comparator> comparators;
    };
    /// `operands[0] if operands[1] else operands[2]`.
    struct Conditional {};
    struct List {};

    using Node = std::variant<Constant, Parameter, UnaryOperator, Arithmetic, Comparison,
                              Connective, Conditional, Function, List, Local, Statement>;

    Node node;
    std::vector<Expression> operands;

    template <class Kind>
    [[nodiscard]] const Kind* as() const {
        return std::get_if<Kind>(&node);
    }
};

/// Calls `visit` on every node of a tree, parents first.
template <class Tree, class Visit>
void for_each_node(Tree& tree, const Visit& visit) {
    visit(tree);
    for (Tree& operand : tree.operands) {
        for_each_node(operand, visit);
    }
}

} // namespace discsp
