#include "algorithms/engine/cdcl/branching.hpp"

#include <utility>

namespace discsp::cdcl {

void Branching::bump(Lit lit) {
    Variable& variable = variables_[variable_of(lit)];
    variable.activity += increment_;
    if (variable.place != absent) {
        sift_up(variable_of(lit), variable.place);
    }
}

/// Later bumps count for more, which comes to the same as lowering every activity.
void Branching::decay() {
    constexpr double growth = 1 / 0.95;
    constexpr double largest = 1e100;
    increment_ *= growth;
    if (increment_ > largest) {
        increment_ /= largest;
        for (Variable& variable : variables_) {
            variable.activity /= largest;
        }
    }
}

std::optional<Branching::Candidate> Branching::best(const Trail& trail) {
    while (!heap_.empty() && !trail.is_open(static_cast<Lit>(heap_.front()))) {
        pop();
    }
    if (heap_.empty() || variables_[heap_.front()].activity == 0) {
        return std::nullopt;
    }
    const Variable& first = variables_[heap_.front()];
    return Candidate{first.target != 0 ? first.target : first.last, first.activity};
}

void Branching::put(std::size_t variable, std::size_t place) {
    heap_[place] = static_cast<std::uint32_t>(variable);
    variables_[variable].place = static_cast<std::uint32_t>(place);
}

void Branching::insert(std::size_t variable) {
    heap_.emplace_back();
    sift_up(variable, heap_.size() - 1);
}

void Branching::sift_up(std::size_t variable, std::size_t place) {
    const double activity = variables_[variable].activity;
    for (; place > 0 && variables_[heap_[(place - 1) / 2]].activity < activity;
         place = (place - 1) / 2) {
        put(heap_[(place - 1) / 2], place);
    }
    put(variable, place);
}

void Branching::pop() {
    variables_[heap_.front()].place = absent;
    const std::size_t last = heap_.back();
    heap_.pop_back();
    if (heap_.empty()) {
        return;
    }
    const auto activity_at = [&](std::size_t place) { return variables_[heap_[place]].activity; };
    std::size_t place = 0;
    for (std::size_t child = 1; child < heap_.size(); child = 2 * place + 1) {
        child += child + 1 < heap_.size() && activity_at(child + 1) > activity_at(child) ? 1U : 0U;
        if (activity_at(child) <= variables_[last].activity) {
            break;
        }
        put(heap_[child], std::exchange(place, child));
    }
    put(last, place);
}

} // namespace discsp::cdcl
