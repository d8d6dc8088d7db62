#pragma once

#include "algorithms/core/message.hpp"
#include "problems/local/weighting.hpp"

#include <cstdint>
#include <utility>

namespace discsp {

/// What local search minimises: first the number of broken hard constraints, and then the weight
/// of the others. A difference of two is a penalty too, and may be negative. The parts are held in
/// two's complement, so that they fit a message and no sum of a peer's numbers can trap.
struct Penalty {
    std::uint64_t broken = 0;
    Weight weight = 0;

    static Penalty of(Weight weight) {
        return weight == infinite ? Penalty{1, 0} : Penalty{0, weight};
    }

    Penalty operator+(Penalty other) const {
        return {broken + other.broken, weight + other.weight};
    }
    Penalty operator-(Penalty other) const {
        return {broken - other.broken, weight - other.weight};
    }

    bool operator==(const Penalty&) const = default;
    bool operator<(Penalty other) const { return with_signs() < other.with_signs(); }
    [[nodiscard]] bool is_positive() const { return Penalty() < *this; }

private:
    [[nodiscard]] std::pair<std::int64_t, std::int64_t> with_signs() const {
        return {static_cast<std::int64_t>(broken), static_cast<std::int64_t>(weight)};
    }
};

/// A list of penalties, which is also the message that gives one for each value of a variable.
struct Penalties {
    /// The two parts of each in turn.
    Numbers parts;

    static Penalties zeros(std::size_t count) { return {Numbers(2 * count)}; }

    [[nodiscard]] std::size_t size() const { return parts.size() / 2; }
    Penalty operator[](std::size_t at) const { return {parts[2 * at], parts[2 * at + 1]}; }

    void append(Penalty penalty) { parts.insert(parts.end(), {penalty.broken, penalty.weight}); }

    void add(std::size_t at, Penalty penalty) {
        parts[2 * at] += penalty.broken;
        parts[2 * at + 1] += penalty.weight;
    }

    void merge(const Penalties& other) {
        if (other.parts.size() != parts.size()) {
            throw ProtocolError("a list of costs does not fit the domain");
        }
        for (std::size_t at = 0; at < parts.size(); ++at) {
            parts[at] += other.parts[at];
        }
    }

    static constexpr std::string_view name = "costs";
    static constexpr std::tuple fields{field("broken_and_weight", &Penalties::parts)};
};

} // namespace discsp
