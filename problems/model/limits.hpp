#pragma once

#include <cstddef>

/// The largest input that is accepted. `docs/problem-files.md` lists these for users.
namespace discsp::limits {

inline constexpr std::size_t file_bytes = 1'000'000'000;
inline constexpr std::size_t variables = 5'000'000;
inline constexpr std::size_t domain_size = 10'000'000;
inline constexpr std::size_t nesting = 200;
inline constexpr std::size_t forall_cases = 1'000'000;

/// Nodes that a YAML file may gain by repeating aliases.
inline constexpr std::size_t aliased_nodes = 50'000'000;

/// The sum of the squares of all arities: each agent in a constraint hears from every other.
inline constexpr std::size_t links = 100'000'000;

/// Constraints plus table rows that a generator may make.
inline constexpr std::size_t generated_items = 20'000'000;

} // namespace discsp::limits
