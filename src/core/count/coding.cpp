#include "core/count/coding.h"

#include <cmath>
#include <cstring>

#ifdef CORRESPOND_X86_KERNELS
#include <immintrin.h>
#endif

namespace correspond {
namespace {

// Open addressing. A few keys get a table so empty that each is nearly always in its first slot,
// which keeps the branch on a hit predictable.
template <typename Key>
class Dictionary {
 public:
  struct Entry {
    Key key = 0;
    int code = 0;  // 0 marks a free slot.
  };

  // The entry of `key`, or the free one where it belongs.
  const Entry& find(Key key) const { return entries_[position(key)]; }

  // Calls found(row, code) from `row` on, and gives the first row whose key is not in its first
  // slot.
  template <typename KeyAt, typename Found>
  Index run(Index row, Index size, const KeyAt key_at, const Found found) const {
    const Entry* const entries = entries_.data();
    const std::size_t shift = shift_;
#pragma GCC unroll 4
    for (; row < size; ++row) {
      const Key key = key_at(row);
      const Entry entry = entries[hash(key) >> shift];
      if (entry.key != key || entry.code == 0) break;
      found(row, entry.code);
    }
    return row;
  }

  void add(Key key, int code) {
    entries_[position(key)] = {key, code};
    ++count_;
    const std::size_t room = entries_.size() < roomy_size ? 64 : 2;
    if (count_ * room > entries_.size()) grow();
  }

 private:
  static constexpr std::size_t roomy_size = 1 << 14;

  // The bits that vary are the highest of a double and the low ones of an address.
  static std::uint64_t hash(std::uint64_t key) { return (key ^ (key >> 32)) * 0x9E3779B97F4A7C15U; }

  std::size_t position(Key key) const {
    std::size_t at = hash(key) >> shift_;
    while (entries_[at].key != key && entries_[at].code != 0) at = (at + 1) & (entries_.size() - 1);
    return at;
  }

  void grow() {
    std::vector<Entry> old(2 * entries_.size());
    old.swap(entries_);
    --shift_;
    for (const Entry& entry : old) {
      if (entry.code != 0) entries_[position(entry.key)] = entry;
    }
  }

