#include "algorithms/protocols/mas/aggregate_view.hpp"
#include "algorithms/protocols/mas/label_store.hpp"
#include "algorithms/protocols/mas/mas_options.hpp"
#include "algorithms/protocols/mas/nogood_memory.hpp"
#include "tests/support/replica_setup.hpp"

#include <catch2/catch.hpp>

#include <bitset>

namespace discsp::test {
namespace {

constexpr AgentId x_id{0};
constexpr AgentId y_id{1};

Signature signed_by(std::initializer_list<std::pair<std::uint32_t, std::uint64_t>> marks) {
    Signature signature;
    for (const auto& mark : marks) {
        signature.push_back({AgentId{mark.first}, mark.second});
    }
    return signature;
}

/// Of agent 5, among the agents 2 to 6.
AggregateView view_of_five() {
    return {AgentId{5}, {AgentId{2}, 5}};
}

ValueSet standing_in(const AggregateView& view) {
    const Proposal* const proposal = view.standing(x_id, view.level());
    return proposal != nullptr ? proposal->values : ValueSet();
}

} // namespace

TEST_CASE("a range set does what a set of bits does") {
    using Bits = std::bitset<200>;
    Random random(1);
    const auto draw = [&] {
        std::pair<RangeSet, Bits> both;
        for (std::uint64_t left = random.below(5); left > 0; --left) {
            const std::uint64_t begin =
                random.one_in(3) ? random.between(60, 68) : random.below(150);
            const std::uint64_t end = begin + random.below(random.one_in(2) ? 3 : 50);
            both.first = both.first | RangeSet(begin, end);
            both.second |= ~(Bits().set() << (end - begin)) << begin;
        }
        return both;
    };
    const auto bits_of = [](const RangeSet& set) {
        Bits bits;
        for (std::uint64_t place = 0; place < set.size(); ++place) {
            bits.set(set.nth(place));
        }
        REQUIRE((set.is_well_formed() && set.is_single() == (bits.count() == 1)));
        REQUIRE((set.empty() || (set.min() == set.nth(0) && set.max() == set.nth(set.size() - 1))));
        return bits;
    };
    for (int round = 0; round < 2000; ++round) {
        const auto [left, left_bits] = draw();
        const auto [right, right_bits] = draw();
        REQUIRE(bits_of(left & right) == (left_bits & right_bits));
        REQUIRE(bits_of(left | right) == (left_bits | right_bits));
        REQUIRE(bits_of(left - right) == (left_bits & ~right_bits));
        REQUIRE(left.meets(right) == (left_bits & right_bits).any());
        REQUIRE(left.includes(right) == (right_bits & ~left_bits).none());
        REQUIRE(((left - right) | (left & right)) == left);
        const std::uint64_t probe = random.below(200);
        REQUIRE(left.contains(probe) == left_bits[probe]);
    }
    CHECK(RangeSet(3, 4'000'000'000).ranges() == std::vector<RangeSet::Range>{{3, 4'000'000'000}});
}

TEST_CASE("histories are ordered by the earlier agent, its later proposal, and then by length") {
    const std::vector<Signature> weakest_first{
        signed_by({{3, 7}}),         signed_by({{2, 0}}),         signed_by({{2, 0}, {4, 9}}),
        signed_by({{2, 0}, {3, 0}}), signed_by({{2, 0}, {3, 1}}), signed_by({{2, 1}})};
    for (std::size_t left = 0; left < weakest_first.size(); ++left) {
        for (std::size_t right = 0; right < weakest_first.size(); ++right) {
            CHECK(is_stronger(weakest_first[left], weakest_first[right], index_of<AgentId>) ==
                  (left > right));
        }
    }
}

