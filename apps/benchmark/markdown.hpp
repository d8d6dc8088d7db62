#pragma once

#include "apps/benchmark/trials.hpp"
#include "apps/process/process.hpp"

namespace discsp::benchmark {

constexpr double megabyte = 1024 * 1024;

/// Three significant digits, or a whole number with commas.
std::string figure(double number);

/// "1.52 (1.48 to 1.61)": the median, the least and the most.
std::string spread(const Sample& sample);

std::string as_code(std::string_view text);

void print_paragraph(std::string_view text);

/// Starts a table, under a paragraph that says what it holds.
void print_head(std::string_view caption, const Words& columns);
void print_row(const Words& cells);

} // namespace discsp::benchmark
