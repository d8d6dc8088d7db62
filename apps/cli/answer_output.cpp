#include "apps/cli/answer_output.hpp"

#include "apps/cli/json.hpp"
#include "apps/cli/output.hpp"
#include "problems/support/text.hpp"

#include <fmt/format.h>
#include <unistd.h>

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

Json solution_set_json(const Problem& problem, const IdVector<VariableId, ValueSet>& sets) {
    Json all = Json::object();
    for (const VariableId id : problem.variables.ids()) {
        Json values = Json::array();
        for (const Literal& literal : listed(sets[id], *problem.variables[id].domain)) {
            values.push_back(json_of(literal));
        }
        append(all, problem.variables[id].name, std::move(values));
    }
    return all;
}

Json names_json(const Problem& problem, const std::vector<ConstraintId>& constraints) {
    Json names = Json::array();
    for (const ConstraintId id : constraints) {
        names.push_back(problem.constraints[id].name);
    }
    return names;
}

std::vector<std::string> agents_of(const Constraint& constraint, const Problem& problem) {
    std::vector<std::string> names;
    for (const AgentId agent : knowers_of(constraint, problem)) {
        if (index_of(agent) < problem.agents.size()) {
            names.push_back(problem.agents[agent]);
        }
    }
    return names;
}

Json answer_json(const Problem& problem, const Answer& answer, double wall_seconds) {
    Json result = {
        {"status", to_text(answer.status)},
        {"cost", json_of(answer.cost)},
        {"assignment", answer.solution ? assignment_json(problem, *answer.solution) : Json()},
        {"algorithm", answer.algorithm},
        {"runtime", answer.runtime},
        {"seed", answer.seed},
        {"metrics", metrics_json(answer.metrics, wall_seconds)}};
    if (answer.status == Status::unknown ||
        (answer.status == Status::feasible && answer.ending != Ending::quiescent)) {
        result["stopped_by"] = to_text(answer.ending);
    }
    if (!answer.choice.empty()) {
        result["choice"] = answer.choice;
    }
    if (!answer.note().empty()) {
        result["note"] = answer.note();
    }
    if (answer.bound) {
        result["bound"] = json_of(answer.bound);
    }
    if (answer.distance) {
        result["distance"] = answer.distance->value;
        result["distance_bound"] = answer.distance->bound;
    }
    if (answer.own_cost) {
        result["own_cost"] = json_of(answer.own_cost);
    }
    if (answer.solution_set) {
        result["solution_set"] = solution_set_json(problem, *answer.solution_set);
    }
    if (answer.broken) {
        result["violated"] = names_json(problem, *answer.broken);
    }
    if (const std::optional<Explanation>& explanation = answer.explanation) {
        result["explanation"] = names_json(problem, explanation->constraints);
        result["explanation_agents"] = Json::object();
        for (const ConstraintId id : explanation->constraints) {
            append(result["explanation_agents"], problem.constraints[id].name,
                   agents_of(problem.constraints[id], problem));
        }
        result["explanation_size"] = explanation->size;
        result["explanation_is_minimal"] = explanation->is_minimal;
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

std::string constraints_text(const Problem& problem, const std::vector<ConstraintId>& constraints) {
    std::vector<std::vector<std::string>> rows;
    for (const ConstraintId id : constraints) {
        const Constraint& constraint = problem.constraints[id];
        rows.push_back({constraint.name,
                        fmt::format("({})", fmt::join(agents_of(constraint, problem), ", ")),
                        constraint.location.text()});
    }
    return columns(rows, "  ");
}

std::string unsatisfiable_text(const Problem& problem,
                               const std::optional<Explanation>& explanation) {
    if (!explanation) {
        return fmt::format(
            ": no assignment meets every hard constraint and any bound on the cost\n{}",
            problem.upper_bound
                ? ""
                : "--explain names constraints that cannot all hold, and --relax count breaks the "
                  "fewest\n");
    }
    const bool is_partial = explanation->constraints.size() < explanation->size;
    return fmt::format(": {} cannot {}{}{}\n{}", counted(explanation->size, "constraint"),
                       explanation->size == 1 ? "hold" : "all hold",
                       explanation->is_minimal ? "" : ", and perhaps fewer, as the run was stopped",
                       is_partial ? "; each party sees its own" : "",
                       constraints_text(problem, explanation->constraints));
}

std::string distance_text(Distance distance) {
    return distance.is_least()
               ? fmt::format("distance {}", distance.value)
               : fmt::format("distance {} (none is less than {})", distance.value, distance.bound);
}

std::string verdict_text(const Problem& problem, const Answer& answer) {
    std::string text(to_text(answer.status));
    if (answer.status == Status::unsatisfiable) {
        return text + unsatisfiable_text(problem, answer.explanation);
    }
    if (answer.status == Status::unknown) {
        return text + fmt::format(": {}\n", answer.note().empty() ? reason_for(answer.ending)
                                                                  : answer.note());
    }
    if (answer.status != Status::solved) {
        text += fmt::format(", with {}cost {}",
                            answer.distance ? distance_text(*answer.distance) + " and " : "",
                            answer.cost.value().text());
    }
    if (answer.status == Status::feasible && answer.bound) {
        text += fmt::format(" (none is better than {})", answer.bound->text());
    }
    text += answer.solution ? "\n" + assignment_text(problem, *answer.solution)
                            : ": each party has its values\n";
    if (answer.own_cost && answer.status != Status::solved) {
        text += fmt::format("this party's own cost is {}\n", answer.own_cost->text());
    }
    if (!answer.note().empty()) {
        text += fmt::format("it is not proven best: {}\n", answer.note());
    }
    if (answer.broken && !answer.broken->empty()) {
        text += "it breaks\n" + constraints_text(problem, *answer.broken);
    }
    return text;
}

std::string answer_text(const Problem& problem, const Answer& answer) {
    std::string text = verdict_text(problem, answer);
    if (!answer.choice.empty()) {
        text += fmt::format("auto chose {}\n", answer.choice);
    }
    const Metrics& metrics = answer.metrics;
    text +=
        fmt::format("{} on {}: {}, {}, ", answer.algorithm, answer.runtime,
                    counted(metrics.agents, "agent"), counted(metrics.tally.messages, "message"));
    if (metrics.has_checks) {
        text += fmt::format("{} ({} concurrent), ", counted(metrics.tally.checks, "check"),
                            with_commas(metrics.tally.concurrent_checks));
    }
    if (metrics.cycles && metrics.simulated_time) {
        text += fmt::format("{}, simulated time {}, ", counted(*metrics.cycles, "cycle"),
                            with_commas(*metrics.simulated_time));
    }
    return text + fmt::format("{:.3f} s\n", metrics.solve_seconds);
}

} // namespace

Json metrics_json(const Metrics& metrics, double wall_seconds) {
    return {{"agents", metrics.agents},
            {"actors", metrics.actors},
            {"messages", metrics.tally.messages},
            {"constraint_checks", metrics.has_checks ? Json(metrics.tally.checks) : Json()},
            {"nccc", metrics.has_checks ? Json(metrics.tally.concurrent_checks) : Json()},
            {"longest_chain", metrics.tally.longest_chain},
            {"peak_nogoods", metrics.has_checks ? Json(metrics.tally.peak_nogoods) : Json()},
            {"cycles", json_of(metrics.cycles)},
            {"simulated_time", json_of(metrics.simulated_time)},
            {"solve_seconds", metrics.solve_seconds},
            {"wall_seconds", wall_seconds}};
}

ExitCode print_answer(const Problem& problem, const Answer& answer, double wall_seconds,
                      bool as_json) {
    print(as_json ? json_line(answer_json(problem, answer, wall_seconds))
                  : answer_text(problem, answer));
    return answer.status == Status::unknown ? no_answer : success;
}

void print_no_answer(std::string_view runtime, std::uint64_t seed, Ending ending,
                     double wall_seconds, bool as_json) {
    Answer known;
    known.runtime = runtime;
    known.seed = seed;
    known.ending = ending;
    known.algorithm = "none";
    if (isatty(STDERR_FILENO) != 0) {
        std::fputs("\r\x1b[K", stderr); // any line of progress
    }
    print(as_json ? json_line(answer_json({}, known, wall_seconds)) : verdict_text({}, known));
}

} // namespace discsp::cli
