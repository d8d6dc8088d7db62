#pragma once

#include "problems/support/fields.hpp"
#include "problems/values/ids.hpp"

#include <optional>
#include <vector>

namespace discsp {

/// A real agent, by its place in the first order.
enum class MemberId : std::uint32_t {};

/// Who shares which variables, in a search where constraints stay with their holders. It is public,
/// and says nothing of what a constraint allows.
struct SharedVariables {
    struct Variable {
        std::uint32_t domain_size = 0;
        MemberId owner{};
        /// If there are none, it is open to its owner and to all who constrain it.
        std::vector<MemberId> modifiers;
        std::optional<Value> initial_value;

        static constexpr std::tuple fields{field("domain_size", &Variable::domain_size),
                                           field("owner", &Variable::owner),
                                           field("modifiers", &Variable::modifiers),
                                           field("initial_value", &Variable::initial_value)};
    };

    /// Both lists are ascending.
    struct Member {
        /// The variables of its constraints.
        std::vector<AgentId> constrained;
        /// The variables of those that nobody else is sure to enforce.
        std::vector<AgentId> alone;

        static constexpr std::tuple fields{field("constrained", &Member::constrained),
                                           field("alone", &Member::alone)};
    };

    IdVector<AgentId, Variable> variables;
    IdVector<MemberId, Member> members;

    /// For one that came from the network.
    [[nodiscard]] bool is_well_formed() const;

    /// The same with each member at the place that `places` gives.
    [[nodiscard]] SharedVariables reordered(const IdVector<MemberId, MemberId>& places) const;

    static constexpr std::tuple fields{field("variables", &SharedVariables::variables),
                                       field("members", &SharedVariables::members)};
};

} // namespace discsp
