#pragma once

#include "algorithms/engine/cdcl/propagator.hpp"

#include <unordered_map>

namespace discsp::cdcl {

/// Traces a conflict back to the first literal of its level that all of it hangs on (the first
/// unique implication point). It stops wherever only another agent can say why a literal holds.
class Analysis {
public:
    struct Question {
        int agent;
        Lits lits;
    };

    /// What is learnt. After a backjump to `level`, it implies its first literal.
    struct Lesson {
        Lits clause;
        Level level = 0;
        int glue = 0;
    };

    /// `propagator` must outlive it.
    explicit Analysis(Propagator& propagator)
        : propagator_(propagator), trail_(propagator.trail()) {}

    /// The literals of `conflict` hold, but cannot all. Gives false if no decision is to blame.
    bool start(std::span<const Lit> conflict);

    /// Goes on as far as it can. The first literal of a question must be answered before it does
    /// again. Without a question, the lesson is ready.
    std::optional<Question> resume();

    /// All of `reason` must hold, from before `lit`.
    void answer(Lit lit, Lits reason) { answers_[lit] = std::move(reason); }
    [[nodiscard]] bool is_answered() const { return answers_.contains(trail_[position_]); }

    [[nodiscard]] const Lesson& lesson() const { return lesson_; }

    /// The literals that had a part in the conflict.
    [[nodiscard]] const Lits& involved() const { return involved_; }

private:
    enum class Mark : std::uint8_t { none, involved, implied, independent };

    Mark& mark_of(Lit lit) { return marks_[variable_of(lit)]; }
    void involve(std::span<const Lit> lits);
    [[nodiscard]] Question question_about(Lit lit) const;
    bool is_implied(Lit lit, int depth);
    void conclude();

    Propagator& propagator_;
    const Trail& trail_;
    std::vector<Mark> marks_;
    /// That of the conflict, and how many of its literals are involved and yet to be replaced.
    Level level_ = 0;
    std::size_t open_ = 0;
    /// None of those is later on the trail.
    std::size_t position_ = 0;
    Lits involved_;
    /// Those that `is_implied` has marked.
    Lits examined_;
    /// Whether a literal of each level is involved.
    std::vector<bool> has_level_;
    std::unordered_map<Lit, Lits> answers_;
    Lits reasons_;
    Lesson lesson_;
};

} // namespace discsp::cdcl
