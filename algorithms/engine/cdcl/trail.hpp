#pragma once

#include "algorithms/engine/sat/cnf.hpp"

#include <cstdlib>
#include <span>
#include <vector>

/// The parts of a clause-learning solver that several agents run together. CaDiCaL cannot serve
/// there, since it neither stops after a propagation nor says why a literal holds.
namespace discsp::cdcl {

using sat::Lit;
using Lits = std::vector<Lit>;

/// How many decisions there were when a literal was assigned.
using Level = std::uint32_t;

inline std::size_t variable_of(Lit lit) {
    return static_cast<std::size_t>(std::abs(lit));
}

/// An item for each literal.
template <class T>
class LitVector {
public:
    T& operator[](Lit lit) { return items_[place_of(lit)]; }
    const T& operator[](Lit lit) const { return items_[place_of(lit)]; }

    void grow_to(int variables) { items_.resize(place_of(-variables) + 1); }
    [[nodiscard]] std::span<T> all() { return items_; }

private:
    static std::size_t place_of(Lit lit) { return 2 * variable_of(lit) + (lit < 0 ? 1 : 0); }

    std::vector<T> items_;
};

/// Why a literal holds.
struct Reason {
    enum class Kind : std::uint8_t {
        decision, ///< or a fact, at level 0
        literal,  ///< `source` implies it
        clause,   ///< `source` is the place of that
        sum,      ///< `source` is the number of that, and `term` is the one that it bounds
        foreign,  ///< `source` is the agent that can say why
    };

    Kind kind = Kind::decision;
    int source = 0;
    int term = 0;
};

/// The literals that hold, in the order in which they came to.
class Trail {
public:
    void grow_to(int variables) {
        truth_.grow_to(variables);
        entries_.resize(variable_of(variables) + 1);
    }

    [[nodiscard]] bool holds(Lit lit) const { return truth_[lit] > 0; }
    [[nodiscard]] bool fails(Lit lit) const { return truth_[lit] < 0; }
    [[nodiscard]] bool is_open(Lit lit) const { return truth_[lit] == 0; }
    [[nodiscard]] bool held_before(Lit lit, std::size_t position) const {
        return holds(lit) && position_of(lit) < position;
    }

    /// Of a literal that is assigned, either way.
    [[nodiscard]] Level level_of(Lit lit) const { return entries_[variable_of(lit)].level; }
    [[nodiscard]] std::size_t position_of(Lit lit) const {
        return entries_[variable_of(lit)].position;
    }
    [[nodiscard]] const Reason& reason_of(Lit lit) const {
        return entries_[variable_of(lit)].reason;
    }

    [[nodiscard]] std::size_t size() const { return lits_.size(); }
    [[nodiscard]] Lit operator[](std::size_t position) const { return lits_[position]; }
    [[nodiscard]] Level level() const { return static_cast<Level>(decisions_.size()); }

    /// The position that follows a level's last literal.
    [[nodiscard]] std::size_t end_of(Level level) const {
        return level < decisions_.size() ? decisions_[level] : size();
    }

    void assign(Lit lit, Reason reason) {
        DISCSP_ASSERT(is_open(lit));
        truth_[lit] = 1;
        truth_[-lit] = -1;
        entries_[variable_of(lit)] = {level(), static_cast<std::uint32_t>(size()), reason};
        lits_.push_back(lit);
    }

    void decide(Lit lit) {
        decisions_.push_back(size());
        assign(lit, {});
    }

    /// A reason that is at hand saves a question to the agent that assigned `lit`.
    void offer_reason(Lit lit, Lit earlier) {
        Entry& entry = entries_[variable_of(lit)];
        if (entry.reason.kind == Reason::Kind::foreign && position_of(earlier) < entry.position) {
            entry.reason = {Reason::Kind::literal, earlier};
        }
    }

    /// Undoes all above `level`, and calls `visit` with each such literal.
    template <class Visit>
    void backtrack(Level level, const Visit& visit) {
        for (const std::size_t end = end_of(level); size() > end; lits_.pop_back()) {
            truth_[lits_.back()] = truth_[-lits_.back()] = 0;
            visit(lits_.back());
        }
        decisions_.resize(std::min<std::size_t>(level, decisions_.size()));
    }

private:
    struct Entry {
        Level level;
        std::uint32_t position;
        Reason reason;
    };

    LitVector<std::int8_t> truth_;
    std::vector<Entry> entries_;
    Lits lits_;
    /// Their positions.
    std::vector<std::size_t> decisions_;
};

} // namespace discsp::cdcl
