#include "actors/station/scheduling.hpp"

#include "problems/support/errors.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace discsp {

Scheduling scheduling_named(std::string_view name) {
    const auto* const found = std::ranges::find(scheduling_names, name);
    if (found == scheduling_names.end()) {
        throw InputError(fmt::format(
            "unknown scheduling {}{}", in_quotes(name),
            suggestion_or_choices(name, {scheduling_names.begin(), scheduling_names.end()})));
    }
    return static_cast<Scheduling>(found - scheduling_names.begin());
}

} // namespace discsp
