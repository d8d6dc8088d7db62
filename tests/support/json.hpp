#pragma once

#include "tests/support/process.hpp"

#include <nlohmann/json.hpp>

namespace discsp::test {

using Json = nlohmann::json;

/// What a finished command printed, which must be one JSON value, with its exit code as "exit".
inline Json json_of(const Finished& finished) {
    Json result = Json::parse(finished.out);
    if (result.is_object()) {
        result["exit"] = finished.code;
    }
    return result;
}

inline Json run_json(Words arguments, const std::string& input = "") {
    arguments.emplace_back("--json");
    return json_of(run(arguments, input));
}

} // namespace discsp::test
