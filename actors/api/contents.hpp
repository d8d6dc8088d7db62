#pragma once

#include "actors/system/own_system.hpp"
#include "problems/model/problem.hpp"

#include <discsp/discsp.hpp>

#include <set>
#include <unordered_map>

namespace caf {
class actor;
} // namespace caf

namespace discsp {

struct ModelContents {
    static const ModelContents& of(const Model& model) { return *model.contents_; }

    Problem problem;
    std::vector<std::string> warnings;
    std::unordered_map<std::string, AgentId> agents;
    std::unordered_map<std::string, VariableId> variables;
    std::set<std::string> constraints;
    /// Equal ranges share a domain, and equal expressions a relation, which is compiled once.
    std::map<std::pair<std::int64_t, std::int64_t>, DomainPtr> ranges;
    FormulaPool formulas;
};

/// A program's own actor system, and any nodes that it offers.
struct Host {
    caf::actor_system& system;
    const std::vector<caf::actor>& nodes;
};

/// `solve`, on the host if there is one.
Result solve_in(const Host* host, const Model& model, const Options& options);

} // namespace discsp
