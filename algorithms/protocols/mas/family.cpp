#include "algorithms/ordering/ordering.hpp"
#include "algorithms/protocols/mas/mas.hpp"

namespace discsp::mas {
namespace {

using Recording = MasOptions::Recording;

Setting aggregate_setting() {
    return {"aggregate", {"on", "off"}, "propose sets of values, or single ones"};
}

Setting modifiers_setting() {
    return {"modifiers", {"all", "owner"}, "who may propose values for a variable"};
}

Setting holders_setting() {
    return {"holders", {"all", "last"}, "who enforces a constraint that several agents know"};
}

Setting reorder_setting(std::vector<std::string> words) {
    return {"reorder", std::move(words), "how an agent that is refused rearranges those after it"};
}

Setting consistency_setting(std::vector<std::string> words) {
    return {"consistency", std::move(words),
            "remove any value without support, or only at the ends of a label"};
}

Setting storage_setting() {
    return {"storage",
            {"2", "0", "1", "3"},
            "keep a label for each variable (0), and level (1), and sender (2), and agent left out "
            "(3)"};
}

/// A setting that the algorithm lacks leaves its part of `mas_options` as it is.
MasOptions mas_options_from(const Settings& settings, MasOptions mas_options) {
    const auto read = [&]<class T>(T& part, std::string_view key, std::string_view word, T value) {
        part = settings.values().contains(key) && settings.is(key, word) ? value : part;
    };
    read(mas_options.aggregates, "aggregate", "off", false);
    read(mas_options.only_owners_modify, "modifiers", "owner", true);
    read(mas_options.last_holds, "holders", "last", true);
    read(mas_options.widens_nogoods, "nogoods", "plain", false);
    read(mas_options.reordering, "reorder", "weak-commitment",
         MasOptions::Reordering::weak_commitment);
    read(mas_options.reordering, "reorder", "conflicts", MasOptions::Reordering::conflicts);
    read(mas_options.consistency, "consistency", "bound", MasOptions::Consistency::bound);
    read(mas_options.consistency, "consistency", "arc", MasOptions::Consistency::arc);
    read(mas_options.replicas, "split", "on", std::size_t{2});
    for (std::size_t number = 0; number <= 4; ++number) {
        read(mas_options.storage, "storage", std::to_string(number), number);
        read(mas_options.replicas, "replicas", std::to_string(number), number);
    }
    return mas_options;
}

template <Recording Kept>
MasOptions aggregating(const Settings& settings) {
    return mas_options_from(settings, {.recording = Kept});
}

/// As in ABT, each variable's owner alone gives it one value at a time.
MasOptions by_owners(const Settings& settings) {
    return mas_options_from(settings, {.aggregates = false, .only_owners_modify = true});
}

Algorithm member(std::string_view name, std::string_view summary, std::vector<Setting> settings,
                 MasOptions (*mas_options)(const Settings&)) {
    settings.push_back(
        {"nogoods",
         {"widened", "plain"},
         "make a nogood as general as it can be, or blame the proposals as they are"});
    settings.push_back(order_setting());
    return {.name = name,
            .summary = summary,
            .settings = std::move(settings),
            .is_complete = [](const Settings& /*settings*/) { return true; },
            .rank = rank_by_setting,
            .mas_options = mas_options};
}

std::vector<Setting> aas_settings() {
    return {aggregate_setting(), modifiers_setting(), holders_setting()};
}

std::vector<Setting> mas_settings() {
    std::vector<Setting> settings = aas_settings();
    settings.push_back(reorder_setting({"weak-commitment", "conflicts", "off"}));
    settings.push_back(consistency_setting({"arc", "bound", "off"}));
    settings.push_back(storage_setting());
    return settings;
}

MasOptions weighing(const Settings& settings) {
    return mas_options_from(
        settings, {.weighs_labels = true, .combinations = settings.number("combinations").value()});
}

MasOptions looking_ahead(const Settings& settings) {
    MasOptions mas_options = weighing(settings);
    mas_options.commitment = settings.decimal("commitment");
    return mas_options;
}

Algorithm optimiser(std::string_view name, std::string_view summary, std::vector<Setting> own,
                    MasOptions (*mas_options)(const Settings&)) {
    std::vector<Setting> settings = aas_settings();
    settings.push_back(reorder_setting({"off", "weak-commitment", "conflicts"}));
    settings.push_back(
        {"split", {"off", "on"}, "split each cost between a coarse replica and an exact one"});
    settings.insert(settings.begin(), own.begin(), own.end());
    Algorithm algorithm = member(name, summary, with_bounds(std::move(settings)), mas_options);
    algorithm.minimises = {Goal::Measure::sum};
    return algorithm;
}

std::vector<Setting> wdmac_settings() {
    return {consistency_setting({"arc", "bound"}),
            {"storage",
             {"4", "0", "1", "2", "3"},
             "as for dmac-abt, or also for each set of constraints counted (4)"},
            {"combinations", {"4"}, "under storage=4, the most such sets for one sender", 1}};
}

} // namespace

Algorithm aas0() {
    return member("aas0", "asynchronous aggregation search with one relaxed nogood", aas_settings(),
                  aggregating<Recording::merged>);
}

Algorithm aas1() {
    return member("aas1", "asynchronous aggregation search that keeps the valid nogoods",
                  aas_settings(), aggregating<Recording::valid>);
}

Algorithm aas2() {
    return member("aas2", "asynchronous aggregation search that keeps all nogoods", aas_settings(),
                  aggregating<Recording::all>);
}

Algorithm abtr() {
    return member("abtr", "asynchronous backtracking with reordering",
                  {reorder_setting({"weak-commitment", "conflicts"})}, by_owners);
}

Algorithm dmac_abt() {
    return member("dmac-abt", "asynchronous backtracking that maintains consistency",
                  {consistency_setting({"arc", "bound"}), storage_setting()}, by_owners);
}

Algorithm mas() {
    return member("mas", "aggregation, reordering and consistency together", mas_settings(),
                  aggregating<Recording::valid>);
}

Algorithm rmas() {
    std::vector<Setting> settings = mas_settings();
    settings.insert(
        settings.begin(),
        {"replicas", {"2", "3", "4"}, "how many stand for an agent, from coarse to exact"});
    return member("rmas", "mas with each agent as replicas that enforce ever finer abstractions",
                  std::move(settings), aggregating<Recording::valid>);
}

Algorithm rmas_bb() {
    return optimiser("rmas-bb", "asynchronous branch and bound on aggregates of one cost",
                     {consistency_setting({"off", "arc", "bound"}), storage_setting()},
                     aggregating<Recording::valid>);
}

Algorithm wdmac() {
    return optimiser("wdmac", "rmas-bb that maintains consistency on costs", wdmac_settings(),
                     weighing);
}

Algorithm adopt_pfc_mrdac() {
    std::vector<Setting> settings = wdmac_settings();
    settings.push_back({.key = "commitment",
                        .words = {"0.25"},
                        .help = "drop a proposal once it looks 1+N times as dear as another",
                        .least_number = 0,
                        .takes_decimals = true});
    return optimiser("adopt-pfc-mrdac", "wdmac that proposes what has the lowest bound",
                     std::move(settings), looking_ahead);
}

} // namespace discsp::mas
