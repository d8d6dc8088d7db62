#pragma once

#include "algorithms/agent/outbox.hpp"
#include "algorithms/engine/tabulation.hpp"

#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

namespace CaDiCaL {
class Solver;
} // namespace CaDiCaL

namespace discsp::sat {

/// A Boolean variable from 1, or its negation as the negative number.
using Lit = int;

inline constexpr Lit yes = 1;
inline constexpr Lit no = -yes;

enum class Reply : std::uint8_t { found, refuted, undecided };

/// Clauses in a CaDiCaL solver of their own.
class Cnf {
public:
    Cnf();
    ~Cnf();

    Lit fresh() { return ++variables_; }

    /// Each is an interruption point.
    void add(std::span<const Lit> clause);
    void add(std::initializer_list<Lit> clause) { add(std::span(clause)); }

    /// Throws `Unencodable` if the encoding that is under way has not got room for so many more.
    /// The clauses that were added until then only define new variables, and forbid nothing.
    void reserve(double clauses) const;

    /// Starts an encoding, which may take a share of the room that is left.
    void begin_encoding();

    /// Each gives a literal that implies what its name says.
    Lit any_of(std::vector<Lit> lits);
    Lit all_of(std::vector<Lit> lits);

    /// Gives up after so many conflicts. Throws `Stopped` once a limit of `turn` is reached.
    Reply solve(std::span<const Lit> assumptions, int most_conflicts, Turn& turn);

    /// After `found`.
    [[nodiscard]] bool holds(Lit lit) const;
    [[nodiscard]] std::vector<bool> model() const;

    /// After `refuted`, whether an assumption is among those to blame.
    [[nodiscard]] bool has_failed(Lit assumption) const;

    /// Has later searches try these values first.
    void prefer(const std::vector<bool>& model);

private:
    std::unique_ptr<CaDiCaL::Solver> solver_;
    int variables_ = yes;
    double clauses_ = 0;
    double allowance_ = 0;
};

} // namespace discsp::sat
