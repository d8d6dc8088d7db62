#pragma once

#include "problems/formats/building/fitted_table.hpp"
#include "problems/formats/xcsp/functional.hpp"
#include "problems/formats/xcsp/xml.hpp"

#include <string>
#include <unordered_map>

/// What the constraints of an XCSP 2.1 file refer to.
namespace discsp {

struct Xcsp2Relation {
    Xcsp2Relation(const XmlElement& relation, bool is_maximised, const Warn& warn);

    ListedTuples tuples;
    bool is_soft;
    /// Whether it is soft and has no `defaultCost`. FRODO then forbids what is not listed.
    bool lacks_default = false;
};

enum class Xcsp2Dialect : std::uint8_t {
    specification,
    frodo,
    /// It has agents, as FRODO's files do, but does not name FRODO as its format.
    perhaps_frodo,
};

/// A predicate, or a function that gives a cost.
class Xcsp2Formula {
public:
    Xcsp2Formula(const XmlElement& definition, Xcsp2Dialect dialect, Budget& budget,
                 const Warn& warn);

    [[nodiscard]] bool is_cost() const { return is_cost_; }
    [[nodiscard]] Expression applied_to(const term::Terms& arguments, Budget& budget) const;

private:
    void settle_kind(Budget& budget, const Warn& warn);
    [[nodiscard]] term::Terms resolve(std::string_view word, const term::Terms& arguments) const;

    bool is_cost_;
    bool is_frodo_;
    std::unordered_map<std::string, std::size_t> parameters_;
    std::string text_;
    Location location_;
};

/// Warns if `element` has the attribute `key`, and it is not `actual`.
void check_count(const XmlElement& element, const char* key, std::size_t actual, const Warn& warn);

Cost xcsp2_cost(std::string_view text);

} // namespace discsp
