#include "algorithms/engine/cdcl/analysis.hpp"

#include <algorithm>

namespace discsp::cdcl {

bool Analysis::start(std::span<const Lit> conflict) {
    for (Lits* const marked : {&involved_, &examined_}) {
        for (const Lit lit : *marked) {
            mark_of(lit) = Mark::none;
        }
        marked->clear();
    }
    marks_.resize(variable_of(propagator_.variables()) + 1);
    answers_.clear();
    level_ = 0;
    for (const Lit lit : conflict) {
        level_ = std::max(level_, trail_.level_of(lit));
    }
    has_level_.assign(level_ + 1, false);
    open_ = 0;
    position_ = trail_.end_of(level_) - 1;
    involve(conflict);
    return level_ > 0;
}

void Analysis::involve(std::span<const Lit> lits) {
    for (const Lit lit : lits) {
        DISCSP_ASSERT(trail_.holds(lit));
        if (const Level level = trail_.level_of(lit); level > 0 && mark_of(lit) == Mark::none) {
            mark_of(lit) = Mark::involved;
            involved_.push_back(lit);
            has_level_[level] = true;
            open_ += level == level_ ? 1 : 0;
        }
    }
}

std::optional<Analysis::Question> Analysis::resume() {
    for (;; --position_) {
        const Lit lit = trail_[position_];
        if (mark_of(lit) == Mark::none) {
            continue;
        }
        if (open_ == 1) {
            conclude();
            return std::nullopt;
        }
        if (trail_.reason_of(lit).kind != Reason::Kind::foreign) {
            reasons_.clear();
            propagator_.explain(lit, reasons_);
            involve(reasons_);
        } else if (const auto answer = answers_.find(lit); answer != answers_.end()) {
            involve(answer->second);
        } else {
            return question_about(lit);
        }
        --open_;
    }
}

/// It also asks the same agent about the literals that are likely to come up next.
Analysis::Question Analysis::question_about(Lit lit) const {
    Question question{trail_.reason_of(lit).source, {lit}};
    for (const Lit other : involved_) {
        const Reason& reason = trail_.reason_of(other);
        if (reason.kind == Reason::Kind::foreign && reason.source == question.agent &&
            trail_.level_of(other) == level_ && trail_.position_of(other) < position_ &&
            !answers_.contains(other)) {
            question.lits.push_back(other);
        }
    }
    return question;
}

/// Whether other involved literals imply it, by reasons that are at hand.
bool Analysis::is_implied(Lit lit, int depth) {
    constexpr int deepest = 100;
    const Reason::Kind kind = trail_.reason_of(lit).kind;
    if (kind == Reason::Kind::decision || kind == Reason::Kind::foreign || depth == deepest ||
        !has_level_[trail_.level_of(lit)]) {
        return false;
    }
    const std::size_t first = reasons_.size();
    propagator_.explain(lit, reasons_);
    bool are_all_implied = true;
    for (std::size_t at = first; at < reasons_.size() && are_all_implied; ++at) {
        const Lit cause = reasons_[at];
        if (trail_.level_of(cause) > 0 && mark_of(cause) == Mark::none) {
            const bool is_so = is_implied(cause, depth + 1);
            mark_of(cause) = is_so ? Mark::implied : Mark::independent;
            examined_.push_back(cause);
        }
        are_all_implied = mark_of(cause) != Mark::independent;
    }
    reasons_.resize(first);
    return are_all_implied;
}

void Analysis::conclude() {
    lesson_.clause = {-trail_[position_]};
    for (const Lit lit : involved_) {
        if (trail_.level_of(lit) < level_ && !is_implied(lit, 0)) {
            lesson_.clause.push_back(-lit);
        }
    }
    std::ranges::sort(lesson_.clause, std::greater(),
                      [&](Lit lit) { return trail_.position_of(lit); });
    lesson_.level = lesson_.clause.size() > 1 ? trail_.level_of(lesson_.clause[1]) : 0;
    lesson_.glue = 0;
    for (Level last = 0; const Lit lit : lesson_.clause) {
        lesson_.glue += std::exchange(last, trail_.level_of(lit)) != trail_.level_of(lit) ? 1 : 0;
    }
}

} // namespace discsp::cdcl
