#include "actors/parties/broker/directory.hpp"

#include "problems/support/interruption.hpp"
#include "problems/support/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

namespace discsp {
namespace {

using frame::Declaration;
using frame::Mention;

std::string summary_of(const DomainImage& domain) {
    if (domain.listed.empty()) {
        return fmt::format("[{} .. {}]", domain.first, domain.last);
    }
    constexpr std::size_t most_shown = 12;
    std::vector<std::string> words;
    for (const Literal& literal :
         std::span(domain.listed).first(std::min(domain.listed.size(), most_shown))) {
        words.push_back(std::holds_alternative<std::string>(literal) ? in_quotes(to_text(literal))
                                                                     : to_text(literal));
    }
    return fmt::format("[{}{}]", fmt::join(words, ", "),
                       domain.listed.size() > most_shown ? ", ..." : "");
}

} // namespace

std::string party_name(const Declaration& declaration) {
    return in_quotes(declaration.party.name);
}

Directory::Directory(const Declarations& given)
    : declarations(given), agents_of(given.size()), deciders_of(given.size()) {
    for (const StationId party : declarations.ids()) {
        by_name[declarations[party].party.name] = party;
    }
    for (const auto& entry : by_name) {
        enrol(entry.second);
    }
    for (const auto& entry : by_name) {
        connect(entry.second);
    }
}

std::vector<StationId> Directory::modifiers_of(AgentId agent) const {
    const Member& member = members[agent];
    std::vector<StationId> parties;
    for (const std::string& name :
         member.mention != nullptr ? member.mention->modifiers : std::vector<std::string>()) {
        const auto party = by_name.find(name);
        if (party == by_name.end() || (party->second != member.seat.station &&
                                       std::ranges::count(member.audience, party->second) == 0)) {
            throw InputError(fmt::format(
                "{} lets {} modify variable {}, but no party of that name has it in its file",
                party_name(declarations[member.seat.station]), in_quotes(name),
                in_quotes(member.mention->name)));
        }
        parties.push_back(party->second);
    }
    return parties;
}

void Directory::enrol(StationId party) {
    const Declaration& declaration = declarations[party];
    for (const std::optional<VariableId> variable : declaration.agents) {
        const Mention* const mention = variable ? &declaration.variables[*variable] : nullptr;
        const std::size_t size = mention != nullptr ? mention->domain.restore()->size() : 1;
        interruption_point(mention != nullptr ? 1 + mention->domain.listed.size() : 1);
        const AgentId agent = members.add(
            {{party, static_cast<std::uint32_t>(size)}, id_at<AgentId>(members.size()), mention});
        agents_of[party].push_back(agent);
        if (mention == nullptr || mention->owner != declaration.party.name) {
            continue;
        }
        const auto [entry, is_new] =
            owned_.try_emplace(mention->name, Ownership{party, mention, agent});
        if (!is_new) {
            throw InputError(fmt::format(
                "variable {} has two owners, {} and {}", in_quotes(mention->name),
                party_name(declarations[entry->second.party]), party_name(declaration)));
        }
    }
}

void Directory::connect(StationId party) {
    const Declaration& declaration = declarations[party];
    for (const Mention& mention : declaration.variables) {
        interruption_point(1 + mention.domain.listed.size());
        const Ownership& owner = ownership_of(mention, declaration);
        deciders_of[party].add(owner.agent);
        if (owner.party != party) {
            members[owner.agent].audience.push_back(party);
        }
    }
    for (std::size_t at = 0; at < declaration.agents.size(); ++at) {
        const AgentId copy = agents_of[party][at];
        const std::optional<VariableId> variable = declaration.agents[at];
        const AgentId original =
            variable ? owned_.at(declaration.variables[*variable].name).agent : copy;
        if (original != copy) {
            members[original].mirrors.push_back(copy);
            members[copy].mirrors.push_back(original);
            members[copy].original = original;
        }
    }
}

const Directory::Ownership& Directory::ownership_of(const Mention& mention,
                                                    const Declaration& by) const {
    const std::string claim = fmt::format("{} says that variable {} belongs to {}", party_name(by),
                                          in_quotes(mention.name), in_quotes(mention.owner));
    const auto found = owned_.find(mention.name);
    if (found == owned_.end()) {
        const bool is_present = std::ranges::any_of(declarations, [&](const Declaration& each) {
            return each.party.name == mention.owner;
        });
        throw InputError(fmt::format("{}, but {}, so nobody owns it", claim,
                                     is_present ? "that party's file does not claim it"
                                                : "no party has that name"));
    }
    const Mention& original = *found->second.mention;
    if (original.owner != mention.owner) {
        throw InputError(fmt::format("{}, but {} owns it", claim, in_quotes(original.owner)));
    }
    if (&original != &mention &&
        !original.domain.restore()->has_same_values(*mention.domain.restore())) {
        throw InputError(
            fmt::format("variable {} has the domain {} for {}, but {} for {}; both must list "
                        "the same values in the same order",
                        in_quotes(mention.name), summary_of(original.domain),
                        in_quotes(original.owner), summary_of(mention.domain), party_name(by)));
    }
    return found->second;
}

} // namespace discsp
