#include "algorithms/protocols/mas/links.hpp"

namespace discsp::mas {

bool Links::reorders() const {
    return mandate_.forum.procedure().reordering != Procedure::Reordering::off;
}

/// Everyone hears every cost variable.
void Links::follow(AgentId variable) {
    const Forum& forum = mandate_.forum;
    if (variable >= forum.first_speaker() || mandate_.slot_of(variable) ||
        !followed_.insert(variable).second) {
        return;
    }
    const std::size_t tier = forum.speaker(mandate_.self()).tier;
    for (const MemberId modifier : forum.topic(variable).modifiers) {
        for (const AgentId replica : forum.delegations()[modifier].replicas) {
            if (reorders() ? forum.speaker(replica).tier <= tier : replica < mandate_.self()) {
                requests_[replica].variables.narrow(variable, forum.domain(variable));
            }
        }
    }
}

void Links::add_follower(AgentId follower, AgentId variable) {
    if (mandate_.slot_of(variable).value_or(own_slot) == own_slot) {
        throw ProtocolError("a link was asked for to a variable that the agent does not have");
    }
    followers_[variable].insert(mandate_.forum.speaker(follower).member);
    if (const Proposal* const last = view_.own(variable)) {
        proposals_[follower].aggregate.push_back(*last);
    }
}

/// When the order may change, the whole tier is told, so that a new order needs no new proposals.
void Links::tell(MemberId member, const Proposal& proposal) {
    const Forum& forum = mandate_.forum;
    const AgentId self = mandate_.self();
    for (const AgentId replica : forum.delegations()[member].replicas) {
        if (replica > self || (reorders() && replica != self &&
                               forum.speaker(replica).tier == forum.speaker(self).tier)) {
            return proposals_[replica].aggregate.push_back(proposal);
        }
    }
}

void Links::publish(const Proposal& proposal) {
    if (proposal.variable == mandate_.self()) {
        for (const MemberId member : mandate_.forum.delegations().ids()) {
            tell(member, proposal);
        }
        return;
    }
    for (const MemberId member : mandate_.forum.topic(proposal.variable).audience) {
        tell(member, proposal);
    }
    for (const MemberId member : followers_[proposal.variable]) {
        tell(member, proposal);
    }
}

void Links::pass_on(const Proposal& proposal) {
    if (mandate_.next_sibling) {
        proposals_[*mandate_.next_sibling].aggregate.push_back(proposal);
    }
}

void Links::tell(AgentId agent, const ConsistencyNogood& nogood) {
    Propagate& message = labels_[agent];
    message.labels.push_back(nogood);
    for (Proposal& proposal : view_.blame(nogood.condition)) {
        if (std::ranges::find(message.basis, proposal) == message.basis.end()) {
            message.basis.push_back(std::move(proposal));
        }
    }
}

void Links::publish(const Labels::News& news) {
    const Forum& forum = mandate_.forum;
    const std::optional<Level> level = view_.level_of(news.nogood.condition);
    if (!level || mandate_.next_sibling) {
        return;
    }
    const Level own_level = forum.procedure().storage > 0 ? 1 : 0;
    for (const MemberId member : forum.topic(news.nogood.variable).audience) {
        const std::vector<AgentId>& replicas = forum.delegations()[member].replicas;
        if (member == mandate_.member) {
            for (const AgentId sibling : std::span(replicas).first(replicas.size() - 1)) {
                if (view_.order().position(sibling) >= *level) {
                    tell(sibling, news.nogood);
                }
            }
        } else if (news.is_own && view_.order().position(replicas.back()) + own_level >= *level) {
            tell(replicas.back(), news.nogood);
        }
    }
}

void Links::publish(const ConsistencyNogood& nogood) {
    const Forum& forum = mandate_.forum;
    const std::optional<Level> level = view_.level_of(nogood.condition);
    if (!level) {
        return;
    }
    if (forum.is_speaker(nogood.variable)) {
        return tell(nogood.variable, nogood);
    }
    for (const MemberId member : forum.topic(nogood.variable).audience) {
        const AgentId last = forum.delegations()[member].replicas.back();
        if (const Position position = view_.order().position(last);
            position + 1 >= *level && position < view_.level()) {
            tell(last, nogood);
        }
    }
}

void Links::publish(const Reorder& order, Out& out) const {
    for (const Forum::Delegation& delegation : mandate_.forum.delegations()) {
        if (delegation.replicas.front() != mandate_.self()) {
            out.send(delegation.replicas.front(), order);
        }
    }
    pass_on(order, out);
}

void Links::flush(Out& out) {
    const auto send_all = [&](auto& waiting) {
        for (auto& [to, message] : waiting) {
            out.send(to, std::move(message));
        }
        waiting.clear();
    };
    send_all(requests_);
    send_all(proposals_);
    send_all(labels_);
}

} // namespace discsp::mas
