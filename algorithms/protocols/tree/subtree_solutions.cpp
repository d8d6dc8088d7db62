#include "algorithms/protocols/tree/subtree_solutions.hpp"

#include <algorithm>
#include <utility>

namespace discsp {

SubtreeSolutions::SubtreeSolutions(const AgentSetup& setup)
    : agents_(setup.briefing.agents), children_(setup.briefing.children.size()) {}

void SubtreeSolutions::hear(std::size_t child, SolutionId id, std::optional<std::size_t> row) {
    Child& sender = children_[child];
    if (id == sender.references.size()) {
        sender.references.push_back(0);
    }
    if (id >= sender.references.size() || sender.references[id] > 0) {
        throw ProtocolError("a solution came with an id that is not free");
    }
    if (!row) {
        return sender.released.push_back(id);
    }
    sender.references[id] = 1;
    sender.best.resize(std::max(sender.best.size(), *row + 1));
    if (const std::optional<SolutionId> worse = std::exchange(sender.best[*row], id)) {
        sender.drop_reference(*worse);
    }
}

void SubtreeSolutions::Child::drop_reference(SolutionId id) {
    if (--references[id] == 0) {
        released.push_back(id);
    }
}

SubtreeSolutions::SolutionId SubtreeSolutions::free_id() {
    if (free_ids_.empty()) {
        stored_.emplace_back();
        return stored_.size() - 1;
    }
    const SolutionId id = free_ids_.back();
    free_ids_.pop_back();
    return id;
}

const SubtreeSolutions::Stored& SubtreeSolutions::stored(SolutionId id) const {
    if (id >= stored_.size() || stored_[id].value == no_value) {
        throw ProtocolError("a message names a solution that is not stored");
    }
    return stored_[id];
}

void SubtreeSolutions::release(SolutionId id) {
    const std::vector<SolutionId>& parts = stored(id).parts;
    for (std::size_t child = 0; child < parts.size(); ++child) {
        children_[child].drop_reference(parts[child]);
    }
    stored_[id].value = no_value;
    stored_[id].parts.clear();
    free_ids_.push_back(id);
}

Numbers SubtreeSolutions::take_released(std::size_t child) {
    return std::exchange(children_[child].released, {});
}

void SubtreeSolutions::improve(SolutionId id, Weight weight) {
    best_weight_ = weight;
    if (const std::optional<SolutionId> worse = std::exchange(uncollected_, id)) {
        release(*worse);
    }
}

void SubtreeSolutions::receive(const bounding::Keep& message) {
    if (collection_) {
        throw ProtocolError("a solution was asked for before the last one had been sent");
    }
    start_collecting(message.solution);
}

void SubtreeSolutions::receive(std::size_t child, bounding::Kept message) {
    if (!std::exchange(children_[child].is_awaited, false) ||
        message.agents.size() != message.values.size()) {
        throw ProtocolError("a solution came unasked, or without its values");
    }
    // Copying only the shorter list keeps a deep tree from taking quadratic time.
    bounding::Kept& all = collection_->values;
    if (all.agents.size() < message.agents.size()) {
        std::swap(all, message);
    }
    all.agents.insert(all.agents.end(), message.agents.begin(), message.agents.end());
    all.values.insert(all.values.end(), message.values.begin(), message.values.end());
    --collection_->awaited;
}

void SubtreeSolutions::relay(const TreePlace& place, Out& out) {
    while (collection_ || uncollected_) {
        if (!collection_) {
            start_collecting(*uncollected_);
            collection_->weight = best_weight_;
            release(*std::exchange(uncollected_, std::nullopt));
        }
        ask_children(place, out);
        if (collection_->awaited > 0) {
            return;
        }
        finish_collecting(place, out);
    }
}

void SubtreeSolutions::start_collecting(SolutionId id) {
    const Stored& solution = stored(id);
    kept_value_ = solution.value;
    collection_ = Collection{solution.parts, children_.size()};
}

void SubtreeSolutions::ask_children(const TreePlace& place, Out& out) {
    const std::vector<SolutionId> parts = std::exchange(collection_->parts, {});
    for (std::size_t child = 0; child < parts.size(); ++child) {
        children_[child].is_awaited = true;
        out.send(place.children()[child], bounding::Keep{parts[child]});
    }
}

void SubtreeSolutions::finish_collecting(const TreePlace& place, Out& out) {
    Collection done = *std::exchange(collection_, std::nullopt);
    if (agents_ > 0) {
        done.values.agents.push_back(index_of(place.self()));
        done.values.values.push_back(index_of(*kept_value_));
    }
    if (place.parent()) {
        return out.send(*place.parent(), std::move(done.values));
    }
    out.achieve(done.weight);
    out.report({.incumbent = Incumbent{done.weight, whole_solution(done.values)}});
}

PartialAssignment SubtreeSolutions::whole_solution(const bounding::Kept& values) const {
    PartialAssignment solution;
    solution.resize(agents_, {AgentId{0}, no_value});
    for (std::size_t at = 0; at < values.agents.size(); ++at) {
        if (values.agents[at] < agents_ && values.values[at] < index_of(no_value)) {
            solution[values.agents[at]] = {id_at<AgentId>(values.agents[at]),
                                           id_at<Value>(values.values[at])};
        }
    }
    if (values.agents.size() != agents_ ||
        std::ranges::count(solution, no_value, &Assignment::value) > 0) {
        throw ProtocolError("a solution does not give each agent one value");
    }
    return solution;
}

} // namespace discsp
