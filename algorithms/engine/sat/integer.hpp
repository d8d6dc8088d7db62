#pragma once

#include "algorithms/engine/sat/cnf.hpp"

#include <algorithm>
#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace discsp::sat {

/// A whole number in the order encoding: for each value that it may have, a literal says whether it
/// is at least that. A value's place among them is its *rank*.
class Integer {
public:
    /// With new literals. `values` need not be sorted or distinct.
    Integer(Cnf& cnf, std::vector<std::int64_t> values);

    /// 1 if `lit` holds, and else 0.
    Integer(Cnf& cnf, Lit lit);

    [[nodiscard]] std::size_t size() const { return values_.size(); }
    [[nodiscard]] const std::vector<std::int64_t>& values() const { return values_; }

    [[nodiscard]] Lit from_rank(std::size_t rank) const {
        return rank < size() ? from_rank_[rank] : no;
    }

    /// Holds exactly if the rank is from `first` to `last`.
    [[nodiscard]] Lit within(std::size_t first, std::size_t last) const;
    [[nodiscard]] Lit has_rank(std::size_t rank) const { return within(rank, rank); }

    /// `has_rank` of any but the first and the last, if an encoding has asked for that.
    [[nodiscard]] std::optional<Lit> find_inner_rank(std::size_t rank) const;

    [[nodiscard]] Term thresholds() const;

    [[nodiscard]] Lit at_least(std::int64_t value) const;
    [[nodiscard]] Lit at_most(std::int64_t value) const { return -at_least(value + 1); }

    /// The last rank whose `from_rank` passes a test, which must be true of all before it.
    template <class Test>
    [[nodiscard]] std::size_t last_rank(const Test& test) const {
        const auto first_to_fail = std::ranges::partition_point(from_rank_, test);
        return static_cast<std::size_t>(first_to_fail - from_rank_.begin()) - 1;
    }

    /// In the solver's model.
    [[nodiscard]] std::size_t rank() const {
        return last_rank([&](Lit lit) { return cnf_->holds(lit); });
    }

    /// The number that is `results[r]` whenever this one has rank `r`.
    [[nodiscard]] Integer mapped(const std::vector<std::int64_t>& results) const;

    /// Gives it a greater value than any that it had.
    void extend();

private:
    Integer(Cnf& cnf, std::vector<std::int64_t> values, std::vector<Lit> from_rank)
        : cnf_(&cnf), values_(std::move(values)), from_rank_(std::move(from_rank)) {}

    Cnf* cnf_;
    /// In ascending order.
    std::vector<std::int64_t> values_;
    std::vector<Lit> from_rank_;
    /// By the two literals that bound it. Numbers that have literals in common share it.
    using Ranges = std::map<std::pair<Lit, Lit>, Lit>;
    std::shared_ptr<Ranges> ranges_ = std::make_shared<Ranges>();
};

} // namespace discsp::sat
