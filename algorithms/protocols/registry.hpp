#pragma once

#include "algorithms/protocols/backtracking/abt/abt.hpp"
#include "algorithms/protocols/backtracking/abt/on_demand.hpp"
#include "algorithms/protocols/backtracking/awc/agent_order.hpp"
#include "algorithms/protocols/backtracking/awc/awc.hpp"
#include "algorithms/protocols/backtracking/awc/variable_order.hpp"
#include "algorithms/protocols/backtracking/consistency/consistency.hpp"
#include "algorithms/protocols/backtracking/incremental_relaxation/incremental_relaxation.hpp"
#include "algorithms/protocols/forward/afb/afb.hpp"
#include "algorithms/protocols/forward/afc_tree/afc_tree.hpp"
#include "algorithms/protocols/forward/pt_fb/pt_fb.hpp"
#include "algorithms/protocols/joint/cdcl/cdcl.hpp"
#include "algorithms/protocols/joint/party_agent.hpp"
#include "algorithms/protocols/local_search/conflict_walk/conflict_walk.hpp"
#include "algorithms/protocols/local_search/dba/dba.hpp"
#include "algorithms/protocols/local_search/dlns/dlns.hpp"
#include "algorithms/protocols/local_search/dsa/dsa.hpp"
#include "algorithms/protocols/local_search/gdba/gdba.hpp"
#include "algorithms/protocols/local_search/gibbs/gibbs.hpp"
#include "algorithms/protocols/local_search/iterative_dba/iterative_dba.hpp"
#include "algorithms/protocols/local_search/maxsum/maxsum.hpp"
#include "algorithms/protocols/local_search/mgm/mgm.hpp"
#include "algorithms/protocols/local_search/mgm2/mgm2.hpp"
#include "algorithms/protocols/mas/mas.hpp"
#include "algorithms/protocols/sealed/sealed.hpp"
#include "algorithms/protocols/synchronous/central/central.hpp"
#include "algorithms/protocols/synchronous/explain/explain.hpp"
#include "algorithms/protocols/synchronous/sbt/sbt.hpp"
#include "algorithms/protocols/synchronous/syncbb/syncbb.hpp"
#include "algorithms/protocols/synchronous/syncbj/syncbj.hpp"
#include "algorithms/protocols/tree/adopt/adopt.hpp"
#include "algorithms/protocols/tree/bnb_adopt/bnb_adopt.hpp"
#include "algorithms/protocols/tree/dpop/dpop.hpp"

#include <tuple>
#include <type_traits>

namespace discsp {

/// Every algorithm. An entry here gives it the command line, both runtimes, metrics, traces and
/// the conformance tests.
using Registry = std::tuple<         //
    Abt,                             //
    Awc,                             //
    AwcAgentOrder,                   //
    AwcVariableOrder,                //
    Central,                         //
    Cores,                           //
    Dba,                             //
    Sbt,                             //
    SynCbj,                          //
    MasMember<mas::aas0>,            //
    MasMember<mas::aas1>,            //
    MasMember<mas::aas2>,            //
    MasMember<mas::abtr>,            //
    MasMember<mas::dmac_abt>,        //
    MasMember<mas::mas>,             //
    MasMember<mas::rmas>,            //
    AfcTree,                         //
    ConflictWalk,                    //
    SyncBb,                          //
    MasMember<mas::rmas_bb>,         //
    MasMember<mas::wdmac>,           //
    MasMember<mas::adopt_pfc_mrdac>, //
    Adopt,                           //
    BnbAdopt,                        //
    Afb,                             //
    AfbBj,                           //
    PtFb,                            //
    Dpop,                            //
    Dsa,                             //
    DsaSdp,                          //
    Mgm,                             //
    Mgm2,                            //
    Gdba,                            //
    MaxSum,                          //
    MaxSumAdvp,                      //
    PdGibbs,                         //
    Dlns,                            //
    Chains,                          //
    Prices,                          //
    Cdcl,                            //
    Pooled,                          //
    Sealed,                          //
    IterativeDba,                    //
    IncrementalRelaxation,           //
    AbtOnDemand,                     //
    Explain,                         //
    ExplainByPrices,                 //
    Consistency>;

/// Calls `use(std::type_identity<A>())` with the agent type `A` of an algorithm from the catalogue.
template <class Use>
void with_agent_type(const Algorithm& algorithm, const Use& use) {
    std::size_t place = 0;
    std::apply(
        [&]<class... Each>(Each... /*each*/) {
            ((place++ == algorithm.place_in_registry
                  ? use(std::type_identity<typename Each::Agent>())
                  : void()),
             ...);
        },
        Registry());
}

} // namespace discsp
