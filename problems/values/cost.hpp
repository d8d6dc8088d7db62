#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

namespace discsp {

/// A cost in the file's own terms. Whole numbers stay exact over 64 bits.
/// An infinity of either sign forbids, whatever the objective.
class Cost {
public:
    using Number = std::variant<std::int64_t, double>;

    Cost() = default;
    explicit Cost(Number number) : number_(number) {}

    static Cost forbidden() { return Cost(std::numeric_limits<double>::infinity()); }

    /// Reads `3`, `-0.5`, `1e9`, `.inf`, `-infinity` and the like.
    static std::optional<Cost> parse(std::string_view text);

    [[nodiscard]] const Number& number() const { return number_; }
    [[nodiscard]] bool is_forbidden() const;
    [[nodiscard]] bool is_whole() const;
    [[nodiscard]] bool is_zero() const { return widened() == 0; }
    [[nodiscard]] std::string text() const;

    /// It holds every integer and every double exactly.
    [[nodiscard]] long double widened() const;

    bool operator==(const Cost& other) const { return widened() == other.widened(); }
    bool operator<(const Cost& other) const { return widened() < other.widened(); }

private:
    Number number_;
};

inline std::optional<Cost::Number> number_of(const std::optional<Cost>& cost) {
    return cost ? std::optional(cost->number()) : std::nullopt;
}

} // namespace discsp
