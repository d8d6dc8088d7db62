#include "algorithms/engine/linear/linear_engine.hpp"

#include <algorithm>
#include <cmath>

namespace discsp::linear {
namespace {

/// Of one search of a neighbourhood, which then takes about ten milliseconds.
constexpr double usual_work = 1e6;
constexpr double usual_nodes = 30;
constexpr double least_size = 12;

std::vector<const LocalConstraint*> all_constraints_of(const TeamProblem& problem) {
    std::vector<const LocalConstraint*> all;
    for (const LocalConstraint& constraint : problem.constraints) {
        all.push_back(&constraint);
    }
    return all;
}

/// Whether one of its variables can hardly move without the others.
bool binds_tightly(const LocalConstraint& constraint) {
    const Formula* const formula = constraint.relation().source->formula();
    const auto* const comparison =
        formula != nullptr ? formula->expression.as<Expression::Comparison>() : nullptr;
    return constraint.scope().size() == 2 ||
           (comparison != nullptr && comparison->comparators.front() == Comparator::equal);
}

} // namespace

LinearEngine::LinearEngine(const TeamProblem& problem, Random random, Turn& turn)
    : problem_(problem), random_(random), solver_(problem, all_constraints_of(problem), {}, turn),
      constraints_on_(problem.variables.size()) {
    for (const LocalConstraint& constraint : problem.constraints) {
        for (const Slot slot : constraint.scope()) {
            if (constraint.scope().size() > 1) {
                constraints_on_[slot].push_back(&constraint);
            }
        }
    }
}

std::optional<engine::LocalPlan> LinearEngine::replan(const engine::Question& question,
                                                      Turn& turn) {
    const bool has_start = std::ranges::count(question.start, no_value) == 0;
    SearchLimits limits{static_cast<int>(usual_nodes * question.effort * (has_start ? 1 : 4)),
                        question.seeks_improvement ? value_of_start(question, turn) : unbounded,
                        static_cast<int>(random_.between(1, 1U << 30U)), true};
    if (!has_start) {
        return solver_.search(question, limits, turn).plan;
    }
    const std::vector<Slot> seeds = seeds_for(question, turn);
    const auto variables = static_cast<double>(problem_.variables.size());
    engine::Question part = question;
    for (double size = least_size * std::pow(size_ / least_size, question.breadth);; size *= 3) {
        const std::uint64_t before = turn.record().effort;
        part.box = neighbourhood(question, seeds, static_cast<std::size_t>(size));
        Response response = solver_.search(part, limits, turn);
        if (size <= size_ && size > size_ / 2 && response.bound < unbounded) {
            const bool was_easy =
                static_cast<double>(turn.record().effort - before) < usual_work * question.effort;
            size_ = std::max(std::min(size_ * (was_easy ? 1.1 : 0.8), variables), least_size);
        }
        if (response.plan || question.seeks_improvement || size >= variables ||
            (!question.last_plan.empty() && size > 2 * size_)) {
            return std::move(response.plan);
        }
    }
}

/// A plan that is only as good is wanted too, since it may open the way for another.
double LinearEngine::value_of_start(const engine::Question& question, Turn& turn) const {
    const std::optional<engine::LocalPlan> start =
        engine::plan_with(question.start, problem_, turn);
    if (!start || !std::ranges::equal(question.box, question.start, &engine::Range::contains)) {
        return unbounded;
    }
    auto value = static_cast<double>(start->weight);
    for (const AmountOn<Slot>& price : question.prices) {
        value += price.at(question.start[price.variable]);
    }
    for (const Slot slot : question.start.ids()) {
        value += question.start[slot] > Value{0} ? question.fixed_charges[slot] : 0;
    }
    return value + 1e-3 + 1e-6 * std::abs(value);
}

/// The variables that must move, and those of the constraints that the start breaks. Or else any
/// one that may move.
std::vector<Slot> LinearEngine::seeds_for(const engine::Question& question, Turn& turn) {
    std::vector<Slot> seeds;
    std::vector<Slot> movable;
    for (const Slot slot : question.box.ids()) {
        if (!question.box[slot].contains(question.start[slot])) {
            seeds.push_back(slot);
        } else if (!question.box[slot].is_fixed()) {
            movable.push_back(slot);
        }
    }
    for (const LocalConstraint& constraint : problem_.constraints) {
        if (!question.seeks_improvement && turn.weighs(constraint, question.start) == infinite) {
            seeds.insert(seeds.end(), constraint.scope().begin(), constraint.scope().end());
        }
    }
    std::ranges::copy(question.focus, std::back_inserter(seeds));
    if (seeds.empty() && !movable.empty()) {
        seeds.push_back(movable[random_.below(movable.size())]);
    }
    return seeds;
}

/// Grows by a constraint of a variable that it has. Those that bind tightly are likelier.
engine::Box LinearEngine::neighbourhood(const engine::Question& question, std::vector<Slot> reached,
                                        std::size_t size) {
    if (size >= question.box.size() || reached.empty()) {
        return question.box;
    }
    IdVector<Slot, bool> is_reached(question.box.size());
    for (const Slot slot : reached) {
        is_reached[slot] = true;
    }
    constexpr std::size_t looseness = 6;
    constexpr std::size_t tries_per_variable = 50;
    for (std::size_t tries = tries_per_variable * size, added = 0; added < size && tries > 0;
         --tries) {
        const auto& constraints = constraints_on_[reached[random_.below(reached.size())]];
        if (constraints.empty()) {
            continue;
        }
        const LocalConstraint& constraint = *constraints[random_.below(constraints.size())];
        const std::size_t arity = constraint.scope().size();
        if (!binds_tightly(constraint) && !random_.one_in(arity * looseness)) {
            continue;
        }
        for (const Slot slot : constraint.scope()) {
            if (!is_reached[slot] && !question.box[slot].is_fixed()) {
                is_reached[slot] = true;
                reached.push_back(slot);
                ++added;
            }
        }
    }
    engine::Box box = question.box;
    for (const Slot slot : box.ids()) {
        if (!is_reached[slot]) {
            box[slot] = {question.start[slot], question.start[slot]};
        }
    }
    return box;
}

} // namespace discsp::linear
