#include "problems/values/literal.hpp"

#include "problems/support/overloaded.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace discsp {
namespace {

/// The shortest text that reads back as the same double, always with a decimal point.
std::string decimal_text(double number) {
    std::string text = fmt::format("{}", number);
    if (std::isfinite(number) && text.find('.') == std::string::npos) {
        text.insert(std::min(text.find('e'), text.size()), ".0");
    }
    return text;
}

} // namespace

std::string to_text(const Literal& literal) {
    return std::visit(Overloaded{[](bool truth) { return std::string(truth ? "true" : "false"); },
                                 [](std::int64_t number) { return std::to_string(number); },
                                 [](double number) { return decimal_text(number); },
                                 [](const std::string& text) { return text; }},
                      literal);
}

Literal literal_from_word(std::string_view word) {
    if (word == "true" || word == "True" || word == "TRUE") {
        return true;
    }
    if (word == "false" || word == "False" || word == "FALSE") {
        return false;
    }
    const std::string_view digits =
        word.substr(word.starts_with('-') || word.starts_with('+') ? 1 : 0);
    if (digits.size() > 1 && digits[0] == '0' && digits[1] != '.') {
        return std::string(word);
    }
    if (const auto integer = parse_number<std::int64_t>(word)) {
        return *integer;
    }
    if (const auto decimal = parse_number<double>(word);
        decimal && (word.find('.') != std::string_view::npos ||
                    digits.find_first_of("+-") != std::string_view::npos)) {
        return *decimal;
    }
    return std::string(word);
}

} // namespace discsp
