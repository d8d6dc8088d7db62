#include "algorithms/runtime/simulator/delay.hpp"

#include "problems/support/errors.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

namespace discsp {

std::optional<Delay> parse_delay(std::string_view text) {
    if (text == "cycle") {
        return std::nullopt;
    }
    std::string_view amount = text;
    const std::string_view model = take_until(amount, ':');
    std::optional<std::uint32_t> least;
    std::optional<std::uint32_t> most;
    if (model == "fixed") {
        least = most = parse_number<std::uint32_t>(amount);
    } else if (const std::size_t dots = amount.find(".."); model == "uniform") {
        least = parse_number<std::uint32_t>(amount.substr(0, dots));
        most = parse_number<std::uint32_t>(dots < amount.size() ? amount.substr(dots + 2) : "");
    }
    if (!least || !most || *least > *most) {
        throw InputError(fmt::format("the delay must be cycle, fixed:N or uniform:A..B, with whole "
                                     "numbers of 32 bits and A at most B, not {}",
                                     in_quotes(text)));
    }
    return Delay{*least, *most};
}

} // namespace discsp
