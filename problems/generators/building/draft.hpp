#pragma once

#include "problems/model/problem.hpp"

#include <functional>
#include <optional>
#include <string>
#include <unordered_map>

namespace discsp {

/// Builds a problem from named variables, and constraints written as in a file.
class ProblemDraft {
public:
    using TupleCost = std::function<Cost(std::span<const Value>)>;

    explicit ProblemDraft(std::string name) { problem_.name = std::move(name); }

    AgentId agent(std::string name) { return problem_.agents.add(std::move(name)); }

    void variable(const std::string& name, DomainPtr domain, AgentId owner);

    /// With a `holder`, only that agent knows it.
    void require(std::string name, const std::string& expression,
                 std::optional<AgentId> holder = std::nullopt);

    /// Both add a cost to minimise, which only `holder` knows.
    void cost(std::string name, const std::string& expression, AgentId holder);
    void cost_table(std::string name, const std::vector<std::string>& variables,
                    const TupleCost& cost_of, AgentId holder);

    Problem finish() && { return std::move(problem_); }

private:
    void add_formula(std::string name, const std::string& expression, Formula::Meaning meaning,
                     std::optional<AgentId> holder);
    [[nodiscard]] std::vector<VariableId> scope_of(const std::vector<std::string>& names) const;
    [[nodiscard]] std::vector<DomainPtr> domains_of(const std::vector<std::string>& names) const;

    Problem problem_;
    std::unordered_map<std::string, VariableId> variables_;
    FormulaPool pool_;
};

} // namespace discsp
