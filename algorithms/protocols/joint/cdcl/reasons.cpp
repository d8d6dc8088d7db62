#include "algorithms/protocols/joint/cdcl/reasons.hpp"

#include <unordered_set>

namespace discsp::cdcl {
namespace {

bool is_inferred_here(Lit lit, const Trail& trail) {
    return trail.holds(lit) && trail.level_of(lit) > 0 &&
           trail.reason_of(lit).kind != Reason::Kind::decision &&
           trail.reason_of(lit).kind != Reason::Kind::foreign;
}

Lits public_reason_of(Lit lit, const Atoms& atoms, Propagator& propagator) {
    Lits reason;
    Lits pending;
    std::unordered_set<Lit> seen;
    for (propagator.explain(lit, pending); !pending.empty();) {
        const Lit cause = pending.back();
        pending.pop_back();
        if (propagator.trail().level_of(cause) == 0 || !seen.insert(cause).second) {
            continue;
        }
        if (atoms.is_public(cause)) {
            reason.push_back(cause);
        } else {
            propagator.explain(cause, pending);
        }
    }
    return reason;
}

} // namespace

Because explain(const Why& why, const Atoms& atoms, Propagator& propagator) {
    const Trail& trail = propagator.trail();
    Lits pending;
    for (const std::uint64_t code : why.literals) {
        require(is_inferred_here(pending.emplace_back(atoms.lit_of(code)), trail),
                "a question is about a literal that was not inferred here");
    }
    std::unordered_set<Lit> covered(pending.begin(), pending.end());
    Because because;
    while (!pending.empty()) {
        const Lit lit = pending.back();
        pending.pop_back();
        const Lits reason = public_reason_of(lit, atoms, propagator);
        because.reasons.insert(because.reasons.end(), {atoms.code_of(lit), reason.size()});
        for (const Lit cause : reason) {
            because.reasons.push_back(atoms.code_of(cause));
            if (trail.level_of(cause) == trail.level_of(lit) && is_inferred_here(cause, trail) &&
                covered.insert(cause).second) {
                pending.push_back(cause);
            }
        }
    }
    return because;
}

void read_reasons(const Because& because, const Atoms& atoms, const Trail& trail,
                  Analysis& analysis) {
    for (NumberReader reader(because.reasons); !reader.is_at_end();) {
        const Lit lit = atoms.lit_of(reader.take());
        require(trail.holds(lit), "a reason is for a literal that does not hold");
        Lits reason;
        for (std::uint64_t left = reader.take(); left > 0; --left) {
            require(trail.held_before(reason.emplace_back(atoms.lit_of(reader.take())),
                                      trail.position_of(lit)),
                    "a reason does not hold");
        }
        analysis.answer(lit, std::move(reason));
    }
    require(analysis.is_answered(), "a question was not answered");
}

} // namespace discsp::cdcl
