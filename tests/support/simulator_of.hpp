#pragma once

#include "algorithms/runtime/simulator/cycle_model.hpp"

namespace discsp::test {

/// The simulator in cycles, for an algorithm that is not in the registry.
template <Agent A>
class SimulatorOf final : public Runtime {
public:
    [[nodiscard]] std::string_view name() const override { return "sim"; }

    Outcome run(Run run) override {
        Population<A> population(std::move(run));
        return CycleModel(population).run();
    }
};

} // namespace discsp::test
