#include "algorithms/protocols/mas/replica.hpp"

#include "algorithms/protocols/mas/system_agent.hpp"

namespace discsp::mas {
namespace {

bool is_outdated(const Aggregate& basis, const AggregateView& view) {
    return std::ranges::any_of(basis, [&](const Proposal& each) { return view.is_replaced(each); });
}

} // namespace

Replica::Replica(const AgentSetup& setup, Random random)
    : local_problem_(setup.problem, *setup.context->layout),
      view_(local_problem_.self(),
            {local_problem_.layout.first_replica(), local_problem_.layout.replica_count()}),
      labels_(local_problem_, view_), instantiation_(local_problem_, view_, labels_, random),
      links_(local_problem_, view_), reordering_(local_problem_.self(), local_problem_.layout),
      acceptance_(local_problem_.layout.replica(local_problem_.self()).children) {
    if (local_problem_.maintains_consistency() &&
        local_problem_.layout.mas_options().weighs_labels) {
        cost_labels_.emplace(local_problem_, view_, labels_);
    }
    tighten(setup.context->goal.necessary);
}

void Replica::tighten(Weight bound) {
    instantiation_.tighten(bound);
    if (cost_labels_) {
        cost_labels_->tighten(bound);
    }
}

void Replica::hear(const Proposal& proposal) {
    if (view_.hear(proposal)) {
        links_.pass_on(proposal);
    }
}

/// A nogood may know of proposals that have not come yet, or never would without a link.
void Replica::adopt(const Aggregate& basis) {
    for (const Proposal& proposal : basis) {
        links_.follow(proposal.variable);
        hear(proposal);
    }
}

void Replica::receive(AgentId /*from*/, const Ok& message) {
    for (const Proposal& proposal : message.aggregate) {
        hear(proposal);
    }
}

void Replica::receive(AgentId from, ExplicitNogood message) {
    if (!is_outdated(message.basis, view_)) {
        adopt(message.basis);
        refused_[from] = std::move(message.basis);
    }
    nogoods_.emplace_back(from, std::move(message.nogood));
}

void Replica::receive(AgentId from, const AddLink& message) {
    for (const Factor& factor : message.variables) {
        links_.add_follower(from, factor.variable);
    }
}

void Replica::receive(AgentId /*from*/, Reorder message) {
    if (SignedOrder order = view_.order(); order.adopt(message.agents, message.signature)) {
        view_.set_order(std::move(order));
        heard_order_ = std::move(message);
    }
}

void Replica::receive(AgentId from, Propagate message) {
    adopt(message.basis);
    for (ConsistencyNogood& nogood : message.labels) {
        heard_labels_.emplace_back(from, std::move(nogood));
    }
}

void Replica::receive(AgentId /*from*/, SolutionFound message) {
    if (!std::ranges::equal(message.product, std::span(local_problem_.variables).subspan(1), {},
                            &Factor::variable)) {
        throw ProtocolError("a solution is not for the agent's variables");
    }
    heard_solution_ = std::move(message);
}

void Replica::act(Out& out) {
    take_solution(out);
    if (is_over_) {
        return;
    }
    if (const std::optional<Reorder> order = std::exchange(heard_order_, std::nullopt)) {
        links_.pass_on(*order, out);
    }
    notice_changes();
    take_nogoods();
    const std::optional<Product> nogood = search(out);
    if (nogood) {
        backtrack(*nogood, out);
    } else {
        announce(out);
    }
    publish_labels();
    links_.flush(out);
}

void Replica::publish_labels() {
    for (const Labels::News& news : labels_.take_news()) {
        links_.publish(news);
    }
    if (!cost_labels_) {
        return;
    }
    if (std::optional<Instantiation::Forecast> forecast = instantiation_.take_forecast()) {
        cost_labels_->report_back(std::move(forecast->condition), forecast->least);
    }
    for (const ConsistencyNogood& nogood : cost_labels_->take_news()) {
        links_.publish(nogood);
    }
}

void Replica::take_solution(Out& out) {
    std::optional<SolutionFound> solution = std::exchange(heard_solution_, std::nullopt);
    if (!solution) {
        return;
    }
    links_.pass_on(*solution, out);
    is_over_ = solution->is_last != 0;
    best_ = solution->weight;
    tighten(solution->weight);
    if (!local_problem_.next_sibling) {
        Incumbent incumbent = incumbent_in(std::move(solution->product), solution->weight);
        for (const Assignment& assignment : incumbent.assignments) {
            if (local_problem_.layout.host_of(assignment.agent) == local_problem_.member) {
                out.recall(assignment);
            }
        }
        out.report({.incumbent = std::move(incumbent)});
    }
}

void Replica::notice_changes() {
    const AggregateView::Changes changes = view_.take_changes();
    labels_.notice(changes);
    instantiation_.notice(changes);
    if (cost_labels_) {
        cost_labels_->notice(changes);
    }
}

void Replica::take_nogoods() {
    for (const auto& [sender, nogood] : std::exchange(nogoods_, {})) {
        if (instantiation_.add(nogood)) {
            reordering_.note_nogood(sender);
            if (local_problem_.maintains_consistency()) {
                labels_.learn(nogood);
            }
        }
    }
    for (auto& [generator, nogood] : std::exchange(heard_labels_, {})) {
        if (nogood.is_plain()) {
            labels_.add(generator, std::move(nogood));
        } else if (cost_labels_) {
            cost_labels_->add(generator, std::move(nogood));
        }
    }
}

std::optional<Product> Replica::maintain_consistency(Level last, Turn& turn) {
    for (bool may_shrink = local_problem_.maintains_consistency(); may_shrink;) {
        std::optional<Product> nogood =
            labels_.maintain(std::min(last, labels_.last_level()), turn);
        const std::uint64_t before = labels_.shrinkings();
        if (nogood || !cost_labels_ || (nogood = cost_labels_->maintain(last, turn))) {
            return nogood;
        }
        for (Outlook& outlook : cost_labels_->take_outlooks()) {
            instantiation_.add(std::move(outlook));
        }
        may_shrink = labels_.shrinkings() > before;
    }
    return std::nullopt;
}

/// Gives a nogood that blames earlier agents, or else has made proposals that pass its own level.
std::optional<Product> Replica::search(Turn& turn) {
    const Level level = view_.level();
    if (dead_end_ && view_.implies(dead_end_->nogood.nogood, level)) {
        // The levels from the dead end on are lost anyway. This is the paper's cL.
        const Level lost = view_.level_of(dead_end_->nogood.nogood).value();
        return (lost > 0 ? maintain_consistency(lost - 1, turn) : std::nullopt)
            .value_or(dead_end_->nogood.nogood);
    }
    while (true) {
        std::optional<Product> nogood = maintain_consistency(level, turn);
        if (nogood || (nogood = instantiation_.check_agent_view(turn))) {
            return nogood;
        }
        propose();
        notice_changes();
        nogood = maintain_consistency(level + 1, turn);
        if (nogood ? view_.implies(*nogood, level) : instantiation_.is_settled()) {
            return nogood;
        }
        if (nogood) {
            instantiation_.add(*nogood);
        }
    }
}

void Replica::propose(Slot slot) {
    view_.propose(local_problem_.variables[slot], instantiation_.box()[slot]);
    unsent_.insert(local_problem_.variables[slot]);
}

/// It proposes only where it differs from what stands. A cost that nobody has heard of counts as 0.
void Replica::propose() {
    for (const Slot slot : local_problem_.variables.ids()) {
        const Proposal* const standing =
            view_.standing(local_problem_.variables[slot], view_.level() + 1);
        const ValueSet assumed = slot == own_slot ? ValueSet::of(0) : local_problem_.domains[slot];
        if (local_problem_.is_modifiable[slot] &&
            instantiation_.box()[slot] != (standing != nullptr ? standing->values : assumed)) {
            propose(slot);
        }
    }
    std::erase_if(refused_, [this](const auto& entry) { return answer(entry.second); });
}

/// Gives whether the agent that refused `basis` is sure to hear of a change. While part of it does
/// not stand here, one of the two has news on the way, and a new proposal would only be refused
/// again.
bool Replica::answer(const Aggregate& basis) {
    const auto own = std::ranges::find(basis, local_problem_.self(), &Proposal::author);
    if (own == basis.end() || !local_problem_.slot_of(own->variable) || is_outdated(basis, view_)) {
        return true;
    }
    const bool all_stand = std::ranges::all_of(basis, [this](const Proposal& each) {
        const Proposal* const standing = view_.standing(each.variable, view_.level_of(each));
        return standing != nullptr && standing->signature == each.signature;
    });
    if (all_stand) {
        propose(*local_problem_.slot_of(own->variable));
    }
    return all_stand;
}

void Replica::announce(Out& out) {
    dead_end_.reset();
    if (const std::optional<Numbers> agents = reordering_.rearrange(view_.order())) {
        SignedOrder order = view_.order();
        order.propose(local_problem_.self(), *agents);
        links_.publish(Reorder{*agents, order.signature()}, out);
        view_.set_order(std::move(order));
    }
    for (const AgentId variable : std::exchange(unsent_, {})) {
        links_.publish(*view_.own(variable));
        out.note_search();
    }
    const bool reports_values = !best_ && !local_problem_.next_sibling;
    for (const Slot slot : local_problem_.variables.ids()) {
        if (reports_values && local_problem_.owns(slot)) {
            out.recall(
                {local_problem_.variables[slot], id_at<Value>(instantiation_.box()[slot].min())});
        }
    }
    if (acceptance_.has_heard_all() && instantiation_.is_complete()) {
        if (std::optional<Accepted> accepted =
                acceptance_.agree({instantiation_.product(), view_.order().signature()})) {
            out.send(local_problem_.layout.replica(local_problem_.self()).parent,
                     std::move(*accepted));
        }
    }
}

void Replica::backtrack(const Product& nogood, Out& out) {
    Aggregate basis = view_.blame(nogood);
    const auto last = std::ranges::max_element(
        basis, {}, [this](const Proposal& each) { return view_.level_of(each); });
    const AgentId target =
        last != basis.end() ? last->author() : local_problem_.layout.system_agent();
    if (!dead_end_ || dead_end_->target != target || dead_end_->nogood.basis != basis) {
        dead_end_ = DeadEnd{{nogood, std::move(basis)}, target};
        out.send(target, dead_end_->nogood);
        out.note_search();
    }
}

} // namespace discsp::mas
