#include "algorithms/engine/sat/sums.hpp"

#include <algorithm>
#include <limits>

namespace discsp::sat {
namespace {

/// A decision diagram for a sum's bound. A node stands for "the terms from here on add up to at
/// most so much", and serves every such amount that allows the same values.
class SumDiagram {
public:
    SumDiagram(Cnf& cnf, const Integers& terms)
        : cnf_(cnf), terms_(terms), least_(terms.size() + 1), most_(terms.size() + 1),
          nodes_(terms.size()) {
        for (std::size_t at = terms.size(); at-- > 0;) {
            least_[at] = least_[at + 1] + terms[at].values().front();
            most_[at] = most_[at + 1] + terms[at].values().back();
        }
    }

    Lit root(std::int64_t bound) { return node(0, bound).lit; }

private:
    struct Node {
        /// The amounts that it serves.
        std::int64_t low;
        std::int64_t high;
        Lit lit;
    };

    static constexpr std::int64_t endless = std::numeric_limits<std::int64_t>::max() / 2;

    Node node(std::size_t at, std::int64_t room) {
        if (room < least_[at]) {
            return {-endless, least_[at] - 1, no};
        }
        if (room >= most_[at]) {
            return {most_[at], endless, yes};
        }
        const Integer& term = terms_[at];
        if (at + 1 == terms_.size()) {
            const auto above = std::ranges::upper_bound(term.values(), room);
            return {*std::prev(above), *above - 1, term.at_most(room)};
        }
        if (const auto known = nodes_[at].lower_bound(room);
            known != nodes_[at].end() && known->second.low <= room) {
            return known->second;
        }
        cnf_.reserve(static_cast<double>(term.size()));
        Node made{-endless, endless, cnf_.fresh()};
        Lit previous = yes;
        for (std::size_t rank = 0; rank < term.size() && previous != no; ++rank) {
            const std::int64_t value = term.values()[rank];
            const Node rest = node(at + 1, room - value);
            made.low = std::max(made.low, rest.low + value);
            made.high = std::min(made.high, rest.high + value);
            if (std::exchange(previous, rest.lit) != rest.lit) {
                cnf_.add({-made.lit, -term.from_rank(rank), rest.lit});
            }
        }
        return nodes_[at][made.high] = made;
    }

    Cnf& cnf_;
    const Integers& terms_;
    /// Of the terms from each on.
    std::vector<std::int64_t> least_;
    std::vector<std::int64_t> most_;
    /// By their highest amounts.
    std::vector<std::map<std::int64_t, Node>> nodes_;
};

Integer sum_of_two(Cnf& cnf, const Integer& left, const Integer& right) {
    cnf.reserve(3 * static_cast<double>(left.size()) * static_cast<double>(right.size()));
    std::vector<std::int64_t> values;
    for (const std::int64_t one : left.values()) {
        for (const std::int64_t other : right.values()) {
            if (std::abs(values.emplace_back(one + other)) > largest_number) {
                throw Unencodable();
            }
        }
    }
    if (left.size() == 1 || right.size() == 1) {
        return (left.size() == 1 ? right : left).mapped(values);
    }
    Integer sum(cnf, std::move(values));
    for (const std::int64_t one : left.values()) {
        for (const std::int64_t other : right.values()) {
            cnf.add({-left.at_least(one), -right.at_least(other), sum.at_least(one + other)});
            cnf.add({-left.at_most(one), -right.at_most(other), sum.at_most(one + other)});
        }
    }
    return sum;
}

Integer any_value_of(Cnf& cnf, const Integers& numbers) {
    std::vector<std::int64_t> values;
    for (const Integer& number : numbers) {
        values.insert(values.end(), number.values().begin(), number.values().end());
    }
    cnf.reserve(3 * static_cast<double>(values.size()));
    return {cnf, std::move(values)};
}

} // namespace

Integer scaled(const Integer& number, std::int64_t factor) {
    std::vector<std::int64_t> values = number.values();
    for (std::int64_t& value : values) {
        if (__builtin_mul_overflow(value, factor, &value) || value > largest_number ||
            value < -largest_number) {
            throw Unencodable();
        }
    }
    return number.mapped(values);
}

Lit sum_at_most(Cnf& cnf, const Integers& terms, std::int64_t bound) {
    const auto varies = [](const Integer& term) { return term.size() > 1; };
    if (cnf.takes_sums() && std::ranges::count_if(terms, varies) > 2) {
        std::vector<Term> varying;
        for (const Integer& term : terms) {
            bound -= term.values().front();
            if (varies(term)) {
                varying.push_back(term.thresholds());
            }
        }
        return cnf.add_sum(std::move(varying), bound);
    }
    constexpr std::size_t deepest = 10'000; // the diagram is built by recursion
    if (terms.size() > deepest) {
        throw Unencodable();
    }
    return SumDiagram(cnf, terms).root(bound);
}

Integer sum_of(Cnf& cnf, Integers terms) {
    if (terms.empty()) {
        return {cnf, std::vector<std::int64_t>{0}};
    }
    for (std::size_t at = 0; at + 1 < terms.size(); at += 2) {
        terms.push_back(sum_of_two(cnf, terms[at], terms[at + 1]));
    }
    return terms.back();
}

Integer greatest_of(Cnf& cnf, const Integers& numbers) {
    Integer greatest = any_value_of(cnf, numbers);
    cnf.reserve(static_cast<double>(greatest.size()) * static_cast<double>(numbers.size()));
    for (const std::int64_t value : greatest.values()) {
        std::vector<Lit> some{-greatest.at_least(value)};
        for (const Integer& number : numbers) {
            cnf.add({-some.emplace_back(number.at_least(value)), greatest.at_least(value)});
        }
        cnf.add(some);
    }
    return greatest;
}

Integer item_at(Cnf& cnf, const Integers& items, const Integer& index) {
    Integer chosen = any_value_of(cnf, items);
    for (std::size_t rank = 0; rank < items.size(); ++rank) {
        for (const std::int64_t value : items[rank].values()) {
            cnf.add({-index.has_rank(rank), -items[rank].at_least(value), chosen.at_least(value)});
            cnf.add({-index.has_rank(rank), -items[rank].at_most(value), chosen.at_most(value)});
        }
    }
    return chosen;
}

} // namespace discsp::sat
