#include "problems/expression/parse.hpp"
#include "problems/expression/print.hpp"
#include "problems/formats/read.hpp"
#include "problems/formats/wcsp/writer.hpp"
#include "problems/formats/yaml/writer.hpp"
#include "problems/model/checker.hpp"
#include "problems/support/limits.hpp"
#include "problems/support/random.hpp"

#include <algorithm>

#ifndef DISCSP_FUZZ_PARSER
#define DISCSP_FUZZ_PARSER "any"
#endif

/// Any input must be read or refused with an `InputError`, and what is read must survive being
/// written and read back. Any other exception is a finding.
namespace discsp {
namespace {

constexpr std::size_t nesting = 40;

/// Small limits let the fuzzer reach them, and keep each input quick.
void lower_limits() {
    for (Limit* const limit : limits::all) {
        limit->set(limit == &limits::nesting ? nesting : 3'000);
    }
    limits::file_bytes.set(100'000);
    limits::unpacked_bytes.set(100'000);
    limits::forall_cases.set(100);
}

/// What is written may be larger and deeper than what was read.
void raise_limits() {
    for (Limit* const limit : limits::all) {
        limit->set(limit == &limits::nesting ? 10 * nesting : 10'000'000);
    }
}

void expect(bool holds, const std::string& written) {
    if (!holds) {
        throw std::logic_error("this does not read back the same:\n" + written);
    }
}

std::string verdict(const Problem& problem) {
    Random random(1);
    Solution solution;
    for (const Variable& variable : problem.variables) {
        solution.add(id_at<Value>(random.below(variable.domain->size())));
    }
    try {
        const Check checked = check(problem, solution);
        return checked.cost ? checked.cost->text() : std::to_string(checked.violated.size()) + "!";
    } catch (const InputError&) {
        return "no value";
    }
}

void try_code(const std::string& text) {
    ParsedExpression parsed;
    try {
        parsed = parse_code(text);
    } catch (const InputError&) {
        return;
    }
    raise_limits();
    const std::string printed = print_expression(parsed.expression, parsed.names);
    const ParsedExpression again = parse_code(printed);
    expect(again.names.size() == parsed.names.size(), printed);
}

void try_file(std::string_view parser, const std::string& bytes) {
    ReadOptions options{3};
    if (const auto* const name = std::ranges::find(format_names, parser);
        name != format_names.end()) {
        options.format = static_cast<Format>(name - format_names.begin());
    }
    Problem problem;
    try {
        problem = read_problem(std::vector{decode_source("input", bytes, options.warn)}, options);
        if (parser == "any") {
            write_wcsp(problem);
        }
    } catch (const InputError&) {
        return;
    }
    raise_limits();
    const std::string written = write_yaml(problem);
    const Problem again = read_problem(std::vector{decode_source("written", written, {})}, {});
    expect(verdict(again) == verdict(problem), written);
}

} // namespace
} // namespace discsp

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    constexpr std::string_view parser = DISCSP_FUZZ_PARSER;
    const std::string bytes(data, data + size);
    discsp::lower_limits();
    if (parser == "code") {
        discsp::try_code(bytes);
    } else {
        discsp::try_file(parser, bytes);
    }
    return 0;
}
