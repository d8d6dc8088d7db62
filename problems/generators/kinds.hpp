#pragma once

#include "problems/model/problem.hpp"

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace discsp {

struct GeneratorParameter {
    std::string_view name;
    /// What its value is called in the help; empty for a switch.
    std::string_view value;
    std::string_view help;
    /// Empty if it has none, or if that depends on the others.
    std::string_view by_default = {};
    /// Whether it is an error to give any other with it.
    bool stands_alone = false;
};

/// The text given for some parameters. A switch is `true` or `false`.
using GeneratorArguments = std::map<std::string, std::string, std::less<>>;

/// One row of the table from which `discsp generate` and experiments list and make problems.
struct GeneratorKind {
    std::string_view name;
    std::vector<GeneratorParameter> parameters;
    /// It is given every parameter that has a default.
    Problem (*make)(const GeneratorArguments&, std::uint64_t seed);

    /// Throws `InputError` for unknown or conflicting parameters, or a value that no problem has.
    [[nodiscard]] Problem generate(GeneratorArguments arguments, std::uint64_t seed) const;
};

std::span<const GeneratorKind> generator_kinds();

/// Throws `InputError`.
const GeneratorKind& find_generator(std::string_view name);

} // namespace discsp
