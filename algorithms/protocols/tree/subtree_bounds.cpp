#include "algorithms/protocols/tree/subtree_bounds.hpp"

#include <algorithm>
#include <utility>

namespace discsp {

void SubtreeBounds::set_floors(std::size_t child, Numbers floors, bool depends_on_value) {
    const std::size_t rows = depends_on_value ? totals_.size() : 1;
    if (floors.size() != 1 && floors.size() != rows) {
        throw ProtocolError("a child's floors do not fit the domain");
    }
    columns_[child] = {std::move(floors), std::vector<Bracket>(rows)};
    forget(child);
}

Numbers SubtreeBounds::floors() const {
    Numbers sums(totals_.size());
    for (const Column& column : columns_) {
        for (std::size_t at = 0; at < sums.size(); ++at) {
            sums[at] = plus(sums[at], column.floor(at));
        }
    }
    return sums;
}

bool SubtreeBounds::narrow(std::size_t child, Value value, Bracket news) {
    Column& column = columns_[child];
    Bracket& known = column.brackets[row(child, value)];
    const Bracket both{std::max(known.lb, news.lb), std::min(known.ub, news.ub)};
    if (both.lb > both.ub) {
        throw ProtocolError("a child's bounds contradict each other");
    }
    column.has_news = true;
    return std::exchange(known, both).ub > both.ub;
}

void SubtreeBounds::forget(std::size_t child) {
    if (Column& column = columns_[child]; std::exchange(column.has_news, false)) {
        for (std::size_t at = 0; at < column.brackets.size(); ++at) {
            column.brackets[at] = {column.floor(at), infinite};
        }
    }
}

void SubtreeBounds::add_up(std::span<const Weight> local_costs) {
    overall_ = {infinite, infinite};
    for (const Value value : totals_.ids()) {
        Bracket total{local_costs[index_of(value)], local_costs[index_of(value)]};
        for (std::size_t child = 0; child < columns_.size(); ++child) {
            const Bracket part = of(child, value);
            total = {plus(total.lb, part.lb), plus(total.ub, part.ub)};
        }
        totals_[value] = total;
        overall_ = {std::min(overall_.lb, total.lb), std::min(overall_.ub, total.ub)};
    }
}

Value SubtreeBounds::least_by(Weight Bracket::*bound, Value preferred) const {
    if (totals_[preferred].*bound == overall_.*bound) {
        return preferred;
    }
    const auto found = std::ranges::find(totals_, overall_.*bound, bound);
    return id_at<Value>(static_cast<std::size_t>(found - totals_.begin()));
}

} // namespace discsp
