#include "problems/support/limits.hpp"

#include "problems/support/errors.hpp"

#include <fmt/core.h>

namespace discsp {

void Limit::set(std::size_t value) {
    if (value < 1 || value > ceiling_) {
        throw InputError(fmt::format("the limit '{}' must be from 1 to {}", name_, ceiling_));
    }
    value_ = value;
}

std::string Limit::refusal(std::string_view subject) const {
    return fmt::format("{} more than the limit of {} {}; --limit {}=N raises it", subject,
                       (*this)(), unit_, name_);
}

void Limit::enforce(std::size_t count, std::string_view subject) const {
    if (count > (*this)()) {
        throw InputError(refusal(subject));
    }
}

} // namespace discsp
