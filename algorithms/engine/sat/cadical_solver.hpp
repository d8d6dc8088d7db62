#pragma once

#include "algorithms/agent/outbox.hpp"
#include "algorithms/engine/sat/cnf.hpp"

#include <memory>

namespace CaDiCaL {
class Solver;
} // namespace CaDiCaL

namespace discsp::sat {

enum class Reply : std::uint8_t { found, refuted, undecided };

/// Clauses in a CaDiCaL solver of their own.
class CadicalSolver final : public Cnf {
public:
    CadicalSolver();
    ~CadicalSolver() override;

    /// Gives up after so many conflicts. Throws `Stopped` once a limit of `turn` is reached.
    Reply solve(std::span<const Lit> assumptions, int most_conflicts, Turn& turn);

    /// After `found`.
    [[nodiscard]] bool holds(Lit lit) const override;
    [[nodiscard]] std::vector<bool> model() const;

    /// After `refuted`, whether an assumption is among those to blame.
    [[nodiscard]] bool has_failed(Lit assumption) const;

    /// Has later searches try these values first.
    void prefer(const std::vector<bool>& model);

private:
    void store(std::span<const Lit> clause) override;

    std::unique_ptr<CaDiCaL::Solver> solver_;
};

} // namespace discsp::sat
