#pragma once

#include "algorithms/engine/engine.hpp"

#include <functional>
#include <memory>

namespace discsp {

/// Several engines as one. Each has a share of the work, which follows the gain that it has lately
/// brought for its work. For a first plan, each is tried in turn.
class Race final : public engine::Engine {
public:
    using Builder = std::function<std::unique_ptr<engine::Engine>(Turn&)>;

    /// `problem` must outlive it.
    explicit Race(const TeamProblem& problem) : problem_(problem) {}

    /// The engine is built when it first has a question. It waits until the others have done
    /// `head_start` of work, unless they find no first plan.
    void add(Builder build, double head_start);

    std::optional<engine::LocalPlan> replan(const engine::Question& question, Turn& turn) override;

private:
    struct Entrant {
        Builder build;
        /// Its work so far, divided by its share then.
        double used;
        std::unique_ptr<engine::Engine> engine = nullptr;
        /// Sums in which earlier questions count ever less.
        double gains = 0;
        double work = 1;

        [[nodiscard]] double rate() const { return gains / work; }
    };

    static std::optional<engine::LocalPlan> ask(Entrant& entrant, const engine::Question& question,
                                                Turn& turn);

    const TeamProblem& problem_;
    std::vector<Entrant> entrants_;
};

} // namespace discsp
