#pragma once

#include "problems/generators/building/draft.hpp"
#include "problems/generators/joint/families.hpp"
#include "problems/support/random.hpp"

#include <fmt/format.h>

#include <array>

namespace discsp::joint_family {

using Names = std::vector<std::string>;

/// An agent, with the name that those of its variables and constraints start with.
struct Owner {
    AgentId id;
    std::string name;
};

/// A draft in which every variable comes with its value in the planted solution.
class InstanceDraft : private ProblemDraft {
public:
    using ProblemDraft::cost;
    using ProblemDraft::cost_table;
    using ProblemDraft::ProblemDraft;
    using ProblemDraft::require;

    Owner owner(const std::string& name) { return {agent(name), name}; }

    /// `planted` is a position in `domain`. Gives the name back.
    std::string variable(std::string name, DomainPtr domain, const Owner& owner,
                         std::size_t planted) {
        ProblemDraft::variable(name, std::move(domain), owner.id);
        planted_.add(id_at<Value>(planted));
        return name;
    }

    Instance finish() && { return {std::move(*this).ProblemDraft::finish(), std::move(planted_)}; }

private:
    Solution planted_;
};

/// A family's dimensions at each size.
template <class Shape>
Shape shape_at(std::size_t size, const std::array<Shape, 3>& shapes) {
    if (size < 1 || size > shapes.size()) {
        throw InputError(fmt::format("the size must be from 1 to {}, not {}", shapes.size(), size));
    }
    return shapes[size - 1];
}

inline DomainPtr numbers(std::string name, std::size_t first, std::size_t last) {
    return Domain::range(std::move(name), static_cast<std::int64_t>(first),
                         static_cast<std::int64_t>(last));
}

/// `ward1` for the index 0, and so on.
inline std::string numbered(std::string_view stem, std::size_t index) {
    return fmt::format("{}{}", stem, index + 1);
}

/// `[a, b, c]`, for an expression.
template <class Items>
std::string list_of(const Items& items) {
    return fmt::format("[{}]", fmt::join(items, ", "));
}

/// `a + b + c`.
inline std::string sum_of(const Names& terms) {
    return terms.empty() ? "0" : fmt::to_string(fmt::join(terms, " + "));
}

inline bool by_chance(std::uint64_t percent, Random& random) {
    return random.below(100) < percent;
}

template <class T>
T one_of(std::initializer_list<T> choices, Random& random) {
    return std::data(choices)[random.below(choices.size())];
}

} // namespace discsp::joint_family
