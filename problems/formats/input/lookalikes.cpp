#include "problems/formats/input/lookalikes.hpp"

#include "problems/formats/input/encoding.hpp"
#include "problems/support/unicode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <optional>
#include <unordered_map>
#include <utility>

namespace discsp {
namespace {

struct Lookalike {
    std::string (*replaced)(std::string_view);
    std::string_view name;
    std::string_view read_as;
};

constexpr Lookalike special_spaces{with_plain_spaces, "a non-breaking or other special space",
                                   "all such spaces are read as plain ones"};
constexpr Lookalike separate_accents{with_composed_accents,
                                     "an accent that is not composed with its letter",
                                     "all accents are read as composed"};
constexpr Lookalike special_signs{with_plain_signs,
                                  "a curly quote, a long dash or a full-width character",
                                  "all such signs are read as plain ones"};

bool are_ascii(std::span<const Source> sources) {
    return std::ranges::all_of(sources, is_ascii, &Source::text);
}

/// Replaces one kind of lookalike, and says where the first was, if there was any.
std::optional<std::string> replace_in(std::vector<Source>& sources, const Lookalike& kind) {
    std::optional<std::string> first;
    for (Source& source : sources) {
        std::string text = kind.replaced(source.text);
        if (!first && text != source.text) {
            const auto same = std::ranges::mismatch(text, source.text).in1 - text.begin();
            first = source.location.at_line(line_at(text, static_cast<std::size_t>(same)))
                        .annotate(fmt::format("this line has {}", kind.name));
        }
        source.text = std::move(text);
    }
    return first;
}

/// One call of a reader, with its warnings held back.
struct Attempt {
    std::vector<std::string> warnings;
    std::optional<InputError> error;

    Attempt(std::span<const Source> sources, const ReadSources& read) {
        try {
            read(sources, [this](const std::string& warning) { warnings.push_back(warning); });
        } catch (const InputError& thrown) {
            error = thrown;
        }
    }
};

bool is_word_part(unsigned char byte) {
    return byte >= 0x80 || std::isalnum(byte) != 0 || byte == '_';
}

bool mixes_compositions(std::span<const Source> sources) {
    std::unordered_map<std::string, std::string_view> spellings;
    for (const Source& source : sources) {
        for (auto at = source.text.begin(); at != source.text.end();) {
            const auto start = std::find_if(at, source.text.end(), is_word_part);
            at = std::find_if_not(start, source.text.end(), is_word_part);
            const std::string_view word(start, at);
            if (!is_ascii(word) &&
                spellings.try_emplace(with_composed_accents(word), word).first->second != word) {
                return true;
            }
        }
    }
    return false;
}

} // namespace

void read_despite_lookalikes(std::span<const Source> sources, const Warn& warn,
                             const ReadSources& read) {
    if (are_ascii(sources)) {
        return read(sources, warn);
    }
    Attempt first(sources, read);
    if (!first.error) {
        std::ranges::for_each(first.warnings, std::cref(warn));
        return;
    }
    std::vector<Source> plainer(sources.begin(), sources.end());
    std::vector<std::string> replacements;
    std::string last_error = first.error->what();
    for (const Lookalike& kind : {special_spaces, separate_accents, special_signs}) {
        const std::optional<std::string> found = replace_in(plainer, kind);
        if (!found) {
            continue;
        }
        replacements.push_back(fmt::format("{}; {}", *found, kind.read_as));
        const Attempt next(plainer, read);
        if (!next.error) {
            std::ranges::for_each(replacements, std::cref(warn));
            std::ranges::for_each(next.warnings, std::cref(warn));
            return;
        }
        if (std::exchange(last_error, next.error->what()) != next.error->what()) {
            first.warnings.push_back(*found + ", which may be the cause of the error");
        }
    }
    std::ranges::for_each(first.warnings, std::cref(warn));
    throw InputError(*first.error);
}

std::vector<Source> with_accents_unified(std::span<const Source> sources, const Warn& warn) {
    if (are_ascii(sources) || !mixes_compositions(sources)) {
        return {};
    }
    std::vector<Source> unified(sources.begin(), sources.end());
    if (const std::optional<std::string> found = replace_in(unified, separate_accents)) {
        warn(fmt::format("{}; {}", *found, separate_accents.read_as));
    }
    return unified;
}

void warn_of_separate_accents(std::span<const Source> sources, const Warn& warn) {
    if (are_ascii(sources)) {
        return;
    }
    std::vector<Source> copies(sources.begin(), sources.end());
    if (const std::optional<std::string> found = replace_in(copies, separate_accents)) {
        warn(*found + "; a name matches another party's only if their composition is the same");
    }
}

} // namespace discsp
