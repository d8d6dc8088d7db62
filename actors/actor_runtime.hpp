#pragma once

#include "algorithms/run/run.hpp"

#include <cstddef>
#include <memory>

namespace discsp {

class OwnSystem;

/// Runs every agent as a typed CAF actor in this process.
class ActorRuntime final : public Runtime {
public:
    /// With 0 it takes as many threads as suit each problem. They are kept from run to run.
    explicit ActorRuntime(std::size_t threads = 0);
    ~ActorRuntime() override;

    [[nodiscard]] std::string_view name() const override { return "actors"; }
    Outcome run(Run run) override;

private:
    std::size_t threads_;
    std::unique_ptr<OwnSystem> system_;
};

} // namespace discsp
