#include "algorithms/protocols/synchronous/central/backjumper.hpp"

#include <utility>

namespace discsp {

Backjumper::Level::Level(LocalProblem problem, Random& random)
    : domain_size(problem.domain_size), first(first_value(problem, random)),
      view(std::move(problem.agents)),
      checker(std::move(problem.constraints), view, Checking::backmarking) {}

Backjumper::Backjumper(IdVector<AgentId, LocalProblem> problems, Random& random)
    : values_(problems.size(), no_value) {
    levels_.reserve(problems.size());
    for (LocalProblem& problem : problems) {
        levels_.emplace_back(std::move(problem), random);
    }
}

void Backjumper::resume(Turn& turn) {
    while (!has_solution() && !is_refuted_ && !turn.must_pause()) {
        if (Level& level = levels_[depth_]; level.tried < level.domain_size) {
            try_next_value(level, turn);
        } else {
            jump_back(level);
        }
    }
}

void Backjumper::enter(Level& level) {
    level.tried = 0;
    level.conflict_set.clear();
    for (const Slot slot : level.view.slots()) {
        if (const AgentId agent = level.view.agent(slot);
            agent < level.view.self() &&
            std::exchange(level.view[slot], values_[agent]) != values_[agent]) {
            level.checker.notice(slot);
        }
    }
}

void Backjumper::try_next_value(Level& level, Turn& turn) {
    const Value value = level.view[own_slot] = nth_value(level.tried++, level.first);
    if (const LocalConstraint* const violated =
            level.checker.check(level.view.values(), turn).violated) {
        for (const Slot slot : violated->scope()) {
            if (slot != own_slot) {
                level.conflict_set.insert(level.view.agent(slot));
            }
        }
        return;
    }
    values_[level.view.self()] = value;
    if (++depth_ < levels_.size()) {
        enter(levels_[depth_]);
    }
}

void Backjumper::jump_back(const Level& level) {
    is_refuted_ = level.conflict_set.empty();
    if (!is_refuted_) {
        const auto last = level.conflict_set.end() - 1;
        depth_ = index_of(*last);
        levels_[depth_].conflict_set.insert(level.conflict_set.begin(), last);
    }
}

} // namespace discsp
