#include "algorithms/solve/portfolio/stage_settings.hpp"

#include "algorithms/protocols/catalogue.hpp"
#include "problems/support/sorted.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace discsp::automatic {
namespace {

bool takes(std::string_view algorithm, const Settings::Values::value_type& given) {
    const Setting* const setting = find_algorithm(algorithm).setting(given.first);
    return setting != nullptr && setting->allows(given.second);
}

} // namespace

Settings::Values settings_for(const Stage& stage, const Settings::Values& given) {
    Settings::Values values = given;
    std::erase_if(values, [&](const auto& each) { return !takes(stage.algorithm, each); });
    values.insert(stage.settings.begin(), stage.settings.end());
    return values;
}

void check_settings(std::string_view algorithm, const Settings::Values& given) {
    if (algorithm != "auto") {
        std::ignore = find_algorithm(algorithm).settings_from(given);
        return;
    }
    for (const auto& setting : given) {
        if (std::ranges::any_of(repertoire,
                                [&](const char* name) { return takes(name, setting); })) {
            continue;
        }
        std::vector<std::string> keys;
        for (const char* const name : repertoire) {
            for (const Setting& known : find_algorithm(name).settings) {
                if (keys.emplace_back(known.key) == setting.first) {
                    std::ignore =
                        find_algorithm(name).settings_from({setting}); // says what is wrong
                }
            }
        }
        sort_and_drop_repeats(keys);
        throw InputError(fmt::format("auto runs no algorithm with the setting {}{}",
                                     in_quotes(setting.first),
                                     suggestion_or_choices(setting.first, keys)));
    }
}

} // namespace discsp::automatic
