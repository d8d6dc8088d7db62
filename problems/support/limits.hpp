#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <string>
#include <string_view>

namespace discsp {

/// A bound on the input that this process accepts, from a file or from a peer. Like a limit of the
/// operating system it holds for the whole process, and is set before any input is read.
class Limit {
public:
    constexpr Limit(std::string_view name, std::string_view unit, std::size_t usual,
                    std::size_t ceiling)
        : name_(name), unit_(unit), ceiling_(ceiling), value_(usual) {}

    [[nodiscard]] std::size_t operator()() const { return value_.load(std::memory_order_relaxed); }
    [[nodiscard]] std::string_view name() const { return name_; }

    /// Throws `InputError` past what the program can represent.
    void set(std::size_t value);

    /// "`subject` more than the limit of 5 values", and how to raise it.
    [[nodiscard]] std::string refusal(std::string_view subject) const;

    /// Throws that as an `InputError` if `count` is past the limit.
    void enforce(std::size_t count, std::string_view subject) const;

private:
    std::string_view name_;
    std::string_view unit_;
    std::size_t ceiling_;
    std::atomic<std::size_t> value_;
};

/// `docs/reference/formats.md` lists these for users.
namespace limits {

inline constexpr std::size_t most_ids = 2'000'000'000;
inline constexpr std::size_t vast = std::size_t{1} << 48U;

inline Limit file_bytes{"file", "bytes", 1'000'000'000, vast};
inline Limit unpacked_bytes{"unpacked", "bytes", 1'000'000'000, vast};
inline Limit variables{"variables", "variables", 5'000'000, most_ids};
inline Limit domain_size{"domain", "values", 10'000'000, most_ids};
inline Limit table_rows{"table", "tuples", 20'000'000, vast};
inline Limit forall_cases{"forall", "cases", 1'000'000, vast};

/// Trees are walked by recursion, so the ceiling is what a thread's stack holds.
inline Limit nesting{"nesting", "levels", 200, 1'000};

/// Nodes that a YAML file may gain by repeating aliases.
inline Limit aliased_nodes{"aliases", "nodes", 50'000'000, vast};

/// What the compact forms of one file may expand to: ranges, templates and global constraints.
inline Limit terms{"terms", "terms", 50'000'000, vast};

/// The sum of the squares of all arities: each agent in a constraint hears from every other.
inline Limit links{"links", "links", 100'000'000, vast};

/// The solutions that one agent may list under `local=solutions`.
inline Limit local_solutions{"local-solutions", "local solutions", 100'000, most_ids};

inline constexpr std::array all{&file_bytes, &unpacked_bytes, &variables,      &domain_size,
                                &table_rows, &forall_cases,   &nesting,        &aliased_nodes,
                                &terms,      &links,          &local_solutions};

/// Constraints plus table rows that a generator may make.
inline constexpr std::size_t generated_items = 20'000'000;

} // namespace limits
} // namespace discsp
