// Counter-based random numbers. A stream belongs to a piece of work, never to a thread.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <type_traits>

// After <type_traits>, which it uses and does not include.
#include <threefry.h>

namespace accelife {

struct StreamKey {
  using result_type = std::uint32_t;

  std::uint64_t seed = 0;
  std::uint64_t replicate = 0;
  std::uint64_t outer = 0;  // 1 + the study's replicate, for a bootstrap within it
  std::uint64_t level = 0;

  // The key of a later replicate.
  StreamKey after(std::uint64_t replicates) const {
    return {seed, replicate + replicates, outer, level};
  }

  // The seed sequence protocol, through which the engine takes a full key.
  template <class Iterator>
  void generate(Iterator word, Iterator end) const {
    const std::array<std::uint64_t, 4> parts = {seed, replicate, outer, level};
    for (std::size_t i = 0; word != end; ++word, ++i) {
      *word = static_cast<std::uint32_t>(parts[i / 2 % 4] >> (i % 2 * 32));
    }
  }
};

class Stream {
 public:
  explicit Stream(StreamKey key) : engine_(key) {}

  // Never 0 or 1.
  double uniform() {
    return (static_cast<double>(static_cast<std::int64_t>(engine_() >> 12)) + 0.5) * 0x1p-52;
  }
  double exponential() { return -std::log(uniform()); }
  void skip(std::uint64_t draws) { engine_.discard(draws); }

 private:
  // Thirteen rounds pass BigCrush (Salmon and others, 2011).
  sitmo::threefry_engine<std::uint64_t, 64, 13> engine_;
};

}  // namespace accelife
