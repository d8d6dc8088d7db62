#pragma once

#include "problems/values/ids.hpp"

#include <cstdint>
#include <map>
#include <stdexcept>

namespace discsp::benchmark::cp_sat {

/// Its message is a phrase for what has no translation, such as "a decimal".
struct NotTranslated : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Refuses a number so large that a product of two could overflow.
inline std::int64_t checked(std::int64_t number) {
    constexpr std::int64_t largest = 1'000'000'000;
    if (number < -largest || number > largest) {
        throw NotTranslated("a number beyond a billion");
    }
    return number;
}

/// A variable of the model.
enum class Var : std::uint32_t {};

/// A constant plus multiples of variables.
struct LinearForm {
    std::map<Var, std::int64_t> terms;
    std::int64_t offset = 0;

    LinearForm() = default;
    LinearForm(std::int64_t constant) : offset(checked(constant)) {}
    LinearForm(Var variable) : terms{{variable, 1}} {}

    LinearForm& add(const LinearForm& other, std::int64_t factor = 1) {
        offset = checked(offset + checked(factor) * other.offset);
        for (const auto& [variable, coefficient] : other.terms) {
            terms[variable] = checked(terms[variable] + factor * coefficient);
        }
        return *this;
    }

    friend LinearForm operator-(LinearForm left, const LinearForm& right) {
        left.add(right, -1);
        return left;
    }
};

} // namespace discsp::benchmark::cp_sat
