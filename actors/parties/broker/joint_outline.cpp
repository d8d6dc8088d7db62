#include "actors/parties/broker/joint_outline.hpp"

#include "algorithms/ordering/min_fill.hpp"
#include "algorithms/wire/codec.hpp"
#include "problems/support/limits.hpp"
#include "problems/support/sorted.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace discsp {
namespace {

std::vector<AgentId> picked(const std::vector<AgentId>& agents, const Numbers& places) {
    std::vector<AgentId> some;
    for (const std::uint64_t place : places) {
        wire::expect(place < agents.size(), "its outline names an unknown agent");
        some.push_back(agents[place]);
    }
    return some;
}

std::vector<AgentId> in_ascending_order(std::vector<AgentId> agents) {
    std::ranges::sort(agents);
    return agents;
}

/// The broker learns the cost of each component. That of one party's alone would be its own cost,
/// so it goes with the largest that is shared.
void merge_unshared(std::vector<JointOutline::Component>& components) {
    using Component = JointOutline::Component;
    std::ranges::stable_sort(components, std::greater(), [](const Component& component) {
        return std::pair(component.shape.owners > 1, component.members.size());
    });
    while (components.size() > 1 && components.back().shape.owners == 1) {
        Component& largest = components.front();
        largest.shape.add(components.back().shape);
        std::ranges::copy(components.back().members, std::back_inserter(largest.members));
        components.pop_back();
    }
}

} // namespace

void JointOutline::add(StationId party, const frame::Outline& outline) {
    const std::vector<AgentId>& agents = directory_.agents_of[party];
    const auto is_unshared = [&](AgentId agent) {
        return directory_.members[agent].mirrors.empty();
    };
    std::vector<AgentId> listed;
    for (const frame::Block& told : outline.blocks) {
        Block block{party,
                    picked(agents, told.shared),
                    picked(agents, told.by_min_fill),
                    picked(agents, told.by_cardinality),
                    {},
                    told.shape};
        std::vector<AgentId> all = block.shared;
        all.insert(all.end(), block.by_min_fill.begin(), block.by_min_fill.end());
        wire::expect(!all.empty() && told.shape.elimination >= 0 && told.shape.most_tuples >= 0 &&
                         told.shape.clauses >= 0 && told.shape.clauses_beside_sums >= 0 &&
                         std::ranges::all_of(block.by_min_fill, is_unshared) &&
                         in_ascending_order(block.by_min_fill) ==
                             in_ascending_order(block.by_cardinality),
                     "a block of its outline makes no sense");
        listed.insert(listed.end(), all.begin(), all.end());
        if (told.scopes) {
            for (const Numbers& scope : *told.scopes) {
                block.groups.push_back(picked(all, scope));
            }
        } else {
            block.shape.is_overstated = block.shared.size() > 2;
            block.groups.push_back(std::move(all));
        }
        for (const std::vector<AgentId>& group : block.groups) {
            links_ += group.size() *
                      (group.size() <= SharingGraph::largest_listed_group ? group.size() : 1);
        }
        blocks_.push_back(std::move(block));
    }
    wire::expect(in_ascending_order(std::move(listed)) == agents,
                 "its outline does not fit its declaration");
    if (links_ > limits::links()) {
        throw InputError(
            limits::links.refusal(fmt::format("with the scopes of party {} the variables have",
                                              party_name(directory_.declarations[party]))));
    }
}

Selection JointOutline::shared_agents(const Selection* selection) const {
    std::vector<AgentId> shared;
    for (const Block& block : blocks_) {
        std::ranges::copy_if(block.shared, std::back_inserter(shared), [&](AgentId agent) {
            return selection == nullptr || selection->contains(agent);
        });
    }
    return {directory_, shared};
}

SharingGraph JointOutline::graph_among(const Selection& selection) const {
    SharingGraph graph(selection.members().size());
    std::vector<std::vector<AgentId>> groups;
    for (const Block& block : blocks_) {
        for (const std::vector<AgentId>& group : block.groups) {
            groups.emplace_back();
            for (const AgentId agent : group) {
                if (selection.contains(agent)) {
                    groups.back().push_back(selection.place_of(agent));
                }
            }
        }
    }
    for (const AgentId place : selection.members().ids()) {
        const Directory::Member& member = directory_.members[selection.members()[place]];
        const AgentId original = selection.place_of(member.original);
        graph.describe(place, member.seat.domain_size, original);
        if (original != place) {
            groups.push_back({original, place});
        }
    }
    graph.connect(groups, std::identity());
    graph.mark_as_overstated();
    return graph;
}

std::vector<JointOutline::Component> JointOutline::components() const {
    std::vector<std::array<AgentId, 2>> links;
    const auto first_of = [](const Block& block) {
        return block.shared.empty() ? block.by_min_fill.front() : block.shared.front();
    };
    for (const Block& block : blocks_) {
        for (const auto* const agents : {&block.shared, &block.by_min_fill}) {
            for (const AgentId agent : *agents) {
                links.push_back({first_of(block), agent});
                links.push_back({directory_.members[agent].original, agent});
            }
        }
    }
    SharingGraph forest(directory_.members.size());
    forest.connect(links, std::identity());

    std::vector<Component> components;
    IdVector<AgentId, std::size_t> numbers(forest.size());
    for (SharingGraph::Component& found : forest.components()) {
        std::vector<StationId> owners;
        for (const AgentId agent : found.agents) {
            numbers[agent] = components.size();
            owners.push_back(directory_.members[agent].seat.station);
        }
        sort_and_drop_repeats(owners);
        components.push_back({in_ascending_order(std::move(found.agents)),
                              {.components = 1, .owners = owners.size()}});
    }
    for (const Block& block : blocks_) {
        components[numbers[first_of(block)]].shape.add(block.shape);
    }
    const Selection shared = shared_agents(nullptr);
    const SharingGraph graph = graph_among(shared);
    const IdVector<AgentId, Shape> buckets = bucket_shapes(graph, rank_by_min_fill(graph));
    for (const AgentId place : graph.agents()) {
        Shape& shape = components[numbers[shared.members()[place]]].shape;
        shape.add(buckets[place]);
        if (const AgentId original = graph.original_of(place); original != place) {
            shape.add(constraint_shape({{}, {original, place}, nullptr}, graph));
        }
    }
    if (directory_.declarations.size() > 1) {
        merge_unshared(components);
    }
    components.resize(std::max<std::size_t>(components.size(), 1));
    return components;
}

Ranks JointOutline::rank(const Selection& selection, const RunOptions& run_options) const {
    const Selection shared = shared_agents(&selection);
    const Ranks first = run_options.algorithm->rank(graph_among(shared), run_options.settings);
    Ranks ranks(selection.members().size());
    for (const AgentId place : first.ids()) {
        ranks[selection.place_of(shared.members()[place])] = first[place];
    }
    const bool eliminates = run_options.settings.is("order", "min-fill");
    std::size_t next = first.size();
    for (const Block& block : blocks_) {
        for (const AgentId agent : eliminates ? block.by_min_fill : block.by_cardinality) {
            if (selection.contains(agent)) {
                ranks[selection.place_of(agent)] = id_at<AgentId>(next++);
            }
        }
    }
    return ranks;
}

} // namespace discsp
