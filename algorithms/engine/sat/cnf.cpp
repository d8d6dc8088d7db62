#include "algorithms/engine/sat/cnf.hpp"

#include "algorithms/engine/sat/estimate.hpp"
#include "problems/support/interruption.hpp"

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
Cnf::Cnf() : solver_(std::make_unique<CaDiCaL::Solver>()) {
    solver_->configure("plain");
    solver_->set("quiet", 1);
    for (const char* const option : {"lucky", "phase", "rephase", "walk", "profile"}) {
        solver_->set(option, 0);
    }
    solver_->add(yes);
    solver_->add(0);
}

Cnf::~Cnf() = default;

void Cnf::add(std::span<const Lit> clause) {
    interruption_point(8 * clause.size());
    if (std::ranges::find(clause, yes) != clause.end()) {
        return;
    }
    for (const Lit lit : clause) {
        if (lit != no) {
            solver_->add(lit);
        }
    }
    solver_->add(0);
    ++clauses_;
}

void Cnf::reserve(double clauses) const {
    if (clauses_ + clauses > allowance_) {
        throw Unencodable();
    }
}

void Cnf::begin_encoding() {
    constexpr double least_room = 1'000;
    allowance_ = clauses_ + std::max((most_clauses - clauses_) / 2, least_room);
}

Lit Cnf::any_of(std::vector<Lit> lits) {
    std::erase(lits, no);
    if (std::ranges::find(lits, yes) != lits.end()) {
        return yes;
    }
    if (lits.size() <= 1) {
        return lits.empty() ? no : lits.front();
    }
    lits.push_back(-fresh());
    add(lits);
    return -lits.back();
}

Lit Cnf::all_of(std::vector<Lit> lits) {
    std::erase(lits, yes);
    if (std::ranges::find(lits, no) != lits.end()) {
        return no;
    }
    if (lits.size() <= 1) {
        return lits.empty() ? yes : lits.front();
    }
    const Lit all = fresh();
    for (const Lit lit : lits) {
        add({-all, lit});
    }
    return all;
}

Reply Cnf::solve(std::span<const Lit> assumptions, int most_conflicts, Turn& turn) {
    constexpr int satisfiable = 10;
    constexpr int unsatisfiable = 20;
    constexpr std::uint64_t effort_per_variable = 16;
    constexpr std::uint64_t conflicts_per_pass = 4;
    if (solver_->vars() < variables_) { // some may be in no clause
        solver_->reserve(variables_);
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
    const auto variables = static_cast<std::uint64_t>(variables_);
    const std::uint64_t if_undecided =
        variables * static_cast<std::uint64_t>(most_conflicts) / conflicts_per_pass;
    turn.spend(0, effort_per_variable * variables +
                      (status == 0 ? std::max(turn.budget(), if_undecided) : 0));
    return status == satisfiable     ? Reply::found
           : status == unsatisfiable ? Reply::refuted
                                     : Reply::undecided;
}

bool Cnf::holds(Lit lit) const {
    return (solver_->val(std::abs(lit)) > 0) == (lit > 0);
}

std::vector<bool> Cnf::model() const {
    std::vector<bool> values;
    for (Lit variable = 1; variable <= variables_; ++variable) {
        values.push_back(holds(variable));
    }
    return values;
}

bool Cnf::has_failed(Lit assumption) const {
    return solver_->failed(assumption);
}

void Cnf::prefer(const std::vector<bool>& model) {
    Lit variable = 0;
    for (const bool value : model) {
        ++variable;
        solver_->phase(value ? variable : -variable);
    }
}

} // namespace discsp::sat
