#pragma once

#include "problems/expression/terms.hpp"
#include "problems/formats/building/builder.hpp"
#include "problems/formats/wcsp/tokens.hpp"

namespace discsp {

/// Reads a keyword and its parameters, and adds the cost function that they state on `scope`.
void read_wcsp_keyword(WcspTokens& tokens, Label label, term::Terms scope, ProblemBuilder& builder);

} // namespace discsp
