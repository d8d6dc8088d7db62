#pragma once

#include "apps/benchmark/cp_sat/linear_form.hpp"
#include "problems/model/problem.hpp"

#include <string>

namespace discsp::benchmark::cp_sat {

/// A `CpModelProto` in text format, whose first variables are the problem's. It takes what the
/// generated joint plans use, and may throw `NotTranslated` for anything else.
std::string translate(const Problem& problem);

} // namespace discsp::benchmark::cp_sat
