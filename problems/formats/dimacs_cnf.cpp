#include "problems/formats/dimacs.hpp"
#include "problems/support/sorted.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace discsp {
namespace {

class CnfReader {
public:
    CnfReader(const Source& source, const Warn& warn)
        : lines_(source), header_(read_dimacs_header(lines_, "p cnf VARIABLES CLAUSES")),
          warn_(warn) {}

    Problem read() && {
        // SATLIB ends its files with a line of %.
        while (next_dimacs_line(lines_) && !lines_.text().starts_with('%')) {
            for (std::string_view line = lines_.text(); !line.empty();) {
                take(take_word(line));
            }
        }
        finish();
        add_numbered_variables(problem_, header_.variables, truth_);
        return std::move(problem_);
    }

private:
    /// A variable, and the value that fails to satisfy the clause.
    using Falsifier = std::pair<VariableId, Value>;

    void take(std::string_view word) {
        const auto literal = parse_number<std::int32_t>(word);
        if (!literal) {
            throw InputError(lines_.location(),
                             fmt::format("expected a literal or 0, not {}", in_quotes(word)));
        }
        if (clause_.empty()) {
            clause_start_ = lines_.location();
        }
        if (*literal == 0) {
            return end_clause();
        }
        const auto number = static_cast<std::size_t>(std::abs(std::int64_t{*literal}));
        if (number > header_.variables) {
            throw InputError(lines_.location(),
                             fmt::format("unknown variable {}: the header numbers them 1 to {}",
                                         number, header_.variables));
        }
        clause_.emplace_back(id_at<VariableId>(number - 1), *literal > 0 ? Value{0} : Value{1});
    }

    void end_clause() {
        if (clause_.empty() && clauses_ >= header_.items) {
            return; // a stray 0 after the last clause
        }
        ++clauses_;
        if (clause_.empty()) {
            warn_(clause_start_.annotate(
                fmt::format("clause {} is empty, so it cannot be satisfied", clauses_)));
        }
        sort_and_drop_repeats(clause_);
        const bool has_both_signs =
            std::ranges::adjacent_find(clause_, {}, &Falsifier::first) != clause_.end();
        if (!has_both_signs) {
            add_clause();
        }
        clause_.clear();
    }

    void add_clause() {
        std::vector<VariableId> scope;
        std::vector<Value> forbidden;
        for (const auto& [variable, value] : clause_) {
            scope.push_back(variable);
            forbidden.push_back(value);
        }
        RelationPtr& relation = by_signs_[forbidden];
        if (!relation) {
            relation = std::make_shared<const Relation>(
                std::vector(scope.size(), truth_), Table::forbidding(scope.size(), 1, forbidden));
        }
        problem_.constraints.add({.name = fmt::format("clause_{}", clauses_),
                                  .scope = std::move(scope),
                                  .relation = relation,
                                  .location = clause_start_});
    }

    void finish() {
        if (!clause_.empty()) {
            if (clauses_ + 1 < header_.items) {
                throw InputError(clause_start_, "the file ends in the middle of a clause");
            }
            warn_(clause_start_.annotate("the last clause does not end with 0"));
            end_clause();
        }
        if (clauses_ != header_.items) {
            warn_(
                header_.location.annotate(fmt::format("the header counts {}, but the file has {}",
                                                      counted(header_.items, "clause"), clauses_)));
        }
    }

    Lines lines_;
    DimacsHeader header_;
    const Warn& warn_;
    DomainPtr truth_ = Domain::range("truth", 0, 1);
    std::map<std::vector<Value>, RelationPtr> by_signs_;
    std::vector<Falsifier> clause_;
    Location clause_start_;
    std::size_t clauses_ = 0;
    Problem problem_;
};

} // namespace

Problem read_dimacs_cnf(const Source& source, const Warn& warn) {
    return CnfReader(source, warn).read();
}

} // namespace discsp
