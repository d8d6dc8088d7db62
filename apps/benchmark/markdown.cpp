#include "apps/benchmark/markdown.hpp"

#include "problems/support/text.hpp"

#include <fmt/format.h>

#include <cmath>

namespace discsp::benchmark {

std::string figure(double number) {
    if (number >= 100 && std::isfinite(number)) {
        return with_commas(static_cast<std::size_t>(std::round(number)));
    }
    const int magnitude =
        std::isnormal(number) ? static_cast<int>(std::floor(std::log10(std::abs(number)))) : 2;
    return fmt::format("{:.{}f}", number, std::max(2 - magnitude, 0));
}

std::string spread(const Sample& sample) {
    const std::string least = figure(sample.min());
    const std::string most = figure(sample.max());
    return least == most ? least
                         : fmt::format("{} ({} to {})", figure(median(sample)), least, most);
}

std::string as_code(std::string_view text) {
    return fmt::format("`{}`", text);
}

void print_paragraph(std::string_view text) {
    fmt::print("\n{}\n", text);
}

void print_head(std::string_view caption, const Words& columns) {
    print_paragraph(caption);
    fmt::print("\n");
    print_row(columns);
    fmt::print("|{}|\n", fmt::join(Words(columns.size(), "---"), "|"));
}

void print_row(const Words& cells) {
    fmt::print("| {} |\n", fmt::join(cells, " | "));
}

} // namespace discsp::benchmark
