#include "problems/values/cost.hpp"

#include "problems/support/text.hpp"
#include "problems/values/literal.hpp"

#include <cmath>

namespace discsp {

std::optional<Cost> Cost::parse(std::string_view text) {
    if (const auto integer = parse_number<std::int64_t>(text)) {
        return Cost(*integer);
    }
    std::string spelling(text);
    const std::size_t dot = spelling.find('.');
    if (dot != std::string::npos && spelling.find_first_of("iI") == dot + 1) {
        spelling.erase(dot, 1); // YAML writes .inf
    }
    const auto decimal = parse_number<double>(spelling);
    if (!decimal || std::isnan(*decimal)) {
        return std::nullopt;
    }
    return Cost(*decimal);
}

bool Cost::is_forbidden() const {
    const double* const decimal = std::get_if<double>(&number_);
    return decimal != nullptr && std::isinf(*decimal);
}

std::string Cost::text() const {
    return std::visit([](auto number) { return to_text(number); }, number_);
}

bool Cost::is_whole() const {
    const double* const decimal = std::get_if<double>(&number_);
    return decimal == nullptr || *decimal == std::floor(*decimal);
}

long double Cost::widened() const {
    return std::visit([](auto number) { return static_cast<long double>(number); }, number_);
}

} // namespace discsp