TEST_CASE("a view is the same however proposals overtake each other") {
    std::vector<Proposal> proposals{{x_id, {0, 9}, signed_by({{2, 0}})},
                                    {x_id, {0, 2}, signed_by({{2, 0}, {4, 0}})},
                                    {x_id, {4, 9}, signed_by({{2, 1}})},
                                    {x_id, {5, 7}, signed_by({{2, 1}, {3, 0}})},
                                    {x_id, {5, 6}, signed_by({{2, 1}, {3, 0}, {6, 0}})}};
    Random random(1);
    for (int round = 0; round < 100; ++round) {
        random.shuffle(proposals);
        AggregateView view = view_of_five();
        for (const Proposal& proposal : proposals) {
            view.hear(proposal);
        }
        REQUIRE(standing_in(view) == ValueSet(5, 7));
        // The earliest proposal that suffices is blamed.
        REQUIRE(view.blame({{{x_id, {3, 9}}}}).at(0).author() == AgentId{2});
        REQUIRE(view.blame({{{x_id, {5, 9}}}}).at(0).author() == AgentId{3});
        REQUIRE(!view.level_of(Product{{{x_id, {5, 6}}}}));

        SignedOrder order = view.order();
        order.propose(AgentId{2}, {2, 4, 5, 3, 6});
        view.set_order(order);
        REQUIRE(standing_in(view) == ValueSet(4, 9));
    }
}

TEST_CASE("the order of an earlier agent beats that of a later one") {
    SignedOrder early(AgentId{0}, 4);
    SignedOrder late = early;
    late.propose(AgentId{1}, {0, 1, 3, 2});
    late.propose(AgentId{1}, {0, 1, 2, 3});
    early.propose(AgentId{0}, {0, 3, 2, 1});
    CHECK(!early.adopt(late.agents(), late.signature()));
    CHECK(late.adopt(early.agents(), early.signature()));
    CHECK(late.agents_from(2) == set_of({1, 2}));
    CHECK_THROWS_AS(late.adopt({0, 1, 1, 2}, {9}), ProtocolError);
}

TEST_CASE("AAS2 keeps a nogood that has lapsed, AAS1 drops it, and AAS0 drops all with it") {
    using Recording = MasOptions::Recording;
    const auto [recording, at_first, then, at_last] = GENERATE(
        table<Recording, std::size_t, std::size_t, std::size_t>({{Recording::all, 2, 1, 2},
                                                                 {Recording::valid, 2, 1, 1},
                                                                 {Recording::merged, 2, 0, 0}}));
    AggregateView view = view_of_five();
    mas::NogoodMemory memory(recording);
    const auto applying_when_y_is = [&](std::uint64_t value, std::uint64_t count) {
        view.hear({y_id, ValueSet::of(value), signed_by({{2, count}})});
        memory.review(view, {{0, 1}, {0, 9}});
        std::vector<const LocalNogood*> chosen;
        memory.select(view, view.level(), chosen);
        return chosen.size();
    };
    CHECK(applying_when_y_is(0, 0) == 0);
    memory.add({{{Slot{1}, {0, 2}}}, {{{y_id, {0, 1}}}}}, true);
    memory.add({{{Slot{1}, {2, 4}}}, {}}, true);
    CHECK(memory.size() == at_first);
    CHECK(applying_when_y_is(1, 1) == then);
    CHECK(applying_when_y_is(0, 2) == at_last);
}

TEST_CASE("each storage scheme keeps more consistency nogoods apart than the one before") {
    struct Origin {
        Level level;
        std::uint32_t generator;
        AgentSet sources;
    };
    const std::vector<Origin> origins{{1, 3, set_of({3, 4})},    {2, 3, set_of({3})},
                                      {1, 4, set_of({4})},       {1, 3, set_of({3, 5})},
                                      {1, 3, set_of({3, 4, 5})}, {1, 3, set_of({3, 6})}};
    const auto places_under = [&](std::size_t scheme, std::size_t combinations) {
        mas::LabelStore store({.storage = scheme, .combinations = combinations});
        const ValueSet domain(0, 9);
        ValueSet label = domain;
        for (std::size_t at = 0; at < origins.size(); ++at) {
            store.put({{x_id, domain - ValueSet::of(at), {}, origins[at].sources},
                       AgentId{origins[at].generator},
                       origins[at].level},
                      domain);
        }
        for (const mas::LabelStore::Entry& entry : store.entries()) {
            label = label & entry.nogood.label;
        }
        CHECK(label == ValueSet(6, 9));
        return store.entries().size();
    };
    CHECK(std::vector{places_under(0, 4), places_under(1, 4), places_under(2, 4),
                      places_under(3, 4), places_under(4, 4),
                      places_under(4, 1)} == std::vector<std::size_t>{1, 2, 3, 5, 6, 3});
}

} // namespace discsp::test
