#include "apps/cli/solution_file.hpp"

#include "apps/cli/output.hpp"
#include "problems/formats/input/encoding.hpp"
#include "problems/formats/input/source.hpp"
#include "problems/support/limits.hpp"
#include "problems/support/text.hpp"
#include "problems/support/unicode.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace discsp::cli {
namespace {

using nlohmann::json;

json parse(const Source& source) {
    std::vector<std::set<std::string>> keys;
    const auto watch = [&](int depth, json::parse_event_t event, const json& parsed) {
        if (static_cast<std::size_t>(depth) > limits::nesting()) {
            throw InputError(source.location, limits::nesting.refusal("the file is nested"));
        }
        if (event == json::parse_event_t::object_start) {
            keys.emplace_back();
        } else if (event == json::parse_event_t::object_end) {
            keys.pop_back();
        } else if (event == json::parse_event_t::key &&
                   !keys.back().insert(parsed.get<std::string>()).second) {
            throw InputError(source.location, fmt::format("the name {} is repeated",
                                                          in_quotes(parsed.get<std::string>())));
        }
        return true;
    };
    try {
        return json::parse(source.text, watch, /*allow_exceptions=*/true, /*ignore_comments=*/true);
    } catch (const json::parse_error& error) {
        const std::string_view cause = error.what();
        throw InputError(
            source.location.at_line(line_at(source.text, error.byte - 1)),
            fmt::format("this is not JSON: {}", cause.substr(cause.find(": ") + 2, 200)));
    } catch (const json::exception& error) {
        throw InputError(source.location, error.what());
    }
}

/// Renames what differs from a variable only in the composition of its accents.
void match_accents(json& assignment, const Problem& problem) {
    std::map<std::string, std::string> spellings;
    for (const auto& given : assignment.items()) {
        if (!is_ascii(given.key())) {
            spellings[with_composed_accents(given.key())] = given.key();
        }
    }
    for (const Variable& variable : problem.variables) {
        if (!assignment.contains(variable.name)) {
            if (const auto other = spellings.extract(with_composed_accents(variable.name))) {
                assignment[variable.name] = assignment.at(other.mapped());
                assignment.erase(other.mapped());
            }
        }
    }
}

std::optional<Value> value_called(const Domain& domain, const std::string& word) {
    if (const std::optional<Value> value = domain.find(word); value || is_ascii(word)) {
        return value;
    }
    const std::string composed = with_composed_accents(word);
    const auto found = std::ranges::find(domain.listed(), composed, [](const Literal& literal) {
        return with_composed_accents(to_text(literal));
    });
    return found != domain.listed().end() ? domain.find(to_text(*found)) : std::nullopt;
}

} // namespace

StoredSolution read_solution(const std::string& path, const Problem& problem) {
    const Source source = read_source(path, warn);
    json result = parse(source);
    if (!result.is_object() || !result["assignment"].is_object()) {
        throw InputError(source.location, "the result has no \"assignment\" of values to names");
    }
    json& assignment = result["assignment"];
    match_accents(assignment, problem);
    StoredSolution stored;
    for (const Variable& variable : problem.variables) {
        std::optional<Value> value;
        if (const auto given = assignment.find(variable.name); given == assignment.end()) {
            stored.faults.push_back(fmt::format("{} has no value", in_quotes(variable.name)));
        } else {
            const std::string word = given->is_string() ? given->get<std::string>() : given->dump();
            value = value_called(*variable.domain, word);
            if (!value) {
                stored.faults.push_back(fmt::format("{} is not in the domain of {}",
                                                    in_quotes(word), in_quotes(variable.name)));
            }
            assignment.erase(given);
        }
        stored.solution.add(value.value_or(no_value));
    }
    if (!assignment.empty()) {
        warn(source.location.annotate(fmt::format("{} not in the problem, such as {}",
                                                  counted(assignment.size(), "name"),
                                                  in_quotes(assignment.begin().key()))));
    }
    return stored;
}

} // namespace discsp::cli
