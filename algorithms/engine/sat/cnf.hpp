#pragma once

#include "algorithms/engine/tabulation.hpp"

#include <initializer_list>
#include <span>
#include <vector>

namespace discsp::sat {

/// A Boolean variable from 1, or its negation as the negative number.
using Lit = int;

inline constexpr Lit yes = 1;
inline constexpr Lit no = -yes;

/// If `lit` holds, a term is at least `amount` above its least value.
struct Threshold {
    Lit lit;
    std::int64_t amount;
};

/// One term of a sum. Its amounts are positive and ascend.
using Term = std::vector<Threshold>;

/// What an encoding is written to. Each solver stores it in its own way.
class Cnf {
public:
    Cnf() = default;
    Cnf(const Cnf&) = delete;
    Cnf& operator=(const Cnf&) = delete;
    virtual ~Cnf() = default;

    Lit fresh() { return ++variables_; }
    [[nodiscard]] int variables() const { return variables_; }

    /// Each is an interruption point.
    void add(std::span<const Lit> clause);
    void add(std::initializer_list<Lit> clause) { add(std::span(clause)); }

    /// Whether the solver propagates sums itself, so that they need no clauses.
    [[nodiscard]] virtual bool takes_sums() const { return false; }

    /// Only if it does: a literal that implies that the terms add up to at most `bound`.
    Lit add_sum(std::vector<Term> terms, std::int64_t bound);

    /// Throws `Unencodable` if the encoding that is under way has not got room for so many more.
    /// The clauses that were added until then only define new variables, and forbid nothing.
    void reserve(double clauses) const;

    /// Starts an encoding, which may take a share of the room that is left.
    void begin_encoding();

    /// Each gives a literal that implies what its name says.
    Lit any_of(std::vector<Lit> lits);
    Lit all_of(std::vector<Lit> lits);

    /// In the solver's latest assignment.
    [[nodiscard]] virtual bool holds(Lit lit) const = 0;

private:
    /// It has no `yes`, but may have `no`.
    virtual void store(std::span<const Lit> clause) = 0;
    virtual void store_sum(Lit condition, std::vector<Term>&& terms, std::int64_t bound);

    int variables_ = yes;
    double clauses_ = 0;
    double allowance_ = 0;
};

} // namespace discsp::sat
