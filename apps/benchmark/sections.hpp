#pragma once

#include "apps/process/process.hpp"

#include <cstddef>

/// Each section runs fixed, seeded workloads and prints tables in Markdown.
namespace discsp::benchmark {

struct JointOptions {
    /// Kinds for `discsp generate`, each at one size and with the seeds from 1.
    Words families;
    std::size_t size = 0;
    std::size_t seeds = 0;
    /// The paths of further problems.
    Words files;
    /// The longest time limit.
    double seconds = 0;
    /// Empty if it was not given.
    Words cp_sat;
};

struct Options {
    std::size_t repeats = 3;
    /// Tiny sizes, which show that a section works and measure nothing of worth.
    bool is_quick = false;
    /// The commands that start the other solvers; empty if they were not given.
    Words pydcop;
    Words frodo;
    JointOptions joint;

    template <class T>
    [[nodiscard]] T sized(T full, T tiny) const {
        return is_quick ? tiny : full;
    }
};

void reading(const Options& options);
void messages(const Options& options);
void cycles(const Options& options);
void threads(const Options& options);
void nodes(const Options& options);
void scale(const Options& options);
void peers(const Options& options);
void central(const Options& options);
void joint(const Options& options);
void endurance(const Options& options);

} // namespace discsp::benchmark
