#include "problems/formats/foreign.hpp"

#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <initializer_list>

namespace discsp {
namespace {

using Prefixes = std::initializer_list<std::string_view>;

bool starts_with_any(std::string_view text, Prefixes prefixes) {
    return std::ranges::any_of(prefixes, [&](auto prefix) { return text.starts_with(prefix); });
}

bool mentions(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

/// `text` from its first line that is neither blank nor a comment.
std::string_view after_comments(std::string_view text, char comment) {
    for (text = trimmed(text); text.starts_with(comment); text = trimmed(text)) {
        take_until(text, '\n');
    }
    return text;
}

bool is_flatzinc(std::string_view text) {
    text = after_comments(text, '%');
    if (text.starts_with('{')) { // its JSON form
        return mentions(text, "\"solve\"") && mentions(text, "\"method\"") &&
               !mentions(text, "domains");
    }
    return starts_with_any(text, {"var ", "array ", "array[", "predicate ", "constraint ", "solve ",
                                  "int:", "bool:", "float:", "set of ", "include \""}) &&
           mentions(text, ";") && mentions(text, "solve") && !mentions(text, "variables:");
}

bool is_cfn(std::string_view text) {
    text = after_comments(text, '#');
    return text.starts_with('{') && mentions(text, "mustbe") && mentions(text, "functions") &&
           !mentions(text, "domains");
}

/// An objective or a constraint such as `+1 x1 -2 ~x2 >= 1;`.
bool is_opb(std::string_view text) {
    std::string_view statements = after_comments(text, '*');
    if (starts_with_any(statements, {"min:", "max:", "soft:"})) {
        take_until(statements, ':');
    }
    const std::string_view first = take_until(statements, ';');
    return trimmed(text).starts_with("* #variable=") ||
           (first.find_first_not_of("0123456789+-~*x<>= \t\n") == std::string_view::npos &&
            mentions(first, "x") && mentions(text, ";"));
}

/// A wcsp problem may have the same name, but then its counts follow on the same line.
bool is_uai(std::string_view text) {
    text = after_comments(text, '#');
    const std::string_view kind = trimmed(take_until(text, '\n'));
    return (kind == "MARKOV" || kind == "BAYES") && parse_number<std::size_t>(take_word(text));
}

struct ForeignFormat {
    std::string_view name;
    std::string_view extension;
    /// Null if only the extension tells.
    bool (*fits)(std::string_view text);
};

constexpr auto foreign_formats = std::to_array<ForeignFormat>({
    {"MiniZinc", ".mzn", nullptr},
    {"FlatZinc", ".fzn", is_flatzinc},
    {"toulbar2's CFN", ".cfn", is_cfn},
    {"the pseudo-Boolean OPB", ".opb", is_opb},
    {"the pseudo-Boolean WBO", ".wbo", nullptr},
    {"UAI", ".uai", is_uai},
    {"CPLEX's LP", ".lp", nullptr},
    {"MPS", ".mps", nullptr},
    {"SMT-LIB", ".smt2", nullptr},
});

[[noreturn]] void refuse_as(const ForeignFormat& format, const Source& source) {
    throw InputError(source.location.at_line(1),
                     fmt::format("{} format is not supported; discsp reads YAML, XCSP, wcsp, WCNF, "
                                 "and DIMACS CNF and graphs",
                                 format.name));
}

} // namespace

void refuse_foreign_content(const Source& source) {
    for (const ForeignFormat& format : foreign_formats) {
        if (format.fits != nullptr && format.fits(source.text)) {
            refuse_foreign_extension(source);
            refuse_as(format, source);
        }
    }
}

void refuse_foreign_extension(const Source& source) {
    const auto* const named =
        std::ranges::find(foreign_formats, lower_case(unpacked_name(source).extension().string()),
                          &ForeignFormat::extension);
    if (named != foreign_formats.end()) {
        refuse_as(*named, source);
    }
}

} // namespace discsp
