#pragma once

#include "actors/wire/frames.hpp"
#include "problems/local/network.hpp"

#include <optional>
#include <span>
#include <vector>

namespace discsp {

/// One party's part of a problem, and all that is worked out from it. It has no links.
///
/// Every constraint in its file is its own. Unless the algorithm shares variables, each foreign
/// variable in one gets a copy, and all that two parties have in common is that a copy equals its
/// original.
class PartyShare {
public:
    /// `part.party` must be set.
    explicit PartyShare(Problem part);
    PartyShare(const PartyShare&) = delete;
    PartyShare& operator=(const PartyShare&) = delete;

    [[nodiscard]] const Problem& problem() const { return problem_; }
    [[nodiscard]] const Network& network() const { return network_; }

    [[nodiscard]] std::int64_t floor_on(const CostScale& scale) const {
        return pricing_.floor_on(scale);
    }

    /// What the checker makes of this party's part of a solution.
    [[nodiscard]] Appraisal appraisal_of(const Solution& solution,
                                         const frame::IdAssignment& id_assignment) const;

    /// `address` is where other parties can call.
    [[nodiscard]] frame::Declaration declaration(const std::string& address) const;

    /// For `Declaration::scopes`. They are sorted, and so do not tell how many constraints each
    /// has.
    [[nodiscard]] std::vector<Numbers> scopes() const;

    /// Validates the id assignment, and gives the party's agents their local problems.
    std::vector<AgentSetup> take_roles(const frame::IdAssignment& id_assignment,
                                       RelationCompiler& compiler);

    /// The same where variables are shared.
    std::vector<AgentSetup> take_seats(const frame::IdAssignment& id_assignment,
                                       const ReplicaLayout& layout, RelationCompiler& compiler);

    /// What each other party is to be told of the agents' final `values`.
    [[nodiscard]] static IdVector<StationId, frame::Disclosure>
    disclosures(const frame::IdAssignment& id_assignment, std::span<const Assignment> values);

    /// The values that the deciders of the file's variables chose, if all did.
    [[nodiscard]] static std::optional<Solution> solution(const frame::IdAssignment& id_assignment,
                                                          std::span<const Assignment> values);

    /// The constraints of the file that are among `labels`.
    [[nodiscard]] std::vector<ConstraintId>
    own_constraints(const frame::IdAssignment& id_assignment, const Numbers& labels) const;

private:
    void build_network(const Weightings& weightings);
    void check_id_assignment(const frame::IdAssignment& id_assignment) const;

    Problem problem_;
    /// It bounds the total of all parties, so it is kept apart from this one's problem.
    std::optional<Cost> upper_bound_;
    Pricing pricing_;
    Network network_;
    /// The party's own virtual agents, in the order declared.
    std::vector<AgentId> own_;
};

} // namespace discsp
