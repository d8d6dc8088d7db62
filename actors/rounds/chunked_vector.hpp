#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace discsp {

/// A list that is filled and emptied in every round. It grows and shrinks by blocks. A vector would
/// hold a large round twice as it grew, and keep room for the largest round until the run's end.
template <class T>
class ChunkedVector {
public:
    T& operator[](std::size_t at) { return blocks_[at / block_size][at % block_size]; }

    void push_back(T&& item) {
        if (blocks_[last_].size() == block_size && ++last_ == blocks_.size()) {
            blocks_.emplace_back().reserve(block_size);
        }
        blocks_[last_].push_back(std::move(item));
    }

    /// Keeps the blocks that were in use, since the next round is likely to be as large.
    void clear() {
        blocks_.resize(std::exchange(last_, 0) + 1);
        for (std::vector<T>& block : blocks_) {
            block.clear();
        }
    }

private:
    static constexpr std::size_t block_size = 4'096;

    std::vector<std::vector<T>> blocks_ = std::vector<std::vector<T>>(1);
    std::size_t last_ = 0;
};

} // namespace discsp
