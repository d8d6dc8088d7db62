#include "problems/formats/yaml/joined.hpp"

#include "problems/formats/input/encoding.hpp"

#include <algorithm>
#include <iterator>

namespace discsp {

std::string joined_text(std::span<const Source> sources) {
    std::string text;
    for (const Source& source : sources) {
        text += source.text;
        text += source.text.ends_with('\n') ? "" : "\n";
    }
    return text;
}

JoinedLines::JoinedLines(std::span<const Source> sources) {
    std::size_t before = 0;
    for (const Source& source : sources) {
        files_.push_back(source.location.at_line(before));
        before += line_at(source.text, source.text.size()) - (source.text.ends_with('\n') ? 1 : 0);
    }
}

Location JoinedLines::location_of(std::size_t line) const {
    const Location& file = *std::prev(std::ranges::lower_bound(files_, line, {}, &Location::line));
    return file.at_line(line - file.line);
}

} // namespace discsp
