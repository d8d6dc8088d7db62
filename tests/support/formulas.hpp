#pragma once

#include "problems/support/random.hpp"

#include <fmt/core.h>

#include <string>
#include <vector>

namespace discsp::test {

/// Random expressions on five variables, of every kind that the engines encode.
class Formulas {
public:
    explicit Formulas(std::uint64_t seed) : random_(seed) {}

    std::string number(int depth) {
        if (depth == 0) {
            return random_.one_in(4) ? std::to_string(random_.below(4)) : variable();
        }
        return filled(
            pick({"(N + N)", "(N - N)", "(3 * N)", "(N * -2)", "(N * N)", "sum([N, N, N])",
                  "abs(N)", "min(N, N)", "max(N, N, N)", "(N if C else N)", "(C)",
                  "count([N, N, N], N)", "[N, N, N][abs(N) % 4]", "(N // 2)", "(N % 3)",
                  "(N and N)", "(-N)", "int(N / 2)"}),
            depth);
    }

    std::string condition(int depth) {
        return filled(depth == 0
                          ? pick({"(V < V)", "(V == 1)"})
                          : pick({"(N < N)", "(N <= N <= N)", "(N == N)", "(N != N)", "(N > N)",
                                  "(N >= N)", "(not C)", "(C and C)", "(C or C)", "(C if C else C)",
                                  "(N in [N, N])", "(N not in [N, 2])", "all_different(N, N, N)",
                                  "any([C, N])", "bool(N)", "no_overlap([V, V, N], [1, 2, abs(V)])",
                                  "cumulative([V, V, N], [2, abs(V), 1], [1, 2, abs(V)], N)"}),
                      depth);
    }

    std::string linear_number() {
        return filled(pick({"V", "V", "(V == 1)", "(2 * V - V)", "abs(V - V)", "max(V, V + 1)",
                            "min(V, V)", "count([V, V, V], 1)", "((V < V) * V)",
                            "[4, 0, 2, 5][abs(V)]", "(V * (V > 0))", "[V, V, 3, V][abs(V)]"}),
                      1);
    }

    std::string linear_condition() {
        return filled(
            pick({"V + V + V <= 3", "2 * V + 3 * V >= 4", "V + V == V + 1", "V != V",
                  "V - 2 * V + 3 * V <= V", "all_different(V, V, V)", "V <= 0 or V >= 1",
                  "0.3 * V + 0.1 * V <= 0.7", "2 * V + 2 * V == 3 + V", "V + V + V + V >= 8"}),
            1);
    }

    /// For `five_times`. Some of the orders make cycles.
    std::string timing() {
        return pick({"no_overlap([a, c, e], [2, 1, 1])", "no_overlap([b, d + 1, 2], [1, 2, 1])",
                     "cumulative([a, b, c, d, e], [2, 1, 2, 1, 1], [1, 2, 1, 1, 2], 3)",
                     "cumulative([a, c, d], [2, 2, 3], [1, 1, 1], 2)", "a + 1 <= b", "d > c",
                     "e >= max(b, d)", "b == a + 2", "a + 2 <= e or e + 1 <= a", "c != 1",
                     "b <= a + 2", "d <= c + 1", "b >= abs(a - 1)"});
    }

private:
    std::string variable() { return pick({"a", "b", "c", "d", "e"}); }

    std::string pick(const std::vector<std::string>& some) {
        return some[random_.below(some.size())];
    }

    std::string filled(const std::string& pattern, int depth) {
        std::string text;
        for (const char letter : pattern) {
            text += letter == 'N'   ? number(depth - 1)
                    : letter == 'C' ? condition(depth - 1)
                    : letter == 'V' ? variable()
                                    : std::string(1, letter);
        }
        return text;
    }

    Random random_;
};

inline std::string five_variables(const std::string& constraints) {
    return "domains: {r: {values: [-1 .. 2]}, l: {values: [3, 0, 1]}}\n"
           "variables: {a: {domain: r, agent: p}, b: {domain: l, agent: p}, c: {domain: r, agent: "
           "q},"
           " d: {domain: l, agent: q}, e: {domain: r, agent: s}}\nconstraints:\n" +
           constraints;
}

inline std::string five_times(const std::string& constraints) {
    return "domains: {r: {values: [-1 .. 2]}, l: {values: [0, 1, 2, 3]}}\n"
           "variables: {a: {domain: r, agent: p}, b: {domain: l, agent: p}, c: {domain: r, agent: "
           "q},"
           " d: {domain: l, agent: q}, e: {domain: l, agent: s}}\nconstraints:\n" +
           constraints;
}

/// `count` variables from 0 to `most`, dealt to `agents` in turn.
inline std::string numbered(int count, int most, int agents, const std::string& constraints) {
    std::string text = fmt::format("domains: {{d: {{values: [0 .. {}]}}}}\nvariables:\n", most);
    for (int at = 0; at < count; ++at) {
        text += fmt::format("  x{}: {{domain: d, agent: p{}}}\n", at, at % agents);
    }
    return text + "constraints:\n" + constraints;
}

inline std::string listed(int count, const std::string& pattern,
                          const std::string& separator = ", ") {
    std::string text;
    for (int at = 0; at < count; ++at) {
        text += (at > 0 ? separator : "") + fmt::format(fmt::runtime(pattern), at, at % 7 + 1);
    }
    return text;
}

} // namespace discsp::test
