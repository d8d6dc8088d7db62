#include "apps/cli/command.hpp"
#include "apps/cli/json.hpp"
#include "apps/cli/output.hpp"
#include "apps/cli/problem_files.hpp"
#include "apps/cli/solution_file.hpp"
#include "problems/model/checker.hpp"

#include <fmt/core.h>

namespace discsp::cli {
namespace {

std::string as_text(const Problem& problem, const StoredSolution& stored, const Check& checked) {
    if (checked.cost) {
        return problem.objective == Objective::satisfy
                   ? "valid\n"
                   : fmt::format("valid, with cost {}\n", checked.cost->text());
    }
    std::vector<std::vector<std::string>> rows;
    for (const std::string& fault : stored.faults) {
        rows.push_back({fault});
    }
    for (const ConstraintId id : checked.violated) {
        const Constraint& constraint = problem.constraints[id];
        rows.push_back({constraint.location.annotate(
            fmt::format("constraint {} is violated", in_quotes(constraint.name)))});
    }
    return "not valid\n" + columns(rows, "  ");
}

ExitCode run_check(const Arguments& arguments) {
    const std::string path = arguments.required_text("solution");
    const Problem problem = read_operands(arguments);
    StoredSolution stored = read_solution(path, problem);
    const Check checked = stored.faults.empty() ? check(problem, stored.solution) : Check();
    if (checked.excessive_cost) {
        stored.faults.push_back(fmt::format("the cost {} is not below the upper bound of {}",
                                            checked.excessive_cost->text(),
                                            problem.upper_bound->text()));
    }
    const bool is_valid = checked.valid();
    if (arguments.has("json")) {
        Json violated = Json::array();
        for (const ConstraintId id : checked.violated) {
            violated.push_back(problem.constraints[id].name);
        }
        print(json_line({{"valid", is_valid},
                         {"cost", json_of(checked.cost)},
                         {"violated", std::move(violated)},
                         {"faults", stored.faults}}));
    } else {
        print(as_text(problem, stored, checked));
    }
    return is_valid ? success : failure;
}

} // namespace

Command check_command() {
    return {"check",
            "FILE... --solution RESULT.json",
            "check an assignment against a problem",
            joined({{{"solution", "FILE", "JSON with an \"assignment\", as solve --json prints"},
                     json_flag},
                    reading_flags()}),
            "  discsp solve week.yaml --json > result.json\n"
            "  discsp check week.yaml --solution result.json\n",
            run_check};
}

} // namespace discsp::cli
