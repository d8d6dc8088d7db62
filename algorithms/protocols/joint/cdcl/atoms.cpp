#include "algorithms/protocols/joint/cdcl/atoms.hpp"

namespace discsp::cdcl {

/// A meaning is twice a value, for "at least that", and one more for "exactly that". The first and
/// the last value need no atom of the second kind.
Atoms::Atoms(const TeamProblem& problem, const sat::Encoding& encoding, Propagator& propagator)
    : problem_(problem), encoding_(encoding), propagator_(propagator),
      last_own_(variable_of(propagator.variables())), entries_(last_own_ + 1) {
    for (const TeamProblem::Variable& each : problem.variables) {
        const auto variable = static_cast<std::uint32_t>(each.id) + 1;
        for (std::uint32_t meaning = 0; each.is_shared && meaning < 2 * each.domain_size;
             ++meaning) {
            if (const std::optional<Lit> lit = own_lit_for(variable, meaning)) {
                entries_[variable_of(*lit)] = {unnumbered, variable, meaning};
            }
        }
    }
}

std::optional<Lit> Atoms::own_lit_for(std::uint64_t variable, std::uint64_t meaning) const {
    const auto slot = problem_.slots.find(id_at<AgentId>(variable - 1));
    if (variable == Token::anonymous || slot == problem_.slots.end() ||
        !problem_.variables[slot->second].is_shared) {
        return std::nullopt;
    }
    const sat::Integer& number = encoding_.variables[slot->second];
    const std::size_t rank = meaning / 2;
    if (rank == 0 || rank >= number.size()) {
        return std::nullopt;
    }
    return meaning % 2 == 0 ? number.from_rank(rank) : number.find_inner_rank(rank);
}

void Atoms::number(Lit lit) {
    Entry& entry = entries_[variable_of(lit)];
    require(entry.code == unnumbered, "an atom has two numbers");
    entry.code = static_cast<std::uint32_t>(2 * lits_.size());
    lits_.push_back(lit);
}

std::uint64_t Atoms::publish(Lit lit, Token& token) {
    if (const Entry& entry = entries_[variable_of(lit)]; entry.code == unnumbered) {
        token.variables.push_back(entry.variable);
        token.meanings.push_back(entry.meaning);
        number(std::abs(lit));
    }
    return code_of(lit);
}

void Atoms::read_new(const Token& token) {
    require(token.variables.size() == token.meanings.size() && token.earlier_atoms <= lits_.size(),
            "atoms are missing");
    for (std::size_t at = lits_.size() - token.earlier_atoms; at < token.variables.size(); ++at) {
        std::optional<Lit> lit = own_lit_for(token.variables[at], token.meanings[at]);
        if (!lit) {
            lit = propagator_.fresh();
            propagator_.grow();
            entries_.emplace_back();
        }
        number(*lit);
    }
}

void Atoms::drop_from(Token& token) const {
    token.earlier_atoms = lits_.size();
    token.variables.clear();
    token.meanings.clear();
}

} // namespace discsp::cdcl