  std::vector<Entry> entries_ = std::vector<Entry>(256);
  std::size_t count_ = 0;
  std::size_t shift_ = 64 - 8;
};

// With wide vectors, comparing a run of rows with each of so few keys is quicker than hashing.
constexpr std::size_t most_compared = 10;

#ifdef CORRESPOND_X86_KERNELS
// Writes codes from `row` on, eight at a time. Gives the start of the first eight with another key.
template <typename Key>
CORRESPOND_AVX2 Index compare_avx2(const std::vector<std::pair<Key, int>>& known,
                                   const unsigned char* bytes, int* codes, Index row, Index size) {
  __m256i lows[most_compared], highs[most_compared], values[most_compared];
  const std::size_t count = known.size();
  for (std::size_t k = 0; k < count; ++k) {
    const std::uint64_t key = known[k].first;
    lows[k] = _mm256_set1_epi32(static_cast<int>(key));
    highs[k] = _mm256_set1_epi32(static_cast<int>(key >> 32));
    values[k] = _mm256_set1_epi32(known[k].second);
  }
  for (; row + 8 <= size; row += 8) {
    const auto* const keys = reinterpret_cast<const __m256i*>(bytes + row * sizeof(Key));
    __m256i low = _mm256_loadu_si256(keys), high = _mm256_setzero_si256(), found = high;
    if constexpr (sizeof(Key) == 8) {
      // The keys' halves apart, with rows 2 and 3 in the place of 4 and 5.
      const __m256 first = _mm256_castsi256_ps(low);
      const __m256 second = _mm256_castsi256_ps(_mm256_loadu_si256(keys + 1));
      low = _mm256_castps_si256(_mm256_shuffle_ps(first, second, 0x88));
      high = _mm256_castps_si256(_mm256_shuffle_ps(first, second, 0xDD));
    }
    for (std::size_t k = 0; k < count; ++k) {
      __m256i same = _mm256_cmpeq_epi32(low, lows[k]);
      if constexpr (sizeof(Key) == 8) same &= _mm256_cmpeq_epi32(high, highs[k]);
      found |= same & values[k];
    }
    if (_mm256_movemask_epi8(_mm256_cmpeq_epi32(found, _mm256_setzero_si256())) != 0) break;
    if constexpr (sizeof(Key) == 8) found = _mm256_permute4x64_epi64(found, 0xD8);
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(codes + row), found);
  }
  return row;
}
#endif

template <typename Key>
std::vector<Index> code_column(const KeyColumn& column, Index size,
                               [[maybe_unused]] Kernel kernel) {
  constexpr Index width = sizeof(Key);
  const auto* bytes = static_cast<const unsigned char*>(column.keys) + column.first * width;
  const auto key_at = [bytes](Index row) {
    Key key = 0;
    std::memcpy(&key, bytes + row * width, width);
    return key;
  };
  Dictionary<Key> dictionary;
  std::vector<std::pair<Key, int>> known;  // Kept only until there are too many to compare.
  const auto add = [&](Key key, int code) {
    dictionary.add(key, code);
    if (known.size() <= most_compared) known.emplace_back(key, code);
  };
  for (std::size_t k = 0; k < column.known_rows.size(); ++k) {
    add(key_at(column.known_rows[k] - column.first), column.known_codes[k]);
  }
  std::vector<Index> new_rows;
  int* const codes = column.codes;
  if (column.first == 0) map_now(codes, size * sizeof(int));
  const auto skip_known = [&](Index row) {
    if (codes == nullptr) return dictionary.run(row, size, key_at, [](Index, int) {});
#ifdef CORRESPOND_X86_KERNELS
    if (kernel >= Kernel::avx2 && known.size() <= most_compared) {
      row = compare_avx2(known, bytes, codes, row, size);
    }
#endif
    return dictionary.run(row, size, key_at, [codes](Index at, int code) { codes[at] = code; });
  };
  for (Index row = skip_known(0); row < size; row = skip_known(row + 1)) {
    const Key key = key_at(row);
    int code = dictionary.find(key).code;
    if (code == 0) {
      new_rows.push_back(row);
      code = column.levels + static_cast<int>(new_rows.size());
      add(key, code);
    }
    if (codes != nullptr) codes[row] = code;
  }
  return new_rows;
}

bool copy_column(const int* values, double* copy, Index size, double missing) {
  for (Index row = 0; copy != nullptr && row < size; ++row) {
    copy[row] = values[row] == std::numeric_limits<int>::min() ? missing : values[row];
  }
  return false;
}

bool copy_column(const double* values, double* copy, Index size, double /*missing*/) {
  bool infinite = false;
  for (Index row = 0; row < size; ++row) {
    infinite |= std::isinf(values[row]);
    if (copy != nullptr) copy[row] = values[row];
  }
  return infinite;
}

}  // namespace

std::vector<std::vector<Index>> code_columns(const std::vector<KeyColumn>& columns, Index size,
                                             const Runtime& runtime) {
  std::vector<std::vector<Index>> new_rows(columns.size());
  parallel_for(runtime.sized_for(size), static_cast<Index>(columns.size()), [&](Index j, int) {
    new_rows[j] = columns[j].key_bytes == 4
                      ? code_column<std::uint32_t>(columns[j], size, runtime.kernel)
                      : code_column<std::uint64_t>(columns[j], size, runtime.kernel);
  });
  return new_rows;
}

std::vector<int> copy_numbers(const std::vector<NumberColumn>& columns, Index size, double missing,
                              const Runtime& runtime) {
  // A matrix comes as one long column, so threads share out pieces of columns.
  constexpr Index piece = Index{1} << 19;
  const Index count = static_cast<Index>(columns.size()), pieces = block_count(size, piece);
  std::vector<char> found(count * pieces);
  parallel_for(runtime.sized_for(size), count * pieces, [&](Index task, int) {
    const NumberColumn& column = columns[task / pieces];
    const Index first = task % pieces * piece, length = std::min(piece, size - first);
    double* const to = column.copy != nullptr ? column.copy + first : nullptr;
    map_now(to, length * sizeof(double));
    const auto copy = [&](auto values) { return copy_column(values + first, to, length, missing); };
    found[task] = static_cast<char>(std::visit(copy, column.values));
  });
  std::vector<int> infinite(count);
  for (Index task = 0; task < count * pieces; ++task) infinite[task / pieces] |= found[task];
  return infinite;
}

}  // namespace correspond
