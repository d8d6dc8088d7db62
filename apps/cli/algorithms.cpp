#include "algorithms/protocols/catalogue.hpp"
#include "apps/cli/command.hpp"
#include "apps/cli/json.hpp"
#include "apps/cli/output.hpp"

#include <fmt/core.h>

namespace discsp::cli {
namespace {

bool is_complete(const Algorithm& algorithm) {
    return algorithm.is_complete(algorithm.settings_from({}));
}

Json as_json() {
    Json list = Json::array();
    for (const Algorithm& algorithm : algorithms()) {
        Json settings = Json::array();
        for (const Setting& setting : algorithm.settings) {
            settings.push_back({{"key", setting.key},
                                {"default", setting.default_text()},
                                {"words", setting.words},
                                {"takes_number", setting.least_number.has_value()},
                                {"help", setting.help}});
        }
        list.push_back({{"name", algorithm.name},
                        {"complete", is_complete(algorithm)},
                        {"summary", algorithm.summary},
                        {"settings", std::move(settings)}});
    }
    return list;
}

std::string as_text() {
    std::string text;
    for (const Algorithm& algorithm : algorithms()) {
        text += fmt::format("{}: {} ({})\n", algorithm.name, algorithm.summary,
                            is_complete(algorithm) ? "complete" : "incomplete");
        for (const Setting& setting : algorithm.settings) {
            text += fmt::format("  --set {}={} (default {})\n      {}\n", setting.key,
                                setting.choices_text(), setting.default_text(), setting.help);
        }
        text += '\n';
    }
    return text + "The default, auto, runs some of these in turn, chosen by the problem's shape.\n"
                  "It passes each --set to those of them that take it.\n";
}

} // namespace

Command algorithms_command() {
    return {"algorithms",
            "",
            "list the algorithms and their settings",
            {json_flag},
            "  discsp algorithms\n",
            [](const Arguments& arguments) {
                arguments.refuse_operands();
                print(arguments.has("json") ? json_line(as_json()) : as_text());
                return success;
            }};
}

} // namespace discsp::cli
