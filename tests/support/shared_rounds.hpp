#pragma once

#include "actors/in_process/actor_runtime.hpp"

namespace discsp::test {

/// Actors whose every round is shared among all threads. A small problem would get only one.
class SharedRounds final : public Runtime {
public:
    explicit SharedRounds(std::size_t threads) : actors_(threads) {}

    [[nodiscard]] std::string_view name() const override { return actors_.name(); }

    Outcome run(Run run) override {
        run.run_options.least_time_per_thread = std::chrono::nanoseconds(1);
        return actors_.run(std::move(run));
    }

private:
    ActorRuntime actors_;
};

} // namespace discsp::test
