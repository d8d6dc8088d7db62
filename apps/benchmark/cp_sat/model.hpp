#pragma once

#include "apps/benchmark/cp_sat/linear_form.hpp"
#include "problems/expression/expression.hpp"

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace discsp::benchmark::cp_sat {

using Forms = std::vector<LinearForm>;

struct Bounds {
    std::int64_t least;
    std::int64_t most;
};

struct Task {
    LinearForm start;
    std::int64_t duration;
    std::int64_t demand;
};

/// Builds a `CpModelProto`, in the text format of protocol buffers.
class Model {
public:
    Var variable(Bounds bounds, std::string_view name = "");
    [[nodiscard]] Bounds bounds_of(const LinearForm& form) const;

    /// Both compare `form` with 0. A truth is 1 if the comparison holds, and otherwise 0.
    void require(const LinearForm& form, Comparator comparator);
    Var truth(const LinearForm& form, Comparator comparator);

    Var maximum(const Forms& forms);
    Var product(const LinearForm& left, const LinearForm& right);
    /// From 0 to just below `divisor`, as in Python.
    Var remainder(const LinearForm& dividend, std::int64_t divisor);

    void all_different(const Forms& forms);
    void cumulative(const std::vector<Task>& tasks, std::int64_t capacity);
    /// `cells` holds the allowed tuples, one after another.
    void table(const std::vector<Var>& variables, const std::vector<std::int64_t>& cells);

    void minimise(const LinearForm& objective);

    [[nodiscard]] std::string text() const { return variables_ + constraints_ + objective_; }

private:
    /// Gives its index.
    std::size_t add(const std::string& constraint);

    IdVector<Var, Bounds> bounds_;
    std::unordered_map<std::string, Var> truths_;
    std::size_t constraint_count_ = 0;
    std::string variables_;
    std::string constraints_;
    std::string objective_;
};

} // namespace discsp::benchmark::cp_sat
