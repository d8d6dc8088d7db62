#include "algorithms/protocols/synchronous/central/pooled_search.hpp"

#include "algorithms/engine/cost_step.hpp"

#include <cmath>

namespace discsp {
namespace {

Team one_team_of(IdVector<AgentId, LocalProblem> problems) {
    const auto context = std::make_shared<const RunContext>(
        RunContext{IdVector<AgentId, AgentId>(problems.size(), AgentId{0})});
    Team team;
    for (LocalProblem& problem : problems) {
        team.push_back({std::move(problem), {}, context});
    }
    return team;
}

} // namespace

PooledSearch::PooledSearch(IdVector<AgentId, LocalProblem> problems, const Goal& goal,
                           Random random)
    : problem_(one_team_of(std::move(problems))), goal_(goal), random_(random),
      engines_(problem_, Random(random_.next())), limit_(goal.necessary) {}

void PooledSearch::resume(Turn& turn) {
    if (!annealing_) {
        annealing_.emplace(usual_cost_step(problem_, random_, turn).value_or(1));
    }
    while (!has_solution() && !is_refuted() && !turn.must_pause()) {
        linear::LinearSolver* const solver = nodes_ > 0 ? engines_.linear(turn) : nullptr;
        const double head_start = solver == nullptr && plan_ ? engines_.sat_work() : 0;
        const bool proves = proving_effort_ + nearest_weight(head_start) < improving_effort_ &&
                            improvements_due_ == 0 &&
                            (solver != nullptr || !plan_ || engines_.is_sat_affordable());
        const std::uint64_t before = turn.record().effort;
        if (!proves) {
            improve(turn);
        } else if (solver != nullptr) {
            prove_by_branching(*solver, turn);
        } else {
            prove_by_clauses(turn);
        }
        turn.spend(0, 1);
        (proves ? proving_effort_ : improving_effort_) += turn.record().effort - before;
        turn.prove(std::min(bound_, limit_));
    }
}

void PooledSearch::improve(Turn& turn) {
    constexpr double first_effort = 4;
    improvements_due_ = std::max(improvements_due_ - 1, 0);
    engine::Question question(problem_);
    question.effort = plan_ ? 1 : first_effort;
    question.breadth = draw_share(random_);
    if (plan_) {
        question.last_plan = question.start = plan_->values;
        question.seeks_improvement = true;
    }
    consider(engines_.planner(turn).replan(question, turn), turn);
}

void PooledSearch::prove_by_branching(linear::LinearSolver& solver, Turn& turn) {
    constexpr int most_nodes = 1 << 28;
    const double cutoff =
        limit_ == infinite ? linear::unbounded : static_cast<double>(limit_) - 0.5;
    linear::Response response = solver.search(engine::Question(problem_), {nodes_, cutoff}, turn);
    consider(std::move(response.plan), turn);
    bound_ = std::max(bound_, response.bound == linear::unbounded
                                  ? infinite
                                  : nearest_weight(std::ceil(response.bound)));
    nodes_ = response.is_final ? 0 : std::min(4 * nodes_, most_nodes);
}

void PooledSearch::prove_by_clauses(Turn& turn) {
    constexpr int conflicts = 1'000;
    constexpr int improvements_per_call = 100;
    sat::SatEngine& engine = engines_.sat(turn);
    engine.limit_own(limit_);
    const sat::Reply reply = engine.solve({}, conflicts, turn);
    engine.limit_own(infinite);
    improvements_due_ = reply == sat::Reply::undecided ? improvements_per_call : 0;
    if (reply == sat::Reply::found) {
        consider(engine.plan(turn), turn);
    } else if (reply == sat::Reply::refuted) {
        bound_ = limit_;
    }
}

void PooledSearch::consider(std::optional<engine::LocalPlan> plan, Turn& turn) {
    if (!plan || (plan_ && plan->weight > annealing_->draw_limit(plan_->weight, random_))) {
        return;
    }
    plan_ = std::move(plan);
    if (plan_->weight >= limit_) {
        return;
    }
    Incumbent best{limit_ = plan_->weight, {}};
    values_.clear();
    for (const auto& [member, slot] : problem_.members) {
        best.assignments.push_back({values_.add(plan_->values[slot]), plan_->values[slot]});
    }
    turn.achieve(limit_);
    turn.report({.incumbent = std::move(best)});
}

} // namespace discsp
