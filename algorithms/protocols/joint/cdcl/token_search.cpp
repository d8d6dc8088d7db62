#include "algorithms/protocols/joint/cdcl/token_search.hpp"

#include "algorithms/protocols/joint/cdcl/reasons.hpp"

#include <algorithm>
#include <bit>

namespace discsp::cdcl {
namespace {

/// A hard constraint that several agents know need only be propagated by one.
TeamProblem without_duplicates(TeamProblem problem) {
    std::erase_if(problem.constraints, [](const LocalConstraint& constraint) {
        return constraint.weighting().is_duplicate && !constraint.weighting().is_soft();
    });
    return problem;
}

/// Luby's sequence, 1, 1, 2, 1, 1, 2, 4 and so on, times a unit.
std::uint64_t conflicts_after(std::uint64_t restarts) {
    constexpr std::uint64_t unit = 100;
    std::uint64_t place = restarts + 1;
    while (!std::has_single_bit(place + 1) && place > 0) {
        place -= std::bit_floor(place) - 1;
    }
    return unit * std::bit_floor(place);
}

} // namespace

TokenSearch::TokenSearch(const Team& team, Random random, Turn& turn)
    : ring_(team), problem_(without_duplicates(TeamProblem(team))),
      encoding_(propagator_, problem_, turn), atoms_(problem_, encoding_, propagator_),
      value_order_(problem_, encoding_, random) {
    propagator_.grow();
    if (ring_.goal().necessary != infinite) { // the initial values are then a plan to improve
        value_order_.aim(propagator_.branching());
    }
    if (ring_.place() == 0) {
        token_ = Token{.limit = ring_.goal().necessary};
    }
}

void TokenSearch::receive(AgentId /*from*/, Token token, Outbox<Messages>& /*out*/) {
    require(!token_ && token.phase <= Token::adopting &&
                (objective_ ? token.phase != Token::opening : token.phase <= Token::propagating),
            "a token came out of turn");
    token_ = std::move(token);
    atoms_.read_new(*token_);
    read_events();
}

void TokenSearch::receive(AgentId from, const Why& why, Outbox<Messages>& out) {
    out.send(from, explain(why, atoms_, propagator_));
}

void TokenSearch::receive(AgentId from, const Because& because, Outbox<Messages>& out) {
    require(std::exchange(asked_, std::nullopt) == from, "reasons came unasked");
    read_reasons(because, atoms_, trail_, analysis_);
    resume_analysis(out);
}

void TokenSearch::act(Outbox<Messages>& out) {
    out.spend(0, propagator_.take_work());
    while (token_ && !asked_ && !out.must_pause()) {
        switch (token_->phase) {
        case Token::opening:
            open(out);
            break;
        case Token::propagating:
            propagate(out);
            break;
        case Token::deciding:
            out.note_search();
            decide();
            break;
        case Token::checking:
            check(out);
            break;
        default:
            adopt(out);
        }
        constexpr std::uint64_t per_step = 20;
        out.spend(0, per_step + propagator_.take_work());
    }
}

void TokenSearch::read_events() {
    const Numbers& events = token_->events;
    require(token_->earlier_events <= events_ && events_ - token_->earlier_events <= events.size(),
            "events are missing");
    int author = 0;
    const bool has_unpublished = published_ < trail_.size(); // facts, before its first propagation
    for (; events_ - token_->earlier_events < events.size(); ++events_) {
        apply(Event::unpack(events[events_ - token_->earlier_events]), author);
    }
    published_ = has_unpublished ? published_ : trail_.size();
}

void TokenSearch::apply(Event event, int& author) {
    if (event.kind == Event::author) {
        require(event.operand < ring_.parties(), "an event is of no agent");
        author = static_cast<int>(event.operand);
        return;
    }
    if (event.kind == Event::too_dear) {
        decides_only_values_ = true;
        return;
    }
    if (event.kind == Event::backjump) {
        require(event.operand <= trail_.level(), "a backjump goes forward");
        return backtrack(static_cast<Level>(event.operand));
    }
    const Lit lit = atoms_.lit_of(event.operand);
    if (event.kind == Event::inferred) {
        propagator_.assign(lit, {Reason::Kind::foreign, author});
    } else if (event.kind == Event::decided) {
        require(trail_.is_open(lit), "a decision is on an atom that has a value");
        propagator_.decide(lit);
    } else if (!atoms_.is_foreign(lit)) {
        propagator_.branching().bump(lit);
    }
}

void TokenSearch::log(Event::Kind kind, std::uint64_t operand) {
    token_->events.push_back(Event{kind, operand}.packed());
    ++events_;
}

void TokenSearch::backtrack(Level level) {
    propagator_.backtrack(level);
    propagator_.branching().decay();
    value_order_.start_again();
    published_ = std::min(published_, trail_.size());
}

void TokenSearch::backjump(Level level) {
    log(Event::backjump, level);
    backtrack(level);
    begin(Token::propagating);
}

void TokenSearch::begin(Token::Phase phase) {
    token_->phase = phase;
    token_->visits = token_->weight = 0;
    token_->bid = 0;
}

void TokenSearch::pass_to(std::size_t place, Outbox<Messages>& out) {
    if (place % ring_.parties() != ring_.place()) {
        out.send(ring_.host_at(place), *std::exchange(token_, std::nullopt));
    }
}

std::optional<Branching::Candidate> TokenSearch::candidate() {
    Branching& branching = propagator_.branching();
    std::optional<Branching::Candidate> best = branching.best(trail_);
    for (; best && decides_only_values_ && !value_order_.is_on_values(best->lit);
         best = branching.best(trail_)) {
        branching.pop();
    }
    return best ? best : value_order_.next(trail_);
}

void TokenSearch::open(Outbox<Messages>& out) {
    Objective::announce(encoding_, ring_.parties(), atoms_, *token_);
    if (completes_lap()) {
        return begin(Token::propagating);
    }
    pass_on(out);
}

void TokenSearch::propagate(Outbox<Messages>& out) {
    if (!objective_) {
        require(trail_.level() == 0, "a decision came before the costs");
        objective_.emplace(*token_, atoms_, propagator_);
    }
    if (!propagator_.propagate()) {
        return analyse(propagator_.conflict(), out);
    }
    if (trail_.level() == 0) {
        out.prove(std::min(objective_->least(), token_->limit));
    }
    publish_inferences();
    if (const auto best = candidate(); best && best->activity >= token_->bid) {
        token_->bid = best->activity;
        token_->bidder = ring_.place();
    }
    if (!completes_lap()) {
        return pass_on(out);
    }
    if (token_->bid == 0) {
        return begin(Token::checking);
    }
    begin(Token::deciding);
    pass_to(token_->bidder, out);
}

/// Any that is new to the others starts the lap again.
void TokenSearch::publish_inferences() {
    for (bool is_first = true; published_ < trail_.size(); ++published_) {
        const Lit lit = trail_[published_];
        if (ring_.parties() > 1 && atoms_.is_public(lit) &&
            trail_.reason_of(lit).kind != Reason::Kind::foreign) {
            if (std::exchange(is_first, false)) {
                log(Event::author, ring_.place());
                begin(Token::propagating);
            }
            log(Event::inferred, atoms_.publish(lit, *token_));
        }
    }
}

/// Every agent has read the token, so its lists start afresh.
void TokenSearch::decide() {
    token_->earlier_events = events_;
    token_->events.clear();
    token_->costs.clear();
    atoms_.drop_from(*token_);
    if (token_->conflicts >= conflicts_after(token_->restarts)) {
        ++token_->restarts;
        token_->conflicts = 0;
        return backjump(0);
    }
    const std::optional<Branching::Candidate> best = candidate();
    require(best.has_value(), "an agent that made no bid is to decide");
    log(Event::decided, atoms_.publish(best->lit, *token_));
    propagator_.decide(best->lit);
    published_ = trail_.size();
    begin(Token::propagating);
}

/// The clauses may leave a constraint out, or understate a cost.
void TokenSearch::check(Outbox<Messages>& out) {
    checked_ = encoding_.values(problem_);
    for (const LocalConstraint& constraint : problem_.constraints) {
        const Weight weight = out.weighs(constraint, checked_);
        if (weight == infinite) {
            Lits tuple;
            for (const Slot slot : constraint.scope()) {
                const sat::Integer& variable = encoding_.variables[slot];
                tuple.insert(tuple.end(), {variable.from_rank(index_of(checked_[slot])),
                                           -variable.from_rank(index_of(checked_[slot]) + 1)});
            }
            return analyse(tuple, out);
        }
        token_->weight = plus(token_->weight, weight);
    }
    if (token_->weight >= token_->limit) {
        log(Event::too_dear, 0);
        decides_only_values_ = true;
        Lits decisions;
        for (Level level = 0; level < trail_.level(); ++level) {
            decisions.push_back(trail_[trail_.end_of(level)]);
        }
        return analyse(decisions, out);
    }
    if (!completes_lap()) {
        return pass_on(out);
    }
    token_->limit = token_->weight;
    begin(Token::adopting);
}

void TokenSearch::adopt(Outbox<Messages>& out) {
    require(checked_.size() == problem_.variables.size(), "a plan is adopted unchecked");
    joint::choose_plan(problem_, checked_, token_->limit, ring_.goal(), out);
    objective_->keep_below(token_->limit);
    value_order_.want(checked_);
    for (std::size_t position = 0; position < trail_.size(); ++position) {
        propagator_.branching().aim_at(trail_[position]);
    }
    if (!completes_lap()) {
        pass_on(out);
    } else if (token_->limit <= ring_.goal().sufficient) {
        token_.reset();
    } else {
        backjump(0);
    }
}

void TokenSearch::analyse(std::span<const Lit> conflict, Outbox<Messages>& out) {
    require(std::ranges::all_of(conflict, [&](Lit lit) { return trail_.holds(lit); }),
            "a plan is checked before it is whole");
    if (analysis_.start(conflict)) {
        return resume_analysis(out);
    }
    if (const Weight limit = std::exchange(token_, std::nullopt)->limit;
        limit < ring_.goal().necessary) {
        out.prove(limit);
    } else {
        out.conclude(Verdict::unsatisfiable);
    }
}

void TokenSearch::resume_analysis(Outbox<Messages>& out) {
    if (const std::optional<Analysis::Question> question = analysis_.resume()) {
        Why why;
        for (const Lit lit : question->lits) {
            why.literals.push_back(atoms_.code_of(lit));
        }
        asked_ = ring_.host_at(static_cast<std::size_t>(question->agent));
        return out.send(*asked_, std::move(why));
    }
    for (const Lit lit : analysis_.involved()) {
        if (!atoms_.is_foreign(lit)) {
            propagator_.branching().bump(lit);
        }
        if (atoms_.is_public(lit)) {
            log(Event::involved, atoms_.publish(lit, *token_));
        }
    }
    ++token_->conflicts;
    const Analysis::Lesson& lesson = analysis_.lesson();
    backjump(lesson.level);
    propagator_.learn(lesson.clause, lesson.glue);
}

} // namespace discsp::cdcl
