#pragma once

#include "problems/formats/input/source.hpp"
#include "problems/support/text.hpp"
#include "problems/values/cost.hpp"

#include <fmt/core.h>

#include <limits>

namespace discsp {

/// The words of a wcsp file, which pays no heed to lines. Errors are for the caller to locate.
class WcspTokens {
public:
    explicit WcspTokens(const Source& source) : lines_(source) {}

    bool at_end() {
        if (line_.empty() && lines_.next()) {
            line_ = lines_.text();
        }
        return line_.empty();
    }

    [[nodiscard]] Location location() const { return lines_.location(); }

    std::string_view word(std::string_view what) {
        if (at_end()) {
            throw InputError(fmt::format("the file is cut off: it ends before {}", what));
        }
        return take_word(line_);
    }

    std::int64_t integer(std::string_view what) { return integer_of(word(what), what); }

    std::size_t count(std::string_view what) {
        const std::int64_t number = integer(what);
        if (number < 0) {
            throw InputError(fmt::format("{} cannot be negative, as {} is", what, number));
        }
        return static_cast<std::size_t>(number);
    }

    /// From the upper bound on, a cost forbids.
    [[nodiscard]] Cost cost_of(std::string_view text) const {
        if (text.find_first_not_of("0123456789") != std::string_view::npos) {
            throw InputError(fmt::format("expected a whole cost from 0, not {}", in_quotes(text)));
        }
        const auto number = parse_number<std::int64_t>(text);
        return number && *number < upper_bound_ ? Cost(*number) : Cost::forbidden();
    }

    Cost cost() { return cost_of(word("a cost")); }

    Cost read_upper_bound() {
        if (const Cost bound = cost_of(word("the upper bound")); !bound.is_forbidden()) {
            upper_bound_ = std::get<std::int64_t>(bound.number());
        }
        return Cost(upper_bound_);
    }

private:
    Lines lines_;
    std::string_view line_;
    std::int64_t upper_bound_ = std::numeric_limits<std::int64_t>::max();
};

} // namespace discsp
