#include "algorithms/protocols/joint/cdcl/cdcl.hpp"

#include "algorithms/protocols/joint/cdcl/token_search.hpp"

namespace discsp {

CdclAgent::CdclAgent(Team team, Random random) : team_(std::move(team)), random_(random) {}

CdclAgent::CdclAgent(CdclAgent&& other) noexcept = default;

CdclAgent::~CdclAgent() = default;

void CdclAgent::act(Outbox<Messages>& out) {
    if (!search_) {
        search_ = std::make_unique<cdcl::TokenSearch>(std::exchange(team_, {}), random_, out);
    }
    if (auto letter = std::exchange(letter_, std::nullopt)) {
        std::visit([&](auto& message) { search_->receive(letter->first, std::move(message), out); },
                   letter->second);
    }
    search_->act(out);
}

std::size_t CdclAgent::stored_nogoods() const {
    return search_ ? search_->learnt() : 0;
}

Algorithm Cdcl::describe() {
    return {
        .name = "cdcl",
        .summary = "clause learning among whole agents, which propagate in turn and give reasons",
        .settings = with_bounds({}),
        .is_complete = [](const Settings& /*settings*/) { return true; },
        .minimises = {Goal::Measure::sum},
        .keeps_constraints_whole = true,
        .exposure = always<Exposure::shared>,
    };
}

} // namespace discsp
