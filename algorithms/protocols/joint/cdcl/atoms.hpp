#pragma once

#include "algorithms/engine/cdcl/propagator.hpp"
#include "algorithms/engine/sat/encoding.hpp"
#include "algorithms/protocols/joint/cdcl/messages.hpp"

namespace discsp::cdcl {

/// Translates between one agent's literals and the atoms that all know. An atom is numbered when it
/// is first mentioned. It says that a shared variable has at least, or exactly, some value, or else
/// it is anonymous: a decision or a cost whose meaning its author keeps to itself.
class Atoms {
public:
    /// All must outlive it.
    Atoms(const TeamProblem& problem, const sat::Encoding& encoding, Propagator& propagator);

    /// Whether the others are told whenever it is assigned.
    [[nodiscard]] bool is_public(Lit lit) const {
        const Entry& entry = entries_[variable_of(lit)];
        return entry.code != unnumbered || entry.variable != Token::anonymous;
    }

    /// Whether it stands for an atom that this agent has no constraint on.
    [[nodiscard]] bool is_foreign(Lit lit) const { return variable_of(lit) > last_own_; }

    /// How a message writes it. If need be it becomes a new atom of `token`, and so public.
    std::uint64_t publish(Lit lit, Token& token);

    /// The same for one that has been published.
    [[nodiscard]] std::uint64_t code_of(Lit lit) const {
        DISCSP_ASSERT(entries_[variable_of(lit)].code != unnumbered);
        return entries_[variable_of(lit)].code ^ (lit < 0 ? 1U : 0U);
    }

    /// Both throw `ProtocolError`.
    [[nodiscard]] Lit lit_of(std::uint64_t code) const {
        require(code / 2 < lits_.size(), "a literal is of no atom");
        return code % 2 == 0 ? lits_[code / 2] : -lits_[code / 2];
    }
    void read_new(const Token& token);

    /// Once all agents have read them.
    void drop_from(Token& token) const;

private:
    static constexpr std::uint32_t unnumbered = -1U;

    /// For each variable of the propagator. The last two are as a token has them.
    struct Entry {
        std::uint32_t code = unnumbered;
        std::uint32_t variable = Token::anonymous;
        std::uint32_t meaning = 0;
    };

    [[nodiscard]] std::optional<Lit> own_lit_for(std::uint64_t variable,
                                                 std::uint64_t meaning) const;
    void number(Lit lit);

    const TeamProblem& problem_;
    const sat::Encoding& encoding_;
    Propagator& propagator_;
    std::size_t last_own_;
    std::vector<Entry> entries_;
    /// By the atoms' numbers.
    Lits lits_;
};

} // namespace discsp::cdcl
