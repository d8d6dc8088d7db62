#include "algorithms/protocols/local_search/dsa/dsa.hpp"

namespace discsp {

Algorithm Dsa::describe() {
    return describe_round_search(
        "dsa", "the distributed stochastic algorithm, an anytime local search",
        {{"variant", {"B", "A", "C"}, "move for no gain: B if it has a cost, A never, C always"},
         Setting::percentage("probability", "always", "make a move N times in 100", 50)},
        300);
}

DsaAgent::Options DsaAgent::Options::from(const Settings& settings) {
    return {settings.number("patience"),
            settings.choice<Variant>("variant",
                                     {{"A", Variant::a}, {"B", Variant::b}, {"C", Variant::c}}),
            settings.number("probability").value_or(100)};
}

DsaAgent::DsaAgent(const AgentSetup& setup, const Options& options, Random random)
    : RoundSearch(setup, options.patience, random), variant_(options.variant),
      percent_(options.move_percent), survey_(neighbourhood_) {}

void DsaAgent::act(Outbox<Messages>& out) {
    play(
        out, [&] { return run_survey(survey_, out); },
        [&] {
            if (neighbourhood_.decides()) {
                decide(out);
            }
            survey_.advance();
        });
}

void DsaAgent::decide(Turn& turn) {
    if (random_.below(100) >= percent_) {
        return;
    }
    const std::optional<BestMove> move = BestMove::among(survey_.total(), value_, random_);
    if (move && allows(move->gain)) {
        move_to(move->value, turn);
    }
}

bool DsaAgent::allows(Penalty gain) const {
    if (gain != Penalty()) {
        return gain.is_positive();
    }
    return variant_ == Variant::c ||
           (variant_ == Variant::b && survey_.total()[index_of(value_)].is_positive());
}

} // namespace discsp
