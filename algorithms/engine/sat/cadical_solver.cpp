#include "algorithms/engine/sat/cadical_solver.hpp"

#include <cadical.hpp>

#include <algorithm>

namespace discsp::sat {
namespace {

class Terminator final : public CaDiCaL::Terminator {
public:
    Terminator(CaDiCaL::Solver& solver, const Turn& turn) : solver_(solver), turn_(turn) {
        solver.connect_terminator(this);
    }
    Terminator(const Terminator&) = delete;
    Terminator& operator=(const Terminator&) = delete;
    ~Terminator() override { solver_.disconnect_terminator(); }

    bool terminate() override { return turn_.is_stopped(); }

private:
    CaDiCaL::Solver& solver_;
    const Turn& turn_;
};

} // namespace

/// Most calls are short and differ only in their assumptions, so simplifying would not pay, and
/// the values that are preferred must stay so.
CadicalSolver::CadicalSolver() : solver_(std::make_unique<CaDiCaL::Solver>()) {
    solver_->configure("plain");
    solver_->set("quiet", 1);
    for (const char* const option : {"lucky", "phase", "rephase", "walk", "profile"}) {
        solver_->set(option, 0);
    }
    solver_->add(yes);
    solver_->add(0);
}

CadicalSolver::~CadicalSolver() = default;

void CadicalSolver::store(std::span<const Lit> clause) {
    for (const Lit lit : clause) {
        if (lit != no) {
            solver_->add(lit);
        }
    }
    solver_->add(0);
}

Reply CadicalSolver::solve(std::span<const Lit> assumptions, int most_conflicts, Turn& turn) {
    constexpr int satisfiable = 10;
    constexpr int unsatisfiable = 20;
    constexpr std::uint64_t effort_per_variable = 16;
    constexpr std::uint64_t conflicts_per_pass = 4;
    if (solver_->vars() < variables()) { // some may be in no clause
        solver_->reserve(variables());
    }
    for (const Lit lit : assumptions) {
        solver_->assume(lit);
    }
    solver_->limit("conflicts", most_conflicts);
    int status = 0;
    {
        const Terminator terminator(*solver_, turn);
        status = solver_->solve();
    }
    turn.enforce_limits();
    const auto size = static_cast<std::uint64_t>(variables());
    const std::uint64_t if_undecided =
        size * static_cast<std::uint64_t>(most_conflicts) / conflicts_per_pass;
    turn.spend(0, effort_per_variable * size +
                      (status == 0 ? std::max(turn.budget(), if_undecided) : 0));
    return status == satisfiable     ? Reply::found
           : status == unsatisfiable ? Reply::refuted
                                     : Reply::undecided;
}

bool CadicalSolver::holds(Lit lit) const {
    return (solver_->val(std::abs(lit)) > 0) == (lit > 0);
}

std::vector<bool> CadicalSolver::model() const {
    std::vector<bool> values;
    for (Lit variable = 1; variable <= variables(); ++variable) {
        values.push_back(holds(variable));
    }
    return values;
}

bool CadicalSolver::has_failed(Lit assumption) const {
    return solver_->failed(assumption);
}

void CadicalSolver::prefer(const std::vector<bool>& model) {
    Lit variable = 0;
    for (const bool value : model) {
        ++variable;
        solver_->phase(value ? variable : -variable);
    }
}

} // namespace discsp::sat
