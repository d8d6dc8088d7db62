#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <variant>
#include <vector>

/// Building or loading a problem, and solving it. The library never prints, exits or handles a
/// signal, and any number of solves may run at once. Fields may be added to the end of a struct.
namespace discsp {

/// A value of a variable, with the type that it was given.
using Literal = std::variant<bool, std::int64_t, double, std::string>;

/// A cost. Whole ones are exact.
using Number = std::variant<std::int64_t, double>;

/// A problem that cannot be read or built. The message names the place and the cause.
class ModelError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Variables and constraints, and the agents that hold them. A member that fails throws
/// `ModelError`, and leaves the model as it was.
///
/// A variable without an `agent` is an agent of its own. A constraint with one is known to that
/// agent alone, and any other to every owner of one of its variables.
class Model {
public:
    /// Is given one value for each of the constraint's variables. It must give the same answer for
    /// the same values, and may be called from several threads at once.
    using Test = std::function<bool(std::span<const Literal>)>;

    Model();
    Model(const Model& other);
    Model& operator=(const Model& other);
    ~Model();

    /// Reads any file that the command does. `colors` is for a DIMACS graph.
    static Model load(const std::vector<std::string>& paths, std::size_t colors = 0);

    /// The same for a file's text.
    static Model parse(const std::string& text, std::size_t colors = 0);

    /// What reading the files warned of.
    [[nodiscard]] const std::vector<std::string>& warnings() const;

    void add_variable(const std::string& name, std::vector<Literal> values,
                      const std::string& agent = "");

    /// A variable over the integers from `first` to `last`.
    void add_integer(const std::string& name, std::int64_t first, std::int64_t last,
                     const std::string& agent = "");

    /// A hard constraint in the expression language of problem files.
    void require(const std::string& name, const std::string& expression,
                 const std::string& agent = "");

    /// A hard constraint as code. A model with one cannot be solved on nodes.
    void require_that(const std::string& name, const std::vector<std::string>& variables, Test test,
                      const std::string& agent = "");

    void add_value(const std::string& variable, const Literal& value);
    void remove_value(const std::string& variable, const Literal& value);
    void remove_constraint(const std::string& name);

    /// Its constraints go with it.
    void remove_variable(const std::string& name);

private:
    friend struct ModelContents;
    std::unique_ptr<struct ModelContents> contents_;
};

/// The work so far.
struct Progress {
    std::uint64_t messages = 0;
    std::uint64_t constraint_checks = 0;
    /// The longest causal chain of constraint checks.
    std::uint64_t nccc = 0;
    double seconds = 0;
    /// While optimising: the cost of the best solution met, and one that no solution beats.
    std::optional<Number> best = {};
    std::optional<Number> bound = {};
};

/// These mean what the command's flags of the same names do.
struct Options {
    std::string algorithm = "auto";
    std::map<std::string, std::string> settings = {};
    std::uint64_t seed = 1;
    bool batching = true;
    /// 0 suits the problem. A host's own actor system keeps its own threads.
    std::size_t threads = 0;
    std::optional<double> timeout_seconds = {};
    /// `HOST:PORT` of each node to run on, if any.
    std::vector<std::string> nodes = {};
    std::string tls_folder = {};

    /// Cancels the solve, whose result is then `unknown` unless it already had an answer.
    std::stop_token cancel = {};
    /// Both are called on the thread that solves: about ten times a second, and for a lost node.
    std::function<void(const Progress&)> on_progress = {};
    std::function<void(const std::string&)> on_warning = {};

    /// `count`, `maximal` or `hierarchical`; empty for none.
    std::string relax = {};
    bool explain = false;
    /// The k of the consistency to reach before the search; 0 for none.
    std::size_t propagate = 0;
    /// `free` or `rounds`; empty for the default.
    std::string scheduling = {};
};

struct Result {
    enum class Status : std::uint8_t { solved, optimal, unsatisfiable, feasible, unknown, error };

    Status status = Status::unknown;
    /// A value for every variable, once the checker has accepted them. Otherwise empty.
    std::map<std::string, Literal> assignment;
    /// The algorithm that ran.
    std::string algorithm;
    Progress work;
    /// The cause, if the status is `error`.
    std::string error;
    /// Of the assignment, in the model's own terms. Under `relax`, that of a model without costs
    /// is its distance.
    std::optional<Number> cost;
    /// The constraints that the assignment breaks under `relax`.
    std::vector<std::string> violated;
    /// With `explain`, constraints that cannot all hold.
    std::vector<std::string> explanation;
    /// From an optimiser: no solution has a better cost.
    std::optional<Number> bound;
    /// From an algorithm that aggregates: values for each variable, any choice of which is a
    /// solution of the same cost.
    std::map<std::string, std::vector<Literal>> solution_set;
    /// What `auto` chose and why, in one line.
    std::string choice;
    /// Why a search that finished proved less than usual, if it did.
    std::string note = {};
    /// Under `relax`, for a model with costs: how much the assignment breaks, and how much any
    /// must.
    std::optional<std::uint64_t> distance = {};
    std::optional<std::uint64_t> distance_bound = {};
};

/// Blocks until there is a result. A failure is a result too, with the status `error`.
Result solve(const Model& model, const Options& options = {});

struct Propagation {
    enum class Status : std::uint8_t { consistent, unsatisfiable, unknown, error };

    Status status = Status::unknown;
    /// The values that remain. If the status is `unknown`, more might have been removed.
    std::map<std::string, std::vector<Literal>> domains;
    Progress work;
    /// The cause, if the status is `error`.
    std::string error;
};

/// Keeps a changing model arc consistent. It remembers why each value was removed, so after a
/// change the agents check again only what may hang on it.
class Propagator {
public:
    Propagator();
    Propagator(Propagator&& other) noexcept;
    Propagator& operator=(Propagator&& other) noexcept;
    ~Propagator();

    /// Blocks until `model` as it now stands is arc consistent. `options` choose no algorithm.
    Propagation propagate(const Model& model, const Options& options = {});

private:
    struct Memory;
    std::unique_ptr<Memory> memory_;
};

} // namespace discsp
