#pragma once

#include "algorithms/core/message.hpp"
#include "algorithms/protocols/local_search/neighbourhood.hpp"

#include <array>
#include <optional>
#include <utility>
#include <vector>

namespace discsp {

/// What one agent of a variable makes of its peers' words. The original merges those of its copies.
template <class T>
concept Mergeable = Message<T> && requires(T total, const T& part) {
    total.merge(part);
};

/// One step of a synchronous round, with no clock and no barrier: every variable says a `Word` to
/// its peers, and makes a `Digest` of theirs. A copy repeats its original's word and sends it the
/// digest. Nobody can be more than one round ahead of a neighbour, so two words of each are kept.
template <Message Word, Mergeable Digest>
class RoundStep {
public:
    explicit RoundStep(const Neighbourhood& neighbourhood) : inboxes_(neighbourhood.slots()) {}

    template <Message M>
    void receive(const Neighbourhood& neighbourhood, AgentId from, M message) {
        const Slot slot = neighbourhood.slot(from);
        const Neighbourhood::Role role = neighbourhood.role(slot);
        const std::uint64_t round = inboxes_[slot].received++;
        if constexpr (std::same_as<M, Digest>) {
            if (role == Neighbourhood::Role::copy && round == round_ &&
                progress_ != Progress::silent) {
                return reports_.push_back(std::move(message));
            }
        }
        if constexpr (std::same_as<M, Word>) {
            if (role != Neighbourhood::Role::copy && round <= round_ + 1) {
                inboxes_[slot].words[round % 2] = std::move(message);
                heard_[round % 2] += role == Neighbourhood::Role::peer ? 1 : 0;
                return;
            }
        }
        throw ProtocolError("a message came out of turn");
    }

    /// Goes as far as it can, and says whether the step is done. It then stays so until `advance`.
    /// `speak()` gives an original's word, and `tailor(word, peer)` what one peer gets of it.
    /// `digest()` is called once all peers are heard, and gives nothing if it had to pause.
    template <class Out, class Speak, class Tailor, class MakeDigest>
    bool run(const Neighbourhood& neighbourhood, Out& out, const Speak& speak, const Tailor& tailor,
             const MakeDigest& digest) {
        if (progress_ == Progress::silent &&
            (neighbourhood.decides() || inboxes_[neighbourhood.original()].received > round_)) {
            const Word& own = inboxes_[own_slot].words[round_ % 2] =
                neighbourhood.decides() ? speak() : word(neighbourhood.original());
            for (const Slot copy : neighbourhood.copies()) {
                out.send(neighbourhood.agent(copy), own);
            }
            for (const Slot peer : neighbourhood.peers()) {
                out.send(neighbourhood.agent(peer), tailor(own, peer));
            }
            progress_ = Progress::spoken;
        }
        if (progress_ == Progress::spoken && heard_[round_ % 2] == neighbourhood.peers().size() &&
            reports_.size() == neighbourhood.copies().size()) {
            if (std::optional<Digest> own = digest()) {
                finish(neighbourhood, out, std::move(*own));
            }
        }
        return progress_ == Progress::done;
    }

    /// The same if all peers get the whole word.
    template <class Out, class Speak, class MakeDigest>
    bool run(const Neighbourhood& neighbourhood, Out& out, const Speak& speak,
             const MakeDigest& digest) {
        return run(
            neighbourhood, out, speak, [](const Word& own, Slot /*peer*/) { return own; }, digest);
    }

    /// What a peer said in this round, or in `own_slot` the agent's own variable.
    [[nodiscard]] const Word& word(Slot slot) const { return inboxes_[slot].words[round_ % 2]; }

    /// At an original, the digest of the whole variable.
    [[nodiscard]] const Digest& total() const { return total_; }

    void advance() {
        heard_[round_++ % 2] = 0;
        progress_ = Progress::silent;
    }

private:
    enum class Progress : std::uint8_t { silent, spoken, done };

    struct Inbox {
        std::uint64_t received = 0;
        std::array<Word, 2> words{};
    };

    template <class Out>
    void finish(const Neighbourhood& neighbourhood, Out& out, Digest own) {
        total_ = std::move(own);
        for (const Digest& report : reports_) {
            total_.merge(report);
        }
        reports_.clear();
        if (!neighbourhood.decides()) {
            out.send(neighbourhood.agent(neighbourhood.original()), total_);
        }
        progress_ = Progress::done;
    }

    IdVector<Slot, Inbox> inboxes_;
    std::array<std::size_t, 2> heard_{};
    std::vector<Digest> reports_;
    Digest total_{};
    std::uint64_t round_ = 0;
    Progress progress_ = Progress::silent;
};

} // namespace discsp
