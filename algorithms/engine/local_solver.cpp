#include "algorithms/engine/local_solver.hpp"

#include "problems/support/sorted.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace discsp {

LocalSolver::LocalSolver(std::span<const std::uint32_t> domain_sizes, Task task, Random random)
    : random_(random), values_(std::move(task.values)), variables_(domain_sizes.size()),
      musts_(std::move(task.musts)), open_counts_(musts_.size()) {
    for (std::size_t must = musts_.size(); must-- > 0;) {
        for (const Slot slot : musts_[must]->scope()) {
            if (is_variable(slot)) {
                variables_[slot].musts.push_back(must);
                ++variables_[slot].weight;
                ++open_counts_[must];
            }
        }
        if (open_counts_[must] == 1) {
            agenda_.push_back(must);
        }
    }
    for (const LocalConstraint* const wish : task.wishes) {
        for (const Slot slot : wish->scope()) {
            if (is_variable(slot)) {
                variables_[slot].wishes.push_back(wish);
            }
        }
    }
    for (const Slot slot : variables_.ids()) {
        Variable& variable = variables_[slot];
        variable.live = domain_sizes[index_of(slot)];
        variable.values.reserve(variable.live);
        for (const Value value : IdRange<Value>(variable.live)) {
            variable.values.push_back(value);
        }
        variable.preferred = std::exchange(values_[slot], no_value);
        waiting_.insert(rank_of(slot));
    }
}

LocalSolver::Progress LocalSolver::resume(Turn& turn) {
    while (!turn.must_pause()) {
        turn.spend(0, 1);
        if (conflict_) {
            if (!jump_back(turn)) {
                return Progress::exhausted;
            }
        } else if (!agenda_.empty()) {
            revise(turn);
        } else if (!choices_.empty() && values_[choices_.back().slot] == no_value) {
            pick_value(turn);
        } else if (!waiting_.empty()) {
            open_choice();
        } else {
            // With every variable to blame, no jump can pass over another solution.
            conflict_.emplace();
            for (const Slot slot : variables_.ids()) {
                conflict_->push_back(slot);
            }
            return Progress::found;
        }
    }
    return Progress::paused;
}

LocalSolver::Rank LocalSolver::rank_of(Slot slot) const {
    return {variables_[slot].live, -variables_[slot].weight, slot};
}

void LocalSolver::rerank(Slot slot, std::uint32_t live, std::int64_t more_weight) {
    auto entry = waiting_.extract(rank_of(slot));
    variables_[slot].live = live;
    variables_[slot].weight += more_weight;
    entry.value() = rank_of(slot);
    waiting_.insert(std::move(entry));
}

/// Rules out the values that the next constraint on the agenda forbids.
void LocalSolver::revise(Turn& turn) {
    const LocalConstraint& constraint = *musts_[agenda_.back()];
    const Slot slot = *std::ranges::find_if(constraint.scope(),
                                            [&](Slot each) { return values_[each] == no_value; });
    Variable& variable = variables_[slot];
    do {
        Value& value = variable.values[looked_at_++];
        values_[slot] = value;
        if (!turn.finds_violated(constraint, values_)) {
            std::swap(value, variable.values[kept_++]);
        }
    } while (looked_at_ < variable.live && !turn.must_pause());
    values_[slot] = no_value;
    if (looked_at_ < variable.live) {
        return;
    }
    agenda_.pop_back();
    looked_at_ = 0;
    if (const std::uint32_t live = std::exchange(kept_, 0); live < variable.live) {
        trail_.push_back({slot, variable.live});
        variable.reasons.push_back(&constraint);
        rerank(slot, live, live == 0 ? 1 : 0);
        if (live == 0) {
            blame(slot, {});
        }
    }
}

/// Values are tried from the back, so the preferred one goes there, or else a drawn one.
void LocalSolver::open_choice() {
    const Slot slot = std::get<Slot>(*waiting_.begin());
    waiting_.erase(waiting_.begin());
    Variable& variable = variables_[slot];
    const std::span<Value> live = std::span(variable.values).first(variable.live);
    std::swap(live[random_.below(live.size())], live.back());
    if (const auto found = std::ranges::find(live, variable.preferred); found != live.end()) {
        std::swap(*found, live.back());
    }
    choices_.push_back({slot, variable.live, trail_.size()});
}

/// Looks at one more untried value, and takes the best once none can be better.
void LocalSolver::pick_value(Turn& turn) {
    Choice& choice = choices_.back();
    Variable& variable = variables_[choice.slot];
    const std::uint32_t place = choice.untried - ++looked_at_;
    values_[choice.slot] = variable.values[place];
    std::uint64_t violated = 0;
    for (const LocalConstraint* const wish : variable.wishes) {
        violated += turn.finds_violated(*wish, values_) ? 1U : 0U;
    }
    values_[choice.slot] = no_value;
    best_place_.offer(id_at<Value>(place), violated, random_);
    if (violated == 0 || place == 0) {
        looked_at_ = 0;
        Value& next = variable.values[--choice.untried];
        std::swap(next, variable.values[index_of(std::exchange(best_place_, {}).value())]);
        assign(choice.slot, next);
    }
}

void LocalSolver::assign(Slot slot, Value value) {
    values_[slot] = value;
    for (const std::size_t must : variables_[slot].musts) {
        if (--open_counts_[must] == 1) {
            agenda_.push_back(must);
        }
    }
}

void LocalSolver::retract(const Choice& choice) {
    for (; trail_.size() > choice.trail_size; trail_.pop_back()) {
        variables_[trail_.back().slot].reasons.pop_back();
        rerank(trail_.back().slot, trail_.back().live_before, 0);
    }
    values_[choice.slot] = no_value;
    for (const std::size_t must : variables_[choice.slot].musts) {
        ++open_counts_[must];
    }
}

/// Undoes the last choice, for good unless it is in the conflict and has values left.
/// False if there is none.
bool LocalSolver::jump_back(Turn& turn) {
    if (choices_.empty()) {
        return false;
    }
    agenda_.clear();
    Choice& choice = choices_.back();
    retract(choice);
    turn.spend(0, conflict_->size());
    if (std::erase(*conflict_, choice.slot) > 0) {
        Slots united;
        std::ranges::set_union(choice.conflict_set, *conflict_, std::back_inserter(united));
        if (choice.untried > 0) {
            choice.conflict_set = std::move(united);
            conflict_.reset();
            return true;
        }
        blame(choice.slot, std::move(united));
    }
    waiting_.insert(rank_of(choice.slot));
    choices_.pop_back();
    return true;
}

/// The new conflict is `conflict` and whatever has ruled out values of `emptied`.
void LocalSolver::blame(Slot emptied, Slots conflict) {
    for (const LocalConstraint* const reason : variables_[emptied].reasons) {
        std::ranges::remove_copy(reason->scope(), std::back_inserter(conflict), emptied);
    }
    sort_and_drop_repeats(conflict);
    conflict_ = std::move(conflict);
}

} // namespace discsp
