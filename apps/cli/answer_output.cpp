#include "apps/cli/answer_output.hpp"

#include "apps/cli/json.hpp"
#include "apps/cli/output.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace discsp::cli {
namespace {

Json assignment_json(const Problem& problem, const Solution& solution) {
    Json assignment = Json::object();
    for (const VariableId id : problem.variables.ids()) {
        const Variable& variable = problem.variables[id];
        append(assignment, variable.name, json_of(variable.domain->literal(solution[id])));
    }
    return assignment;
}

Json answer_json(const Problem& problem, const Answer& answer, double wall_seconds) {
    const Metrics& metrics = answer.metrics;
    Json result = {
        {"status", to_text(answer.status)},
        {"cost", json_of(answer.cost)},
        {"assignment", answer.solution ? assignment_json(problem, *answer.solution) : Json()},
        {"algorithm", answer.algorithm},
        {"runtime", answer.runtime},
        {"seed", answer.seed},
        {"metrics",
         {{"agents", metrics.agents},
          {"actors", metrics.actors},
          {"messages", metrics.tally.messages},
          {"constraint_checks", metrics.has_checks ? Json(metrics.tally.checks) : Json()},
          {"nccc", metrics.has_checks ? Json(metrics.tally.concurrent_checks) : Json()},
          {"cycles", json_of(metrics.cycles)},
          {"simulated_time", json_of(metrics.simulated_time)},
          {"solve_seconds", metrics.solve_seconds},
          {"wall_seconds", wall_seconds}}}};
    if (answer.status == Status::unknown) {
        result["stopped_by"] = to_text(answer.ending);
    }
    return result;
}

std::string_view reason_for(Ending ending) {
    switch (ending) {
    case Ending::timeout:
        return "the time ran out";
    case Ending::interrupted:
        return "interrupted";
    case Ending::cycle_limit:
        return "the limit of cycles was reached";
    default:
        return "the search gave up; a complete algorithm would settle it";
    }
}

std::string assignment_text(const Problem& problem, const Solution& solution) {
    const bool shows_agents = std::ranges::any_of(problem.variables, [&](const Variable& variable) {
        return problem.agents[variable.owner] != variable.name;
    });
    std::vector<std::vector<std::string>> rows;
    for (const VariableId id : problem.variables.ids()) {
        const Variable& variable = problem.variables[id];
        rows.push_back({variable.name, "= " + to_text(variable.domain->literal(solution[id]))});
        if (shows_agents) {
            rows.back().push_back(fmt::format("({})", problem.agents[variable.owner]));
        }
    }
    return columns(rows, "  ");
}

std::string answer_text(const Problem& problem, const Answer& answer) {
    std::string text(to_text(answer.status));
    if (answer.solution) {
        text += "\n" + assignment_text(problem, *answer.solution);
    } else if (answer.status == Status::solved) {
        text += ": each party has its values\n";
    } else if (answer.status == Status::unsatisfiable) {
        text += ": no assignment meets every hard constraint\n";
    } else {
        text += fmt::format(": {}\n", reason_for(answer.ending));
    }
    const Metrics& metrics = answer.metrics;
    text += fmt::format("{} on {}: {}, {}, ", answer.algorithm, answer.runtime,
                        amount(metrics.agents, "agent"), amount(metrics.tally.messages, "message"));
    if (metrics.has_checks) {
        text += fmt::format("{} ({} concurrent), ", amount(metrics.tally.checks, "check"),
                            with_commas(metrics.tally.concurrent_checks));
    }
    if (metrics.cycles && metrics.simulated_time) {
        text += fmt::format("{}, simulated time {}, ", amount(*metrics.cycles, "cycle"),
                            with_commas(*metrics.simulated_time));
    }
    return text + fmt::format("{:.3f} s\n", metrics.solve_seconds);
}

} // namespace

ExitCode print_answer(const Problem& problem, const Answer& answer, double wall_seconds,
                      bool as_json) {
    print(as_json ? json_line(answer_json(problem, answer, wall_seconds))
                  : answer_text(problem, answer));
    return answer.status == Status::unknown ? no_answer : success;
}

} // namespace discsp::cli
