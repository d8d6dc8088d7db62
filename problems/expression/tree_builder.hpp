#pragma once

#include "problems/expression/parsed.hpp"

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace discsp {

/// Builds an `Expression` from the grammar's events, and refuses what parses but means nothing.
///
/// `open` starts a group. Operands and symbols gather in it until a `close_...` replaces them by
/// one node. A group with a single operand and no symbol is that operand.
class TreeBuilder {
public:
    void open();
    void descend();
    void ascend() { --depth_; }

    void number(std::string_view spelling);
    void text(std::string_view quoted);
    void truth(std::string_view spelling);
    void name(std::string_view identifier);
    void quoted_name(std::string_view quoted);

    void symbol(std::string_view spelling) { symbols_.push_back(spelling); }
    void membership(std::string_view spelling) { symbol(spelling == "in" ? "in" : "not in"); }
    void comma() { symbol(","); }

    void close_arithmetic();
    void close_comparison();
    void close_unary();
    void close_and() { close_several(Connective::conjunction); }
    void close_or() { close_several(Connective::disjunction); }
    void close_conditional() { close_several(Expression::Conditional{}); }
    void close_call();
    void close_list() { close(Expression::List{}); }
    void close_element() { close_several(Function::element); }
    void close_brackets();

    ParsedExpression finish() &&;

    /// The last token seen, which is where an error is.
    const char* reached = nullptr;

private:
    struct Group {
        std::size_t first_operand;
        std::size_t first_symbol;
    };

    template <class Symbol>
    [[nodiscard]] std::vector<Symbol> group_symbols() const;

    void close(Expression::Node node);
    void close_several(Expression::Node node);
    void constant(Literal literal);

    std::vector<Group> groups_;
    std::vector<Expression> operands_;
    std::vector<std::string_view> symbols_;
    std::vector<std::string> names_;
    std::unordered_map<std::string, std::size_t> parameters_;
    std::size_t depth_ = 0;
};

} // namespace discsp
