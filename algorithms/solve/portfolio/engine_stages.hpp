#pragma once

#include "algorithms/solve/portfolio/stage.hpp"
#include "problems/local/objective_scale.hpp"

#include <vector>

/// The rules of `auto` for the algorithms in which a whole party is one agent.
namespace discsp::automatic {

/// Past these, sets of values are worth a try, and then single values are not.
inline constexpr std::size_t large_domain = 200;
inline constexpr std::size_t vast_domain = 10'000;
inline constexpr double many_tuples = 1e7;
/// Max-Sum goes through all the tuples of a constraint in each round.
inline constexpr double few_tuples = 10'000;
inline constexpr std::size_t least_team = 4;
/// A SAT engine adds up more than these only slowly.
inline constexpr std::size_t most_cost_terms = 64;

/// Whether few enough agents have so many actors each, and so a problem of their own that an engine
/// can search without a message.
bool has_teams_of(std::size_t actors, const Shape& shape);

/// An engine pays where it spares many messages, or the trying of a constraint's many tuples.
bool suits_engines(const Shape& shape);

bool is_linear(const Shape& shape);

/// Whether a few agents each have a large linear problem or schedule. No algorithm with an actor
/// for each variable comes near the engines there.
bool is_joint_plan(const Shape& shape);

/// Whether a few agents have linear constraints with too many tuples to try, however few their
/// variables are. Any others must fit the SAT engine, to which their agents turn.
bool has_long_sums(const Shape& shape);

/// The search that improves plans with the engines that suit the constraints.
Stage planner_stage(const Shape& shape);

/// Many problems yield to the others before an engine is even built. So those get a head start,
/// unless copies hold them back and the encoding is small.
Stage cores_stage(const Shape& shape);

/// A linear relaxation says little about logic, and a local search seldom keeps to it. So the SAT
/// engine comes first, unless it must add up many costs, or several agents share a schedule.
bool suits_clause_learning(const Shape& shape, const ObjectiveScale& objective_scale);

bool is_among(const Stage& stage, std::initializer_list<std::string_view> names);

bool plans_by_party(const Stage& stage);

/// A schedule keeps its first stage, since the list scheduler has a good plan at once.
void lead_with_cores(std::vector<Stage>& stages, const Shape& shape);

/// Whether `cdcl` fits into memory, and has hard constraints to learn from or few costs to add up.
bool suits_cdcl(const Shape& shape, const ObjectiveScale& objective_scale);

/// It sits out three rounds, and then starts with few cycles.
Stage late_cdcl_stage(const Shape& shape);

/// Among several agents it takes the place of `cores`, which reveals less but learns far less.
void add_cdcl(std::vector<Stage>& stages, const Shape& shape,
              const ObjectiveScale& objective_scale);

/// For a problem without costs. A short walk solves a loose one before an engine is even built.
void walk_before_engines(std::vector<Stage>& stages);

} // namespace discsp::automatic
