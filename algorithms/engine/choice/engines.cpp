#include "algorithms/engine/choice/engines.hpp"

#include "algorithms/engine/choice/race.hpp"
#include "algorithms/engine/forest/forest_engine.hpp"
#include "algorithms/engine/linear/suitability.hpp"
#include "algorithms/engine/sat/estimate.hpp"
#include "algorithms/engine/sat/replanner.hpp"
#include "algorithms/engine/schedule/schedule_engine.hpp"

#include <algorithm>

namespace discsp {

Engines::Engines(const TeamProblem& problem, Random random) : problem_(problem), random_(random) {
    for (const TeamProblem::Variable& variable : problem.variables) {
        clauses_ += variable.domain_size;
    }
    for (const LocalConstraint& constraint : problem.constraints) {
        clauses_ += sat::estimated_clauses(*constraint.relation().source);
    }
}

bool Engines::is_mostly_linear() const {
    std::size_t wide = 0;
    std::size_t unsuited = 0;
    for (const LocalConstraint& constraint : problem_.constraints) {
        const Relation& relation = *constraint.relation().source;
        if (linear::is_schedule(relation)) {
            return false;
        }
        wide += relation.arity() > 1 ? 1U : 0U;
        unsuited += linear::is_suited(relation) ? 0U : 1U;
    }
    return linear::are_mostly_suited(unsuited, wide);
}

bool Engines::has_small_domains() const {
    return std::ranges::all_of(problem_.variables, [](const TeamProblem::Variable& variable) {
        return variable.domain_size <= forest::most_values;
    });
}

engine::Engine& Engines::planner(Turn& turn) {
    if (planner_) {
        return *planner_;
    }
    if (std::optional<schedule::Project> project = schedule::project_in(problem_, turn)) {
        is_scheduling_ = true;
        planner_ =
            std::make_unique<schedule::ScheduleEngine>(problem_, std::move(*project), random_);
    } else if (is_mostly_linear()) {
        if (auto built = std::make_unique<linear::LinearEngine>(problem_, random_, turn);
            built->solver().is_faithful() || !is_sat_affordable()) {
            linear_ = &built->solver();
            planner_ = std::move(built);
        }
    }
    if (!planner_) {
        planner_ = general_planner(turn);
    }
    return *planner_;
}

std::unique_ptr<engine::Engine> Engines::general_planner(Turn& turn) {
    if (!has_small_domains()) {
        return std::make_unique<sat::Replanner>(sat(turn), random_);
    }
    if (!is_sat_affordable()) {
        return std::make_unique<forest::ForestEngine>(problem_, random_, turn);
    }
    auto race = std::make_unique<Race>(problem_);
    race->add(
        [this](Turn& now) {
            return std::make_unique<forest::ForestEngine>(problem_, random_, now);
        },
        0);
    race->add([this](Turn& now) { return std::make_unique<sat::Replanner>(sat(now), random_); },
              sat_work());
    return race;
}

bool Engines::is_sat_affordable() const {
    return clauses_ <= sat::most_clauses;
}

linear::LinearSolver* Engines::linear(Turn& turn) {
    planner(turn);
    return linear_;
}

sat::SatEngine& Engines::sat(Turn& turn) {
    return sat_ ? *sat_ : sat_.emplace(problem_, turn);
}

} // namespace discsp
