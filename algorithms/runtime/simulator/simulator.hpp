#pragma once

#include "algorithms/runtime/run.hpp"

#include <cstdint>
#include <optional>
#include <string_view>

namespace discsp {

/// How long a message takes, in constraint checks: any time from `least` to `most`.
struct Delay {
    std::uint64_t least;
    std::uint64_t most;
};

/// Reads `fixed:N` or `uniform:A..B`. Gives nothing for `cycle`. Throws `InputError`.
std::optional<Delay> parse_delay(std::string_view text);

/// Runs all agents on the calling thread, exactly repeatably. Each channel is first in, first out.
///
/// Without a delay it is the model of Yokoo and Hirayama: in each cycle every agent reads what was
/// sent in the last one, and acts. With one, each agent has a clock that its checks advance.
class Simulator final : public Runtime {
public:
    explicit Simulator(std::optional<Delay> delay = std::nullopt) : delay_(delay) {}

    [[nodiscard]] std::string_view name() const override { return "sim"; }
    Outcome run(Run run) override;

private:
    std::optional<Delay> delay_;
};

} // namespace discsp
